"""Panels of the two-sided page."""
