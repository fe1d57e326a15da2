"""The rentals page."""
