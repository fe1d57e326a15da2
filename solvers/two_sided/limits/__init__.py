"""Supervisors' limits and places' minimums."""
