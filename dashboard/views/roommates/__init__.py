"""The roommates page."""
