"""Trios: teams of three, from three sides or from one group."""
