"""Asking by link and publishing, on the pages of the problems that have a form."""
