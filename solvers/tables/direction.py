"""Which way a question points: can or cannot, want or avoid, most or least.

The patterns are matched in `unaccented` text, in the languages that weekdays are read in.
"""

import re
from functools import lru_cache
from typing import Literal

from solvers.tables.names import unaccented

Direction = Literal["for", "against", "last", "mixed"]


def _any(words: str) -> re.Pattern[str]:
    return re.compile(rf"\b(?:{words})\b")


_DENIAL = (
    r"not|never|cannot|\w+n't|cant|dont|wont|non|nicht|kein\w*|nie|pas|jamais|nunca|niet|geen|nooit"
    r"|nao|no(?=[ -](?:go|way|thanks|poner|juntar|asignar|pued\w+|quier\w+|dese\w+|dispon\w+|est\w+"
    r"|te|le|me|prefer))"
    r"(?! preferences?\b)|(?:prefier\w+|preferiria\w*|quier\w+|mejor) no"
)
_AVOIDANCE = (
    r"avoid\w*|un(?:availab\w+|able|wanted|acceptable|desir\w+|suitable|willing|happy)"
    r"|exclu(?:de|ded|sions?)|veto\w*|conflicts?|clash\w*|dislik\w+|hate[sd]?|refus\w+|reject\w*"
    r"|anti|ineligible|bad|inconvenient|difficult"
    r"|blocked|black ?(?:list|out)\w*|banned|forbid\w*|impossibl\w+|incompatib\w+|enemies|except"
    r"|(?:keep|kept|stay) (?:away|separate)|to separate|(?:problems?|issues|trouble"
    r"|f[ae]ll(?:en|s)? out)(?: \w+ing)? with"
    r"|rul(?:e|ed) out|apart|separated? from|indisponi\w+|evit\w+|vermeid\w+|vermijd\w+|ausschl\w+"
    r"|ausgeschlossen\w*|separation|disallowed|prohibi\w+|interdit\w*|gesperrt\w*"
    r"|unerwunscht\w*|verhinder\w+|sperr\w+|exclu(?:s|re|ir)|esclu\w+|uitgesloten"
    r"|(?:anything|anyone|anywhere) but|abwahl\w*|abgelehnt|ablehn\w+"
    r"|(?:nicht|anti)w(?:unsch|ahl)\w*"
    r"|lieber ohne|getrennt von|trennen|separ(?:er|ar|are|ad[oa]s?"
    r"|at[oaie]|ee?s?) d[ea]|gescheiden van"
    r"|descart\w+|rechaz\w+|sgradit\w+|rifiut\w+|scartat\w+|recus\w+|rejeit\w+|ongewenst\w*"
)
_ABSENCE = (
    r"busy|away|absen\w+|off|(?:on|annual|parental) leave|leave(?= days| dates|$)|holidays?"
    r"|tied up|elsewhere|woanders|ailleurs|altrove|elders|occupee?s?|oc+upa[dt][oaie]s?|bezet"
    r"|impegnat[oaie]"
    r"|vacations?|wfh|remote\w*|home ?office|(?:at |from )?home|ooo|out(?: of (?:the )?office)?"
    r"|tele(?:work|travail|traba[jl])\w*|abwesen\w+|urlaub\w*|ausen\w+|assen\w+|afwezig\w*"
    r"|conges?|thuis\w*|smart working|vacaciones|ferie|ferias|vakantie"
    r"|rest days?|arbeitsfrei\w*|ruhetage?|repos|descanso|riposo|folgas?|vrije dag(?:en)?"
    r"|closed|booked|reserved|occupied|geschlossen|belegt|ferme\w*"
    r"|cerrad\w+|chius\w+|gesloten|fechad\w+"
)
_DENIES = _any(_DENIAL)
_AGAINST = {False: _any(_AVOIDANCE), True: _any(f"{_AVOIDANCE}|{_ABSENCE}")}
_NO_LOSS = (
    r"mind|object|miss(?:ed|en)?|problee?m\w*|split|commitments|konflikte?|verplant|verpassen"
    r"|manquer|perder\w*|scheiden|afspraken|impegni|compromissos"
)
_UNDONE = re.compile(
    rf"\b(?:{_DENIAL}|no|without)\W+(?:\w+\W+){{0,2}}?(?:{_AVOIDANCE}|{_ABSENCE}|{_NO_LOSS})\b"
)
_LAST = _any(
    r"(?<!at )least|worst|bottom|lowest|(?:last|letzte[rs]?|dernier|ultim[ao]|laatste)"
    r" (?:choice|resort|pick|pref\w*|wahl|wunsch|choix|opcion|opcao|scelta|keuze|escolha|recurso"
    r"|recours)"
    r"|wenigsten|(?<!au )moins|(?<!al )menos|(?<!al )meno|minst|ranked last|niedrigste\w*|laagste"
    r"|slechtste"
    r"|menor|pe?ior|peor|peggiore|pire|piu bass[ao]|(?:plus|mas|mais) (?:faible|basse?"
    r"|bai?[jx][ao])"
)
_AT_LEAST = _any("at least|au moins|al menos|al ?meno")
_FOR = _any(
    r"can|could|able|availab\w+|prefer\w*|prefs?|wants?|wanted|likes?|loves?|wish\w*|choices?"
    r"|order|volgorde|reihenfolge|ordre"
    r"|sort\w*|ordn\w+|orden\w+|ordin[ae]\w*|classe[rz]|pick\w*"
    r"|select\w*|drag|choose|rank\w*|interest\w*|favou?rites?|come|coming|happy|willing|accept\w*"
    r"|most|top|best"
    r"|needs?|open|geoffnet|ouvert\w*|abiert\w+|free|suit\w*"
    r"|work|works|possible|ok|yes|maybe|attend\w*|present|presence|on ?site|in person|office"
    r"|short ?list\w*|liebsten|lieblings\w*|liefst"
    r"|requests?|back ?up|alternatives?|reserve|fallback|friends?|partners?|kann\w*|konnen|mocht\w+"
    r"|\w*wunsch\w*|\w*wahl|verfugbar\w*|anwesen\w+|buro\w*|dispo\w*|choix|voeux?|peux|pouvez"
    r"|pued\w+|puoi|pode\w*|graag|wil|beschikbaar\w*|aanwezig\w*|kun"
    r"|kunt|voorkeur\w*|keuze\w*|presen\w+"
    r"|kantoor\w*|bureau|oficina|ufficio|escritorio|gustan?|piace|piacciono|gost[oa]"
    r"|around|dream|favori(?:te?s?|t[oaie]s?|s)?|favoriet\w*"
    r"|souhait\w+|veux|voulez|voudr\w+|aimer\w+"
    r"|quier\w+|dese[oa]\w*|gustar\w+|gradit[oaie]|voglio|vuoi|vorre\w+|desider\w+|quero|quer"
    r"|gostar\w+|wens\w*"
)
_VERB = re.compile(r"(?:\b(?:like|love|want|wish|prefer|need|one) to|\bwould|'d) (?:\w+ly )?(\w+)")
TAKING_PART = re.compile(
    r"you|i|be|do|go|get|have|take|join|use|see|try|study|learn|teach|review|read|share|room|live"
    r"|bunk|sit|stay|pair|partner|team|meet|visit|play|help|book|sign"
    r"|apply|enrol+|register|spend|mentor"
    r"|supervise|host|hire|lead|run|volunteer|participate|cover|give|receive|enjoy|rather|consider"
    r"|work|attend|come|grade|mark|tutor|demonstrate|present|judge|chair|coach|assist"
)
_ORDERING = _any(r"rank\w*|order|choices?|favou?rites?|first|best|top|choose from")
_WORST_FIRST = re.compile(
    r"\b(?:least|worst|lowest)\b[^.?]{0,30}\b(?:to|before)\b[^.?]{0,12}\b(?:most|best|highest)\b"
    r"|\b(?:least \w+|worst) (?:\w+ )?(?:first|at the top)\b|\b(?:best|favou?rite) last\b"
    r"|\blast (?:is|=) (?:the |your )?(?:best|favou?rite|most)\b"
    r"|\b(?:du moins\b[^.?]{0,30}\bau plus|de men[oi][rs]\b[^.?]{0,30}\ba (?:ma[yi]or|mas|mais)"
    r"|dal meno\b[^.?]{0,30}\bal piu|van minst\b[^.?]{0,30}\b(?:naar|tot) meest)\b"
    r"|\b(?:increasing|ascending) (?:order of )?(?:preference|interest)"
)
_EITHER_WAY = re.compile(
    r"\b(?:office|site|in) (?:or|vs) |\b(?:or|vs) (?:in |at |on )?(?:the )?(?:office|site)"
)
_BOTH_ENDS = re.compile(
    r"\b(?:most|best|highest|first|top|favou?rite|plus|mas|piu|mais|meest|ma[yi]or)\b"
)
_AS_IT_WAS = _any(
    r"previous\w*|former|prior|past|current\w*|existing|already|last (?:year|term|time)"
)
_WISHING = _any(r"prefer\w*|want\w*|like|wish\w*|choices?|can|availab\w+|rank\w*|keep|again")
_CONDITION = re.compile(
    r"\b(?:if|unless|otherwise|even|but|rather than|instead of|wenn|falls|si|indien)\b[^,]*"
)
_IN_ITS_STEAD = re.compile(
    r"if\b.{0,60}\b(?:which|what)\b[^,]{0,20}"
    r"(?:instead|next|else|would you (?:like|choose|pick|want|prefer))\W*$"
)
_CLAUSE_END = re.compile(r"[()\[\]?!:;\n]|\.(?: |$)| - ")
_INSTRUCTION = re.compile(
    r"\b(?:blank|empty|leer|vide|blanco|leeg|particular|guarantee\w*|garant\w+|twice|repeat"
    r"|duplicates?)\b"
    r"|\d+ ?(?:=|is\b|being|means)|^\W*\d+\W*$"
)
_OF_MARKING = _any(
    r"you|your|when|who|mark|tick|put|enter|(?<!/)x|wann|quand|(?:absen|abwesen|ausen|assen"
    r"|afwezig)\w+"
    rf"|(?:{_ABSENCE}) (?:days|dates)|(?:days|dates) (?:{_ABSENCE})"
)
_PROHIBITION = re.compile(r"\W*(?:please |you )?(?:do not|don't|may not|must not|cannot|can't) ")


