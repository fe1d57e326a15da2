"""What every problem page shares."""
