"""The declared tables and columns of a preference survey."""

from collections.abc import Collection
from dataclasses import replace

from solvers.core.parameters import Option, Parameter
from solvers.core.table import Column, Role
from solvers.tables.avoid_tables import AVOID as AVOID
from solvers.tables.choosers import CHOSEN_BY
from solvers.tables.headers import AT_LEAST, HOW_MANY_FIT
from solvers.tables.ordinals import names_a_choice
from solvers.tables.scales import KINDS

ACROSS, ONE_LIST, PAIR_ROWS, GRID = "choices across", "one list", "one pair a row", "grid"
TURNED_GRID = "grid, a column a place"
NO_LISTS = "no preferences"
LEAST, CONFLICT = "least wanted", "conflict"
WORST_FIRST, UNORDERED = "worst first", "in any order"
OTHERS = "others"
MERIT, SIDE, PLACES_VIEW = "priority, highest first", "side", "places' view"
SUPERVISORS_LIMIT = "supervisor's limit"


def _listed(words: str) -> tuple[str, ...]:
    return tuple(words.split())


APPLICANT_WORDS: tuple[str, ...] = ("applicant", "student", "resident", "person", "candidate")
APPLICANT_WORDS += ("participant", "pupil", "doctor", "reviewer", "worker", "agent", "voter")
APPLICANT_WORDS += ("customer", "bidder", "mentee")
PLACE_WORDS: tuple[str, ...] = ("place", "project", "hospital", "school", "course", "site")
PLACE_WORDS += ("programme", "program", "college", "item", "topic", "paper", "house")
PLACE_WORDS += ("object", "firm", "centre", "center")
_SUPERVISOR_WORDS = ("supervisor", "lecturer", "adviser", "advisor", "tutor", "professor")
_SUPERVISOR_ABROAD = _listed(
    "betreuer betreuerin betreuerinnen betreuende betreuung dozent dozentin dozenten dozierende "
    "lehrkraft lehrkräfte encadrant encadrante encadrants encadreur enseignant enseignants tuteur "
    "tuteurs tutores tutora profesor profesora profesores supervisores docente docentes docenti "
    "relatore relatrice relatori begeleider begeleiders docent docenten orientador orientadora "
    "orientadores professores responsable responsables director directora directores promotor"
)
# What files and sheets are called in the other languages.
_APPLICANTS_ABROAD = _listed(
    "schüler schülerinnen studierende studenten bewerber teilnehmer teilnehmende élèves étudiants "
    "candidats alumnos alumnado estudiantes candidatos participantes studenti alunni candidati "
    "partecipanti leerlingen deelnemers kandidaten alunos estudantes"
)
_PLACES_ABROAD = _listed(
    "projekte themen kurse angebote seminare projets sujets ateliers proyectos temas talleres "
    "cursos progetti temi corsi laboratori projecten onderwerpen cursussen projetos oficinas"
)
_APPLICANT_ABROAD = (
    r"^(schüler(in)?|studierender?|bewerber(in)?|élève|étudiante?|candidat[eoa]?|alumn[oa]"
    r"|estudiante"
    r"|studente|alunn[oa]|leerling|deelnemer|alun[oa]|estudante)$"
)

