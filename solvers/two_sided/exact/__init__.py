"""One exact model for any mix of ties, limits, quotas, optional places and couples."""
