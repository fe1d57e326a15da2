"""Why a supplier is shown as often as they are, and what each name on a menu is for."""

import numpy as np

from solvers.core.audit import Row
from solvers.core.words import counted
from solvers.menus.instance import Menus, Platform
from solvers.menus.outlook import Outlook, outlook_of

# A gain below this share of a menu's worth is not worth reporting as an improvement.
_NOTICEABLE = 1e-3


def menu_effects(platform: Platform, menus: Menus, customer: int) -> list[Row]:
    """For each supplier, the change in expected matches if this menu alone added or dropped them.

    Those on the menu come first, and each group is in order of what one request is worth.
    """
    others = menus.shown.copy()
    others[customer] = False
    gains, menu = outlook_of(platform, Menus(others)).next_request, menus.shown[customer]
    total, collected = 1 + platform.scores @ menu, (platform.scores * gains) @ menu
    step = np.where(menu, -platform.scores, platform.scores)
    changes = (collected + step * gains) / (total + step) - collected / total
    full, noticeable = menu.sum() >= platform.longest, _NOTICEABLE * collected / total
    return [
        {
            "supplier": platform.suppliers[j],
            "shown": bool(menu[j]),
            "request_worth": float(gains[j]),
            "change": float(changes[j]),
            "reason": _reason(bool(menu[j]), float(changes[j]), noticeable, bool(full)),
        }
        for j in np.lexsort((-gains, ~menu)).tolist()
    ]


def explain_supplier(platform: Platform, ahead: Outlook, supplier: int) -> list[str]:
    name = platform.suppliers[supplier]
    if not platform.scores[supplier]:
        return [f"{name} has a score of 0, so no customer would ever ask them."]
    lines = [
        f"{name} is on {ahead.exposure[supplier]:,} of {counted(platform.customers, 'menu')}, can "
        f"expect {ahead.requests[supplier]:,.2f} requests, and has a "
        f"{ahead.matched[supplier]:.0%} chance of a match.",
        f"With an outside option of {platform.outside[supplier]:g}, they would accept a lone "
        f"request {1 / (1 + platform.outside[supplier]):.0%} of the time.",
    ]
    if ahead.requests.any():
        own = ahead.next_request[supplier]
        usual = np.average(ahead.next_request, weights=ahead.requests)
        lines.append(
            f"One more request to {name} would add {own:.3f} of a match, against {usual:.3f} "
            "for one more where requests go now. Showing a supplier more often takes requests "
            "from the others on those menus."
        )
    return lines


def _reason(shown: bool, change: float, noticeable: float, full: bool) -> str:
    if abs(change) <= noticeable:
        return "Makes next to no difference."
    if shown:
        return "Earns its place." if change < 0 else "Draws requests from better prospects."
    if change < 0:
        return "Would draw requests from better prospects."
    return "Would help, but the menu is full." if full else "Would help: this menu can be bettered."
