"""Metrics and checked properties of any one-sided allocation."""

from collections import Counter
from dataclasses import replace
from typing import Any

import numpy as np

from solvers.core.arrays import Flags, Ints, group_starts, sorted_by
from solvers.core.audit import Audit, Check, LazyRows, Metric, Row, Standing
from solvers.core.preferences import Matching
from solvers.core.words import counted, joined
from solvers.one_sided.breaches import breaches
from solvers.one_sided.costs import cost_of
from solvers.one_sided.dominance import is_undominated
from solvers.one_sided.exchanges import improvement
from solvers.one_sided.instance import Pool
from solvers.one_sided.optimum import best_value
from solvers.one_sided.staffrooms import blocking_check, subject_rows
from solvers.one_sided.values import held_pairs, missed, total_value
from solvers.one_sided.votes import Condensed, vote_check
from solvers.rules import RULE_METRICS, RULES, broken_musts, rule_figures, rule_rows
from solvers.rules.allocation import moves_in_words, people_moved

_VALUE = "Among n places, rank j is worth n − j + 1 points; top-heavy, its fourth power."
METRICS = (
    Metric("matched", "Applicants placed", "higher", headline=True),
    Metric("pairs", "Seats filled", "higher"),
    Metric("size_ratio", "Seats filled, of the most possible", "higher", share=True),
    Metric("first_choices", "First choices", "higher", headline=True),
    Metric("mean_rank", "Mean rank", "lower", "1 is a first choice.", headline=True),
    Metric("worst_rank", "Worst rank", "lower", headline=True),
    Metric(
        "skips", "Skips", "lower", "Places above the one given; all on the list if none is given."
    ),
    Metric("worst_skips", "Most skips for one applicant", "lower"),
    Metric(
        "envy",
        "Envious applicants",
        "lower",
        "Those who would rather have a place that someone else got.",
        headline=True,
    ),
    Metric("value_1", "Points", "higher", _VALUE),
    Metric("ratio_1", "Points, of the most possible", "higher", _VALUE, share=True),
    Metric("value_4", "Top-heavy points", "higher", _VALUE),
    Metric(
        "ratio_4",
        "Top-heavy points, of the most possible",
        "higher",
        _VALUE,
        share=True,
    ),
    Metric("score", "Total of people's own scores", "higher"),
    Metric("cost", "Total cost", "lower", "From the table of costs."),
    Metric("profile", "Seats filled at rank 1, 2, …"),
    Metric("filled", "In a seat not on their list", "lower", "It was free.", headline=True),
    Metric("closed", "Places that do not run"),
    Metric("moved", "Applicants moved", "lower", "Those who lost a place that they had before."),
    *RULE_METRICS,
)
MOVES = "Who moves"
_PARETO = "pareto-optimal", "Nobody can gain unless someone loses (Pareto-optimal)"
_UNDECIDED = "Nobody can gain unless someone loses (this quick check could not tell)"


def audit(pool: Pool, matching: Matching) -> Audit:
    survey, lists = pool.survey, pool.lists
    held, broken = held_pairs(pool, matching), breaches(pool, matching)
    title = "Keeps every limit, list and firm rule" if pool.musts else "Keeps every limit and list"
    valid = Check.unless("valid", title, broken_rules(pool, matching))
    pareto = _pareto(pool, matching, held) if valid.holds else Check(*_PARETO, None)
    checks = [valid, pareto]
    if survey.holds is not None:
        title = "Nobody is worse off than in the place they hold"
        checks.append(Check.unless("nobody-worse-off", title, _losers(pool, held)))
    metrics = _metrics(pool, matching, held) | _values(pool, lists.ranks[held], bool(valid.holds))
    metrics |= rule_figures(pool.rules, broken) if pool.rules else {}
    verdict, tables = _verdict(len(lists), metrics, valid, pareto), _tables(pool, matching)
    if pool.costs is not None:
        metrics["cost"] = cost_of(pool, matching)
        verdict += f" It costs {Metric('', '').show(metrics['cost'])}."
    if pool.previous is not None and metrics["moved"]:
        tables[MOVES] = _moves(pool, pool.previous, matching)
    if pool.subjects:
        tables["By subject"] = subject_rows(pool, matching)
    if pool.school_ranks is not None:
        checks.append(blocking_check(pool, matching))
    if isinstance(matching, Condensed):
        checks.append(vote_check(pool, matching))
        if aside := [survey.applicants[person] for person in matching.aside]:
            tables["Set aside"] = [{"applicant": name} for name in aside]
            verdict = (
                f"With {joined(aside, 3)} set aside, {metrics['matched']:,} of the other "
                f"{len(lists) - len(aside):,} are placed, in a way that would lose no vote."
            )
    unplaced = np.flatnonzero(np.bincount(matching.applicants, minlength=len(lists)) == 0)
    return Audit(
        verdict,
        metrics,
        tuple(checks),
        [{"applicant": survey.applicants[a], "place": None, "rank": None} for a in unplaced],
        tables | ({RULES: rule_rows(pool.rules, broken)} if pool.rules else {}),
        _standing(pool, held),
    )


