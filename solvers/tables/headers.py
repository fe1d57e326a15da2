"""What a header says, whatever its case, spacing and punctuation."""

import re
from functools import lru_cache

from solvers.core.table import Column
from solvers.tables.names import fold

_NAME_WORDS = (
    *("full name", "your name", "nom", "nombre", "naam", "nome", "namn", "navn"),
    *("vor- und nachname", "nom et prénom", "prénom et nom", "nom complet", "nombre y apellidos"),
    *("nombre completo", "nome e cognome", "cognome e nome", "nome completo", "volledige naam"),
    *("who are you", "wer bist du", "qui êtes vous", "quién eres", "wie ben je"),
    *("name1", "name2"),  # Microsoft Forms numbers a question that is worded like its own column.
)
BY_QUESTION = 1000
"""The closeness of a header that only asks about a column."""

FROM, UP_TO = "from|von|ab|de|desde|da|van|vanaf", "to|up to|bis|à|hasta|até|tot"
_HEADS = (
    r"places|positions|students|people|persons|participants|pupils|members|interns|residents"
    r"|mentees|children|trainees|reviews|reviewers|étudiants|personen|studenten|alumnos|studenti"
    r"|alunos|élèves|schüler|teilnehmer|teilnehmende|tn|estudiantes|participantes|alunni"
    r"|partecipanti|leerlingen|deelnemers|estudantes|kids|kinder|enfants|niños"
)
AT_LEAST = (
    r"^(?!.*\b(age|years?|grade|duration|length|time|alter|âge|edad|età|idade|leeftijd|gpa)\b)"
    r"(?!.*\b(durée|dauer|duración|durata|duur|duração|min ?[-/] ?max)\b)"
    r"[^\[]*(\b(min|mini|minimum|lower (limit|bound)|minimal\w*|m[ií]nim[oa]|at least|no (fewer"
    r"|less) than|fewest"
    r"|au moins|al menos|almeno"
    r"|minstens|pelo menos)\b|mindest|\bmind\."
    rf"|(\bsize|grösse|plätze|\b(?!.* from$)({_HEADS})) ({FROM})$)|\[min\w*\W*$"
)
HOW_MANY_FIT = (
    rf"^(?!{AT_LEAST})"
    r"(?!.*\b(current\w*|already|enrolled|registered|applied|applica(nts|tions)|last|previous"
    r"|taken|filled|used|age|years?|credits|hours|weeks|days|price|cost|fee|grade|points)\b)"
    r"([^\[]*(capac|kapazit|capien|\b(seats|desks|(desk|seat) count|spots|slots|spaces|openings"
    r"|vacancies"
    r"|cap|upper bound|posts|open (roles|positions)|can (take|host|hold|seat|accommodate)"
    r"|at most|höchstens|hoogstens"
    r"|workstations|headcount|occupancy|intake|limit|max\w*|m[aá]x\w+|massimo|plazas|posti|vagas"
    r"|plaatsen|cupo|puestos|postes|l[ií]mite|limiet|effectif|aforo)\b|plätze"
    r"|(gruppen|kurs)grösse|groepsgrootte|(taille|tamaño|tamanho) d(u"
    r"|el|o) gr|teilnehmer(an)?zahl|how many"
    r"|\b(group|team|class) ?size"
    r"|(\b(number|num|no|nr|nb|n|nombre|anzahl|aantal|n[uú]mero)\b"
    rf"|#)\W*(of |de |der |di |d')?({_HEADS})|\b(size|{_HEADS}) ({UP_TO})$"
    rf"|^({_HEADS}) (per|pro|je|par|por) (session|group|class|club|course|kurs"
    r"|gruppe|groupe|grupo)$"
    r"|(places|positions|students"
    r"|reviews|reviewers|people|student|volunteers|helpers|stewards|staff)"
    r" (available|needed|wanted|required|accepted|offered|count))|.*\[max\w*\W*$)"
)
"""Headers that ask how many a place holds, and not how many it needs or has already."""

