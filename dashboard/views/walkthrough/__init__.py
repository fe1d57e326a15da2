"""The walkthrough page."""
