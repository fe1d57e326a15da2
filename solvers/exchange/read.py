"""Tables to a pool and back, and rows to a plan."""

import re
from typing import Annotated, Any

import numpy as np

from solvers.core.arrays import Floats, Ints, ints
from solvers.core.errors import InputError
from solvers.core.parameters import Option
from solvers.core.table import Column, Role, Table
from solvers.core.words import counted, joined
from solvers.exchange.instance import ALTRUIST, Plan, Pool, Repair
from solvers.tables.cells import BLANKS
from solvers.tables.names import NameIndex, fold, look_alikes
from solvers.tables.reading import Reading
from solvers.tables.roles import is_named
from solvers.tables.sheet import Sheet

_DONOR = ("donor id", "donor name", "giver", "from", "source")
_PATIENT = ("patient id", "patient name", "recipient", "recipient id", "receiver", "to", "target")
_NO_PATIENT = {*BLANKS, "none", "n/a", "na", "null", "nan", "altruist", "altruistic"}
_SLIPS_NAMED, _MOST_VERDICTS = 3, 3
_A_TEST = re.compile(r"cross.?match|\bxm\b|compatib")


def _repeats_donors(table: Table) -> bool:
    """Both tables have a donor and a patient, but only one has a single row for each donor."""
    if is_named(DONORS, table) or not table.rows:
        return False
    return all(len(set(column)) < len(column) for column in zip(*table.rows, strict=True)) and all(
        row[0] and row[-1] for row in table.rows
    )


COMPATIBILITY = Role(
    "compatibility",
    "A row for each donor and each patient to whom they could give.",
    (
        Column("donor", "Who could give.", _DONOR, required=True),
        Column("patient", "Who could receive.", _PATIENT, required=True),
        Column(
            "weight", "What the transplant counts for; 1 if blank.", ("score", "value", "points")
        ),
        Column(
            "failure_chance",
            "The chance that it falls through, as 0.2 or 20%; 0 if blank.",
            ("failure", "failure probability", "failure rate", "chance of failure", "risk"),
        ),
        Column("compatible", "Yes or no, in a table that also lists those who are not."),
    ),
    synonyms=("compatibilities", "compatible", "arcs", "edges", "matches"),
)
DONORS: Role = Role(
    "donors",
    "A row for each donor, with the patient for whom they give. An altruist has no patient.",
    (
        Column("donor", "The donor.", (*_DONOR, "name"), required=True),
        Column(
            "patient",
            "Their own patient; blank for an altruist.",
            (*_PATIENT, "paired patient", "paired with", "partner", "for"),
            required=True,
        ),
    ),
    required=False,
    synonyms=("pairs", "pool"),
    rules_out=_repeats_donors,
)
PLAN = Role(
    "assignment",
    "A row for each transplant, with its donor and its patient.",
    (
        Column("donor", synonyms=_DONOR, required=True),
        Column("patient", synonyms=_PATIENT, required=True),
        *(
            Column(name, "Worked out again from the rows.")
            for name in ("exchange", "weight", "chance_of_going_ahead")
        ),
    ),
)

_MAX_CYCLE = Option("Longest cycle", "In people who receive. 0 or 1 allows no cycles.", 0, 10**9)
_MAX_CHAIN = Option(
    "Longest chain", "In people of this pool who receive. 0 allows no chains.", 0, 10**9
)
_FAILURES = Option(
    "Failures in the worst case",
    "So many pairs, altruists or planned gifts drop out.",
    0,
    100,
    only_for=("robust",),
)
_REPAIR = Option(
    "Repair after a failure",
    "Without repair, a cycle is lost and a chain is cut.",
    labels={"none": "None", "within": "Within each exchange", "full": "A full re-match"},
    only_for=("robust",),
)


def read_pool(
    reading: Reading,
    *,
    max_cycle: Annotated[int, _MAX_CYCLE] = 3,
    max_chain: Annotated[int, _MAX_CHAIN] = 3,
    failures: Annotated[int, _FAILURES] = 1,
    repair: Annotated[Repair, _REPAIR] = "none",
) -> Pool:
    sheet, roster = reading.sheets["compatibility"], reading.sheets.get("donors")
    if sheet.has("compatible"):
        sheet.drop_rows(set(np.flatnonzero(~sheet.flags("compatible")).tolist()))
    donors, patients, partners = _own_pairs(sheet) if roster is None else _roster(roster)
    reading.raise_faults()
    givers, takers = (
        sheet.lookup("donor", donors, "donor"),
        sheet.lookup("patient", patients, "patient"),
    )
    for column in ("donor", "patient"):
        for row in (row for row, text in enumerate(sheet.texts(column)) if not text):
            sheet.fault(f"The {column} is missing.", row, column)
    named = (givers >= 0) & (takers >= 0)
    for row in np.flatnonzero(named & (np.append(partners, ALTRUIST)[givers] == takers)).tolist():
        donor, patient = donors.names[givers[row]], patients.names[takers[row]]
        whom = "themself" if donor == patient else f"their own patient, {patient}"
        sheet.fault(f"{donor} gives to {whom}. Such a pair needs no exchange.", row, "patient")
    weights, chances = sheet.numbers("weight", 1, minimum=0), _chances(sheet)
    reading.raise_faults()
    rows = _each_arc_once(sheet, givers * len(patients) + takers, np.stack([weights, chances]))
    _note_defaults(sheet, weights)
    _note_unread_tests(sheet)
    for one, other in look_alikes(patients.names)[:_SLIPS_NAMED]:
        reading.warn(f'"{one}" and "{other}" were taken for two patients. Is one of them a slip?')
    names = tuple(patients.names), tuple(donors.names)
    ends, figures = (givers[rows], takers[rows]), (weights[rows], chances[rows])
    return Pool(*names, partners, *ends, *figures, max_cycle, max_chain, failures, repair)


