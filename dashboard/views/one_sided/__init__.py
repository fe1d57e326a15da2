"""The one-sided allocation page."""
