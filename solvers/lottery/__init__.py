"""Lotteries: a chance of each place for each applicant, and a draw that keeps those chances."""
