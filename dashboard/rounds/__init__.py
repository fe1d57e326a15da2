"""A plan's round: what is asked, how answers become rows, and what is published. Draws nothing."""
