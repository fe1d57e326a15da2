"""The menus page."""
