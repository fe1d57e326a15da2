"""The trios page."""
