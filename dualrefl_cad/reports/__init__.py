"""The JSON documents, and figures as text."""
