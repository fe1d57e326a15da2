"""Features: the rooms' columns that people ask about, and their answers."""

import math
import re
from collections.abc import Callable
from functools import partial
from itertools import chain

from solvers.core.errors import nearest
from solvers.core.words import joined
from solvers.rota.read.cells import importance, importances, subjects, words_of
from solvers.rota.read.roles import AVOIDED, FEATURE, IMPORTANCE, MINIMUM
from solvers.rota.survey import Feature, FeatureAnswer
from solvers.tables.direction import direction_of
from solvers.tables.names import NameIndex, fold, tidy
from solvers.tables.reading import Reading
from solvers.tables.sheet import Sheet

ROOM = "room"

_MINIMUM_WORDS = {"min", "minimum", "least", "smallest"}
_IMPORTANCE_WORDS = {"importance", "important", "matter"}
_ASKING_FOR_A_ROOM = {"which", "preferred", "prefer", "preference", "preferences", "own", "rank"}
_NO_VALUE = {"", "-", "–", "any", "none", "no", "no preference", "n/a"}

Tiers = tuple[tuple[str, ...], ...]
Columns = dict[str, int]
"""The people's columns about one feature, by meaning."""


def read_features(reading: Reading, rooms: NameIndex) -> tuple[Feature, ...]:
    people, sheet = reading.sheets["people"], reading.sheets["rooms"]
    features = []
    for source, columns in sorted(_match_columns(people, sheet).items()):
        is_room = source == sheet.index("room")
        name = ROOM if is_room else tidy(sheet.table.header[source])
        if sheet.meanings[source] is None:
            sheet.claim(source, FEATURE)
        if MINIMUM in columns:
            if source == sheet.index("seats"):
                reading.warn(f'"{name}" is also how many people share a room at once.')
            features.append(_minimum(name, sheet, source, people, columns.pop(MINIMUM)))
        if IMPORTANCE in columns and FEATURE not in columns and not is_room:
            columns = {FEATURE: columns[IMPORTANCE]}  # "How important is wifi?"
        asked = {m: columns[m] for m in (FEATURE, AVOIDED) if m in columns}
        if not asked:
            continue
        if (
            not is_room
            and IMPORTANCE not in columns
            and _is_flag(sheet, source, people, min(asked.values()))
        ):
            features += [_flag(reading, name, source, *each) for each in asked.items()]
        else:
            features.append(_text(reading, name, source, columns, rooms if is_room else None))
    return tuple(features)


def _match_columns(people: Sheet, rooms: Sheet) -> dict[int, Columns]:
    """For each column of the rooms, the people's columns about it."""
    names = {
        index: words_of(header)
        for index, header in enumerate(rooms.table.header)
        if rooms.meanings[index] in (None, FEATURE, "seats") and words_of(header)
    }
    matched: dict[int, Columns] = {}
    # A heading that is just the feature's name goes before a question that mentions it.
    for loosely in (False, True):
        for index, header in enumerate(people.table.header):
            chosen = people.meanings[index]
            if chosen not in (None, FEATURE, AVOIDED, MINIMUM, IMPORTANCE):
                continue
            if loosely and not chosen and people.is_bookkeeping(index):
                continue
            if any(index in columns.values() for columns in matched.values()):
                continue
            source, meaning = _about(header, names, rooms.index("room"), loosely)
            meaning = chosen or meaning
            if source == rooms.index("seats") and meaning != MINIMUM:
                source = None
            if source is not None and meaning not in matched.get(source, {}):
                if not loosely or chosen or _answers_fit(people, index, rooms, source):
                    matched.setdefault(source, {})[meaning] = index
            elif chosen and loosely:
                known = [rooms.table.header[each] for each in names]
                message = "The rooms have no column that this one is about."
                people.fault(message, column=index, suggestion=nearest(header, known))
    return matched


def _about(
    header: str, names: dict[int, list[str]], room_column: int | None, loosely: bool
) -> tuple[int | None, str]:
    """The rooms' column that a header is about, and in what way."""
    words = words_of(header)
    by_spelling = {"".join(name): index for index, name in names.items()}
    if room_column is not None:
        by_spelling = dict.fromkeys((ROOM, "office", "rooms"), room_column) | by_spelling
    if "".join(words) in by_spelling:
        return by_spelling["".join(words)], FEATURE
    meaning = AVOIDED if direction_of(header) == "against" else FEATURE
    if _MINIMUM_WORDS & set(words) or _IMPORTANCE_WORDS & set(words):
        meaning = MINIMUM if _MINIMUM_WORDS & set(words) else IMPORTANCE
    rest = "".join(word for word in words if word not in _MINIMUM_WORDS | _IMPORTANCE_WORDS)
    if rest in by_spelling or not loosely:
        return by_spelling.get(rest), meaning
    for subject in subjects(header)[1:]:
        if (key := "".join(words_of(subject))) in by_spelling:
            return by_spelling[key], FEATURE if meaning == IMPORTANCE else meaning
    if words[0:1] == ["no"]:  # "No stairs"
        meaning = AVOIDED
    runs = {"".join(words[i:j]) for i in range(len(words)) for j in range(i + 1, i + 6)}
    found = [key for key in by_spelling if key in runs or key + "s" in runs]
    features = [key for key in found if by_spelling[key] != room_column]
    features = [key for key in features if not any(key in other != key for other in features)]
    if len(features) == 1:
        return by_spelling[features[0]], meaning
    asks = found and not features and (meaning != FEATURE or _ASKING_FOR_A_ROOM & set(words))
    return (room_column if asks and meaning != MINIMUM else None), meaning


