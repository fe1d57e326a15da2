"""What would change under other terms: the paper's Figures 3 and 4, on the user's data.

Each study returns a row a point, and those so far if it is stopped. A point at which the pins
could not be kept is left out. The studies that need many rotas use the flow, without rules.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TypeVar

import numpy as np

from solvers.core.arrays import Ints
from solvers.core.audit import Row
from solvers.core.run import Run
from solvers.rota.access import AWAY, Access, days_given
from solvers.rota.advice.goals import prove_count
from solvers.rota.advice.offers import Offers
from solvers.rota.audit.figures import shares
from solvers.rota.draw import DrawnOffice
from solvers.rota.flows import Claims, best_grid
from solvers.rota.instance import Office
from solvers.rota.needs import NEVER
from solvers.rota.search import search
from solvers.rota.search.goals import serving_goal
from solvers.rota.search.task import Task
from solvers.rota.shares import fairest, most_days
from solvers.rota.survey import MUST, TOP

Item = TypeVar("Item")

_BUDGETS = (0, 1, 2, 3, 4, 5, 6, 8, 10, 15)
_WITHHELD = (0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.8)
_DRAWS, _PEOPLE_FOR_ALL_DRAWS = 10, 500
_MOST_FEATURES = 20


def served_by_budget(office: Office, run: Run) -> list[Row]:
    """The most people served if everyone had each budget. `at most` is a proved bound."""
    common = DrawnOffice.of(office, run).office.changed(
        budgets=np.full(len(office.budgets), np.nan)
    )
    budgets = sorted({*_BUDGETS, office.budget})
    rows: list[Row] = []
    for done, budget in enumerate(_in_turn(budgets, run)):
        part = run.part(run.remaining / (len(budgets) - done))
        if found := _served(replace(common, budget=budget), part):
            # What a smaller budget serves, a larger one serves too.
            served = max(found[0], rows[-1]["served"] if rows else 0)
            rows.append({"budget": budget, "served": served, "at most": found[1]})
    return rows


def share_by_thresholds(office: Office, run: Run) -> list[Row]:
    pairs = [(day, need) for day in range(1, TOP + 1) for need in range(1, MUST + 1)]
    rows = []
    for day, need in _in_turn(pairs, run):
        changed = replace(office, day_threshold=day, need_threshold=need)
        if figures := _figures(changed.access):
            rows.append({"day_threshold": day, "need_threshold": need, **figures})
    return rows


def share_by_rooms_withheld(office: Office, run: Run) -> list[Row]:
    """Rooms are withheld at random, several times over. Those that a pin names stay."""
    office = DrawnOffice.of(office, run).office
    named = [pin.room for pin in office.survey.pins if pin.room is not None and not pin.forbids]
    rooms = np.setdiff1d(np.arange(len(office.survey.rooms)), named)
    draws = _DRAWS if len(office.survey.people) <= _PEOPLE_FOR_ALL_DRAWS else 2
    orders = [run.rng.permutation(rooms) for _ in range(draws)]
    rows = []
    for count in _in_turn(sorted({round(part * len(rooms)) for part in _WITHHELD}), run):
        found = [_figures(_without(office.access, order[:count])) for order in orders]
        if means := [figures["mean_share"] for figures in found if figures]:
            spread = {"lowest": min(means), "highest": max(means)}
            rows.append({"withheld": count, "mean_share": float(np.mean(means)), **spread})
    return rows


def worth_of_features(office: Office, run: Run) -> list[Row]:
    """The days gained if every room met one need of everyone's, a need at a time."""
    people = range(len(office.survey.people))
    names, counts = np.unique([n.name for p in people for n in office.needs(p)], return_counts=True)
    common = np.argsort(-counts, kind="stable")[:_MOST_FEATURES].tolist()
    now, rows = _figures(office.access), []
    for index in _in_turn(common, run):
        name = str(names[index])
        waived = {p: {n: NEVER for n in office.needs(p) if n.name == name} for p in people}
        gained = _figures(office.access_after(waived))["days_filled"] - now["days_filled"]
        rows.append({"feature": name, "people": int(counts[index]), "days gained": gained})
    return sorted(rows, key=lambda row: -row["days gained"])


def fairest_against_most_days(office: Office, run: Run) -> list[Row]:
    """How many people get each share of their days under the two goals."""
    counts = {}
    for goal, solve in (("fairest", fairest), ("most-days", most_days)):
        rota = solve(office, run.part(run.remaining)).solution
        if rota is None:
            return []
        given = np.bincount(rota.people, minlength=len(office.wanted))
        counts[goal] = Counter(shares(office, given).round(2).tolist())
    levels = sorted(counts["fairest"] | counts["most-days"])
    return [{"share": level, **{goal: counts[goal][level] for goal in counts}} for level in levels]


def _served(office: Office, run: Run) -> tuple[int, int] | None:
    """The most people who were served in full, and a bound."""
    if office.is_plain:
        counted = prove_count(office, run)
        return counted and (counted[0].compromise.count, counted[0].most_served)
    if not (offers := Offers.of(office, True, run)):
        return None
    task = replace(Task.of(office, offers), rules=tuple(office.musts))
    goal = serving_goal(task)
    found = search(task, replace(goal, stages=goal.stages[:1]), run, tidy=False)
    if found.draft is None:
        return None
    served = int((found.draft.given >= office.wanted).sum())
    return served, served if found.proved else offers.most_served


def _figures(access: Access) -> Row:
    """The figures of the fairest rota, or none if it cannot keep the pins."""
    grid = best_grid(access, Claims.fair(access))
    if (grid[access.pinned] == AWAY).any():
        return {}
    given = days_given(grid)
    mean = float(access.shares(given).mean()) if len(given) else 1.0
    return {"days_filled": int(given.sum()), "mean_share": mean}


def _without(access: Access, rooms: Ints) -> Access:
    seats = access.seats.copy()
    seats[rooms] = 0
    return replace(access, seats=seats)


def _in_turn(items: Sequence[Item], run: Run) -> Iterator[Item]:
    for done, item in enumerate(items):
        if run.should_stop():
            return
        run.report(done / len(items), f"{done} of {len(items)} done")
        yield item
