"""Roommates: pairs from one group of people who rank each other."""
