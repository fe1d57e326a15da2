"""A default never hides evidence: an unread column that could overrule it is asked about."""

import re

from solvers.core.table import Column
from solvers.core.words import joined
from solvers.tables.cells import flag_of
from solvers.tables.columns import fits_by_wording, has_numbers, label_of, sample
from solvers.tables.corrections import IGNORED
from solvers.tables.days import MOST_DAYS
from solvers.tables.headers import (
    BY_QUESTION,
    closeness,
    is_personal,
    is_size,
    names_a_trait,
    words,
)
from solvers.tables.questions import COLUMNS, Reply
from solvers.tables.sheet import Sheet
from solvers.tables.wording.likeness import LIKELY, Topic, worded_like

_MOST_ASKED, _WIDEST = 3, 20
_OF_TIME_OR_PAY = re.compile(
    r"\b(hours?|fte|weeks|(start|end|finish) (\w+ )?time|stunden|heures|horas|ore|uren"
    r"|pay( ?rate)?|wages?|salary|age)\b"
)
_SUBJECT = re.compile(r"max(?:imum)? (\w{3,})|(\w{3,}) days")
_USUAL_SUBJECT = re.compile(
    r"(size|cap\w*|number|num|count|load|quota|limit|intake|occupancy|enrol\w+|allowed|seat|desk"
    r"|place|spot|slot|space|position|student|pupil|people|person|participant|member|mentee|intern"
    r"|resident|applicant|attendee|volunteer|review(er)?|team|group|teilnehmer\w*|anzahl|plätze"
    r"|project|topic|these|arbeiten|projekte|themen|étudiant|élève|alumno|studenti|aluno|leerlingen"
    r"|day|max|maximum|office|lab|onsite|site|campus|wanted|desired|requested|preferred|required"
    r"|target|weekly|total)s?"
)
_WITHDRAWN = re.compile(
    r"withdr[ae]wn?|dropped( out)?|cancell?ed|inactive|deferred|not (running|offered)|closed"
    r"|abgemeldet|abgesagt|annulée?|cancelad[oa]|ritirat[oa]|afgemeld",
    re.IGNORECASE,
)
_TAKES_PART = re.compile(
    r"^(is |still )?(active|running|offered|participating|taking part|enrolled|include)\b"
)


def note_withdrawals(sheet: Sheet) -> None:
    """Every row takes part, though an unread column may say that some should not."""
    for index in sheet.spare()[:60] if sheet.role.columns else ():
        title, cells = sheet.table.header[index], sheet.texts(index)
        asked = _TAKES_PART.search(words(title))
        out = {c for c in set(cells) if _WITHDRAWN.fullmatch(c) or (asked and flag_of(c) is False)}
        if out := out - {""}:
            names = zip(sheet.texts(sheet.role.columns[0].name), cells, strict=True)
            found = joined([f'{name} ("{cell}")' for name, cell in names if cell in out], 3)
            sheet.note(
                f'"{title}" is not read, so these still take part: {found}. '
                "Delete a person's row, or give a place no seats, to leave them out."
            )


def ask_about_unread_names(sheet: Sheet) -> None:
    """Rows are not left with numbers for names while an unread column could name them."""
    if not (sheet.role.required and any(c.numbered for c in sheet.role.columns)) or sheet.has(
        "name"
    ):
        return
    titles = sheet.table.header
    for index in sheet.spare()[:_WIDEST]:
        if (
            worded_like(titles[index], Topic.TEXT_OF_A_PERSON, LIKELY) == "names"
            and all(sheet.texts(index))
            and not has_numbers(sheet, index)
        ):
            labels = {"name": "It does", IGNORED: "It does not, so the rows are named 1, 2, 3"}
            sheet.ask_meaning([index], f'Does "{titles[index]}" have the names?', labels, IGNORED)