def _pareto(pool: Pool, matching: Matching, held: Flags) -> Check:
    """Under rules this is as hard as solving, so it may stay undecided.

    It holds if no chain helps even without the rules, and fails if one that helps keeps them all.
    Otherwise a short search may prove it.
    """
    shares = held.astype(np.float64)
    if pool.is_plain:
        return Check.unless(*_PARETO, improvement(pool, shares))
    survey, pairs = pool.survey, set(matching.pairs())
    if not improvement(Pool(replace(survey, minimums=pool.needed * (not pool.fill))), shares):
        return Check(*_PARETO, True)
    closed = survey.may_close & ~np.isin(np.arange(len(pool.seats)), matching.places)
    as_they_run = replace(survey, capacities=survey.capacities * ~closed)
    moves = improvement(Pool(as_they_run), shares)
    for move in moves:
        person = survey.applicants.index(move["applicant"])
        pairs -= {(person, survey.places.index(move["gives"]))} if move["gives"] else set()
        pairs.add((person, survey.places.index(move["gets"])))
    stays = set(pool.kept.pairs() if pool.kept else ()) & set(matching.pairs()) <= pairs
    if moves and stays and not broken_rules(pool, Matching.from_pairs(pairs)):
        return Check.unless(*_PARETO, moves)
    if is_undominated(pool, matching):
        return Check(*_PARETO, True)
    return Check(_PARETO[0], _UNDECIDED, None)


def _metrics(pool: Pool, matching: Matching, held: Flags) -> dict[str, Any]:
    lists, ranks, wanted = pool.lists, pool.lists.ranks[held], missed(pool, matching)
    taken = np.bincount(matching.places, minlength=len(pool.seats)) > 0
    used = {
        "filled": len(matching) - len(ranks) if pool.fill else None,
        "closed": int((pool.survey.may_close & ~taken).sum())
        if pool.survey.may_close.any()
        else None,
        "moved": None if pool.previous is None else people_moved(pool.previous, matching),
    }
    return {id: value for id, value in used.items() if value is not None} | {
        "matched": len(np.unique(matching.applicants)),
        "pairs": len(matching),
        "first_choices": int((ranks == 1).sum()),
        "mean_rank": float(ranks.mean()) if len(ranks) else None,
        "worst_rank": int(ranks.max()) if len(ranks) else None,
        "skips": int(wanted.sum()),
        "worst_skips": int(np.bincount(lists.owners[wanted]).max(initial=0)),
        "envy": len(np.unique(lists.owners[wanted & taken[lists.options]])),
        "score": None if lists.scores is None else float(lists.scores[held].sum()),
        "profile": np.bincount(ranks)[1:].tolist(),
    }


def _values(pool: Pool, ranks: Ints, valid: bool) -> dict[str, Any]:
    figures: dict[str, Any] = {}
    for k, name in ((0, "size_ratio"), (1, "ratio_1"), (4, "ratio_4")):
        value, best = total_value(pool.items, ranks, k), best_value(pool, k) if valid else None
        figures[name] = None if best is None else value / best if value < best else 1.0
        if k:
            figures[f"value_{k}"] = value
    return figures


def broken_rules(pool: Pool, matching: Matching) -> list[Row]:
    survey, pairs = pool.survey, pool.lists.find(matching.applicants, matching.places)
    unlisted = Matching(matching.applicants[pairs < 0], matching.places[pairs < 0]).pairs()
    barred = set(pool.ruled_out.pairs() if pool.ruled_out else ())
    reasons = [
        f"{survey.applicants[a]} {'ruled out' if pool.fill else 'did not list'} {survey.places[p]}."
        for a, p in unlisted
        if not pool.fill or (a, p) in barred
    ]
    sides = [
        (survey.applicants, matching.applicants, survey.applicant_capacities, "place"),
        (survey.places, matching.places, survey.capacities, "applicant"),
    ]
    if supervisors := survey.supervisors:
        theirs = pool.supervisor[matching.places]
        sides.append((supervisors.names, theirs[theirs >= 0], supervisors.capacities, "applicant"))
    for names, members, capacities, noun in sides:
        loads = np.bincount(members, minlength=len(names))
        reasons += [
            f"{names[i]} has {counted(int(loads[i]), noun)} but can take {capacities[i]}."
            for i in np.flatnonzero(loads > capacities)
        ]
    loads = np.bincount(matching.places, minlength=len(survey.places))
    reasons += [
        f"{survey.places[p]} has {counted(int(loads[p]), 'applicant')} "
        f"but needs {survey.minimums[p]}."
        for p in np.flatnonzero((loads < survey.minimums) & ~(survey.may_close & (loads == 0)))
    ]
    if pool.slots:
        times = Counter((a, pool.slots.of_place[p]) for a, p in matching.pairs())
        reasons += [
            f"{survey.applicants[a]} has {count} places in the slot {pool.slots.names[slot]}."
            for (a, slot), count in times.items()
            if slot >= 0 and count > 1
        ]
    reasons += broken_musts(pool.musts, breaches(pool, matching, pool.musts))
    return [{"reason": reason} for reason in reasons]