@lru_cache(maxsize=4096)
def direction_of(question: str, of_days: bool = False) -> Direction | None:
    """Whether a header asks for what is wanted, what is not, or what is wanted least.

    The first clause that says anything decides, and is "mixed" if a later one denies it. In a
    question `of_days`, working from home and being away count as not coming.
    """
    text = unaccented(re.sub(r"(?<=[a-z])(?=[A-Z]|\d+$)|_", " ", question[:600]))
    if _IN_ITS_STEAD.match(text):
        return "for"
    for clauses in (_CONDITION.sub(" ", text), text):
        parts = [part for part in _CLAUSE_END.split(clauses) if not _INSTRUCTION.search(part)]
        said = [(part, found) for part in parts if (found := _of_clause(part, of_days))]
        if said:
            denied = any(d == "against" and not _PROHIBITION.match(p) for p, d in said[1:])
            return "mixed" if denied and said[0][1] == "for" else said[0][1]
    return "against" if text.strip(" ?:") in ("no", "nein", "nee") else None


def is_weighed(question: str, of_days: bool = False) -> bool:
    """Whether it asks for wishes although it has a known word against, as "not busy" has."""
    text = unaccented(question[:600])
    against = any(
        pattern.search(text) for pattern in (_DENIES, _AGAINST[of_days], _LAST, _AT_LEAST)
    )
    return against and direction_of(question, of_days) == "for"


