"""What a question says of its numbers: ranks or scores, and what the ends of its scale mean."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from solvers.tables.direction import direction_of, is_worst_first
from solvers.tables.headers import is_unnamed, may_be_heading, words
from solvers.tables.names import unaccented
from solvers.tables.ordinals import stated_rank
from solvers.tables.vocabulary import BEST, MAYBE, NO, level_of

RANK, SCORE, FROM_ZERO = "rank", "score", "rank-from-0"
KINDS = {
    RANK: "Ranks: 1 is best",
    SCORE: "Scores: the highest is best",
    FROM_ZERO: "Ranks: 0 is best",
}

_COST = (
    r"costs?|distances?|penalt(y|ies)|commute|(travel|journey) time|minutes (to|from)|km|miles"
    r"|kosten|entfernung|distancia|distanza|afstand"
)
_OF_COST = re.compile(rf"\b({_COST})\b")
_EITHER_WAY = re.compile(r"\b(?:lowest|ascending|increasing|(reversed?|inverse|umgekehrt\w*))\b")
_VERBS = {
    RANK: re.compile(
        r"\b(rank(s|ed|ing|ings)?|(?<!in )order|in order(?! to)|ordem|rang\w*|reihenfolge"
        r"|classe[rz]"
        r"|classement|orden\w*|ordin[ae]\w*|ordre|volgorde|schulnoten?|ordne[nt]?|sortier\w+"
        rf"|{_COST})\b"
    ),
    SCORE: re.compile(
        r"\b(scor(e|es|ing)|rat(e|ing|ings)|points|utilit(y|ies)|stars|bewert\w+|punkte|notez"
        r"|puntu\w+|puntos|punten|pontos|punti|sterne|etoiles|estrel+as|stelle|sterren|hearts"
        r"|valuta\w*|punteggi\w*|beoordeel\w*|avali\w+"
        r"|how (much|well|interest\w+|keen|happy|likely|good|suitable|excited|motivated))\b"
    ),
}
_USUAL = re.compile(
    r"\b(pref|choi[cx]|choose|wish|prio|favou?rite|first|most|best|position|valu|weight|bid|voeu"
    r"|order|sort|drag|arrange|keuze|voorkeur|scelt|opci|escolh)"
    r"|wahl|wunsch|\b(total|marks?|grade|not[ae])\b"
)
_LIKENESS = re.compile(r"\b(compatibility|similarity|affinity)\b|\b(match|fit) \(?(%|percent)")
_OUT_OF = re.compile(r"\b(out of|sur|sobre|su) ([3-9]|10|20|100|five|ten)\b")
_OF_CHOOSING = re.compile(
    r"\b(pref|choi|choose|pick|select|top|prio|voeu|scelt|opci|posi|wish)|\d \D+ \d"
)
_MARKS = re.compile(
    r"(^|\b(une|uma|una|eine|la) )not[ae]\b|\b(voto|cijfer|calificacion|a (mark|grade))\b"
)
_MARKS_UPWARDS = re.compile(r"\b(u[mn]a nota|nota de \d|une note|un voto|una calificacion)\b")
_NUMBER = r"(?<![\w.])(-?\d{1,3})(?![\w.]\w|[a-z])"
_LABEL = r"([^\W\d](?:(?! to \d| and \d| or \d| bis \d| a \d)[^\d,;()\[\]=.?])*)"
_LINK = r"(?:=|:|-|\(|is |being |means |for |as |indicat(?:es|ing) |marks "
_LINK += r"|ist |est |es |e |siendo |pour |para |per |voor "
_LINK += r"|(?:points? )?(?:to|against|beside|next to|on) (?=your|the|an? |those|what))"
_NUMBER_FIRST = re.compile(rf"{_NUMBER} ?{_LINK} ?['\"]?{_LABEL}")
_LABEL_FIRST = re.compile(
    rf"{_LABEL}(?:[=(]| (?:gets?|getting|is|as|should be|with) (?:a )?"
    rf"|(?:(?<=your first choice)|(?<=your top choice)) (?:a )?) ?{_NUMBER} ?(?=[),;.\]]|$)"
)
_UNEXPLAINED = re.compile(r"\b(?:give|put|write|enter|use|assign|mark|gets?|getting)\b\D{0,30}\d")
_UNLINKED = re.compile(rf"{_NUMBER} ([a-z][a-z' ]*?)(?= ?(?:[-,;/)\].]|$|to \d))")
_AFTER_A_RANGE = re.compile(r"(?:\d-|out of )\d+ \(([^()]*)")
_A_ONE = re.compile(
    r"(?:\b(?:an?|un|una|um|eine|een|it|siendo|metti|coloque|marque|mark|put|write|number) |#)1\b"
    r"(?! ?(?:-|to|bis|a|tot|=) ?\d)"
)
_POINTS = re.compile(r"\b[2-9]\d? (?:points|stars|punkte|pun?t[eio][ns]?|pontos)\b")
_A_NUMBER = (
    r"(?:numbers?|scores?|values?|marks?|figures?|\w*zahl|chiffre|not[ae]|numero|voto|getal|cijfer)"
)
_LARGE = r"high|larg|bigg?|great|hoh|hoch|gross|hog|hoog|elev|grand|mayor|maior|maggior|alt[oa]"
_SMALL = r"low|small|niedrig|klein|lag|laag|petit|bas|menor|minor|baj|baix|piccol"
_OF_A_SIZE = re.compile(
    rf"(?:\b(?:the|je|piu|a|quanto|hoe) )?\b(?:({_LARGE})|{_SMALL})\w* (?:the |die |het |[oa] "
    r"|e il )?"
    rf"{_A_NUMBER}\b|\bplus l[ea] {_A_NUMBER} est (?:({_LARGE})|{_SMALL})\w*"
)
_MORE = re.compile(r"\b(more|better|like|lieber|mehr|besser|grosser|plus|ma[yi]or|maggiore|meer)\b")
_LESS = re.compile(r"\b(less|worse|dislike|weniger|schlechter|menor|minore|minder)\b")
_COMPARATIVE = re.compile(
    r"\b(?:(high|larg|bigg|great|more)|low|small|less)(?:er|est)?\b[^,;.]{0,25}?"
    r"\b(?:is|are|the|means?|=)? ?(?:(better|best|more|keener|stronger|preferred|first|wins)|worse"
    r"|worst"
    r"|less|last)\b"
)
_CLAUSE_END = re.compile(r"[,;.:()]| and | und | en ")
_RANGE = re.compile(r"\b[01] ?(?:-|to|bis|a|tot|\.\.) ?(\d{1,3})\b|out of (\d{1,3})")
_MUCH = r"sehr|viel|beaucoup|tres|much[oa]|muy|molt[oa]|moltissimo|veel|zeer|muit[oa]"
_LITTLE = r"wenig|peu|poc[oa]|weinig|pouc[oa]"
_HIGH = re.compile(
    r"\b(best\w*|most|highest|high|top|first|1st|favou?rites?|love|very|max\w*|a lot|liebsten"
    r"|hochste\w*|erste\w*|meilleur\w*|le plus|premier|mejor|mas|primer[ao]|miglior\w*|piu|melhor"
    r"|mais|hoogste|meest\w*|eerste|prefer\w+|great|ideal|must|liefst\w*|lieblings\w*"
    rf"|favori\w*|fav|maxim\w+|massim\w+|extremely|(?:keen|great|strong)est|perfect\w*|dream"
    r"|parfait\w*|winner|can't wait|hoogst|heel erg|leukste?|muchisimo|plus haute?"
    rf"|{_MUCH})\b"
)
_LOW = re.compile(
    r"\b(worst|least|lowest|low|last|bottom|not|no|don't|hate|dread|min\w*|schlechteste\w*"
    r"|wenigsten"
    r"|niedrigste\w*|nicht|pire|moins|pas|dernier|peor|menos|ultim[ao]|peggior\w*|meno|pior"
    r"|slechtste|minst\w*|laagste|slightly|nenhum|niet|nada|niente|rien|nao|non|kein\w*|geen"
    rf"|{_LITTLE})\b"
)
_OF_DEGREE = re.compile(
    rf"(the )?(most|least|highest|lowest|high|low|very much|a lot|not at all|{_MUCH}|{_LITTLE})"
)
_BEFORE_A_WORD = re.compile(rf"\b({_MUCH}) (?=\w)")
_REFUSAL = re.compile(
    r"\b(cannot|can't(?! wait)|impossible|conflict|veto|never|un(acceptable|available|able)"
    r"|not (acceptable|available|possible))\b"
)


@dataclass(frozen=True)
class Scale:
    """`kind` is RANK or SCORE if the text settles it, and `verb` is what its verb alone suggests.

    `labels` are the numbers that the text explains, each with its words. A scale `is_unclear` if
    it asks for dislike, or has a label that is not understood: either may reverse the verb.
    It `is_cost` if its numbers are amounts of which less is better, such as distances.
    School marks run one way in some countries, and the other way in others.
    It `is_stated` if its kind comes from more than its verb.
    """

    kind: str | None = None
    verb: str | None = None
    top: int | None = None
    labels: Mapping[int, str] = field(default_factory=dict)
    is_unclear: bool = False
    is_cost: bool = False
    is_marks: bool = False
    is_stated: bool = False

    @property
    def refusals(self) -> list[int]:
        """The numbers that stand for "cannot", and not just for the worst."""
        return [number for number, label in self.labels.items() if _REFUSAL.search(label)]

    @property
    def is_about_zero(self) -> bool:
        """Whether it runs from below 0 to above, so that 0 is neutral."""
        return min(self.labels, default=0) < 0 < max(self.labels) and 0 not in self.refusals

    @property
    def starts_at_zero(self) -> bool:
        return self.kind == RANK and (label_level(self.labels.get(0, "no")) or 0) > MAYBE


def stated_scale(questions: Iterable[str], labels: Mapping[int, str] | None = None) -> Scale:
    """The scale in these texts. `labels` are those of cells such as `3 - love it`.

    What a question says of its scale outweighs its verb: "Rank these from 1 (worst) to 5".
    """
    questions = [question[:1000] for question in questions if question]
    text = "; ".join(map(unaccented, questions))
    found = [(number, label) for label, number in _LABEL_FIRST.findall(text)]
    found = _NUMBER_FIRST.findall(text) + _unlinked(text) or found
    # In "from 1-5 (use each once)", the remark is not about the 5.
    remarks = _AFTER_A_RANGE.findall(text)
    found = [
        (n, s) for n, s in found if label_level(s) or not any(r.startswith(s) for r in remarks)
    ]
    labels = {int(n): label.strip(" '\"") for n, label in found} | dict(labels or {})
    said = unaccented(" ".join(map(words, questions)))
    verbs = [kind for kind, pattern in _VERBS.items() if pattern.search(said)]
    verbs = verbs or [SCORE] * bool(re.match(r"(level of |your )?interest\b", said))
    verbs = verbs or [SCORE] * bool(_LIKENESS.search(text) or _MARKS_UPWARDS.search(said))
    # A mark "out of 4" is a score, whereas "3 out of 8" are choices.
    verbs = verbs or [SCORE] * bool(_OUT_OF.search(said) and not _OF_CHOOSING.search(said))
    verb = verbs[0] if len(verbs) == 1 else None
    ends = [int(a or b) for a, b in _RANGE.findall(text)]
    # A label such as "not at all" is an answer, and no part of the question.
    asked = (_NUMBER_FIRST.sub("", unaccented(q)) if labels else q for q in questions)
    against = any(direction_of(question) == "against" for question in asked)
    levels = {
        number: BEST + 1 - level if against and _OF_DEGREE.fullmatch(label) else level
        for number, label in labels.items()
        if (level := label_level(label)) is not None
    }
    kind = _by_levels(levels)
    if kind is None and (compared := _COMPARATIVE.search(text)):
        kind = SCORE if bool(compared[1]) == bool(compared[2]) else RANK
    if kind is None and not against:
        kind = _by_size(text) or (None if labels else _by_mention(text))
    unexplained = bool(not labels and _UNEXPLAINED.search(text) and _HIGH.search(text))
    unexplained |= bool(_OF_A_SIZE.search(text)) or len(levels) > 1
    if kind is None and verb == RANK and not (against or labels or _OF_COST.search(said)):
        # "From least to most" gives the least a 1. "Lowest" and "ascending" are used both ways.
        vague = _EITHER_WAY.search(text)
        kind = SCORE if is_worst_first(text) and not vague else None
        unexplained |= bool(vague and (is_worst_first(text) or vague[1]))
    unclear = kind is None and bool(against or unexplained or labels.keys() - levels.keys())
    top = max([*ends, *(number for number in labels if number > 1)], default=None)
    is_cost = verb == RANK and bool(_OF_COST.search(said))
    is_cost = is_cost or (verb == SCORE and against)  # "How much would you dislike it?"
    is_marks = not (kind or verb) and bool(_MARKS.search(said))
    taken = kind or (None if unclear else verb)
    return Scale(taken, verb, top, labels, unclear, is_cost, is_marks, kind is not None)


def is_unexplained(question: str) -> bool:
    """Whether a question over numbers asks for something, such as "Enthusiasm", that is not known.

    Numbers that look like ranks or scores may then be the opposite.
    """
    said = unaccented(words(question))
    names_the_options = len(said.split()) < 3 and may_be_heading(question)
    return bool(said) and not (is_unnamed(question) or names_the_options or _USUAL.search(said))


def label_level(label: str) -> float | None:
    """How good the words beside a number are."""
    if (level := level_of(label)) is not None:
        return level
    if _REFUSAL.search(label):
        return NO
    if stated_rank(label) == 1:
        return BEST
    if _LOW.search(label):
        return 1.0
    # "Sehr" says how much, and not of what: "sehr langweilig" is not understood.
    return BEST if _HIGH.search(_BEFORE_A_WORD.sub("", label)) else None


def _unlinked(text: str) -> list[tuple[str, str]]:
    """As in "1 poor, 5 excellent". Alone, "5 favourite" may be a count, and "5 best" hardly is."""
    found = [(n, label) for n, label in _UNLINKED.findall(text) if label_level(label) is not None]
    ends = [each for each in found if re.fullmatch("best|worst|high(est)?|low(est)?", each[1])]
    return found if len(found) > 1 and found[0][0] != found[-1][0] else ends


def _by_size(text: str) -> str | None:
    """As in "give your favourite the highest number" and "the lower the number, the better"."""
    sized = _OF_A_SIZE.search(text)
    if not sized:
        return None
    before = _CLAUSE_END.split(text[: sized.start()])[-1]
    after = _OF_A_SIZE.split(text[sized.end() :])[0]
    after = _CLAUSE_END.split(after.lstrip(", "))[0]
    for said in (before, after):
        level = NO if _LESS.search(said) else label_level(said)
        level = BEST if level is None and _MORE.search(said) else level
        if said.strip() and level not in (None, MAYBE):
            return SCORE if any(sized.groups()) == ((level or NO) > MAYBE) else RANK
    return None


def _by_mention(text: str) -> str | None:
    """As in "put a 1 by your favourite" and "give your favourite 5 points"."""
    for clause in _CLAUSE_END.split(text):
        one, high, low = _A_ONE.search(clause), _HIGH.search(clause), _LOW.search(clause)
        if one and high and not low:
            return RANK
        if one and low and not high and direction_of(clause) in ("against", "last"):
            return SCORE
        if high and not low and _POINTS.search(clause):
            return SCORE
    return None


def _by_levels(levels: Mapping[int, float]) -> str | None:
    # "0 = not acceptable" is true of ranks and of scores.
    points = sorted((n, level) for n, level in levels.items() if n > 0 or level > MAYBE)
    if len(points) > 1 and max(level for _, level in points) < MAYBE:
        return None  # From "not at all" to "I would hate it".
    if len(points) > 1 and points[0][1] != points[-1][1]:
        return RANK if points[0][1] > points[-1][1] else SCORE
    if not points or points[0][1] == MAYBE:
        return None
    number, level = points[0]
    return RANK if (number <= 1) == (level > MAYBE) else SCORE
