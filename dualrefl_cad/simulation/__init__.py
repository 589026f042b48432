"""What waves say of a design: gain, match, patterns, noise and masks across a band."""