_CAPACITY = ("seats", "desks", "quota", "copies", "capacities", "kapazität", "capacité")
_ROOM: tuple[str, ...] = ("places", "spaces", "spots", "slots", "positions", "vacancies", "size")
_ROOM += ("plätze", "anzahl", "effectif", "aforo", "lugares", "lotação", "plekken", "maxi")
_ROOM += ("maximum", "max", "limit", "upper quota", "max capacity", "max students")
_TAKEN = (*PLACE_WORDS, "elective", "module", "workshop", "session", "shift", "slot", "review")
_IN_CHARGE = (*_SUPERVISOR_WORDS, *_SUPERVISOR_ABROAD, r"(?<=per )(pi|teacher|leader|instructor)\b")
_OF_A_SUPERVISOR = rf"(?=.*\b({'|'.join(_IN_CHARGE)}))"
NAME = Column("name", "Who or what the row is about.", required=True)
_LIST = Column(
    "preferences",
    "Best first, as in North > East = West.",
    (
        "choices",
        "ranking",
        "preference list",
        "list",
        "prefs",
        "rankings",
        "preference",
        "wishes",
        "rank order list",
        "rol",
    ),
)
APPLICANT_COLUMNS = (
    Column(
        "capacity",
        "How many places this applicant takes; 1 if blank.",
        (*_CAPACITY, "slots", "shifts"),
        rf"^(how many|max(imum|\.)?( number of)?|number of) ({'|'.join(_TAKEN)})s\b"
        r"(?!.*\b(have you|did you|taken|completed|last|before)\b)",
        numbers=True,
    ),
    Column("priority", "The places' common order; the lowest comes first.", ("rank",)),
    Column("holds", "The place that this applicant has now.", ("owns", "current place")),
    Column("size", "How much of a place's capacity this applicant takes."),
    Column("arrives", "When this applicant arrives.", ("arrival",)),
    Column("leaves", "When this applicant leaves.", ("departs", "departure")),
)
PLACE_COLUMNS = (
    Column(
        "capacity",
        "How many applicants it takes; 1 if blank.",
        _CAPACITY + _ROOM,
        rf"^(?!{_OF_A_SUPERVISOR}){HOW_MANY_FIT}",
        numbers=True,
        default="every place takes one",
    ),
    Column(
        "minimum",
        "The fewest applicants that it needs.",
        ("min", "lower quota", "min capacity", "minimum capacity", "min students"),
        AT_LEAST,
        numbers=True,
    ),
    Column(
        "supervisor",
        "Whose limit this place counts against.",
        tuple(word + end for word in _SUPERVISOR_WORDS for end in ("", " id", " name"))
        + _SUPERVISOR_ABROAD,
    ),
    Column(
        SUPERVISORS_LIMIT,
        "How many its supervisor takes in all, instead of a table of supervisors.",
        question=rf"^{_OF_A_SUPERVISOR}({HOW_MANY_FIT}|.*\b(load|quota)\b)",
        numbers=True,
    ),
    Column(
        "optional",
        "Yes if it may stay empty rather than miss its minimum.",
        ("may close", "can close", "may be cancelled", "can be cancelled"),
    ),
)
GROUP = Column(
    "group",
    "The applicant's groups, separated by semicolons.",
    ("groups", "type", "tags", "category"),
)
"""It is looked for after the lists, since the options may be groups too."""
_MAY_CLOSE = Parameter(
    "may_close",
    bool,
    False,
    Option("Places may close", "Each place reaches its minimum or takes nobody.", advanced=True),
)
_LIMIT = Column(
    "capacity",
    "How many applicants in all; no limit if blank.",
    _CAPACITY + _ROOM,
    HOW_MANY_FIT,
    numbers=True,
    default="supervisors have no limit",
)


def _question(name: str, title: str, help: str, default: str | None, **labels: str) -> Parameter:
    option = Option(title, help, advanced=True, labels=labels)
    return Parameter(name, str, default, option, tuple(labels))


_OF_APPLICANTS = (
    _question("cells", "The numbers in a grid", "Whether they are ranks or scores.", None, **KINDS),
    _question(
        "numbered_columns",
        "Columns headed 1, 2, 3",
        "Whether they are choices or a grid, where the cells are numbers too.",
        None,
        choices="The first, second and third choice",
        grid="A grid of places named 1, 2, 3",
    ),
    _question(
        OTHERS,
        "What is neither wanted nor avoided",
        "In a table that lists what to avoid.",
        None,
        acceptable="Is acceptable, after the wishes",
        refused="Is not acceptable",
    ),
    _question(
        "unknown",
        "A listed name that is in no table",
        "",
        "error",
        error="Is an error",
        drop="Is dropped from the list",
    ),
)
_OF_PLACES = (
    _question(
        "place_cells",
        "The numbers in the places' grid",
        "If they are not like the applicants'.",
        None,
        **KINDS,
    ),
    _question(
        "place_grid",
        "The places in their grid",
        "For a square grid whose two sides have the same names.",
        None,
        rows="Are the rows",
        columns="Are the columns",
    ),
    _question(
        "silent_places",
        "A place with a blank list",
        "When other places have lists.",
        "nobody",
        nobody="Accepts nobody",
        indifferent="Accepts anybody",
    ),
)


