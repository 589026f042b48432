"""Feeds: the horn's outline, model patterns and pattern files."""
