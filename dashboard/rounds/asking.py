"""Opening a round: the form follows the plan's tables."""

from dataclasses import replace

from dashboard.plans import KeyKind, Store
from dashboard.rounds.draft import Draft
from dashboard.rounds.form import Form, Option
from dashboard.rounds.intake import people_table
from dashboard.rounds.people_table import as_written, one_week_of
from solvers import Dataset, InputError
from solvers.rota import handouts
from solvers.tables import Reading, fold

WORKING_DAYS = ("Mon", "Tue", "Wed", "Thu", "Fri")
MOST_OPTIONS = 1000
_DESCRIPTIONS = ("description", "about", "details", "summary", "abstract")


def following(form: Form, reading: Reading, dataset: Dataset) -> Form:
    """The form with the options, days and groups that the tables have now."""
    survey = as_written(dataset).survey
    described = _descriptions(reading) | {
        fold(option.name): option.description for option in form.options if option.description
    }
    names, capacities = (
        (survey.rooms, survey.seats) if form.is_rota else (survey.places, survey.capacities)
    )
    options = [
        Option(name, capacity, described.get(fold(name), ""))
        for name, capacity in zip(names, capacities.tolist(), strict=True)
    ]
    if len(options) > MOST_OPTIONS:
        raise InputError(f"A form lists up to {MOST_OPTIONS:,} places, not {len(options):,}.")
    people, groups = (
        (survey.people, survey.teams) if form.is_rota else (survey.applicants, survey.groups)
    )
    reserved = {fold(group.name) for group in groups} - set(map(fold, people))
    form = replace(form, groups=sorted(reserved))
    if not form.is_rota:
        return replace(form, options=options)
    dates = [str(day.date) for day in survey.days if day.date]
    week = one_week_of(reading)
    # Rooms are ranked only if that cannot disturb what the tables say about them already.
    said = any(feature.name == "room" for feature in survey.features)
    own = not said or "room importance" in reading.sheets["people"].table.header
    ranked = own and len(names) > 1 and not set("".join(names)) & set(">=")
    return replace(
        form,
        options=options if "desks" not in dataset.settings or len(names) > 1 else [],
        days=[day.name for day in week.survey.days],
        dates=[min(dates), max(dates)] if dates else [],
        per_week=week.term.per_week or handouts.is_weekly(week.survey.days),
        most=3 if ranked else 0,
    )


def open_round(store: Store, plan: str, form: Form, draft: Draft) -> None:
    """Take answers to this form, by a shared link or by one for each name in the draft."""
    table = people_table(draft)
    with store.database.writing():
        store.plans.set_form(plan, form.stored())
        store.plans.set_collecting(plan, True)
        if not form.personal:
            store.keys.issue(plan, KeyKind.ANSWER)
        for name in table.names if table and form.personal else ():
            store.people.invite(plan, name)


def _descriptions(reading: Reading) -> dict[str, str]:
    found: dict[str, str] = {}
    for sheet in reading.sheets.values():
        for index, title in enumerate(sheet.table.header):
            if fold(title) in _DESCRIPTIONS:
                names = map(fold, sheet.texts(sheet.role.columns[0].name))
                found.update(zip(names, sheet.texts(index), strict=True))
    return found
