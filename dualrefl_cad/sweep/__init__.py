"""Many designs: their points, their evaluation, and the table of results."""
