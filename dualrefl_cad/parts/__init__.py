"""Parts, each described once: an outline to revolve, and simple features. Lengths are in mm."""
