"""Which table is which, judged by its name, its header, its cells and its position."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from solvers.core.errors import Fault
from solvers.core.table import Role, Table
from solvers.core.words import joined
from solvers.tables.corrections import IGNORED
from solvers.tables.headers import (
    closeness,
    is_bookkeeping,
    is_size,
    is_time,
    is_timestamp,
    words,
)
from solvers.tables.names import fold
from solvers.tables.relations import (
    ROWS_SAMPLED,
    count_of_names,
    first_column,
    has_sizes,
    is_only_chosen,
    limits_owners,
    lists_back,
    mentioned,
)

STAND_IN = ": alternatives"
"""Ends the name of a table that serves as the places only if no other table does."""

ROLE = "role"
"""The `parameter` of a fault that choosing its table's role settles."""

# Points for each kind of evidence. Position outweighs a hint in a name, but not an exact name.
_CHOSEN = 10_000
_REQUIRED = 1000
_SHAPE = 500
_EXACT_NAME = 150
_POSITION = 60
_HINT_IN_NAME = 40
_REFERRED_TO = 30
_MISSING_COLUMN = -40
_COLUMN = 12
_SHARED_NAMES = 10
_CLEAR_LEAD = 4

_SUFFIX = re.compile(r"\.[A-Za-z]{2,4}$")


@dataclass
class Casting:
    """A role for each table, or None, and what the user should know or must settle."""

    roles: list[Role | None]
    faults: list[Fault] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def is_stand_in(table: Table) -> bool:
    return table.name.endswith(STAND_IN) and table.header == ("name",)


def is_named(role: Role, table: Table) -> bool:
    return _by_name(role, table.name) > 0


def has_columns(role: Role, table: Table) -> bool:
    """Whether the header has all the columns that the role requires."""
    return all(
        any(closeness(title, column) is not None for title in table.header[:60])
        for column in role.columns
        if column.required
    )


def assign_roles(roles: Sequence[Role], tables: Sequence[Table], ordered: bool) -> Casting:
    """The roles with the most evidence in all. The user's own choices are kept."""
    used = [i for i, t in enumerate(tables) if t.role != IGNORED and (t.role or not is_stand_in(t))]
    cast = [tables[index] for index in used]
    voters = {table.name.removesuffix(STAND_IN) for table in tables if is_stand_in(table)}
    points = _evidence(roles, cast, ordered, voters)
    chosen = _best(points, roles)[1]
    casting = Casting([None] * len(tables))
    _settle_sides(casting, roles, cast, points, chosen)
    for index, role in zip(used, chosen, strict=True):
        casting.roles[index] = None if role is None else roles[role]
    _report_unused(casting, roles, cast, points, chosen)
    places = next((role for role in roles if role.name == "places"), None)
    for index, table in enumerate(tables):
        if is_stand_in(table) and not table.role and places not in casting.roles:
            casting.roles[index] = places
    return casting


def _evidence(
    roles: Sequence[Role], tables: Sequence[Table], ordered: bool, voters: set[str]
) -> list[list[float]]:
    """Points for each table in each role. `voters` names the tables from PrefLib files."""
    named = [mentioned(table) for table in tables] if len(tables) > 1 else [set()]
    points, first_is_named = [], any(is_named(roles[0], table) for table in tables)
    counted = any(role.counted_by for role in roles)
    for position, table in enumerate(tables):
        others = [*tables[:position], *tables[position + 1 :]]
        names = first_column(table)
        shared = any(names & cells for i, cells in enumerate(named) if i != position)
        limits, chosen = limits_owners(table, others), is_only_chosen(table, others)
        sided = lists_back(table, others)
        # A lone poll is of the people, even if it is called "Desks".
        is_a_lone_poll = counted and not others and len(table.header) > 2 and not has_sizes(table)
        # Names that head another table's columns are places, and no supervisors.
        heads_another = any(names and names <= set(map(fold, o.header)) for o in others)
        row = []
        for order, (role, by_header) in enumerate(
            zip(roles, _by_header(roles, table), strict=True)
        ):
            in_turn = ordered and (order == position or min(order, position) >= 2)
            score = _by_name(role, table.name) + by_header + _POSITION * in_turn
            score += _SHARED_NAMES * shared + _REFERRED_TO * _referred_to(role, names, others)
            score += _EXACT_NAME * (role.name == "supervisors" and limits)
            score += _SHAPE * (order < 2 and sided)
            score -= _EXACT_NAME * (order == 0 and bool(role.layouts) and chosen)
            score -= _SHAPE * (bool(role.counted_by) and is_a_lone_poll)
            score -= _REFERRED_TO * (role.name == "supervisors" and heads_another)
            # Another year's voters, or lists by people whom nobody mentions, are another data set.
            apart = table.name in voters or (not shared and _like_applicants(roles[0], table))
            score += _MISSING_COLUMN * (order > 0 and apart)
            if (
                (role.rules_out and role.rules_out(table))
                or _is_of_people(role, table, others)
                or (role.supplement and not any(_may_be_first(roles, other) for other in others))
                or (role.needs_name and first_is_named and not is_named(role, table))
            ):
                score = -_CHOSEN
            if table.role in [role.name for role in roles]:
                score = _CHOSEN if table.role == role.name else -_CHOSEN
            # Other things being equal, the earlier of two optional roles is meant.
            row.append(score - order / 10)
        points.append(row)
    return points


