"""The search in full wave, which shapes the faces and the horn."""
