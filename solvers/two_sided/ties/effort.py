"""How long each round of a search takes: in steps of work, so that a seed fixes the answer."""

import numpy as np

from solvers.core.arrays import Ints

GROWTH = 3
_FIRST_WORK_A_PAIR = 2_000
_MOST_QUICK_WORK = 10_000_000
_MOST_PAIRS_RANKED_AT_LENGTH = 30_000
_MOST_WORK = 2**60


def work_in_round(pairs: int, round_: int) -> int:
    return min(int(_FIRST_WORK_A_PAIR * pairs * GROWTH**round_), _MOST_WORK)


def work_before_bounding(applicants: int, pairs: int) -> int:
    """Narrowing the cut-offs looks at every pair a few times for each applicant."""
    return 4 * applicants * pairs


def work_for_ranks(pairs: int, rounds: int) -> int:
    """A third of the last round's work, but little after a quick proof or in a huge market."""
    least = min(work_in_round(pairs, 0) // GROWTH, _MOST_QUICK_WORK)
    few = pairs <= _MOST_PAIRS_RANKED_AT_LENGTH
    return max(least, work_in_round(pairs, rounds - 2)) if rounds > 1 and few else least


def work_before_proving(starts: Ints) -> float:
    """Exact search slows down much faster than annealing as the lists grow, so it waits longer."""
    return 40 * float((np.diff(starts) ** 2).sum()) ** 1.5
