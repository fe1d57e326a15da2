"""The taking-turns page."""
