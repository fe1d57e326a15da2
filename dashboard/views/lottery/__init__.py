"""The lotteries page."""
