"""The reusable resources page."""
