"""The page on uncertain preferences."""