def names_of_applicants(tables: Sequence[Table]) -> set[str]:
    """Some folded names from those tables that say more of them than a size."""
    listing = (t for t in tables if len(t.header) > 1 and not any(map(is_size, t.header[1:60])))
    return set().union(*map(first_column, listing))


def _may_be_first(roles: Sequence[Role], table: Table) -> bool:
    return is_named(roles[0], table) or _by_header(roles, table)[0] >= 0


def _singular(word: str) -> str:
    return re.sub(r"ies$", "y", word).removesuffix("s").replace("people", "person")


def _titles(role: Role) -> set[str]:
    return {_singular(words(title)) for title in (role.name, *role.synonyms)}


def _by_name(role: Role, name: str) -> float:
    """A sheet's own name is exact; that of its workbook is only a hint."""
    *book, own = (words(_SUFFIX.sub("", part)) for part in name.rsplit(": ", 1))
    if _singular(own) in _titles(role):
        return _EXACT_NAME + _CLEAR_LEAD * 2 * (own == role.name)
    for weight, text in ((1, own), (0.5, " ".join(book))):
        hits = [i for i, word in enumerate(text.split()) if _singular(word) in _titles(role)]
        if hits:  # "student_project_ranks" is the students'.
            return weight * (_HINT_IN_NAME - _CLEAR_LEAD * min(hits[0], 3))
    return 0


def _by_header(roles: Sequence[Role], table: Table) -> list[float]:
    """A column counts for more, the fewer roles have it."""
    titles = table.header[:60]
    found = [
        [{c.name for c in role.columns if closeness(text, c) is not None} for text in titles]
        if not (role.supplement and role.rules_out and role.rules_out(table))
        else [set[str]() for _ in titles]
        for role in roles
    ]
    claims = [sum(map(bool, column)) for column in zip(*found, strict=True)]
    first = next((text for text in titles if not is_time(text)), "")
    subject = _singular(next(iter(words(first).split()), ""))
    scores = []
    for order, (role, meanings) in enumerate(zip(roles, found, strict=True)):
        have = set().union(*meanings) | set(table.meanings.values())
        score = sum(_COLUMN / n for names, n in zip(meanings, claims, strict=True) if names)
        score += _MISSING_COLUMN * any(c.required and c.name not in have for c in role.columns[1:])
        score += _COLUMN * (subject in _titles(role))
        # Several columns that a role requires, as in "place, group, seats", tell it apart.
        required = set(role.required_columns)
        telling = len(required) > 2 or len(required) == len(titles) == 2
        score += _HINT_IN_NAME * (telling and required <= have)
        unread = sum(
            not names and not is_bookkeeping(t)
            for t, names in zip(titles, meanings, strict=True)
            if t != first
        )
        if not role.layouts:
            score -= min(unread, 3) * _CLEAR_LEAD * any(other.layouts for other in roles)
        elif order == 0:
            # The applicants must have lists, and seldom have capacities.
            score += _MISSING_COLUMN * (not unread and "preferences" not in have)
            score -= _COLUMN * ("capacity" in have)
            score += (_CLEAR_LEAD + 1) * any(map(is_timestamp, titles))
        scores.append(score)
    return scores


