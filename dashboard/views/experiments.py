"""The experiments page."""

from dashboard.panels.experiments.page import experiments_page

experiments_page()
