"""The properties of a random assignment, from their definitions, on a matrix of fractions."""

from dataclasses import replace
from fractions import Fraction
from itertools import permutations

import numpy as np
from hypothesis import strategies as st
from scipy.optimize import linprog

from solvers.core.preferences import Preferences
from tests.one_sided.brute_force import Enumerated, plain

SURVEYS = st.one_of(
    plain(places=4, ties=False, complete=True, capacities=(1,)),
    plain(places=4),
    plain(ties=False),
    plain(complete=True, capacities=(1,)),
)


def matrix_of(survey, chances):
    matrix = np.full((len(survey.applicants), len(survey.places)), Fraction(0))
    matrix[chances.pairs.applicants, chances.pairs.places] = chances.exact
    return matrix


def indicator(survey, matching):
    matrix = np.zeros((len(survey.applicants), len(survey.places)), int)
    for pair in matching:
        matrix[pair] = 1
    return matrix


def surpluses(survey, applicant, row):
    tiers = survey.applicant_lists.tiers(applicant)
    return np.cumsum([sum(row[place] for place in tier) for tier in tiers] or [0])


def _gaps(survey, matrix):
    for a, b in permutations(range(len(matrix)), 2):
        yield surpluses(survey, a, matrix[b]) - surpluses(survey, a, matrix[a])


def envy_free(survey, matrix):
    return all(max(gap) <= 0 for gap in _gaps(survey, matrix))


def weakly_envy_free(survey, matrix):
    return not any(min(gap) >= 0 and max(gap) > 0 for gap in _gaps(survey, matrix))


def equal_treatment(survey, matrix):
    tiers = survey.applicant_lists.tiers
    pairs = permutations(range(len(matrix)), 2)
    return all((matrix[a] == matrix[b]).all() for a, b in pairs if tiers(a) == tiers(b))


def equal_division(survey, matrix):
    seats = [min(int(capacity), len(matrix)) for capacity in survey.capacities]
    even = [Fraction(count, max(len(matrix), sum(seats))) for count in seats]
    return all(min(surpluses(survey, a, row - even)) >= 0 for a, row in enumerate(matrix))


def ordinally_efficient(survey, matrix):
    """No mixture of matchings has every surplus as large, and their sum larger."""

    def stacked(rows):
        return np.concatenate([surpluses(survey, a, row) for a, row in enumerate(rows)]) * 1.0

    columns = np.array([stacked(indicator(survey, m)) for m in Enumerated(survey).matchings]).T
    own = stacked(matrix).astype(float)
    found = linprog(-columns.sum(axis=0), -columns, -own, [np.ones(columns.shape[1])], [1])
    return -found.fun < own.sum() + 1e-6


def ex_post_efficient(survey, matrix):
    truth = Enumerated(survey)
    efficient = [m for m in truth.matchings if truth.pareto_optimal(m)]
    columns = np.array([[*indicator(survey, m).ravel(), 1] for m in efficient]).T
    wanted = np.append(matrix.ravel(), 1).astype(float)
    return linprog(np.zeros(len(efficient)), A_eq=columns, b_eq=wanted).success


def lies(survey, applicant):
    """The survey with each strict list that the applicant could hand in."""
    lists = [survey.applicant_lists.tiers(a) for a in range(len(survey.applicants))]
    for length in range(1, len(survey.places) + 1):
        for lie in permutations(range(len(survey.places)), length):
            lists[applicant] = [[place] for place in lie]
            yield replace(survey, applicant_lists=Preferences.from_tiers(lists))


ORACLES = {
    check.__name__.replace("_", "-"): check
    for check in (
        envy_free,
        weakly_envy_free,
        equal_treatment,
        equal_division,
        ordinally_efficient,
        ex_post_efficient,
    )
}
