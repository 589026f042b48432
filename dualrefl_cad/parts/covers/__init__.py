"""The plastic parts, the shroud, and the design's other round bodies."""
