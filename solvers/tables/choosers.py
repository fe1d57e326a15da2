"""A table of places that lists who chose each, in place of a table of applicants."""

import re
from collections.abc import Sequence
from dataclasses import replace

from solvers.core.table import Role, Table
from solvers.tables import notation
from solvers.tables.cells import BLANKS, number_of
from solvers.tables.direction import direction_of
from solvers.tables.headers import closeness, is_unnamed, words
from solvers.tables.names import unaccented
from solvers.tables.ordinals import names_a_choice, position
from solvers.tables.sheet import Sheet
from solvers.tables.vocabulary import MAY_BE_NO_ANSWER, NO_ANSWER, phrase

CHOSEN_BY = "chosen by"

_BY = re.compile(
    r"(\b(chosen|picked|wanted|ranked) by|\bchoice of|gewahlt von|choisi par|elegido por"
    r"|scelto da|gekozen door|escolhido por)$|^who (chose|picked|wants) (it|this)\b"
)
_CHOOSERS = re.compile(
    rf"{_BY.pattern}|\b(requested|selected|preferred) by$|\bchoice for$"
    r"|\bwho (is interested|applied)\b|\bsign(ed)? ?ups?\b|^(\w+ )?interested( \w+)?( \d+)?$"
    r"|^(volunteers?|bidders?)( \d+)?$|interessenten|anmeldungen|inscrits|interesados"
)
_EVENT = re.compile(r"workshop|session|shift|slot|activity|task|title|thema|projekt|kurs|projet")


def with_choosers_cast(
    roles: Sequence[Role], tables: Sequence[Table], corrections: str
) -> list[Table]:
    """A lone table whose columns say who chose each row is that of the places.

    `corrections` is the parameter `columns`, which may say so too.
    """
    places = next((role for role in roles if CHOSEN_BY in role.other_meanings), None)
    if places is None or len(tables) != 1 or tables[0].role:
        return list(tables)
    table, columns = tables[0], _columns_of_choosers(tables[0])
    if f"={CHOSEN_BY}" in corrections or CHOSEN_BY in table.meanings.values():
        return [replace(table, role=places.name)]
    if not columns or roles[0].name in words(table.name).split():
        return [table]
    # "Interested projects" beside a name is an ordinary list.
    said = any(_BY.search(unaccented(words(table.header[index]))) for index in columns)
    of_places = closeness(table.header[0], places.columns[0]) is not None
    of_places = of_places and closeness(table.header[0], roles[0].columns[0]) is None
    of_places = of_places or bool(_EVENT.fullmatch(words(table.header[0])))
    return [replace(table, role=places.name) if said or of_places else table]


def note_if_places_choose(sheet: Sheet, places: Role) -> None:
    """Under "Project, Students", either side may be the one that chooses."""
    titles, owner = sheet.table.header, sheet.index("name")
    if owner is None or closeness(titles[owner], sheet.role.columns[0]) is not None:
        return
    if sheet.is_corrected(owner) or closeness(titles[owner], places.columns[0]) is None:
        return
    for title, meaning in zip(titles, sheet.meanings, strict=True):
        if meaning == "preferences" and words(title) in (sheet.role.name, *sheet.role.synonyms):
            sheet.note(
                f'Each "{titles[owner]}" was read as choosing among "{title}". If it is the other '
                f'way round, set columns="{title}={CHOSEN_BY}", or head that column "Chosen by".'
            )


def applicants_among(places: Sheet) -> Table | None:
    """One pair a row, for each name that is listed beside a place."""
    table, titles = places.table, places.table.header
    for index in _columns_of_choosers(table):
        if not places.is_corrected(index):
            places.claim(index, CHOSEN_BY)
    for index in places.spare():  # A sheet to sign goes on to the right.
        if index and is_unnamed(titles[index]) and places.meanings[index - 1] == CHOSEN_BY:
            places.claim(index, CHOSEN_BY)
    columns = [index for index, meaning in enumerate(places.meanings) if meaning == CHOSEN_BY]
    if not columns:
        return None
    ranks, rank = {}, 1
    for index in columns:
        if not is_unnamed(titles[index]):
            rank = (names_a_choice(titles[index]) and position(titles[index])) or 1
        ranks[index] = str(rank)
    found = [
        ((name, place, ranks[index]), table.line(row))
        for row, place in enumerate(places.texts("name"))
        for index in columns
        for name in _names_in(table.rows[row][index])
    ]
    places.note(
        "The names beside each row were read as the applicants who chose it. "
        'If the rows are the applicants, give the table that role, or name it "applicants".'
    )
    rows, lines = [pair for pair, _ in found], [line for _, line in found]
    meanings = {title: title for title in ("name", "option", "rank")}
    return Table(table.name, tuple(meanings), rows, lines, meanings=meanings, turned=False)


def _columns_of_choosers(table: Table) -> list[int]:
    def holds_names(index: int) -> bool:
        cells = [row[index] for row in table.rows[:200]]
        names = [name for cell in cells for name in _names_in(cell)]
        return any(number_of(name) is None and direction_of(name) is None for name in names)

    return [
        index
        for index, title in enumerate(table.header[:60])
        if index and _CHOOSERS.search(unaccented(words(title)))
        if direction_of(title) != "against" and holds_names(index)
    ]


def _names_in(cell: str) -> list[str]:
    if cell in BLANKS or phrase(cell) in NO_ANSWER | MAY_BE_NO_ANSWER:
        return []
    return notation.unordered_items(cell)