def _answers_fit(people: Sheet, column: int, rooms: Sheet, source: int) -> bool:
    """Whether a question that only mentions a feature has answers about it, not remarks."""
    values = set(map(fold, rooms.texts(source)))
    texts = set(people.texts(column)) - {""}
    return any(
        importance(people, text) is not None
        or people.number(text) is not None
        or fold(re.split(r"[>=;,]", text)[0]) in values
        for text in texts
    )


def _is_flag(sheet: Sheet, source: int, people: Sheet, column: int) -> bool:
    """Most of the rooms' cells are yes or no, so that a slip in one is reported as such."""
    texts = [text for text in sheet.texts(source) if text]
    flags = [sheet.flag(text) is not None for text in texts]
    answers = set(people.texts(column))
    answers -= {"", *texts}
    rated = any(importance(people, text) is not None for text in answers)
    numbered = all(sheet.number(text) is not None for text in texts)
    return all(flags) or (rated and not numbered and 2 * sum(flags) >= len(flags))


def _flag(reading: Reading, name: str, source: int, meaning: str, column: int) -> Feature:
    """To avoid a feature is to need its opposite."""
    people = reading.sheets["people"]
    _claim(people, column, meaning)
    answers = tuple(map(FeatureAnswer, importances(people, column)))
    flags = reading.sheets["rooms"].flags(source) != (meaning == AVOIDED)
    return Feature(
        f"no {name}" if meaning == AVOIDED else name, "flag", tuple(flags.tolist()), answers
    )


def _claim(people: Sheet, column: int, meaning: str) -> None:
    people.claim(column, meaning)
    labels = {FEATURE: "What they want of a room", AVOIDED: "What they must not get"}
    text = f'What is under "{people.table.header[column]}"?'
    people.ask_meaning([column], text, labels, meaning, settled=True)


def _minimum(name: str, sheet: Sheet, source: int, people: Sheet, column: int) -> Feature:
    people.claim(column, MINIMUM)
    values, minimums = (
        [None if math.isnan(number) else number for number in numbers.tolist()]
        for numbers in (sheet.numbers(source), people.numbers(column))
    )
    return Feature(
        name, "minimum", tuple(values), tuple(FeatureAnswer(minimum=m) for m in minimums)
    )


def _text(
    reading: Reading, name: str, source: int, columns: Columns, rooms: NameIndex | None
) -> Feature:
    people = reading.sheets["people"]
    texts = reading.sheets["rooms"].texts(source)
    known = NameIndex(filter(None, texts))
    values = tuple(known.names[known.add(text)] if text else "" for text in texts)
    declared = len(known)

    def spelled(column: int, text: str, row: int) -> str:
        if rooms is not None and rooms.find(text) is None:
            people.unknown_name(text, rooms, ROOM, row, column)
            return text
        return known.names[known.add(text)]

    def listed(meaning: str) -> list[Tiers]:
        if meaning not in columns:
            return [()] * len(people)
        _claim(people, columns[meaning], meaning)
        cells, named = people.texts(columns[meaning]), partial(spelled, columns[meaning])
        return [_tiers(text, row, known, named) for row, text in enumerate(cells)]

    ratings = [0] * len(people)
    if IMPORTANCE in columns:
        people.claim(columns[IMPORTANCE], IMPORTANCE)
        ratings = importances(people, columns[IMPORTANCE])
    answers = tuple(
        FeatureAnswer(rating, tiers=_avoiding(wished, avoided, values))
        for rating, wished, avoided in zip(ratings, listed(FEATURE), listed(AVOIDED), strict=True)
    )
    if unknown := [f'"{value}"' for value in known.names[declared:]]:
        reading.warn(f"No room has the {name} {joined(unknown)}, which people list.")
    return Feature(name, "listed" if IMPORTANCE in columns else "ranked", values, answers)


def _avoiding(wished: Tiers, avoided: Tiers, values: tuple[str, ...]) -> Tiers:
    """Beside a list of what to avoid, every value that is on neither list will do."""
    if not avoided:
        return wished
    shunned = set(chain.from_iterable(avoided))
    others = dict.fromkeys(v for v in values if v and not any(v in tier for tier in wished))
    tiers = (tuple(value for value in tier if value not in shunned) for tier in (*wished, others))
    return tuple(filter(None, tiers)) or (("no other",),)


def _tiers(text: str, row: int, known: NameIndex, spelled: Callable[[str, int], str]) -> Tiers:
    def split(piece: str, separators: str) -> list[str]:
        parts = [piece] if known.find(piece) is not None else re.split(separators, piece)
        return [part.strip() for part in parts if part.strip()]

    if known.find(text) is None and fold(text) in _NO_VALUE:
        return ()
    seen: set[str] = set()
    tiers = []
    for tier in split(text, ">" if ">" in text or "=" in text else ";" if ";" in text else ","):
        values = dict.fromkeys(spelled(value, row) for value in split(tier, "="))
        if fresh := tuple(value for value in values if value not in seen):
            tiers.append(fresh)
            seen.update(fresh)
    return tuple(tiers)
