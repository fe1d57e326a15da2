"""Which column says who each row is about, and the other columns that go by position."""

import re
from typing import TYPE_CHECKING

from solvers.core.errors import nearest
from solvers.core.table import Column
from solvers.tables import headers
from solvers.tables.cells import number_of
from solvers.tables.columns import (
    has_moments,
    has_numbers,
    is_a_form,
    is_empty,
    is_idle,
    mostly,
    sample,
)
from solvers.tables.days import parse_day
from solvers.tables.direction import direction_of
from solvers.tables.names import fold, unaccented
from solvers.tables.ordinals import names_a_choice
from solvers.tables.vocabulary import level_of
from solvers.tables.wording.likeness import LIKELY, Topic, worded_like

if TYPE_CHECKING:
    from solvers.tables.sheet import Sheet

_YOUR = r"((what is |what s )?your |recipient |(votre|ton|dein|ihr|tu|su|il tuo|je|uw|seu) )?"
_RECIPIENT = r"( ((des|du|del|do|van) )?(empfangers?|destinata\w+|ontvanger))?"
_GIVEN_NAME = re.compile(
    rf"{_YOUR}((first|given) ?names?|first|forename|vorname|prenom|voornaam|nombre|nome)"
    + _RECIPIENT
)
_SURNAME = re.compile(
    rf"{_YOUR}((last|family) ?name|last|surname|nachname|nom( de famille)?|name"
    rf"|achternaam|apellidos?( s)?|cognome|sobrenome|apelido){_RECIPIENT}"
)
_OF_ONESELF = re.compile(
    r"(?:about you|(?:your |personal |contact )*(?:name|details|information)) ?(?:\[|- )(.+?)\]?",
    re.IGNORECASE,
)
_POST = re.compile(r"role|job( title)?|position|post|unit|ward|band|rolle|abteilung|service|poste")
_A_PERSON = re.compile(
    r"(staff |team )?member|colleague|volunteer|child|camper|attendee|mitarbeiter(in)?|salariée?"
)
_RUNNING = re.compile(r"n[or]?|number|row|")
_FULL_NAME = re.compile(r"[^\d\s>=;,]+( [^\d\s>=;,]+){1,4}")

_CELLS_SAMPLED, _MOST_COMPARED, _WIDEST = 200, 12, 60


def settle_names(sheet: "Sheet") -> None:
    """The names may be in two columns, or under a grid's caption."""
    columns = sheet.role.columns
    if columns and columns[0].name == "name" and "name" not in sheet.table.meanings.values():
        _join_names(sheet)
        _free_the_corner(sheet)


def fill_required(sheet: "Sheet") -> None:
    """A required column without a header of its own goes by position, where that is safe."""
    titles = sheet.table.header
    headless = all(map(headers.is_unnamed, titles))
    for position, column in enumerate(sheet.role.columns):
        if not column.required or sheet.has(column.name):
            continue
        free = [index for index in sheet.spare() if not headers.is_time(titles[index])]
        if column.numbered and free and has_moments(sheet, free[0]):
            free = [index for index in free if not has_moments(sheet, index)]
        if position == 0 and column.numbered and free and _are_values(sheet, free[0]):
            sheet.number_rows(column.name)
            _ask_about_first_numbers(sheet, free[0], column.name, "option")
        elif position == 0 and (index := _naming_column(sheet, free, column)) is not None:
            _claim_by_position(sheet, index, column.name)
        elif column.numbered:
            sheet.number_rows(column.name)
        elif free and headless:
            _claim_by_position(sheet, free[0], column.name)
        else:
            spare = [titles[index] for index in sheet.spare()]
            holds = f" What goes in it: {column.help}" if column.help else ""
            message = f'There is no column "{column.name}".{holds}'
            sheet.fault(message, suggestion=nearest(column.name, spare))
    if not sheet.role.layouts and not sheet.role.heads:
        refuse_bare_columns(sheet)


def refuse_bare_columns(sheet: "Sheet") -> None:
    """Without a header, the number beside a name is its size; anything else is refused."""
    titles, spare = sheet.table.header, sheet.spare()
    if not all(map(headers.is_unnamed, titles)) or not spare or sheet.table.meanings:
        return
    sizes = [c.name for c in sheet.role.columns if c.default and not sheet.has(c.name)]
    if sizes and len(spare) == 1 and has_numbers(sheet, spare[0]):
        sheet.claim(spare[0], sizes[0])
    else:
        example = ",".join(column.name for column in sheet.role.columns[:4])
        sheet.fault(f"The columns have no header. Add one, such as: {example}")


