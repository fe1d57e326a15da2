"""Days as people list them in a cell: `Mon-Wed; Fri`, `any day except Friday`."""

import datetime as dt
import re
from typing import NamedTuple

from solvers.rota.read.day_sentences import clauses_of
from solvers.tables.days import MOST_DAYS, DateOrder, Day, parse_day, weekday
from solvers.tables.names import unaccented
from solvers.tables.vocabulary import (
    ANYTHING,
    MAY_BE_NO_ANSWER,
    NO_ANSWER,
    level_of,
    phrase,
    spellings,
)

_SEPARATOR = re.compile(
    r"[;|&+>=\n{}]| u\. |\b(?:and|or|und|oder|et|ou|y|o|e|en)\b(?<!-.)"
    r"|(?<=[^\W\d])\.?\s*/\s*(?=[^\W\d])",
    re.IGNORECASE,
)
_RANGE = re.compile(
    r"\s*(?:[-–—]|\.\.|\b(?:to|through|thru|until|till|bis|au|à|a|al|tot|até)\b)\s*", re.IGNORECASE
)
_EXCEPT = re.compile(
    r"\b(?:except(?: for)?|but not|but|bar|excluding|apart from|other than|not|never|can(?:'?t|not)"
    r"(?: do| come| make)?"
    r"|no(?= [a-z]{3})|außer|ausser|nicht|sauf|pas|excepto|menos|salvo|tranne|eccetto|behalve|niet"
    r"|exceto)\b",
    re.IGNORECASE,
)
_FILLER = re.compile(
    r"\b(?:only|just|on|from|every|either|please|ideally|preferably|usually|nur|am|von|seulement"
    r"|le|du|solo|el|los|il|alleen|op|van|les|solamente|soltanto"
    r"|vom|desde|del|dal?|apenas|both|uniquement|só|[aà]s|nas)\b(?<!\d am)(?<!\dam)(?! ?$)"
    r"|\b(?:only|please|bitte|uniquement|seulement|solamente|soltanto|apenas)\W*$|[.!]$",
    re.IGNORECASE,
)
_UNBOUND = ANYTHING | spellings(
    "no_constraints no_constraint no_restrictions no_restriction no_limits keine_einschrankungen "
    "aucune_contrainte sin_restricciones nessun_vincolo geen_beperkingen sem_restricoes all_good "
    "all_fine all_ok flexibel bin_flexibel ich_bin_flexibel flessibile flexivel"
)
_EVERY_DAY = _UNBOUND | spellings(
    "all any_day anyday every_day everyday all_week all_days daily always all_of_them any_time "
    "anytime full_time alle jeden_tag alle_tage immer taglich tous tous_les_jours todos "
    "todos_los_dias cualquier_dia tutti tutti_i_giorni ogni_giorno elke_dag alle_dagen "
    "todos_os_dias qualquer_dia whole_week the_whole_week ganze_woche die_ganze_woche "
    "toute_la_semaine toda_la_semana tutta_la_settimana hele_week de_hele_week a_semana_toda "
    "sempre siempre toujours altijd all_five n'importe_quel_jour whenever_you_need_me"
)
_NO_DAY = NO_ANSWER | MAY_BE_NO_ANSWER | {"", "-", "never", "no days", "no day", "none really"}
_RUNS = {"weekdays": range(5), "weekend": range(5, 7), "weekends": range(5, 7)}
_RUNS["every weekday"] = _RUNS["any weekday"] = _RUNS["all weekdays"] = _RUNS["weekdays"]
_SAID_OF_DAYS = re.compile(
    r"(.{2,60}?) (?:is|are|would be|ist|wäre|est|serait|es|è) (.{2,30}?)[.!]?", re.IGNORECASE
)
_LIKED_MOST = re.compile(
    r"(?:but )?(?:(?:i(?:'d| would)? )?(?:prefer|preferably|ideally|am liebsten) (.+)"
    r"|(.+?) (?:(?:is|are|would be|works?|suits?(?: me)?) )?(?:best|ideal|preferred))",
    re.IGNORECASE,
)
_DENIAL = re.compile(r"(not?|never|can('?t|not)|nicht|pas|niet)\b", re.IGNORECASE)
_CLAUSE = re.compile(r"[,;.] | ?\(| - | (?=but )")
_ASIDE = re.compile(r"([^()]+?) ?\(([^()]+)\)")
_PLEASANTRY = re.compile(
    r"(?<=\w)[,.!]? \(?(no problem|(i )?don't mind which|either is fine|thanks?( you)?)\W*$",
    re.IGNORECASE,
)
_FRIDAY = re.compile(r"(?<=[ ,;/-])sex\b", re.IGNORECASE)  # In Portuguese, after another day.
_ONWARDS = re.compile(r"(?:from )?(.+?) (?:onwards?|or later)", re.IGNORECASE)
_LETTERS = {"M": 0, "Tu": 1, "Th": 3, "T": 1, "W": 2, "R": 3, "F": 4, "Sa": 5, "Su": 6}
_SPANISH_LETTERS = {letter: number for number, letter in enumerate("LMXJVSD")}
_LONGEST_DAY = 70


