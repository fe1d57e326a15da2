"""Metrics and checked properties of any menus."""

import math
from typing import Annotated, Any

import numpy as np

from solvers.core.audit import Audit, Check, LazyRows, Metric, Row, Standing
from solvers.core.parameters import Option
from solvers.core.words import counted
from solvers.menus.bounds import paper_bound, tight_bound
from solvers.menus.instance import Menus, Platform
from solvers.menus.outlook import Outlook, outlook_of, simulate

METRICS = (
    Metric("expected_matches", "Expected matches", "higher", "Worked out exactly.", headline=True),
    Metric("simulated_matches", "Matches in simulation", None, "The mean over random plays."),
    Metric("simulation_error", "Standard error of the simulation"),
    Metric(
        "upper_bound",
        "Upper bound, if every customer asked",
        help="As if customers asked exactly whom the platform wished.",
    ),
    Metric(
        "tight_bound",
        "Upper bound, given how customers choose",
        help="No menus can beat this. It counts those who walk away.",
    ),
    Metric(
        "share_of_bound",
        "Share of the ceiling",
        "higher",
        "Expected matches over the tighter upper bound, which no menus can beat.",
        share=True,
        headline=True,
    ),
    Metric("expected_requests", "Customers who ask someone", "higher"),
    Metric(
        "wasted_requests",
        "Wasted requests",
        "lower",
        "Expected requests that end in no match.",
        headline=True,
    ),
    Metric("mean_menu_length", "Mean menu length", "lower", headline=True),
    Metric("longest_menu", "Longest menu", "lower"),
    Metric("suppliers_shown", "Suppliers shown", "higher", headline=True),
)

_SIMULATIONS = Option(
    "Simulated runs", "They check the exact figure. If blank, up to 2,000.", 0, 100_000, True
)
_DRAWS, _FEWEST_PLAYS, _MOST_PLAYS = 500_000, 50, 2000
_STANDARD_ERRORS = 5


def audit(
    platform: Platform, menus: Menus, *, simulations: Annotated[int | None, _SIMULATIONS] = None
) -> Audit:
    ahead, lengths = outlook_of(platform, menus), menus.shown.sum(axis=1)
    expected, ceiling = float(ahead.matched.sum()), tight_bound(platform)
    simulated, confirmed = _simulation(platform, menus, expected, simulations)
    metrics = {
        "expected_matches": expected,
        **simulated,
        "upper_bound": paper_bound(platform),
        "tight_bound": ceiling,
        "share_of_bound": min(expected / ceiling, 1.0) if ceiling else None,
        "expected_requests": float(ahead.requests.sum()),
        "wasted_requests": float(ahead.wasted.sum()),
        "mean_menu_length": float(lengths.mean()) if len(lengths) else None,
        "longest_menu": int(lengths.max(initial=0)),
        "suppliers_shown": int(np.count_nonzero(ahead.exposure)),
    }
    too_long = [
        {"reason": f"Customer {i + 1} sees {lengths[i]}; the limit is {platform.max_length}."}
        for i in np.flatnonzero(lengths > platform.longest)
    ]
    chances = np.where(ahead.exposure > 0, ahead.matched, np.nan)
    return Audit(
        _verdict(platform, metrics, len(too_long)),
        metrics,
        (Check.unless("valid", "No menu is longer than allowed", too_long), confirmed),
        [{"customer": str(i + 1), "supplier": None} for i in np.flatnonzero(lengths == 0)],
        {
            "By supplier": LazyRows(len(chances), lambda j: _supplier_row(platform, ahead, j)),
            "By customer": LazyRows(
                len(lengths), lambda i: _customer_row(platform, menus, ahead, i)
            ),
        },
        Standing("Supplier's chance of a match", "higher", platform.suppliers, chances, share=True),
    )


def _simulation(
    platform: Platform, menus: Menus, expected: float, plays: int | None
) -> tuple[dict[str, Any], Check]:
    title = "Simulation confirms the expected matches"
    if plays is None:
        affordable = _DRAWS // (1 + platform.customers + len(platform.suppliers))
        plays = min(max(affordable, _FEWEST_PLAYS), _MOST_PLAYS)
    if not plays:
        return {"simulated_matches": None, "simulation_error": None}, Check(
            "simulated", title, None
        )
    matches = simulate(platform, menus, plays, np.random.default_rng(0))
    mean, error = float(matches.mean()), float(matches.std()) / math.sqrt(plays)
    # The second term allows for events too rare to have been seen, which leave the error at 0.
    differs = abs(mean - expected) > _STANDARD_ERRORS * (error + 2 / plays)
    reason = f"{counted(plays, 'run')} gave {mean:.3f} ± {error:.3f}, against {expected:.3f}."
    check = Check.unless("simulated", title, [{"reason": reason}] if differs else [])
    return {"simulated_matches": mean, "simulation_error": error}, check


def _supplier_row(platform: Platform, ahead: Outlook, supplier: int) -> Row:
    return {
        "supplier": platform.suppliers[supplier],
        "score": float(platform.scores[supplier]),
        "outside": float(platform.outside[supplier]),
        "exposure": int(ahead.exposure[supplier]),
        "expected_requests": float(ahead.requests[supplier]),
        "chance_of_match": float(ahead.matched[supplier]),
        "wasted_requests": float(ahead.wasted[supplier]),
    }


def _customer_row(platform: Platform, menus: Menus, ahead: Outlook, customer: int) -> Row:
    return {
        "customer": str(customer + 1),
        "chance_of_asking": float(ahead.asks[customer]),
        "menu": [platform.suppliers[j] for j in np.flatnonzero(menus.shown[customer]).tolist()],
    }


def _verdict(platform: Platform, metrics: dict[str, Any], too_long: int) -> str:
    expected = (
        f"Expect {metrics['expected_matches']:,.2f} matches "
        f"from {counted(platform.customers, 'customer')}"
    )
    if too_long:
        return f"{expected}, but the limit on length is broken by {counted(too_long, 'menu')}."
    return f"{expected}; no menus can give more than {metrics['tight_bound']:,.2f}."
