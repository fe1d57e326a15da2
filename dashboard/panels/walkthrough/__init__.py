"""Panels of the walkthrough page."""
