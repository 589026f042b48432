"""From requirements to a design: the optimisers."""
