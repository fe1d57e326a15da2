"""Menus: which suppliers to show to each customer, when both sides then choose by chance."""

from solvers.menus.explain import explain_supplier, menu_effects
from solvers.menus.instance import Menus, Platform
from solvers.menus.outlook import Outlook, outlook_of
from solvers.menus.read import customer_names

__all__ = [
    "Menus",
    "Outlook",
    "Platform",
    "customer_names",
    "explain_supplier",
    "menu_effects",
    "outlook_of",
]