def write_pool(pool: Pool) -> list[Table]:
    columns: dict[str, list[Any]] = {
        "donor": [pool.donors[donor] for donor in pool.givers.tolist()],
        "patient": [pool.patients[patient] for patient in pool.takers.tolist()],
    }
    if pool.has_weights:
        columns["weight"] = pool.weights.tolist()
    if pool.has_failure_chances:
        columns["failure_chance"] = pool.failure_chances.tolist()
    own = [None if patient == ALTRUIST else pool.patients[patient] for patient in pool.partners]
    return [
        Table.of("compatibility", columns, zip(*columns.values(), strict=True)),
        Table.of("donors", ("donor", "patient"), zip(pool.donors, own, strict=True)),
    ]


def read_plan(pool: Pool, sheet: Sheet) -> Plan:
    """A row with only a patient or only a donor is no transplant in the pool."""
    donors = sheet.lookup("donor", NameIndex(pool.donors), "donor")
    patients = sheet.lookup("patient", NameIndex(pool.patients), "patient")
    rows = np.lexsort((patients, donors))
    rows = rows[(donors[rows] >= 0) & (patients[rows] >= 0)]
    return Plan(donors[rows], patients[rows])


def pool_sentences(pool: Pool) -> list[str]:
    """The first donor of a pair, and the first altruist."""
    sentences = []
    for donor in (*np.flatnonzero(pool.partners != ALTRUIST)[:2], *pool.altruists[:1]):
        own, suited = pool.partners[donor], pool.takers[pool.givers == donor]
        who = "is an altruist" if own == ALTRUIST else f"gives for {pool.patients[own]}"
        whom = joined([pool.patients[patient] for patient in suited], word="or") or "nobody"
        role = "" if pool.is_swap else f" {who}, and"
        sentences.append(f"{pool.giver(donor)}{role} could give to {whom}.")
    return sentences


def _roster(sheet: Sheet) -> tuple[NameIndex, NameIndex, Ints]:
    patients, texts = NameIndex(), sheet.texts("patient")
    if words := sorted({text for text in texts if text and fold(text) in _NO_PATIENT}):
        quoted = joined([f'"{word}"' for word in words], word="or")
        sheet.note(f"A donor whose patient is {quoted} was taken for an altruist.")
    partners = [ALTRUIST if fold(text) in _NO_PATIENT else patients.add(text) for text in texts]
    return sheet.names("donor"), patients, ints(partners)


def _own_pairs(sheet: Sheet) -> tuple[NameIndex, NameIndex, Ints]:
    """Without a table of donors, each name both gives and receives, as in a swap of homes."""
    givers, takers = (list(filter(None, sheet.texts(column))) for column in ("donor", "patient"))
    if givers and takers and not {*map(fold, set(givers))} & {*map(fold, set(takers))}:
        raise InputError(f"The table of donors is missing. {DONORS.help}")
    names = NameIndex([*givers, *takers])
    sheet.note(
        "There is no table of donors, so this is read as a swap: each gives only if they receive."
    )
    return names, names, np.arange(len(names))


def _chances(sheet: Sheet) -> Floats:
    chances, texts = sheet.numbers("failure_chance", 0), sheet.texts("failure_chance")
    for row in np.flatnonzero((chances < 0) | (chances > 1)).tolist():
        message = f'A chance is from 0 to 1, as in 0.2 or 20%, and "{texts[row]}" is not.'
        sheet.fault(message, row, "failure_chance")
    return chances


def _each_arc_once(sheet: Sheet, keys: Ints, figures: Floats) -> Ints:
    """The first row of each arc, in the order of the keys. A repeat must agree with it."""
    _, rows, arcs = np.unique(keys, return_index=True, return_inverse=True)
    for row in np.flatnonzero((figures != figures[:, rows[arcs]]).any(axis=0)).tolist():
        earlier = sheet.table.line(int(rows[arcs[row]]))
        sheet.fault(f"This donor and patient are in row {earlier} too, with other figures.", row)
    if repeats := len(keys) - len(rows):
        sheet.note(f"Skipped {counted(repeats, 'repeated row')}.")
    return rows


def _note_unread_tests(sheet: Sheet) -> None:
    """A column such as a crossmatch judges each pair, and only the user knows which way."""
    for index in sheet.spare():
        title, cells = sheet.table.header[index], set(sheet.texts(index))
        verdicts = 1 < len(cells) <= _MOST_VERDICTS < len(sheet) and not sheet.is_bookkeeping(index)
        if verdicts or _A_TEST.search(fold(title)):
            sheet.note(
                f'"{title}" is not read, so every row counts as compatible. If it rules pairs '
                'out, delete their rows, or give them a "no" in a column "compatible".'
            )


def _note_defaults(sheet: Sheet, weights: Floats) -> None:
    for column, default in (("weight", 1), ("failure_chance", 0)):
        if any(texts := sheet.texts(column)) and not all(texts):
            sheet.note(f"A blank {column.replace('_', ' ')} was taken as {default}.")
    if worthless := int((weights == 0).sum()):
        rows = counted(worthless, "row has", "rows have")
        sheet.note(
            f"{rows} weight 0, which still allows the transplant. Delete a row to forbid it."
        )
