"""The search by geometrical optics, among conics."""
