"""Couples, who rank pairs of places together."""
