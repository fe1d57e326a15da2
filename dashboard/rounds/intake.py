"""Answers become rows of the plan's table of people, so that there is one way in."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import count

from dashboard.plans import Person, Plan, Store
from dashboard.rounds.draft import Draft, Intake, Taken, current_draft
from dashboard.rounds.form import Form, in_words
from dashboard.rounds.people_table import (
    PeopleTable,
    blank_table,
    lists_nothing,
    people_index,
    read_with_roster,
    reading_of,
    rewritten,
    takes_answers,
)
from solvers import InputError
from solvers.api import read
from solvers.catalog import find_problem
from solvers.core import Table
from solvers.tables import IGNORED, Workspace, fold


def ready_for_answers(draft: Draft, form: Form, assume: bool = False) -> Draft:
    """The draft with a table of people that takes answers, and a table of the options.

    Raises InputError if an uploaded table cannot be read, or, unless told to `assume`, while a
    question about it is open: once it is rewritten, a wrong guess could not be corrected.
    """
    workspace = draft.workspace
    if people_table(draft) is not None:
        return draft
    problem = find_problem(workspace.problem)
    if _has_only_options(workspace, form):
        options = replace(workspace.tables[0], role=problem.roles[1].name)
        workspace = replace(workspace, tables=[options])
    reading = reading_of(workspace)
    people = problem.roles[0].name
    if people in reading.sheets and people_index(reading) is None:
        # A sign-up sheet has the people's choices in the table of places.
        own = replace(reading.sheets[people].table, name=people, role=people)
        workspace = replace(workspace, tables=[own, *reading.tables])
        reading = reading_of(workspace)
    tables, index = list(workspace.tables), people_index(reading)
    # The table may be the earlier one still, with its corrections undone.
    is_known = index is not None and tables[index].name == draft.intake.table
    if index is None:
        blank, names = blank_table(problem, form.days), {table.name for table in tables}
        name = next(n for n in (blank.name, *(f"answers {i}" for i in range(99))) if n not in names)
        tables, index = [replace(blank, name=name), *tables], 0
    if form.options and not reading.sheets.keys() & {role.name for role in problem.roles[1:2]}:
        tables += [] if "capacities" in reading.sheets else options_tables(form)
    workspace = replace(workspace, tables=tables)
    if problem.id in ("two-sided", "roommates"):
        # Others may list somebody who has not answered, or whose answer was removed.
        workspace = replace(workspace, settings={**workspace.settings, "unknown": "drop"})
    if form.is_rota and form.per_week and not tables[index].rows:
        workspace = replace(workspace, settings={"days_per": "week", **workspace.settings})
    if not takes_answers(tables[index]):
        reading, dataset = read_with_roster(workspace)
        questions = reading.sheets[people].questions
        if not (assume or all(question.settled for question in questions)):
            raise InputError("Answer the open questions on how your data was read first.")
        workspace = rewritten(workspace, reading, dataset)
    intake = draft.intake if is_known else Intake(tables[index].name)
    return replace(draft, workspace=workspace, intake=intake)


def options_tables(form: Form) -> list[Table]:
    if form.ranks_people:
        return []
    role = find_problem(form.problem).roles[1]
    header = ("room", "seats") if form.is_rota else ("name", "capacity")
    rows = [(option.name, option.capacity) for option in form.options]
    return [replace(Table.of(role.title, header, rows), role=role.name, turned=False)]


def people_table(draft: Draft) -> PeopleTable | None:
    """None until `ready_for_answers` has made it."""
    for table in draft.workspace.tables:
        if table.name == draft.intake.table and takes_answers(table):
            return PeopleTable(table, draft.workspace.problem == "rota")
    return None


def nobody_has_answered(draft: Draft) -> bool:
    """Whether the table of people is at most a roster."""
    table = people_table(draft)
    return table is not None and all(map(table.is_blank, table.names))


def with_names(draft: Draft, roster: Mapping[str, str]) -> Draft:
    """With a blank row for each of these names that has none, and the e-mail addresses given."""
    table = people_table(draft)
    assert table is not None
    for name, address in roster.items():
        table.put(name, {table.address_column: address} if address else {})
    return _with_table(draft, table, draft.intake)


def with_answers(
    draft: Draft, form: Form, people: Sequence[Person], stamp: int, assume: bool = False
) -> Draft:
    """With each answer that is new or changed since, and without those that were removed.

    A row that the organiser has edited stays so until its owner answers again.
    """
    answered = {person.id: person for person in people if person.answer}
    draft = ready_for_answers(draft, form, assume)
    table, taken = people_table(draft), dict(draft.intake.taken)
    assert table is not None
    for id in taken.keys() - answered.keys():
        _withdraw(table, taken.pop(id))
    for id, person in answered.items():
        earlier = taken.get(id)
        if earlier is None or earlier.stamp != person.stamp:
            taken[id] = _take(table, person, earlier)
    return _with_table(draft, table, Intake(draft.intake.table, stamp, taken))


def with_namesakes_merged(draft: Draft, people: Sequence[Person]) -> Draft:
    """These are the people of their name in the upload, and their answers replace those rows."""
    table, taken = people_table(draft), dict(draft.intake.taken)
    assert table is not None
    for person in people:
        _withdraw(table, taken[person.id])
        taken[person.id] = _take(table, replace(person, invited=True), None)
    return _with_table(draft, table, replace(draft.intake, taken=taken))


def exported(store: Store, plan: Plan) -> Workspace:
    """The plan with every answer. If they fit no table, they are in one of their own."""
    draft = current_draft(store, plan)
    if plan.form is None or not plan.stamp:
        return draft.workspace
    people = store.people.of(plan.id)
    try:
        return with_answers(draft, Form.of(plan.form), people, plan.stamp, assume=True).workspace
    except InputError:
        rows = [(each.name, " ".join(in_words(each.answer))) for each in people if each.answer]
        aside = replace(Table.of("answers by link", ("name", "answer"), rows), role=IGNORED)
        return replace(draft.workspace, tables=[*draft.workspace.tables, aside])


def _has_only_options(workspace: Workspace, form: Form) -> bool:
    """The reader takes a lone table for the people, since it cannot do without them."""
    if form.ranks_people or len(workspace.tables) != 1 or workspace.tables[0].role:
        return False
    problem = find_problem(workspace.problem)
    words = set(re.findall(r"[a-z]+", fold(workspace.tables[0].name)))
    of_people, of_options = (
        bool(words & {role.name, *role.synonyms}) for role in problem.roles[:2]
    )
    if of_people or of_options or form.options:
        return of_options and not of_people
    try:
        read(problem, reading_of(workspace))
    except InputError as error:
        return lists_nothing(error)
    return False


def _take(table: PeopleTable, person: Person, earlier: Taken | None) -> Taken:
    assert person.answer is not None
    cells, name = table.cells_for(person.answer), person.name
    if earlier and (earlier.replaced is None and table.row(name) is None):
        table.rename(earlier.row, name)
        earlier = Taken(0, name)
    if earlier and fold(earlier.row) == fold(name):
        table.put(name, table.cells_for(person.answer, earlier.replaced))
        return Taken(person.stamp, name, earlier.replaced)
    if earlier:
        _withdraw(table, earlier)
    row, replaced, namesake = table.row(name), None, False
    if row is not None:
        before = {title: row.get(title, "") for title in cells}
        if person.invited or table.is_blank(name):
            replaced = before
        else:
            name = next(n for i in count(2) if table.row(n := f"{person.name} ({i})") is None)
            namesake = True
    table.put(name, table.cells_for(person.answer, replaced))
    return Taken(person.stamp, name, replaced, namesake)


def _withdraw(table: PeopleTable, taken: Taken) -> None:
    if taken.replaced is None:
        table.remove(taken.row)
    elif table.row(taken.row) is not None:
        table.put(taken.row, taken.replaced)


def _with_table(draft: Draft, table: PeopleTable, intake: Intake) -> Draft:
    new = table.table()
    tables = [new if t.name == new.name and t != new else t for t in draft.workspace.tables]
    return replace(draft, workspace=replace(draft.workspace, tables=tables), intake=intake)
