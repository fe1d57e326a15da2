"""What every problem shares: declarations, results, errors and preference arrays."""
