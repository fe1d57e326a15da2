"""The sized jobs page."""
