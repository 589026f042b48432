"""The parts in 3-D, each built once, and what is measured on them."""
