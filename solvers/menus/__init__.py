"""Menus: which suppliers to show to each customer, when both sides then choose by chance."""
