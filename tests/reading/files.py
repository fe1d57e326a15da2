"""Reading files that a test writes inline, through the whole of a problem's reader."""

import csv
import io
import json
from dataclasses import dataclass

from solvers import Dataset, InputError
from solvers.api import begin_reading, read
from solvers.catalog import find_problem
from solvers.tables import Reading, open_reading, reading_bytes, reading_content
from tests.tables.helpers import answered, asked, tables_in


@dataclass
class Outcome:
    reading: Reading
    dataset: Dataset | None
    faults: tuple = ()

    @property
    def open_questions(self):
        asked = [question.text for question in self.reading.questions if not question.settled]
        return asked + [f.message for f in self.faults if f.choices and f.message not in asked]

    @property
    def survey(self):
        assert self.dataset, "\n".join(map(str, self.faults))
        return self.dataset.instance.survey

    @property
    def warnings(self):
        return "\n".join(self.dataset.warnings)

    def lists(self, of_places=False):
        """Each list as `A > B = C`, with the names of a tie in alphabetical order."""
        ranks = (answered if of_places else asked)(self.survey)
        return {
            owner: " > ".join(
                " = ".join(sorted(name for name in own if own[name] == rank))
                for rank in sorted(set(own.values()))
            )
            for owner, own in ranks.items()
        }

    def capacities(self):
        return dict(zip(self.survey.places, self.survey.capacities.tolist(), strict=True))

    def days(self):
        """For each person, the days wanted and the weekdays that will do, as in `2: Mo Tu`."""
        survey, free = self.survey, self.dataset.instance.available
        names = [("Mo", "Tu", "We", "Th", "Fr", "Sa", "Su")[day.weekday] for day in survey.days]
        return {
            person: f"{wanted}: " + " ".join(n for n, can in zip(names, row, strict=True) if can)
            for person, wanted, row in zip(survey.people, survey.wanted, free, strict=True)
        }


def outcome_of(problem, tables, settings):
    reading = begin_reading(problem, tables, settings)
    try:
        return Outcome(reading, read(problem, reading))
    except InputError as error:
        return Outcome(reading, None, error.faults)


def read_files(problem, files, **settings):
    """Every reading that is tested is also saved, and must give the same when it is used again."""
    problem, tables = find_problem(problem), tables_in(files, **settings)
    outcome = outcome_of(problem, tables, settings)
    if outcome.dataset:
        data = reading_bytes(reading_content(problem.id, outcome.reading, settings))
        saved = open_reading("saved", data, problem.id, problem.roles)
        again = outcome_of(problem, saved.applied(problem.roles, tables, False), saved.settings)
        assert again.dataset, (again.faults, json.loads(data)["tables"])
        assert again.survey == outcome.survey, json.loads(data)["tables"]
    return outcome


def one_sided(applicants, places=None, **settings):
    files = {"applicants.csv": applicants} | ({"places.csv": places} if places else {})
    return read_files("one-sided", files, **settings)


def rota(people, rooms="room,seats\nD1,1", **settings):
    files = {"people.csv": people} | ({"rooms.csv": rooms} if rooms else {})
    return read_files("rota", files, **settings)


def text_of(rows, mark=","):
    text = io.StringIO()
    csv.writer(text, delimiter=mark).writerows(rows)
    return text.getvalue()
