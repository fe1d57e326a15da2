"""The parts of each page that are its own."""
