"""Drawing sheets, the layout and plots."""
