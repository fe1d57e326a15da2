"""The experiments page."""

from dashboard.views.experiments.page import experiments_page

experiments_page()
