"""One table that holds what is usually in two: both sides' lists, or places with supervisors."""

from dataclasses import replace

from solvers.core.table import Role, Table
from solvers.tables.columns import sample
from solvers.tables.headers import words
from solvers.tables.names import NameIndex, fold
from solvers.tables.preferences.evidence import chosen, has_values, lists_known
from solvers.tables.preferences.roles import APPLICANT_WORDS, PLACES_VIEW, SIDE, SUPERVISORS_LIMIT
from solvers.tables.questions import COLUMNS, WORDS, Reply
from solvers.tables.reading import Reading
from solvers.tables.scales import stated_scale
from solvers.tables.sheet import Sheet

_WIDEST = 30


def part_the_sides(reading: Reading) -> None:
    """Where places rank and have no lists of their own, the applicants' table may hold them."""
    role = next((role for role in reading.roles if role.name == "places"), None)
    first, places = reading.sheets["applicants"], reading.sheets.get("places")
    if role is None or all(column.name != "preferences" for column in role.columns):
        return
    if places and (places.spare() or places.has("preferences") or "capacities" in reading.sheets):
        return
    if len(first.meanings) > _WIDEST or not first.has("name"):
        return
    if table := _second_rank(first) or _answers_of_places(first):
        reading.sheets |= {"capacities": places} if places else {}
        reading.sheets["places"] = Sheet(table, role, reading.faults, reading.settings)


def supervisors_beside(places: Sheet, role: Role, reading: Reading) -> Sheet:
    """A table of supervisors, from the column of their limits in that of the places."""
    limits: dict[str, tuple[str, str, int]] = {}
    cells = zip(places.texts("supervisor"), places.texts(SUPERVISORS_LIMIT), strict=True)
    for row, (name, limit) in enumerate(cells):
        earlier = limits.get(fold(name), (name, "", 0))[1]
        if earlier and limit and earlier != limit:
            places.fault(
                f"An earlier row gives {name} a limit of {earlier}.", row, SUPERVISORS_LIMIT
            )
        elif name and not earlier:
            limits[fold(name)] = name, limit, places.table.line(row)
    rows, lines = [own[:2] for own in limits.values()], [own[2] for own in limits.values()]
    return Sheet(Table(places.table.name, ("name", "capacity"), rows, lines), role, reading.faults)


def _answers_of_places(sheet: Sheet) -> Table | None:
    """One form for mentors and mentees: a column has two values, and each lists the other."""
    titles, names = sheet.table.header, sheet.texts("name")
    loose = sheet.spare() + chosen(sheet, "preferences", "choice", SIDE)
    for index in [i for i in loose if len(set(map(fold, sample(sheet, i)))) == 2]:
        cells = sheet.texts(index)
        sides = {
            side: [r for r, cell in enumerate(cells) if fold(cell) == side]
            for side in sorted(set(map(fold, cells)))
        }
        if len(sides) != 2:
            continue
        parts = [sheet.over(_rows(sheet.table, rows)) for rows in sides.values()]
        known = [NameIndex(names[row] for row in rows) for rows in sides.values()]
        if not all(
            any(lists_known(part, i, other) and not has_values(part, i) for i in loose)
            and not any(lists_known(part, i, own) and not has_values(part, i) for i in loose)
            for part, own, other in zip(parts, known, known[::-1], strict=True)
        ):
            continue
        labels = [cells[rows[0]] for rows in sides.values()]
        said = [
            sheet.word_value(label) or fold(label).removesuffix("s") in APPLICANT_WORDS
            for label in labels
        ]
        asking = max((0, 1), key=lambda side: (said[side], len(parts[side])))
        replies = [Reply(a, WORDS, {a: 5, b: 0}) for a, b in (labels, labels[::-1])]
        sheet.ask(
            f'Who are the applicants, by "{titles[index]}"?',
            replies,
            replies[asking],
            said[0] != said[1],
        )
        sheet.claim(index, SIDE)
        sheet.table, theirs = parts[asking].table, parts[1 - asking].table
        return replace(theirs, meanings={**theirs.meanings, titles[index]: SIDE}, notes=())
    return None


def _second_rank(sheet: Sheet) -> Table | None:
    """One pair a row, with a rank or a score from each side, as in "Student rank, Firm rank"."""
    titles, owner = sheet.table.header, sheet.index("name") or 0
    loose = [
        i
        for i, m in enumerate(sheet.meanings)
        if i != owner and m in (None, "option", "rank", "score", PLACES_VIEW)
    ]
    valued = [i for i in loose if stated_scale([titles[i]]).kind and has_values(sheet, i)]
    stems = {i: words(titles[i]).split()[:1] for i in (owner, *loose)}
    options = [i for i in loose if i not in valued and any(stems[i] == stems[v] for v in valued)]
    if len(valued) != 2 or not options or len(set(sheet.texts(owner))) == len(sheet):
        return None
    # "Student rank" may be given by the student or to them, but a list does not repeat its ranks.
    strict = [_differ_for_each(sheet, owner, index) for index in valued]
    by_cells = strict[0] != strict[1]
    theirs = next(
        iter(chosen(sheet, PLACES_VIEW)),
        valued[strict[0] if by_cells else stems[valued[0]] == stems[owner]],
    )
    mine = valued[valued[0] == theirs]
    sheet.claim(theirs, PLACES_VIEW)
    for index, meaning in (
        (mine, stated_scale([titles[mine]]).kind or "rank"),
        (options[0], "option"),
    ):
        sheet.claim(index, sheet.meanings[index] or meaning)
    replies = [
        Reply(
            titles[a], COLUMNS, {titles[a]: PLACES_VIEW, titles[b]: stated_scale([titles[b]]).kind}
        )
        for a, b in ((theirs, mine), (mine, theirs))
    ]
    sheet.ask(
        "Which column holds the places' view?",
        replies,
        replies[0],
        by_cells or sheet.is_corrected(theirs),
    )
    header = "name", "option", stated_scale([titles[theirs]]).kind or "rank"
    rows = list(zip(sheet.texts(options[0]), sheet.texts(owner), sheet.texts(theirs), strict=True))
    return Table(
        sheet.table.name, header, rows, [sheet.table.line(row) for row in range(len(sheet))]
    )


def _differ_for_each(sheet: Sheet, owner: int, index: int) -> bool:
    pairs = [pair for pair in zip(sheet.texts(owner), sheet.texts(index), strict=True) if pair[1]]
    return len(set(pairs)) == len(pairs)


def _rows(table: Table, rows: list[int]) -> Table:
    return replace(table, rows=[table.rows[row] for row in rows], lines=list(map(table.line, rows)))