def ask_about_unread_numbers(sheet: Sheet) -> None:
    for column in sheet.role.columns:
        _ask_about_rivals(sheet, column)
        _ask_about_subject(sheet, column)
        if column.name == "minimum":
            _ask_about_lower_end(sheet, column)
    lacking = [
        column
        for column in sheet.role.columns
        if column.default
        and not sheet.has(column.name)
        and column.name not in sheet.given_elsewhere
    ]
    seats = any(is_size(column.name) for column in lacking)  # "Size" or "Guests" may give them.
    unread = [
        index
        for index in (sheet.spare() if lacking else ())
        if not is_personal(sheet.table.header[index])
        and (seats or not names_a_trait(sheet.table.header[index]))
        and (not sheet.is_bookkeeping(index) or words(sheet.table.header[index]) == "total")
        and not _OF_TIME_OR_PAY.search(words(sheet.table.header[index]))
        and has_numbers(sheet, index)
        and (seats or not _is_something_else(sheet, index, lacking[0]))
    ]
    for index in unread[:_MOST_ASKED]:
        labels = {column.name: label_of(column) for column in lacking}
        labels[IGNORED] = f"Something else, so {lacking[0].default}"
        text = f'What are the numbers under "{sheet.table.header[index]}"?'
        sheet.ask_meaning([index], text, labels, IGNORED)


def _is_something_else(sheet: Sheet, index: int, column: Column) -> bool:
    """Nobody wants more days than a year has."""
    huge = all((sheet.number(cell) or 0) > MOST_DAYS for cell in sample(sheet, index))
    return huge or fits_by_wording(sheet.table.header[index], column) is False


def _ask_about_rivals(sheet: Sheet, column: Column) -> None:
    """Beside "Capacity", a column "Seats left" may be the one that counts."""
    titles, taken = sheet.table.header, sheet.index(column.name)
    if not column.default or taken is None or sheet.is_corrected(taken):
        return
    rivals = [
        index
        for index in sheet.spare()
        if closeness(titles[index], column) is not None
        or (is_size(titles[index]) and is_size(column.name))
        if has_numbers(sheet, index)
        if sheet.texts(index) != sheet.texts(taken)
    ]
    if rivals:
        replies = [Reply(titles[i], COLUMNS, {titles[i]: column.name}) for i in (taken, *rivals)]
        sheet.ask(f"Which column says {label_of(column).lower()}?", replies, replies[0])


def _ask_about_lower_end(sheet: Sheet, minimum: Column) -> None:
    """Just before "Pupils max", smaller numbers under "Pupils from" may be the minimums."""
    titles, upper = sheet.table.header, sheet.index("capacity")
    if not upper or sheet.has(minimum.name) or sheet.meanings[lower := upper - 1] is not None:
        return
    shared = set(words(titles[lower]).split()) & set(words(titles[upper]).split())
    if shared - {"max", "of"} and has_numbers(sheet, lower):
        ends = ([sheet.number(row[i]) or 0 for i in (lower, upper)] for row in sheet.table.rows)
        if all(low <= high for low, high in ends):
            labels = {minimum.name: label_of(minimum), IGNORED: "Something else"}
            text = f'What are the numbers under "{titles[lower]}"?'
            sheet.ask_meaning([lower], text, labels, IGNORED)


def _ask_about_subject(sheet: Sheet, column: Column) -> None:
    """ "Max budget" and "Sick days" have the right keyword, and count something else."""
    taken = sheet.index(column.name)
    if not column.default or taken is None or sheet.is_corrected(taken):
        return
    title = sheet.table.header[taken]
    close = closeness(title, column)
    if close is not None and close < BY_QUESTION:
        return
    fits, subject = fits_by_wording(title, column), _SUBJECT.fullmatch(words(title))
    unusual = subject and not _USUAL_SUBJECT.fullmatch(subject[1] or subject[2])
    doubtful = close is not None and (fits is False or (unusual and not fits))
    if doubtful or (close is None and fits):
        labels = {column.name: label_of(column), IGNORED: f"Something else, so {column.default}"}
        text = f'What are the numbers under "{title}"?'
        sheet.ask_meaning([taken], text, labels, column.name, settled=not doubtful)