def is_surname(header: str) -> bool:
    return bool(_SURNAME.fullmatch(unaccented(headers.words(_field(header)))))


def _field(header: str) -> str:
    """`First name` in a form's `About you [First name]`."""
    field = _OF_ONESELF.fullmatch(header[:200])
    return field[1] if field else header


def _join_names(sheet: "Sheet") -> None:
    """A first name and a last name make one name."""
    titles = sheet.table.header
    said = {
        index: unaccented(headers.words(_field(titles[index])))
        for index, meaning in enumerate(sheet.meanings[:60])
        if meaning in (None, "name")
    }
    firsts = [index for index in said if _GIVEN_NAME.fullmatch(said[index])]
    given = next((index for index in firsts if not is_empty(sheet, index)), None)
    last = [index for index in said if is_surname(titles[index]) and not is_empty(sheet, index)]
    if given is None or not last:
        return
    surname = next((i for i in last if said[i] != "name"), last[0])
    if said[given] == "first" and said[surname] != "last":
        return  # "Name, First, Second" has choices.
    if said[given] == "first" and any(text == "name" for text in said.values()):
        return
    # Beside a first name, "Name" is the surname, unless it has the first name in it already.
    whole = all(row[given] in row[surname] for row in sheet.table.rows)
    taken = sheet.index("name")
    if taken is not None and is_empty(sheet, taken):
        sheet.meanings[taken], taken = None, None
    if taken in (None, given, surname) and not whole:
        sheet.meanings[given] = sheet.meanings[surname] = "name"


def _free_the_corner(sheet: "Sheet") -> None:
    """In a grid's corner, "Ranking (1 = best)" is a caption, and stands over the names."""
    table = sheet.table
    if sheet.has("name") or sheet.meanings[0] != "preferences" or sheet.is_corrected(0):
        return
    single = not any(re.search("[>=;]", cell) for cell in sample(sheet, 0))
    rest = range(1, min(len(table.header), 20))
    rated = len(rest) > 1 and all(has_numbers(sheet, index, 0) for index in rest)
    if single and rated and not _repeats(sheet, 0):
        sheet.claim(0, "name")


def _naming_column(sheet: "Sheet", free: list[int], column: Column) -> int | None:
    """The column that says who each row is about: the first, or on a form, an address or an id."""
    titles = sheet.table.header
    if column.numbered and len(free) > 2 and _stands_before_pairs(sheet, free):
        return free[1]
    if column.numbered and (after := _after_the_ratings(sheet, free)) is not None:
        return after
    if column.numbered and _only_numbers_the_rows(sheet, free):
        return free[1]
    if column.numbered and free and _describes(sheet, free[0]):
        people = [i for i in free[1:4] if _A_PERSON.fullmatch(headers.words(titles[i]))]
        if people and not _repeats(sheet, people[0]) and not has_numbers(sheet, people[0]):
            return people[0]
    if column.numbered and (_is_numbered_list(sheet, free) or _has_pairs_by_number(sheet, free)):
        return free[1]
    if column.numbered:
        asked = [i for i in free if not sheet.is_bookkeeping(i) and not is_idle(sheet, i)]
        own = [i for i in free if sheet.is_bookkeeping(i) and not is_empty(sheet, i)]
        emails = [index for index in own if headers.is_email(titles[index])]
        ids = [index for index in own if headers.is_id(titles[index])]
        first = free[0] if free else None
        anonymous = any(
            is_empty(sheet, i) and (headers.is_heading(titles[i]) or any(sheet.texts(i)))
            for i in free
        )
        if (
            anonymous
            and (asked[1:] or sheet.has("preferences"))
            and _could_name(sheet, asked[0])
            and not _repeats(sheet, asked[0])
        ):
            return asked[0]
        unsigned = anonymous or (
            is_a_form(sheet) and not emails and all(headers.is_record(titles[i]) for i in ids)
        )
        if unsigned and (people := _worded_as_names(sheet, asked)):
            return people[0]
        if first is not None and (first in emails or first in ids):
            return emails[0] if emails and _repeats(sheet, first) else first
        is_a_list = asked and (
            direction_of(titles[asked[0]]) == "against" or _has_days(sheet, asked[0])
        )
        if is_a_list and (people := _worded_as_names(sheet, asked[1:])):
            return people[0]
        if asked and _could_name(sheet, asked[0]) and not any(sheet.meanings[: asked[0]]):
            return emails[0] if emails and _repeats(sheet, asked[0]) else asked[0]
        return next(iter(emails + ids + _worded_as_names(sheet, asked)), None)
    leading = free and all(map(headers.is_time, titles[: free[0]]))
    return free[0] if leading and _could_name(sheet, free[0]) else None


