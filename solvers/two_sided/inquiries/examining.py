"""The audit's parameter `examine`, which adds the answer to one inquiry."""

from dataclasses import replace

from solvers.core.audit import Audit, Check
from solvers.core.errors import Fault, InputError, nearest
from solvers.core.preferences import Matching
from solvers.core.run import Run
from solvers.two_sided.deferred import best_for_places
from solvers.two_sided.inquiries import lies, popularity, questions
from solvers.two_sided.instance import ONLY_PLACES_RANKED, Market
from solvers.two_sided.policy import Inquiry, Proposing

_NEEDS = {
    "lies": lies.NEEDS,
    "ties": questions.NEEDS,
    "popular": popularity.NEEDS,
    "place-optimal": lies.NEEDS,
}


def can_examine(market: Market, inquiry: Inquiry) -> bool:
    return not _unmet(market, inquiry)


def examined(
    audit: Audit,
    market: Market,
    matching: Matching,
    inquiry: Inquiry,
    liar: str | None,
    proposing: Proposing | None,
) -> Audit:
    if (liar or proposing) and inquiry != "lies":
        raise InputError("The settings lying_place and proposing go with examine=lies.")
    if unmet := _unmet(market, inquiry):
        message = f"examine={inquiry} does not fit this data. It needs {' and '.join(unmet)}."
        raise InputError(Fault(message, parameter="examine"))
    if inquiry == "lies":
        return _with_lies(audit, market, liar, proposing or "applicants")
    if inquiry == "popular":
        return _with_popularity(audit, market)
    if inquiry == "ties":
        return _with_questions(audit, market, matching)
    return replace(audit, metrics={**audit.metrics, "as_place_optimal": _alike(market, matching)})


def _unmet(market: Market, inquiry: Inquiry) -> list[str]:
    return [need.wording for need in (*_NEEDS[inquiry], ONLY_PLACES_RANKED) if not need.met(market)]


def _with_lies(audit: Audit, market: Market, liar: str | None, proposing: Proposing) -> Audit:
    names = market.survey.places
    if liar and liar not in names:
        raise InputError(Fault(f'There is no place "{liar}".', suggestion=nearest(liar, names)))
    places = [names.index(liar)] if liar else range(len(names))
    paying, undecided = lies.place_lies(market, places, proposing)
    title = f"{liar + ' cannot' if liar else 'No place can'} gain by lying when {proposing} propose"
    check = Check("no-lie-pays", title, False if paying else None if undecided else True, paying)
    tables = {"Lies that pay": paying, "Lies not decided": [{"place": p} for p in undecided]}
    return replace(audit, checks=(*audit.checks, check), tables={**audit.tables, **tables})


def _with_popularity(audit: Audit, market: Market) -> Audit:
    rows = popularity.popular_partners(market)
    evidence = [
        row | {"reason": f"{row['name']} is matched in some popular matchings, but not in all."}
        for row in rows
        if row["matched_in"] == popularity.SOME
    ]
    check = Check.unless("popular-alike", "All popular matchings match the same people", evidence)
    tables = {**audit.tables, "In popular matchings": rows}
    return replace(audit, checks=(*audit.checks, check), tables=tables)


def _with_questions(audit: Audit, market: Market, matching: Matching) -> Audit:
    found = questions.doubts(market, matching)
    check = Check.unless("nothing-to-ask", "No tie needs to be settled", found.questions)
    return replace(
        audit,
        metrics={**audit.metrics, "instability": found.instability},
        checks=(*audit.checks, check),
        tables={**audit.tables, "Whom to ask next": found.questions},
    )


def _alike(market: Market, matching: Matching) -> float | None:
    """The share of applicants who fare as in the places' best stable matching, placed or not."""
    best = market.with_pins(market.matching(best_for_places(market, Run())))
    differing = {applicant for applicant, _ in set(best.pairs()) ^ set(matching.pairs())}
    everyone = len(market.lists)
    return (everyone - len(differing)) / everyone if everyone else None
