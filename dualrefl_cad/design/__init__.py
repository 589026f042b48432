"""The design: its schema, its units and its files."""
