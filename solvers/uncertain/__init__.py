"""Uncertain preferences: who would rather contract early, before the lists are known."""
