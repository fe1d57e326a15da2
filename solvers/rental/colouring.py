"""Spreading pairs over periods: König's edge colouring of a bipartite graph."""

from collections import defaultdict
from itertools import count

import numpy as np

from solvers.core.arrays import Ints
from solvers.core.run import Run
from solvers.rental.instance import Rental


def spread(rental: Rental, run: Run, pairs: Ints) -> Ints:
    """A period for each pair, or 0 for those not reached when the run stopped.

    Each title deals its pairs round its copies, and no more periods are used than the busiest
    customer or copy has pairs. Better ranks are placed first, and so tend to come earlier.
    """
    lists, survey = rental.lists, rental.survey
    owners, titles = lists.owners[pairs], lists.options[pairs]
    tickets = run.lottery(survey.applicants)[owners], run.lottery(survey.places)[titles]
    periods = [0] * len(pairs)
    ends: dict[int, tuple[int, int]] = {}
    used: defaultdict[int, dict[int, int]] = defaultdict(dict)
    dealt, copies = [0] * len(survey.places), rental.copies.tolist()
    for done, edge in enumerate(np.lexsort((*tickets, lists.ranks[pairs])).tolist()):
        if done % 1024 == 1023 and run.should_stop():
            break
        title = int(titles[edge])
        # Customers are the nodes from 0 up, and copies those from -1 down.
        customer, copy = (
            int(owners[edge]),
            -1 - title - len(copies) * (dealt[title] % copies[title]),
        )
        dealt[title] += 1
        mine, its = (next(p for p in count(1) if p not in used[n]) for n in (customer, copy))
        path, node, period = [], copy, mine
        while period in used[node]:
            path.append(used[node][period])
            node, period = sum(ends[path[-1]]) - node, mine + its - period
        for step in path:
            for end in ends[step]:
                del used[end][periods[step]]
            periods[step] = mine + its - periods[step]
        periods[edge], ends[edge] = mine, (customer, copy)
        for step in (*path, edge):
            for end in ends[step]:
                used[end][periods[step]] = step
    return np.array(periods, np.int64)
