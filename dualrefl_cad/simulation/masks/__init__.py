"""Envelopes for the sidelobes. Each rule excuses some peaks, so a margin here is no certificate."""
