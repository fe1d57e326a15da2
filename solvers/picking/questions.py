"""Is an outcome possible, or necessary, when only the class of the policy is known?"""

from dataclasses import replace
from typing import Annotated

from solvers.core.algorithm import Outcome, Status, algorithm
from solvers.core.parameters import Option
from solvers.core.run import Run
from solvers.core.words import joined
from solvers.one_sided import Pool
from solvers.picking.assignments import policy_giving, policy_missing
from solvers.picking.bundles import policy_granting, policy_refusing
from solvers.picking.draft import CLASSICAL, POLICY_TITLES, Claim, Draft, Kind, Policies, Question
from solvers.picking.policies import SOURCE, outcome_of
from solvers.picking.profile import Finding, Profile, Stopped
from solvers.picking.typed import read_names, read_one, read_owners

KIND_TITLES: dict[str, str] = {
    "item": "someone gets an item",
    "subset": "someone gets at least these items",
    "set": "someone gets exactly these items",
    "assignment": "a whole assignment comes out",
}
_POLICIES = Option("The draft may have", labels=POLICY_TITLES)
_QUESTION = Option("Ask whether", labels=KIND_TITLES)
_APPLICANT = Option("Who", "The first row if blank.")
_ITEMS = Option("Items", "As in Piano, Rug. If blank, their top item, or their top share of items.")
_ASSIGNMENT = Option(
    "Whole assignment",
    "As in Ana: Piano, Rug; Ben: Desk. If blank, what rounds in the order of the rows give.",
    advanced=True,
)


@algorithm(
    "possible",
    title="Could it happen?",
    when="When the order of turns is not yet known: finds one that gives an outcome, if any does.",
    method="Possible allocation",
    source=SOURCE,
    guarantees=("shows-the-answer",),
    requires=CLASSICAL,
    order=60,
)
def possible(
    pool: Pool,
    run: Run,
    *,
    policies: Annotated[Policies, _POLICIES] = "recursively-balanced",
    question: Annotated[Kind, _QUESTION] = "subset",
    applicant: Annotated[str, _APPLICANT] = "",
    items: Annotated[str, _ITEMS] = "",
    assignment: Annotated[str, _ASSIGNMENT] = "",
) -> Outcome[Draft]:
    """Decide whether some order of turns of the given class leads to an outcome.

    A yes comes with a draft that shows it, and a no has the status `none_exists`. Questions about a
    whole assignment, and a few others, are settled in polynomial time by the paper's conditions.
    The rest need an exact search of the orders, which can take exponential time.
    """
    return _answer(pool, run, policies, _asked(pool, question, applicant, items, assignment), True)


@algorithm(
    "necessary",
    title="Must it happen?",
    when="When the order of turns is not yet known: finds one that denies an outcome, if any does.",
    method="Necessary allocation",
    source=SOURCE,
    guarantees=("shows-the-answer",),
    proves=(
        "It happens under every order of turns of this kind. The draft shown is only an example."
    ),
    requires=CLASSICAL,
    order=70,
)
def necessary(
    pool: Pool,
    run: Run,
    *,
    policies: Annotated[Policies, _POLICIES] = "recursively-balanced",
    question: Annotated[Kind, _QUESTION] = "subset",
    applicant: Annotated[str, _APPLICANT] = "",
    items: Annotated[str, _ITEMS] = "",
    assignment: Annotated[str, _ASSIGNMENT] = "",
) -> Outcome[Draft]:
    """Decide whether every order of turns of the given class leads to an outcome.

    It looks for an order under which the outcome fails. A no comes with that draft. A yes has the
    status `optimal`, and any one draft as an example. As with `possible`, some questions take
    polynomial time, and the rest need a search that can take exponential time.
    """
    return _answer(pool, run, policies, _asked(pool, question, applicant, items, assignment), False)


def find_policy(
    profile: Profile, policies: Policies, question: Question, wanted: bool, run: Run
) -> Finding:
    """A policy of the class under which the question's answer is `wanted`. May raise Stopped."""
    if len(profile.people) == 1:
        only = profile.completed(policies, [])
        found = question.holds(profile.shelf(only).picks) == wanted
        return Finding(only if found else None, "One person takes everything.")
    if question.kind == "assignment":
        return (policy_giving if wanted else policy_missing)(profile, policies, question.owners)
    return (policy_granting if wanted else policy_refusing)(profile, policies, question, run)


def _asked(pool: Pool, kind: Kind, applicant: str, items: str, assignment: str) -> Question:
    profile, survey = Profile.of(pool), pool.survey
    if kind == "assignment" and assignment:
        return Question(kind, owners=read_owners(assignment, survey))
    if kind == "assignment":
        picks = profile.shelf(profile.completed("strict-alternation", [])).picks
        owners = {item: a for a, item in picks}
        return Question(kind, owners=tuple(owners[item] for item in profile.items))
    person = read_one(applicant, survey.applicants, "applicant") if applicant else 0
    if kind == "item":
        chosen = [read_one(items, survey.places, "items") if items else profile.lists[person][0]]
    else:
        chosen = read_names(items, survey.places, "items") or profile.lists[person][: profile.share]
    return Question(kind, person, frozenset(chosen))


def _answer(
    pool: Pool, run: Run, policies: Policies, question: Question, wanted: bool
) -> Outcome[Draft]:
    profile, event = Profile.of(pool), _in_words(pool, question)
    setting = f"with {POLICY_TITLES[policies]}"
    try:
        policy, method = find_policy(profile, policies, question, wanted, run)
    except Stopped:
        reason = f"The search stopped before it settled whether, {setting}, {event}."
        return Outcome(None, "timeout", reason=reason, details={"answer": None})
    found = policy is not None
    details = {"answer": found == wanted, "method": method}
    verdict = {
        (True, True): f"Yes: {setting}, it can happen that {event}. This draft shows how.",
        (True, False): f"No: {setting}, it cannot happen that {event}.",
        (False, True): f"No: {setting}, it is not certain that {event}. Here it fails.",
        (False, False): f"Yes: {setting}, it is certain that {event}. This draft is one example.",
    }[wanted, found]
    if wanted and not found:
        return Outcome(None, "none_exists", reason=f"{verdict} {method}", details=details)
    picks = profile.shelf(policy or profile.completed(policies, [])).picks
    outcome = outcome_of(
        pool, Draft(picks, claim=Claim(policies, question, found == wanted, verdict))
    )
    status: Status = "feasible" if found else "optimal"
    return replace(outcome, status=status, details={**details, **outcome.details})


def _in_words(pool: Pool, question: Question) -> str:
    if question.kind == "assignment":
        return "this assignment comes out"
    lists, survey = pool.lists, pool.survey
    wishes = lists.options[lists.entries(question.applicant)].tolist()
    items = joined([survey.places[item] for item in wishes if item in question.items])
    exactly = "exactly " if question.kind == "set" else ""
    return f"{survey.applicants[question.applicant]} gets {exactly}{items}"
