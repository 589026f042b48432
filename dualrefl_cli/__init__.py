"""The `dualrefl` command."""