class DayList(NamedTuple):
    """`days` are those named, in order. With `every`, they are all the rota's; less `excepted`.

    `best` are those among them that are liked most. If it `is_a_statement`, as "I can do Monday"
    is, it gives the days on which they can come whichever way it was asked.
    """

    days: list[Day]
    every: bool = False
    excepted: tuple[Day, ...] = ()
    best: tuple[Day, ...] = ()
    is_a_statement: bool = False

    @property
    def named(self) -> list[Day]:
        return [*self.days, *self.excepted]


def is_every_day(text: str) -> bool:
    return re.sub(r"^i('m| am) | (is fine|works)$", "", phrase(text.strip("; "))) in _EVERY_DAY


def is_unbound(text: str) -> bool:
    """Whether the answer is like "flexible", which rules out no day whichever way it was asked."""
    return re.sub(r"^i('m| am) ", "", phrase(text)) in _UNBOUND


def is_a_denial(text: str) -> bool:
    """Whether the answer is like "not Fridays", which means the same whichever way it was asked."""
    return bool(_DENIAL.match(text.replace("’", "'")) or _SAID_OF_DAYS.fullmatch(text))


def day_list_in_any_order(text: str) -> DayList | None:
    """For telling what a column holds, before the order of its dates is settled."""
    return day_list(text, "day-first") or day_list(text, "month-first")


def day_list(text: str, order: DateOrder) -> DayList | None:
    """What a cell says, or None if some part of it is not about days."""
    text = _PLEASANTRY.sub("", text) if len(text) <= 2 * _LONGEST_DAY else text
    return _listed(text, order) or _stated(text, order)


def _stated(text: str, order: DateOrder) -> DayList | None:
    clauses = clauses_of(text) if len(text) <= 2 * _LONGEST_DAY else None
    can: list[Day] = []
    cannot: list[Day] = []
    for clause in clauses or ():
        days = _days_in(clause.days, order)
        if days is None or not (days or clause.is_about_the_rest):
            return None
        (can if clause.can_come else cannot).extend(days)
    if not clauses or not (can or cannot):
        return None
    rest = [clause.can_come for clause in clauses if clause.is_about_the_rest]
    return DayList(can, any(rest) or not (can or rest), tuple(cannot), is_a_statement=True)


def _listed(text: str, order: DateOrder) -> DayList | None:
    if is_every_day(text):
        return DayList([], every=True)
    if days := _by_letters(text):
        return DayList(days)
    if listed := _with_favourites(text, order):
        return listed
    said = _SAID_OF_DAYS.fullmatch(text)
    if said and level_of(said[2]) is not None and (days := _days_in(said[1], order)):
        return DayList(days) if level_of(said[2]) else DayList([], True, tuple(days))
    if (days := _days_in(text, order)) is not None:
        return DayList(days)
    aside = _ASIDE.fullmatch(text) if len(text) <= 2 * _LONGEST_DAY else None
    if aside and (barred := day_list(aside[2], order)) and barred.every and barred.excepted:
        listed = day_list(aside[1], order)
        return listed and listed._replace(excepted=listed.excepted + barred.excepted)
    before, *after = _EXCEPT.split(text.replace("’", "'"), 1)
    excepted = _days_in(after[0].strip(" )"), order) if after else None
    if not excepted:
        return None
    before = before.strip(" ,(-")
    days = [] if not before or is_every_day(before) else _days_in(before, order)
    return None if days is None else DayList(days, not days, tuple(excepted))


