"""Other implementations, to measure against."""
