"""The declared tables and columns of a rota."""

from solvers.core.parameters import Option, Parameter
from solvers.core.table import Column, Role, Table
from solvers.rota.read.cells import day_name
from solvers.rota.rules.kinds import KINDS
from solvers.rules.reading import IMPORTANCE as RULE_IMPORTANCE
from solvers.rules.reading import NUMBER, WHO, WITH, kind_named, rule_column
from solvers.tables.avoid_tables import UNAVAILABLE as UNAVAILABLE
from solvers.tables.cells import flag_of
from solvers.tables.headers import HOW_MANY_FIT, closeness
from solvers.tables.names import fold
from solvers.tables.scales import RANK, SCORE

DAY, FEATURE, MINIMUM, IMPORTANCE = "day", "feature", "minimum of a feature", "importance"
AVAILABLE, PREFERRED = "available", "preferred days"
DAYS_AWAY, ON_THAT_DAY, AVOIDED = "days away", "can come that day", "feature to avoid"
HOURS, DAYS_A_MONTH = "hours", "days a month"
TEAM, SIT_WITH, NOT_WITH, AWAY = "team", "sit with", "not with", "away"

KINDS_OF_NUMBERS = {
    SCORE: "Ratings: the highest suits best",
    RANK: "Ranks: 1 suits best",
    HOURS: "Hours: any number is a yes",
}
PERIODS = {"week": "Each week", "rota": "The whole rota"}
_OF_PEOPLE = tuple(
    Parameter(name, str, None, Option(title, advanced=True, labels=labels), tuple(labels))
    for name, title, labels in (
        ("cells", "The numbers under the days", KINDS_OF_NUMBERS),
        ("days_per", "The days wanted are for", PERIODS),
    )
)

_WHO = ("person", "people", "member", "employee", "who", "full name", "course", "staff")
_WHERE: tuple[str, ...] = ("office", "room name", "room number", "space", "classroom", "desk")
_WHERE += ("raum", "zimmer", "büro", "salle", "bureau", "sala", "despacho", "oficina", "stanza")
_WHERE += ("ufficio", "kamer", "ruimte", "lokaal", "escritório")
_AT_MOST = ("max days", "max days per week", "maximum days", "maximum days per week")
_PERSON = Column("person", "A name from the table of people.", ("name", *_WHO[1:]), required=True)
_ROOM = Column("room", "A room from the table of rooms.", _WHERE, required=True)
_DAY = Column("day", "A weekday or a date of the rota.", ("weekday", "date"), required=True)

PEOPLE = Role(
    "people",
    "A row for each person. Add a column for each weekday or date, with yes or no, or 1 to 5 for "
    "how well it suits. Add a column for each feature of the rooms that matters, under the same "
    "heading: 1 to 5, or must, for a yes/no feature; values best first, as in North > East, for a "
    'text feature or for "room". A column "min size" asks for at least that much of the rooms\' '
    '"size", and "room importance" says how much the column "room" matters. A column "team" has '
    'their teams, "sit with" and "not with" name other people, and "away" has dates.',
    (
        Column("name", "The person's name.", _WHO, r"\bname\b", required=True, numbered=True),
        Column(
            "days",
            "How many days this person wants.",
            ("days wanted", "wanted", "wants", "days needed", "rounds", "shifts wanted", *_AT_MOST),
            r"(how many (\w+ )?|(number|no\.?) of )(days|mornings|afternoons|evenings|nights)"
            r"|how many (\w+ )?times|days ?(a|per|each|/) ?week"
            r"|^weekly (quota|target|allowance|visits)$"
            r"|^(weekly|max(imum)?|(number|no\.?) of|how many) shifts\b(?!.*\b(last|did|have)\b)"
            r"|^(?!.*\b(min|minimum|holidays?|leave|vacation|last|left|hours"
            r"|\w*stunden|heures|horas|ore|uren)\b)[^\[]*"
            r"(\b(days|(?![eé]tage)\w*tage|jours|d[ií]as|giorni|dagen)\b"
            r"|how often|frequency|wie oft|hoe vaak"
            r"|\b(per|pro|par|por|a la|alla|a) (week|woche|semaine|semana|settimana))[^\[]*$",
            numbers=True,
            default="everyone wants every day that they can come",
        ),
        Column(
            AVAILABLE,
            "Instead of a column a day: the days that they can come, as in Mon; Wed or Mon-Thu.",
            ("availability", "available days", "days available", "can come"),
            r"(which|what) (week)?days|availab|when (can|could|are) you",
        ),
        Column("budget", "The most that they would give up, added over their needs."),
        Column("weight", "How much their days count towards the total benefit; 1 if blank."),
    ),
    synonyms=("staff", "members", "employees", "survey", "responses", "courses", "persons"),
    other_meanings=(
        DAY,
        UNAVAILABLE,
        PREFERRED,
        DAYS_AWAY,
        DAYS_A_MONTH,
        ON_THAT_DAY,
        FEATURE,
        AVOIDED,
        MINIMUM,
        IMPORTANCE,
        TEAM,
        SIT_WITH,
        NOT_WITH,
        AWAY,
    ),
    parameters=_OF_PEOPLE,
    heads=day_name,
)
ROOMS = Role(
    "rooms",
    "A row for each room. Any further column is a feature: yes or no (wifi), a number (size) or "
    "text (building). People ask for it in a column under the same heading.",
    (
        Column("room", "The room's name or number.", ("name", *_WHERE), required=True),
        Column(
            "seats",
            "How many people it holds at once; 1 if blank.",
            (
                "desks",
                "capacity",
                "quota",
                "places",
                "plekken",
                "werkplekken",
                "lugares",
                "bureaus",
                "stations",
            ),
            HOW_MANY_FIT,
            numbers=True,
            default="every room has one seat",
        ),
        Column(
            "closed",
            "Days on which it cannot be used, as in Fri or Mon; Tue.",
            ("closed on", "closed days", "days closed", "unavailable"),
        ),
    ),
    synonyms=("offices", "desks", "spaces", "classrooms"),
    other_meanings=(FEATURE, DAY, "open"),
    heads=day_name,
    counted_by="desks",
)
RESTRICTIONS = Role(
    "restrictions",
    "Optional: which person can use which room, stated pair by pair. A pair without a row is "
    "never used.",
    (
        _PERSON,
        _ROOM,
        Column(
            "label",
            "What the person must give up to use the room, a row for each; blank if it fits.",
            ("restriction", "need"),
        ),
        Column("cost", "What giving that up costs them; 1 if blank, or must."),
    ),
    required=False,
    synonyms=("compatibility", "pairs"),
)
PREVIOUS = Role(
    "previous",
    "Optional: the rota in use now, as downloaded. The new one changes as little of it as it can.",
    (_PERSON, _DAY, _ROOM),
    required=False,
    synonyms=("previous rota", "last week", "assignment", "rota"),
)
FORBIDS = {
    **dict.fromkeys(("", "pin", "pinned", "fix", "fixed", "must", "always"), False),
    **dict.fromkeys(("forbid", "forbidden", "never", "not", "ban", "exclude"), True),
}
_PIN_OR_FORBID = Column("rule", "pin or forbid; pin if blank.", ("action", "kind", "type", "pin"))


