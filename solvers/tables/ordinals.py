"""Positions in words: a column headed `2nd choice`, or a cell that says it."""

import re
from functools import lru_cache
from itertools import pairwise

from solvers.tables.direction import direction_of
from solvers.tables.headers import words
from solvers.tables.names import unaccented

_SPELLED = (
    "first second third fourth fifth sixth seventh eighth ninth tenth",
    "erste zweite dritte vierte fünfte",
    "erstwunsch zweitwunsch drittwunsch",
    "erstwahl zweitwahl drittwahl",
    "premier deuxième troisième quatrième cinquième",
    "primera segunda tercera cuarta quinta",
    "prima seconda terza quarta quinta",
    "primeira segunda terceira quarta quinta",
    "erster zweiter dritter vierter fünfter",
    "première seconde",
    "eerste tweede derde vierde vijfde",
    "erstes zweites drittes viertes fünftes",
    "primer segundo tercer cuarto quinto",
    "primero secondo tercero quarto",
    "primo segundo terzo",
    "primeiro segundo terceiro",
    "top",
)
_POSITIONS = {word: n for line in _SPELLED for n, word in enumerate(unaccented(line).split(), 1)}
_ROMAN = {numeral: n for n, numeral in enumerate(("i", "ii", "iii", "iv", "v", "vi"), 1)}
_ENDINGS = {"st", "nd", "rd", "th", "er", "re", "ere", "e", "eme", "ste"}
_CHOICE = re.compile(
    r"\b(choice|ch|pref|preference|rank|ranked|pick|wish|priority|prio|\w*wahl|\w*wunsch|prioritat"
    r"|choix|voeu|souhait|praferenz|opcion|preferencia|keuze|keus|voorkeur|scelta|preferenza"
    r"|opzione|escolha|opcao|val|valg|rang|rango|priorite|prioridad|priorita|prioriteit|prioridade"
    r"|eleccion|wens|classement|optie|fave|lugar)\b"
)
_SCALE = re.compile(r"\([^()]*\d ?(=|is\b|ist\b)[^()]*\)")
_NEXT_BEST = re.compile(r"\b(second|third|fourth|fifth|nd|rd|th) (best|favou?rite|most)\b")
_FURTHER = re.compile(
    r"\b(back ?up|alternat\w+|reserve|fall ?back|otherwise|additional|ersatz\w*"
    r"|runner ?up|next (best|choice|pick)|plan [b-e]|reserva|riserva)\b"
    r"|^if\b.*\b(full|taken|first choice|not available|not possible|unavailable)($| (which|what))"
    r"|\b(last|letzte\w*|dernier|ultim[ao]|laatste)"
    r" (choice|resort|pick|pref|wahl|wunsch|choix|op[cs]|scelta|keuze)"
)
_NONE = re.compile(
    r"(no|none|kein\w*|pas d\w?|aucune?|sans|ningun\w?|sin|nessun\w?|senza|geen|nenhuma?|sem) "
)


def position(text: str) -> int | None:
    """The one position that the text has in it, in figures or in words."""
    said = _plain(text).split()
    spelled = [_POSITIONS[word] for word in said if word in _POSITIONS and word != "top"]
    if len(said) == 2 and _CHOICE.search(" ".join(said)):
        spelled += [_ROMAN[word] for word in said if word in _ROMAN]
    # A form numbers its questions too: "3. Your 1st choice".
    ordinal = [int(a) for a, b in pairwise(said) if a.isdecimal() and b in _ENDINGS]
    figures = [int(word) for word in said if word.isdecimal()]
    found = spelled or ordinal or figures or ([1] if "top" in said else [])
    return found[0] if len(found) == 1 else None


def names_a_choice(text: str) -> bool:
    """Whether the text is like `choice 2`, `2nd` or `What is your second choice?`."""
    if position(text) is None:
        return False
    said = _plain(text)
    rest = [word for word in said.split() if not word.isdecimal()]
    # "1e" is a position, and "E1" is somebody's code.
    bare = len(rest) == 1 and (rest[0] in _POSITIONS or (rest[0] in _ENDINGS and said[0].isdigit()))
    return bare or bool(_CHOICE.search(said) or _NEXT_BEST.search(said))


def is_further(title: str) -> bool:
    """Whether the header is like `Backup` or `If that is full`."""
    return bool(_FURTHER.search(unaccented(words(title)))) and direction_of(title) != "against"


def denies_a_choice(text: str) -> bool:
    """Whether the text is like `No third choice` or `Geen keuze`."""
    said = _plain(text)
    return bool(_NONE.match(said) and (_CHOICE.search(said) or names_a_choice(said)))


def _plain(text: str) -> str:
    """The 1 in "Priority (1 = highest)" is no position."""
    return unaccented(words(_SCALE.sub("", text[:300]) if ")" in text else text))


@lru_cache(maxsize=1024)
def stated_rank(cell: str) -> int | None:
    """The rank in a cell that says it is one."""
    return position(cell) if len(cell) < 40 and names_a_choice(cell) else None