def _with_favourites(text: str, order: DateOrder) -> DayList | None:
    """`not Fri, Mon is best`, or `Mon-Thu (ideally Tue)`."""
    if len(text) > 2 * _LONGEST_DAY or not _LIKED_MOST.search(text):
        return None
    for mark in list(_CLAUSE.finditer(text))[:8]:
        left, right = text[: mark.start()].strip(" .!)"), text[mark.end() :].strip(" .!)")
        for liking, rest in ((right, left), (left, right)):
            liked = _LIKED_MOST.fullmatch(liking)
            best = _days_in(liked[1] or liked[2], order) if liked else None
            if best and not _LIKED_MOST.search(rest) and (listed := day_list(rest, order)):
                days = listed.days if listed.every else [*best, *listed.days]
                return listed._replace(days=days, best=tuple(best))
    return None


def has_spanish_letters(text: str) -> bool:
    """A lone letter is as likely to be a tick."""
    return bool(re.fullmatch(r"[LMXJV](?:(?:[-,/; ]{0,3}| [ay] )[MXJVSD]){1,6}", text))


def _by_letters(text: str) -> list[Day] | None:
    """`MWF`, `T/Th`, `M-Th` or `L-J`, as timetables write them."""
    alphabet = _SPANISH_LETTERS if has_spanish_letters(text) else _LETTERS
    letter, text = "|".join(alphabet), text.replace(" y ", ",").replace(" a ", "-")
    if not re.fullmatch(rf"(?:(?:{letter})[-,/; ]{{0,3}}){{1,7}}", text):
        return None
    numbers: list[int] = []
    for dash, letters in re.findall(rf"(-?) ?({letter})", text):
        number = alphabet[letters]
        numbers += range(numbers[-1] + 1, number + 1) if dash and numbers else [number]
    return [weekday(number) for number in numbers] if numbers == sorted(set(numbers)) else None


def _days_in(text: str, order: DateOrder) -> list[Day] | None:
    if phrase(text) in _NO_DAY:
        return []
    days: list[Day] = []
    for piece in _SEPARATOR.split(_FRIDAY.sub("sexta", text.replace(" t/m ", " tot "))):
        parts = piece.split(",")
        while parts:
            # A date may hold commas of its own: "Monday, March 2, 2026".
            for length in (3, 2, 1):
                if (found := _run(",".join(parts[:length]).strip(), order)) is not None:
                    break
            else:
                return None
            days += found
            del parts[:length]
    return days


def _run(text: str, order: DateOrder) -> list[Day] | None:
    if phrase(text) in _NO_DAY:
        return []
    if len(text) > _LONGEST_DAY:
        return None
    if day := parse_day(text.strip(", "), order):
        return [day]
    if unaccented(text) in _RUNS:
        return [weekday(number) for number in _RUNS[unaccented(text)]]
    if "," in text:
        return None
    if (onwards := _ONWARDS.fullmatch(text)) and (start := parse_day(onwards[1], order)):
        return _between(start, weekday(4)) if start.weekday in range(4) else None
    for dash in _RANGE.finditer(text):
        first, last = parse_day(text[: dash.start()], order), parse_day(text[dash.end() :], order)
        if first and last:
            return _between(first, last)
    days = [day for word in text.split() if (day := parse_day(word, order))]
    # Beside "sexta-feira", "só" is a word, and no German Sunday.
    lengths = [len(word.rstrip(".")) for word in text.split()]
    if len(days) == len(lengths) and not (min(lengths, default=0) == 2 and max(lengths) > 4):
        return days
    bare = _FILLER.sub("", text).strip()
    return _run(bare, order) if bare and bare != text else None


def _between(first: Day, last: Day) -> list[Day] | None:
    if first.date and last.date:
        length = (last.date - first.date).days
        dates = (first.date + dt.timedelta(n) for n in range(1, min(length, MOST_DAYS + 1)))
        inner = [Day(d.isoformat(), d.weekday(), d.month, d.day, d.year) for d in dates]
        return [first, *inner, last] if length >= 0 else None
    if first.month or last.month or first.weekday is None or last.weekday is None:
        return None
    numbers = range(first.weekday + 1, first.weekday + (last.weekday - first.weekday) % 7)
    return [first, *(weekday(n % 7, len(first.name) <= 4) for n in numbers), last]