def _has(table: Table, *columns: Column) -> bool:
    return any(closeness(text, c) is not None for text in table.header for c in columns)


def _holds_pins(table: Table) -> bool:
    """A table named "rules" may hold pins. Its cells tell, or without any, its header."""
    kinds = [
        n for n, text in enumerate(table.header) if closeness(text, _PIN_OR_FORBID) is not None
    ]
    cells = {fold(row[index]) for row in table.rows for index in kinds[:1]} - {""}
    if any(kind_named(cell, list(KINDS.values())) for cell in cells):
        return False
    if any(cell in FORBIDS or flag_of(cell) is not None for cell in cells) or _has(table, _ROOM):
        return True
    return not cells and _has(table, _DAY) and not _has(table, WITH, NUMBER, RULE_IMPORTANCE)


PINS = Role(
    "pins",
    "Optional: decisions made in advance. Each row pins or forbids a person's day, room, or both.",
    (
        _PERSON,
        Column("day", "Blank for any day.", _DAY.synonyms),
        Column("room", "Blank for any room.", _WHERE),
        _PIN_OR_FORBID,
    ),
    required=False,
    synonyms=("pinned", "rules"),
    rules_out=lambda table: _has(table, WITH, NUMBER, RULE_IMPORTANCE) and not _holds_pins(table),
)
RULES = Role(
    "rules",
    "Optional: a row for each rule, such as a team's day together, or two people kept apart.",
    (
        rule_column(list(KINDS.values())),
        WHO,
        WITH,
        Column("days", "The days on which it holds; every day if blank.", ("day", "on", "when")),
        NUMBER,
        RULE_IMPORTANCE,
    ),
    required=False,
    synonyms=("constraints",),
    rules_out=_holds_pins,
)
_FROM = Column(
    "from",
    "The first day away, as in 2026-03-02.",
    ("start", "first", "first day", "start date", "from date", "begin", "date", "dates", "von"),
    required=True,
)
ABSENCES = Role(
    "absences",
    "Optional: a row for each time that people are away or a room is closed.",
    (
        Column(
            "who", "A name, a team, everyone, or a room.", (*WHO.synonyms, "room"), required=True
        ),
        _FROM,
        Column(
            "to",
            "The last day away; the same as the first if blank.",
            ("until", "end", "last", "last day", "end date", "to date", "till", "bis"),
        ),
    ),
    required=False,
    synonyms=("away", "leave", "holidays", "closures", "vacations"),
    rules_out=lambda table: _has(table, _ROOM) and _has(table, _DAY) and _has(table, _PERSON),
)
HISTORY = Role(
    "history",
    "Optional: the days that each person wanted and got before this rota. Whoever went short then "
    "comes first now.",
    (
        _PERSON,
        Column("wanted", "Days wanted so far.", ("days wanted", "wants"), required=True),
        Column("got", "Days got so far.", ("days got", "gets", "given", "had"), required=True),
    ),
    required=False,
    rules_out=lambda table: _has(table, _ROOM),
)
ROLES = (PEOPLE, ROOMS, RESTRICTIONS, PREVIOUS, PINS, RULES, ABSENCES, HISTORY)

GIVES_UP = "gives up"
ASSIGNMENT = Role(
    "assignment",
    "A row for each person and day, with their room.",
    (_PERSON, _DAY, _ROOM, Column(GIVES_UP, "For information; it is worked out again.")),
)
