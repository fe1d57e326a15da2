"""The kidney exchange page."""
