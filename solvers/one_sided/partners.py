"""A column in which applicants name those with whom they want to be."""

from collections.abc import Iterator

from solvers.core.survey import Survey
from solvers.core.table import Column
from solvers.core.words import joined
from solvers.one_sided.instance import Pool
from solvers.one_sided.kinds import KINDS
from solvers.rules import Rule, Selection
from solvers.rules.reading import names_in
from solvers.tables.columns import sample
from solvers.tables.corrections import IGNORED
from solvers.tables.headers import closeness
from solvers.tables.names import NameIndex
from solvers.tables.reading import Reading
from solvers.tables.sheet import Sheet

PARTNER = Column(
    "partner",
    synonyms=("with", "together with"),
    question=r"^(?!.*(\bnot\b|n't|\bnever\b|\bavoid\b))"
    r".*\b(partners?|friends?|buddy|team ?mates?|(work|be|placed|paired|together)\b.*\bwith)\b",
)
_IMPORTANCE_IF_NOT_RETURNED = 3
_OWN_TABLE = "applicants"


def claim_partners(reading: Reading) -> None:
    """Under such a header the cells must name applicants, and the lists must lie elsewhere."""
    sheet, places = reading.sheets["applicants"], reading.sheets.get("places")
    titles = sheet.table.header
    found = [index for index in sheet.spare() if closeness(titles[index], PARTNER) is not None]
    others = [i for i in sheet.spare() if i not in found and not sheet.is_bookkeeping(i)]
    if not found or not (sheet.has("preferences") or others):
        return
    people = NameIndex(filter(None, sheet.texts("name")))
    options = NameIndex(filter(None, places.texts("name") if places else ()))
    answers = [
        (name, cell)
        for name, cell in zip(sheet.texts("name"), sheet.texts(found[0]), strict=True)
        if cell
    ]
    if len(set(answers)) > len(dict(answers)) + len(people) / 2:
        return  # One pair a row, where the partner is the option.
    for index in found:
        named = [n for cell in sample(sheet, index) for n in names_in(cell, people.__contains__)]
        if any(name in people and name not in options for name in named):
            sheet.claim(index, PARTNER.name)
            labels = {PARTNER.name: "Whom they want to be with", IGNORED: "Something else"}
            text = f'Who is named under "{titles[index]}"?'
            sheet.ask_meaning([index], text, labels, PARTNER.name, settled=True)


def partner_rules(sheet: Sheet, survey: Survey) -> Iterator[Rule]:
    """A must for two who name each other, and a wish where only one does."""
    people, unknown = NameIndex(survey.applicants), []
    lines: dict[tuple[int, int], int] = {}
    columns = [index for index, meaning in enumerate(sheet.meanings) if meaning == PARTNER.name]
    for index in columns:
        for row, (own, cell) in enumerate(
            zip(sheet.texts("name"), sheet.texts(index), strict=True)
        ):
            for name in names_in(cell, people.__contains__):
                person, other = people.find(own), people.find(name)
                if other is None:
                    unknown.append(f'"{name[:60]}" (row {sheet.table.line(row)})')
                elif person is not None and person != other:
                    lines.setdefault((person, other), sheet.table.line(row))
    if unknown:
        sheet.note(f"Left out the partners who are not applicants: {joined(unknown)}.")
    for (person, other), line in lines.items():
        mutual = (other, person) in lines
        if mutual and other < person:
            continue
        names = people.names[person], people.names[other]
        who = Selection(names, (min(person, other), max(person, other)))
        importance = None if mutual else _IMPORTANCE_IF_NOT_RETURNED
        yield Rule(KINDS["together"], who, importance=importance, table=_OWN_TABLE, row=line)


def bound_by_own_request(pool: Pool) -> set[int]:
    """Those who must stay with a partner because they asked to, and not by the organiser's rule."""
    return {person for rule in pool.musts if rule.table == _OWN_TABLE for person in rule.people}