_OF_A_PLAIN_FILE = re.compile(r"name|preferences|capacity|choice \d+")
_CAMEL_HUMP = re.compile(r"(?<=[a-z])(?=[A-Z])")
_WORD = re.compile(r"[^\W\d_]+|\d+")
_REMARK = re.compile(r"\s*\([^()]*\)\W*$")
_UNNAMED = re.compile(r"column \d+")
_TIMESTAMP = re.compile(
    r"time ?stamp|(completion|submission|last modified) time|submitted( at| on)?|date submitted"
    r"|(recorded|end|submission) date|zeitstempel|horodat(eur|age)|marca temporal|tijdstempel"
    r"|carimbo de data hora|fertigstellungszeit|heure de fin|informazioni cronologiche"
    r"|hora de (finalización|conclusão)|ora di completamento|tijd van voltooien"
)
_START = re.compile(
    r"start (time|date)|startzeit|heure de début|hora de in[ií]cio|ora di inizio|begintijd"
    r"|date|time"
)
_EMAIL = re.compile(
    r"(your |work |student |recipient |reviewer )?e ?mail(s| address| adresse|adres)?( \d)?"
    r"|user ?name"
    r"|(adresse|indirizzo|endereço de) e ?mail|adresse de (messagerie|courriel)|courriel"
    r"|(dirección de )?correo( electrónico)?|posta elettronica|nutzername|anmeldename"
)
_ID = re.compile(r"(\w+ )?id( number)?|(student|matriculation) (number|no)|matrikelnummer")
_PERSONAL = re.compile(
    r"((your|current|school|academic|birth|study) )?(year|yr|age|gpa|cgpa|grade|marks?|average"
    r"|tutorial|tutor group"
    r"|semest(er|re)|term|class|form|groups?|cohort|section|level|gender|sex|credits|ects|major"
    r"|department|dept|institution|degree|zip|postcode|jahr|jahrgang"
    r"|(jahrgangs|klassen)stufe|alter|klasse|gruppe|fachsemester|année|âge"
    r"|classe|año|edad|curso|anno|età|jaar|leeftijd|klas|ano|idade|turma)( (of study|group|level))?"
    r"|(what|which) (is your )?(year|grade|class|age|gpa|semester)\b.*|how old .*"
)
_OF_SOMEBODY = re.compile(
    r"floor|storey|building|block|wing|house|dorm|team|table|bus|zone|set|stream|size"
    r"|experience|seniority|siblings|children|guests|attempts?|stock(werk)?|etage|gebäude|erfahrung"
    r"|étage|bâtiment|niveau|expérience|planta|piso|edificio|nivel|experiencia|piano|livello"
    r"|esperienza|verdieping|gebouw|ervaring|andar|prédio|nível|experiência"
)
_COUNTED = re.compile(
    rf"({_OF_SOMEBODY.pattern}|years?|months?|terms?|jahre|années|años|anni)"
    r" (number|no|nr|(in|at|of|since|with|im|en|de|di) .+)|(number of|no of|how many|anzahl) .+"
)
_REMARKS = re.compile(
    r"(comment(aire|ario)?|note|nota|remark|remarque)s?|(bemerkung"
    r"|notiz|opmerking)(en)?|kommentare?"
)
_RECORD = re.compile(
    r"((response|respondent|collector|student) )?id|phone( number| no)?"
    r"|response type|ip address|progress|duration in seconds|finished|user language"
    r"|location (lat|long)itude|distribution channel|external (data )?reference"
    r"|recipient (first|last) name|(.+ )?display order"
)
_BOOKKEEPING = re.compile(
    rf"{_RECORD.pattern}|(any |other )*(comment|note|remark)s?|description|status"
    r"|total( points| score)?|sum|quiz feedback|unnamed \d+|index|row"
)
_HEADINGS = re.compile(
    r"\b(names?|id|code|applicants?|students?|residents?|persons?|people|places?|projects?"
    r"|hospitals?|schools?|supervisors?|rooms?|offices?|options?|agents?|customers?|suppliers?"
    r"|resources?|reviewers?|workers?|jobs?|who|choices?|preferences?|rank|ranking|score|priority"
    r"|capacity|seats|desks|quota|days|time|timestamp|period|plan|sites?"
    r"|papers?|e ?mail|bids?|bidder|submission"
    r"|courses?|topics?|items?|teams?|participants?|members?|staff"
    r"|employees?|wahl|nom|nombre|naam|nome"
    r"|teilnehmer|mitarbeiter|projekt|raum|erstwunsch|erstwahl|étudiant|projet|alumno)\b"
)
_BARE_HEADINGS = re.compile(
    r"compan(y|ies)|(firm|host|lab|workshop|mentor|mentee|program(me)?|intern|pupil|session)s?"
    r"|(donor|patient|recipient|buyer|seller|player|opponent)s?"
    r"|child(ren)?|(camper|trainee|volunteer|attendee|colleague|candidate|learner|delegate)s?"
)
_SIZE = re.compile(
    r"((max|maximum|total|free|available|number of|no of) )*"
    r"(capacit(y|ies)|seats|desks|quota|spots|spaces|places|slots|openings|vacancies|limit|maximum"
    r"|posts"
    r"|(group|team|class) size|plätze|kapazität|capacité|plazas|posti|plaatsen|vagas)"
    r"( (available|left|free|offered|per \w+))?|max (size|students|people|participants)"
)
_PLAINEST_HEADINGS = re.compile(
    r"(your |full )?name|time ?stamp|preferences|capacity|seats|desks|(choice|wahl) 1"
    r"|applicant|person|room|student"
)


