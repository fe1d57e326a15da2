"""The two-sided matching page."""
