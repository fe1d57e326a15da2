"""Features of the data that do not go together. Each is refused, or said to be unused."""

from solvers.core.algorithm import Requirement
from solvers.core.words import joined
from solvers.tables.headers import closeness
from solvers.tables.reading import Reading
from solvers.two_sided.columns import NEIGHBOUR, TERMS
from solvers.two_sided.instance import (
    CLASSIC,
    NO_SUPERVISORS,
    ONE_PLACE_EACH,
    ONLY_PLACES_RANKED,
    PLAIN,
    STRICT,
    Market,
)

_PAIRS = Requirement('a table "pairs"', lambda market: bool(market.policy.pairs))
FOR_PAIRS = (_PAIRS, STRICT, NO_SUPERVISORS, *CLASSIC)
_STICKINESS = Requirement('a column "stickiness"', lambda market: bool(market.policy.stickiness))
FOR_STICKINESS = (_STICKINESS, *PLAIN, ONE_PLACE_EACH)
_SYSTEMS = Requirement(
    'a column "system" that puts each place in one of two or more systems',
    lambda market: all(market.policy.systems) and len(set(market.policy.systems)) > 1,
)
FOR_SYSTEMS = (_SYSTEMS, *PLAIN, ONE_PLACE_EACH)


def refuse_mixes(reading: Reading, market: Market) -> None:
    """Contracts and neighbours change what stability means, and no goal takes them with these."""
    survey, policy = market.survey, market.policy
    if not policy.has_own_choices:
        return
    present = {
        "neighbours": policy.blocks and policy.neighbours,
        "applicants who do not take exactly one place": (survey.applicant_capacities != 1).any(),
        "supervisors": survey.supervisors,
        "minimums": survey.minimums.any(),
        "reserves or ceilings": policy.has_quotas,
        "couples": policy.couples,
        "rules": policy.rules,
        "a previous matching": policy.previous is not None,
        "a table of pairs": policy.pairs,
    }
    table, kind = ("blocks", "Contracts") if policy.blocks else ("neighbours", "Neighbours")
    if others := [name for name, there in present.items() if there]:
        reading.sheets[table].fault(f"{kind} cannot be combined with {joined(others, 9, 'or')}.")


def warn_of_unused(reading: Reading, market: Market) -> None:
    policy, sheet = market.policy, reading.sheets["applicants"]
    for what, given, needs in (
        ("the table of pairs", policy.pairs, FOR_PAIRS),
        ('the column "stickiness"', policy.stickiness, FOR_STICKINESS),
        ('the column "system"', policy.systems, FOR_SYSTEMS),
    ):
        if given and (
            unmet := [n.wording for n in (*needs, ONLY_PLACES_RANKED) if not n.met(market)]
        ):
            reading.warn(f"No goal can choose by {what} here. That needs {' and '.join(unmet)}.")
    unread = [sheet.table.header[index] for index in sheet.spare()[:60]]
    for column, table, used in (
        (TERMS, "blocks", policy.blocks),
        (NEIGHBOUR, "neighbours", policy.neighbours),
    ):
        headed = any(closeness(title, column) == 0 for title in unread)
        if not used and (headed or sheet.has(column.name)):
            sheet.note(
                f'The column "{column.name}" counts only beside a table "{table}" with rows.'
            )