def _worded_as_names(sheet: "Sheet", columns: list[int]) -> list[int]:
    return [
        index
        for index in columns[:_MOST_COMPARED]
        if not (_repeats(sheet, index) or has_numbers(sheet, index)) and _could_name(sheet, index)
        if worded_like(sheet.table.header[index], Topic.TEXT_OF_A_PERSON, LIKELY) == "names"
    ]


def _after_the_ratings(sheet: "Sheet", free: list[int]) -> int | None:
    """A grid that begins with ratings may have its names further on, in its only column of text."""
    if (
        not 2 < len(free) <= _WIDEST
        or len(sheet) < 2
        or headers.may_be_heading(sheet.table.header[free[0]])
    ):
        return None
    if any(headers.is_unnamed(sheet.table.header[i]) or sheet.is_bookkeeping(i) for i in free[:2]):
        return None
    texts = [i for i in free if not all(map(_is_rating, sample(sheet, i)[:20]))]
    return (
        texts[0]
        if len(texts) == 1 and texts[0] > free[1] and _worded_as_names(sheet, texts)
        else None
    )


def _only_numbers_the_rows(sheet: "Sheet", free: list[int]) -> bool:
    """Whether "No." counts the people beside it, and nobody is listed by that number."""
    titles = sheet.table.header
    if free[:2] != [0, 1] or not _RUNNING.fullmatch(headers.words(titles[0])):
        return False
    lists = [
        i for i, title in enumerate(titles[:60]) if names_a_choice(title) or direction_of(title)
    ]
    cited = any(
        cell[0].isdigit()
        for index in lists
        if "[" not in titles[index]
        for cell in sample(sheet, index)
    )
    return (
        not cited and sheet.texts(0) == _count_to(len(sheet)) and bool(_worded_as_names(sheet, [1]))
    )


def _stands_before_pairs(sheet: "Sheet", free: list[int]) -> bool:
    """Whether the first column is a data frame's index or constant, and the next two are pairs."""
    own = sheet.texts(free[0])[:_CELLS_SAMPLED]
    counts = headers.is_unnamed(sheet.table.header[0]) and own[1:] == _count_to(len(own) - 1)
    if len(own) < 4 or not (counts or len(set(own)) == 1):
        return False
    sides = [sheet.texts(index) for index in free[1:3]]
    if any(has_numbers(sheet, i) or names_a_choice(sheet.table.header[i]) for i in free[1:3]):
        return False
    recur = all(1 < len(set(side)) < len(sheet) for side in sides)
    return (
        recur
        and len(set(zip(*sides, strict=True))) == len(sheet)
        and set(sides[0]).isdisjoint(sides[1])
    )


def _is_numbered_list(sheet: "Sheet", free: list[int]) -> bool:
    """Whether, without a header, 1, 2, 3 stand before names that nobody chooses."""
    if free[:2] != [0, 1] or len(sheet) < 3 or not all(map(headers.is_unnamed, sheet.table.header)):
        return False
    if sheet.texts(0) != _count_to(len(sheet)) or _repeats(sheet, 1):
        return False
    later = [cell for row in sheet.table.rows[:_CELLS_SAMPLED] for cell in row[2:] if cell]
    names = sample(sheet, 1)
    full = len(sheet) > 3 and all(map(_FULL_NAME.fullmatch, names))
    recur = 3 * len(set(later)) <= 2 * len(later) and not has_numbers(sheet, 1)
    return bool(later) and set(later).isdisjoint(names) and (full or recur)