def may_be_a_name(title: str) -> bool:
    """Whether a title's word for absence may only name the occasion, as in "Holiday club"."""
    return direction_of(title) != "against" and not _OF_MARKING.search(unaccented(title[:600]))


def may_be_turned(question: str) -> bool:
    """Whether unknown words after "like" or "pick" may turn it round, as in "like to skip"."""
    text = unaccented(question[:600])
    wish = _CLAUSE_END.split(text[found.start() :])[0] if (found := _FOR.search(text)) else ""
    unknown = any(not (TAKING_PART.fullmatch(v) or _FOR.fullmatch(v)) for v in _VERB.findall(wish))
    return (unknown or wish.rstrip().endswith(" from")) and not _ORDERING.search(text)


def is_worst_first(question: str) -> bool:
    """Whether a list was asked for from the least wanted to the most."""
    return bool(_WORST_FIRST.search(unaccented(question[:600])))


def _of_clause(clause: str, of_days: bool) -> Direction | None:
    if _UNDONE.search(clause) or re.search(r"hate to miss|can't (you )?wait", clause):
        return "for"
    if _DENIES.search(clause):
        return "against"
    if _AGAINST[of_days].search(clause):
        return "mixed" if of_days and _EITHER_WAY.search(clause) else "against"
    if of_days and re.search(r"\bfree days|freie tage", clause):
        return "mixed"
    if _LAST.search(clause) and not _BOTH_ENDS.search(re.sub(r"least \w+", "", clause)):
        return "last"
    if _AS_IT_WAS.search(clause) and not _WISHING.search(clause):
        return None
    return "for" if _FOR.search(clause) else None