def _is_of_people(role: Role, table: Table, others: Sequence[Table]) -> bool:
    """A second table about the same people is no table of rooms, unless it says that it is."""
    if not role.counted_by or is_named(role, table):
        return False
    titles = [title for title in table.header[:60] if words(title) != "name"]
    if any(closeness(title, column) is not None for title in titles for column in role.columns[:2]):
        return False
    names = {name for name in first_column(table) if len(name) > 1 and not name.isdecimal()}
    return any(
        2 * len(names & theirs) > min(len(names), len(theirs))
        for theirs in map(first_column, others)
    )


def _like_applicants(role: Role, table: Table) -> bool:
    """Whether the table looks like one of applicants: it has lists, and no capacities."""
    said = "|".join(map(words, table.header[:60]))
    return bool(role.layouts and re.search("preferences|choice", said) and "capacity" not in said)


def _referred_to(role: Role, names: set[str], others: Sequence[Table]) -> bool:
    """Whether another table has a column named after this role, with these names in it."""
    return any(
        any(fold(row[index]) in names for row in table.rows[:ROWS_SAMPLED])
        for table in others
        for index, text in enumerate(table.header[:60])
        if index and _singular(words(text)) in _titles(role)
    )


def _best(points: list[list[float]], roles: Sequence[Role]) -> tuple[float, list[int | None]]:
    """The most points in all, and each table's role. An optional role needs some evidence."""
    best: dict[frozenset[int], tuple[float, list[int | None]]] = {frozenset(): (0, [])}
    for row in points:
        extended = {taken: (total, [*cast, None]) for taken, (total, cast) in best.items()}
        for taken, (total, cast) in best.items():
            for role in set(range(len(roles))) - taken:
                gain = row[role] + _REQUIRED * roles[role].required
                if gain > 0 and total + gain > extended.get(taken | {role}, (0,))[0]:
                    extended[taken | {role}] = total + gain, [*cast, role]
        best = extended
    return max(best.values(), key=lambda entry: entry[0])


def _settle_sides(
    casting: Casting,
    roles: Sequence[Role],
    tables: Sequence[Table],
    points: list[list[float]],
    chosen: list[int | None],
) -> None:
    """Where the first two roles could be swapped, the side with more members is the first."""
    if 0 not in chosen or 1 not in chosen:
        return
    a, b = chosen.index(0), chosen.index(1)
    if points[a][0] + points[b][1] - points[a][1] - points[b][0] >= _CLEAR_LEAD:
        return
    first, second = roles[0].name, roles[1].name
    advice = (
        f'Name the files "{first}" and "{second}", give them in that order, or set their roles.'
    )
    sizes = [count_of_names(tables[index]) for index in (a, b)]
    if sizes[0] == sizes[1]:
        message = f"It is not clear whether this or {tables[b].name} holds the {first}."
        casting.faults.append(Fault(f"{message} {advice}", tables[a].name, parameter=ROLE))
        return
    if sizes[0] < sizes[1]:
        a, b = b, a
        chosen[a], chosen[b] = 0, 1
    casting.warnings.append(
        f"Took {tables[a].name} for the {first}, since it has more names than {tables[b].name}. "
        f"If that is wrong: {advice[0].lower()}{advice[1:]}"
    )


def _report_unused(
    casting: Casting,
    roles: Sequence[Role],
    tables: Sequence[Table],
    points: list[list[float]],
    chosen: list[int | None],
) -> None:
    """A table without a role is left out, unless it has as good a claim as the one chosen."""
    unused = [index for index, role in enumerate(chosen) if role is None]
    for holder, role in enumerate(chosen):
        if role is None:
            continue
        lead = _CLEAR_LEAD if points[holder][role] < _COLUMN else _SHARED_NAMES + 1
        rivals = [i for i in unused if points[i][role] > points[holder][role] - lead]
        if rivals:
            names = joined([tables[index].name for index in sorted([holder, *rivals])])
            casting.faults.append(
                Fault(
                    f"{names} could each be the table of {roles[role].name}. Give only the files "
                    f"of one data set, in the order {', '.join(each.name for each in roles)}."
                )
            )
    casting.warnings += [f"{tables[i].name}: Ignored, since it has no role here." for i in unused]