@lru_cache(maxsize=4096)
def words(header: str) -> str:
    """A header in lower-case words: `ProjectID` and `project_id:` are both `project id`."""
    return " ".join(_WORD.findall(fold(_CAMEL_HUMP.sub(" ", header[:300]))))


def closeness(header: str, column: Column) -> int | None:
    """0 if the header is the column's name, more for a synonym or a question, else None."""
    spellings = _spellings(column)
    for text in (header, _REMARK.sub("", header[:300])) if ")" in header else (header,):
        if (position := spellings.get(words(text).replace(" ", ""))) is not None:
            return position
    return BY_QUESTION if column.question and asks(header, column.question) else None


def asks(header: str, question: str) -> bool:
    """A plain file's headers ask nothing, which spares it the compiling of the long patterns."""
    return not _OF_A_PLAIN_FILE.fullmatch(header) and bool(re.search(question, _as_asked(header)))


@lru_cache(maxsize=4096)
def _as_asked(header: str) -> str:
    return fold(_CAMEL_HUMP.sub(" ", header[:300]).replace("_", " "))


@lru_cache(maxsize=256)
def _spellings(column: Column) -> dict[str, int]:
    names = (column.name, *column.synonyms, *(_NAME_WORDS if column.name == "name" else ()))
    return {words(name).replace(" ", ""): n for n, name in reversed(list(enumerate(names)))}


def unnamed(position: int) -> str:
    """The header given to a column that has none."""
    return f"column {position + 1}"


def is_unnamed(header: str) -> bool:
    return bool(_UNNAMED.fullmatch(header))


def is_timestamp(header: str) -> bool:
    """Whether the column says when a form was sent."""
    return bool(_TIMESTAMP.fullmatch(words(header)))


def is_time(header: str) -> bool:
    return is_timestamp(header) or bool(_START.fullmatch(words(header)))


def is_email(header: str) -> bool:
    return bool(_EMAIL.fullmatch(words(header)))


def is_id(header: str) -> bool:
    return header == "#" or bool(_ID.fullmatch(words(header)))


def is_personal(header: str) -> bool:
    """Whether the column describes a person, as `Year` and `GPA` do, and so names no option."""
    return bool(_PERSONAL.fullmatch(words(header)))


def names_a_trait(header: str) -> bool:
    """Whether the header is one word such as `Floor` or `Team`."""
    return bool(_OF_SOMEBODY.fullmatch(words(header)))


def may_be_personal(header: str) -> bool:
    """Whether the column could describe a person, as `Floor` could, or else name an option."""
    return names_a_trait(header) or bool(_COUNTED.fullmatch(words(header)))


def is_bookkeeping(header: str) -> bool:
    """Whether forms and spreadsheets have such a column for their own purposes."""
    own = _BOOKKEEPING.fullmatch(words(header)) and words(header)
    picked = " - Groups - " in header  # Qualtrics lists what was picked, and has its ranks apart.
    return is_time(header) or is_email(header) or is_id(header) or bool(own) or picked


def is_record(header: str) -> bool:
    """Whether the column is bookkeeping that cannot bear on a result, as a comment could."""
    return is_timestamp(header) or is_email(header) or bool(_RECORD.fullmatch(words(header)))


def is_for_remarks(header: str) -> bool:
    return bool(_REMARKS.fullmatch(words(header)))


def is_size(label: str) -> bool:
    """Whether a row's label is like `Spots available`, and so is nobody's name."""
    return bool(_SIZE.fullmatch(words(label)))


def is_heading(cell: str) -> bool:
    """Whether a cell is a word that headers use and that data hardly ever is."""
    return bool(_PLAINEST_HEADINGS.fullmatch(words(cell)))


def may_be_heading(cell: str) -> bool:
    """Whether a cell reads like a header. `Student ID` does, and `Student 7` does not."""
    said = words(cell)
    if "\\" in cell or _BARE_HEADINGS.fullmatch(said):
        return True
    return bool(_HEADINGS.search(said) and not re.search(r"\d|\b\w$", said))
