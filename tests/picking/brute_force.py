"""Every policy of a class, and what each gives."""

from functools import cache
from itertools import chain, permutations, product

from solvers.core.preferences import Preferences
from solvers.core.survey import Survey
from solvers.one_sided import Pool
from tests.support import dataset_of

CLASSES = ("any", "balanced", "recursively-balanced", "strict-alternation", "balanced-alternation")


@cache
def all_policies(policies, people, items):
    turns = -(-items // people)
    if policies == "any":
        return set(product(range(people), repeat=items))
    if policies == "balanced":
        every = product(range(people), repeat=people * turns)
        return {p for p in every if all(p.count(a) == turns for a in range(people))}
    orders = list(permutations(range(people)))
    if policies == "recursively-balanced":
        return {tuple(chain(*rounds)) for rounds in product(orders, repeat=turns)}
    step = -1 if policies == "balanced-alternation" else 1
    return {tuple(chain(*(order[:: step**r] for r in range(turns)))) for order in orders}


def owners_under(lists, policy):
    owners = [None] * len(lists[0])
    for person in policy:
        for item in lists[person]:
            if owners[item] is None:
                owners[item] = person
                break
    return tuple(owners)


def dataset_from(lists):
    people, items = [f"a{i}" for i in range(len(lists))], [f"p{i}" for i in range(len(lists[0]))]
    tiers = Preferences.from_tiers([[[item] for item in own] for own in lists])
    return dataset_of("picking", Pool(Survey.of(people, items, tiers)))