def _has_pairs_by_number(sheet: "Sheet", free: list[int]) -> bool:
    """Whether each person's rows begin with their number, and then their full name."""
    if free[:2] != [0, 1] or not headers.may_be_heading(sheet.table.header[1]):
        return False
    pairs = {(row[0], row[1]) for row in sheet.table.rows[:_CELLS_SAMPLED]}
    numbers, names = {number for number, _ in pairs}, {name for _, name in pairs}
    alike = 1 < len(pairs) == len(numbers) == len(names) <= len(sheet) / 2
    return alike and _is_whole(list(numbers)) and all(map(_FULL_NAME.fullmatch, names))


def _may_be_values(sheet: "Sheet", index: int) -> bool:
    """Whether a headless grid's first numbers are in no order, and no larger than the rest."""
    if not (sheet.settings.get("cells") and sheet.role.layouts and sheet.role.required):
        return False
    if index or not all(map(headers.is_unnamed, sheet.table.header)):
        return False
    rows = sheet.table.rows[:_CELLS_SAMPLED]
    own, rest = [row[0] for row in rows], [cell for row in rows for cell in row[1:20] if cell]
    if not rest or not _is_whole(own + rest) or sorted(own, key=_by_size) == _count_to(len(own)):
        return False
    return max(map(float, own)) <= 2 * max(map(float, rest))


def _are_values(sheet: "Sheet", index: int) -> bool:
    """Ids would be in ascending order."""
    own = sheet.texts(index)[:_CELLS_SAMPLED]
    return (
        _may_be_values(sheet, index)
        and _could_name(sheet, index)
        and own != sorted(own, key=_by_size)
    )


def _ask_about_first_numbers(sheet: "Sheet", index: int, names: str, taken: str) -> None:
    labels = {names: "The names", "option": "Ranks or scores, like the rest"}
    sheet.ask_meaning(
        [index], f"What are the numbers in {sheet.table.header[index]}?", labels, taken
    )


def _describes(sheet: "Sheet", index: int) -> bool:
    """Whether a first column such as "Role" or "Class" only sorts the people beside it."""
    title = sheet.table.header[index]
    if headers.is_personal(title) or _POST.fullmatch(headers.words(title)):
        return True
    return not sheet.role.layouts and _repeats(sheet, index)  # With layouts, it may have pairs.


def _repeats(sheet: "Sheet", index: int) -> bool:
    return len(set(sheet.texts(index))) < len(sheet)


def _could_name(sheet: "Sheet", index: int) -> bool:
    """Without its names, a table begins with a choice, a score or a day."""
    title, cells = sheet.table.header[index], sample(sheet, index)
    if re.search(r"choice|\]$", fold(title)) or (sheet.role.heads and sheet.role.heads(title)):
        return False
    if any(re.fullmatch(r"0[.,]\d*[1-9]", cell) for cell in cells) or mostly(
        [">" in cell or cell.count(";") > 1 for cell in cells]
    ):
        return False
    if not sheet.role.columns[0].numbered or not cells or headers.may_be_heading(title):
        return True
    rows = [[cell for cell in row[index:] if cell] for row in sheet.table.rows[:_CELLS_SAMPLED]]
    if not all(_is_rating(cell) for row in rows for cell in row[:20]):
        return True
    ranked = all(sorted(row, key=_by_size) == _count_to(len(row)) for row in rows)
    return len(set(cells)) == len(cells) == len(rows) and not ranked and _is_whole(cells)


def _has_days(sheet: "Sheet", index: int) -> bool:
    cells = sample(sheet, index)[:5]
    return bool(cells) and all(
        parse_day(word) for cell in cells for word in re.split("[ ,;]+", cell[:100])
    )


def _is_rating(cell: str) -> bool:
    return number_of(cell, "point") is not None or level_of(cell) is not None


def _is_whole(cells: list[str]) -> bool:
    return all(cell.removesuffix(".0").isdecimal() for cell in cells)


def _by_size(cell: str) -> tuple[int, str]:
    return len(cell), cell


def _count_to(last: int) -> list[str]:
    return [str(number) for number in range(1, last + 1)]


def _claim_by_position(sheet: "Sheet", index: int, meaning: str) -> None:
    sheet.claim(index, meaning)
    title = sheet.table.header[index]
    if _may_be_values(sheet, index):
        _ask_about_first_numbers(sheet, index, meaning, meaning)
    if not (headers.is_unnamed(title) or headers.may_be_heading(title)):
        sheet.note(f'Took the column "{title}" for "{meaning}".')
