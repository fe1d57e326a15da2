"""Serving the most people in full, with or without concessions."""