def _losers(pool: Pool, held: Flags) -> list[Row]:
    lists, survey, before = pool.lists, pool.survey, pool.held
    best = np.full(len(lists), pool.items + 1)
    np.minimum.at(best, lists.owners[held], lists.ranks[held])
    ranks = lists.rank_of(before.applicants, before.places)
    worse = (ranks > 0) & (best[before.applicants] > ranks)
    return [
        {
            "applicant": survey.applicants[a],
            "reason": f"{survey.applicants[a]} would rather keep {survey.places[p]}.",
        }
        for a, p in zip(before.applicants[worse], before.places[worse], strict=True)
    ]


def _tables(pool: Pool, matching: Matching) -> dict[str, Any]:
    survey = pool.survey
    starts = group_starts(matching.places, len(survey.places))
    members = matching.applicants[sorted_by(matching.places, matching.applicants)]
    firsts = np.bincount(pool.lists.options[pool.lists.ranks == 1], minlength=len(survey.places))
    may_close = survey.may_close.any()

    def place_row(place: int) -> Row:
        names = [survey.applicants[a] for a in members[starts[place] : starts[place + 1]]]
        return {
            "place": survey.places[place],
            "seats": int(survey.capacities[place]),
            "filled": len(names),
            **({"runs": bool(names) or not survey.may_close[place]} if may_close else {}),
            "first choice of": int(firsts[place]),
            "applicants": names,
        }

    tables: dict[str, Any] = {"By place": LazyRows(len(survey.places), place_row)}
    if supervisors := survey.supervisors:
        loads = np.bincount(pool.supervisor[matching.places] + 1, minlength=len(pool.limits) + 1)
        tables["By supervisor"] = [
            {
                "supervisor": name,
                "limit": int(supervisors.capacities[i]),
                "filled": int(loads[i + 1]),
            }
            for i, name in enumerate(supervisors.names)
        ]
    return tables


def _moves(pool: Pool, previous: Matching, matching: Matching) -> list[Row]:
    """A row for each person who loses a place that they had."""
    survey, old, new = pool.survey, set(previous.pairs()), set(matching.pairs())
    changes: dict[int, tuple[list[str], list[str]]] = {a: ([], []) for a, _ in sorted(old - new)}
    for side, pairs in enumerate((old - new, new - old)):
        for person, place in sorted(pairs):
            if person in changes:
                changes[person][side].append(survey.places[place])
    return [
        {
            "applicant": (name := survey.applicants[person]),
            "leaves": leaves,
            "gets": gets,
            "reason": f"{name} moves from {joined(leaves)} to {joined(gets)}."
            if gets
            else f"{name} loses {joined(leaves)}.",
        }
        for person, (leaves, gets) in changes.items()
    ]


def _standing(pool: Pool, held: Flags) -> Standing:
    lists = pool.lists
    loads = np.bincount(lists.owners[held], minlength=len(lists))
    totals = np.bincount(lists.owners[held], lists.ranks[held], len(lists))
    title = "Mean rank of their places" if pool.several_each else "Rank of the place they get"
    return Standing(title, "lower", pool.survey.applicants, totals / np.where(loads, loads, np.nan))


def _verdict(applicants: int, metrics: dict[str, Any], valid: Check, pareto: Check) -> str:
    placed = f"{metrics['matched']:,} of {counted(applicants, 'applicant')} placed"
    if metrics["pairs"] > metrics["matched"]:
        placed += f" in {counted(metrics['pairs'], 'seat')}"
    if not valid.holds:
        return f"{placed}, but this assignment breaks {counted(len(valid.evidence), 'rule')}."
    if pareto.holds is False:
        moves = counted(len(pareto.evidence), "move")
        return f"{placed}, but {moves} would help someone and hurt nobody."
    filled, closed = metrics.get("filled"), metrics.get("closed")
    free = f"{filled:,} in a free seat that they did not list, " if filled else ""
    more = f"; {counted(closed, 'place does', 'places do')} not run." if closed else "."
    more += moves_in_words(metrics.get("moved"))
    if metrics["worst_rank"] is None:
        return f"{placed}{more}"
    if metrics["worst_rank"] == 1 and not filled:
        return f"{placed}, all with a first choice{more}"
    firsts = counted(metrics["first_choices"], "first choice")
    if metrics["worst_rank"] == 1:
        return f"{placed}: {firsts}, and {free.removesuffix(', ')}{more}"
    return (
        f"{placed}: {firsts}, {free}and nothing "
        f"{'else ' if filled else ''}worse than rank {metrics['worst_rank']}{more}"
    )
