"""From bytes to clean tables, and from tables to files. Knows no problem."""
