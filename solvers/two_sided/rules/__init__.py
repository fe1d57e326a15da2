"""Pins, forbidden pairs and the previous matching."""