def _name(words: tuple[str, ...], others: tuple[str, ...]) -> Column:
    """The column of names. A header about the other side's names is not it."""
    unrelated = "|".join((r"\[", "choice", "parent|carer|guardian|emergency", *others))
    question = rf"^(?!.*({unrelated}))(.*\bname\b|({'|'.join(words)}) ?(id|code|number|title)$)"
    return replace(NAME, synonyms=words, question=question)


def survey_roles(
    applicant_columns: Collection[str] = ("capacity", "priority"),
    place_columns: Collection[str] = ("capacity", "minimum", "supervisor"),
    places_rank: bool = True,
    called: tuple[str, str] = ("", ""),
) -> tuple[Role, ...]:
    """The roles that `read_survey` reads, with the optional columns that a problem honours.

    They are applicants and places; capacities, if places have them; and supervisors likewise.
    Without `places_rank`, the places' own preferences are ignored. `called` are the problem's own
    words for the two sides.
    """
    layouts = ACROSS, ONE_LIST, PAIR_ROWS, GRID
    meanings = (
        "choice",
        WORST_FIRST,
        UNORDERED,
        LEAST,
        AVOID,
        "option",
        "rank",
        "score",
        "value",
        CONFLICT,
    )
    further = {
        GROUP.name: GROUP.name in applicant_columns,
        MERIT: "priority" in applicant_columns,
        SIDE: places_rank,
        PLACES_VIEW: places_rank,
    }
    place_columns = [*place_columns, *[SUPERVISORS_LIMIT] * ("supervisor" in place_columns)]
    name = _name(APPLICANT_WORDS, PLACE_WORDS + _SUPERVISOR_WORDS)
    applicants = Role(
        "applicants",
        "A row for each applicant, with their choices, best first.",
        (
            replace(name, question=f"{name.question}|{_APPLICANT_ABROAD}", numbered=True),
            _LIST,
            *(column for column in APPLICANT_COLUMNS if column.name in applicant_columns),
        ),
        synonyms=(
            *(f"{word}s" for word in APPLICANT_WORDS if word != "person"),
            "people",
            *_APPLICANTS_ABROAD,
        ),
        layouts=layouts,
        other_meanings=(*meanings, *(meaning for meaning, there in further.items() if there)),
        parameters=_OF_APPLICANTS,
        called=called[0],
        heads=names_a_choice,
    )
    place_list = (_LIST,) if places_rank else ()
    place_name = _name(PLACE_WORDS, APPLICANT_WORDS + _SUPERVISOR_WORDS)
    of_places = tuple(column for column in PLACE_COLUMNS if column.name in place_columns)
    closing = (_MAY_CLOSE,) * ("optional" in place_columns)
    places = Role(
        "places",
        "A row for each place, with its capacity" + (" and its choices." if places_rank else "."),
        (replace(place_name, numbered=True), *place_list, *of_places),
        required=False,
        synonyms=(*(f"{word}s" for word in PLACE_WORDS), *_PLACES_ABROAD),
        layouts=(*layouts, TURNED_GRID, NO_LISTS),
        other_meanings=(*meanings, CHOSEN_BY),
        parameters=(_OF_PLACES if places_rank else _OF_PLACES[1:2]) + closing,
        called=called[1],
        heads=names_a_choice,
    )
    capacities = Role(
        "capacities",
        "A row for each place, with its capacity, if the table of places does not have it.",
        (place_name, *of_places),
        required=False,
        synonyms=("quotas", "seats"),
    )
    supervisors = Role(
        "supervisors",
        "A row for each supervisor, with their limit across their places.",
        (_name(_SUPERVISOR_WORDS + _SUPERVISOR_ABROAD, APPLICANT_WORDS), *place_list, _LIMIT),
        required=False,
        synonyms=(*(f"{word}s" for word in _SUPERVISOR_WORDS), *_SUPERVISOR_ABROAD),
        layouts=(*layouts, NO_LISTS),
        other_meanings=meanings,
    )
    optional = {"capacity": capacities, "supervisor": supervisors}
    return (applicants, places, *(optional[name] for name in optional if name in place_columns))
