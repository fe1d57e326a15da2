"""A lab's rules: who is in with whom, where, and how often."""
