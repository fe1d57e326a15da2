"""A few of a survey's people and places in sentences, for the user to check against their file."""

from collections.abc import Sequence

import numpy as np

from solvers.core.preferences import Matching, Preferences
from solvers.core.survey import Survey
from solvers.core.words import counted, examples, joined

_TIERS_NAMED = 3
_NAMES_IN_A_TIER = 4
_PLACES_NAMED = 12


def survey_sentences(
    survey: Survey, one_group: bool = False, refused: Matching | None = None
) -> list[str]:
    """If only the `refused` pairs are ruled out, an applicant may also get what they left off."""
    lists, sentences = survey.applicant_lists, []
    lengths = np.diff(lists.starts).tolist()
    for applicant in examples(lengths, 3 if one_group else 2):
        sentence = _wishes(survey.applicants, lists, survey.places, applicant, one_group)
        if refused is not None:
            sentence = _with_free_seats(survey, applicant, refused)
        taken = survey.applicant_capacities[applicant]
        # A number does not say which side it is on.
        sentence = "Applicant " * (not one_group and sentence[:1].isdecimal()) + sentence
        sentences.append(sentence + (f", and takes up to {taken:g}." if taken != 1 else "."))
    for place in () if one_group else examples(survey.capacities.tolist(), 1):
        minimum = survey.minimums[place]
        size = f"{minimum:,} to " if minimum else "up to " * bool(survey.capacities[place] > 1)
        sentence = f"{survey.places[place]} takes {size}{survey.capacities[place]:,g}"
        if survey.place_lists is not None:
            wishes = _wishes(
                [""] * (place + 1), survey.place_lists, survey.applicants, place, False
            )
            sentence += f", and{wishes}"
        sentences.append("Place " * sentence[:1].isdecimal() + sentence + ".")
    if not one_group and 1 < len(survey.places) <= _PLACES_NAMED:
        sentences.append(f"The places are {joined(survey.places, _PLACES_NAMED)}.")
    if (
        survey.priorities is not None
        and len(set(survey.priorities[survey.priorities > -np.inf])) > 1
    ):
        first, last = (
            survey.applicants[pick(survey.priorities)] for pick in (np.nanargmin, np.nanargmax)
        )
        sentences.append(f"By priority, {first} comes first and {last} last.")
    return sentences


def _with_free_seats(survey: Survey, applicant: int, refused: Matching) -> str:
    name, tiers = survey.applicants[applicant], survey.applicant_lists.tiers(applicant)
    barred = [survey.places[place] for place in refused.places[refused.applicants == applicant]]
    named = [[survey.places[place] for place in tier] for tier in tiers]
    sentence = _wanted(name, named) if named else f"{name} listed nothing"
    if sum(map(len, named)) + len(barred) < len(survey.places):
        sentence += f", and may {'otherwise ' * bool(named)}get any free seat"
    return sentence + (f", but not {joined(barred, word='or')}" if barred else "")


def _wanted(name: str, tiers: Sequence[Sequence[str]]) -> str:
    named = [joined(tier, _NAMES_IN_A_TIER, "or") for tier in tiers[:_TIERS_NAMED]]
    if rest := sum(map(len, tiers[_TIERS_NAMED:])):
        named.append(counted(rest, "other"))
    said = f"wants {named[0]}" + (" most" if len(named) > 1 else "")
    return ", then ".join([f"{name} {said}", *named[1:]])


def _wishes(
    owners: Sequence[str], lists: Preferences, options: Sequence[str], owner: int, one_group: bool
) -> str:
    tiers = [[options[option] for option in tier] for tier in lists.tiers(owner)]
    if one_group:
        tiers = list(
            filter(None, ([name for name in tier if name != owners[owner]] for tier in tiers))
        )
    if not tiers:
        return f"{owners[owner]} listed nothing"
    sentence = _wanted(owners[owner], tiers)
    if len(options) - sum(map(len, tiers)) - one_group > _NAMES_IN_A_TIER:
        return sentence
    listed = {name for tier in tiers for name in tier} | ({owners[owner]} if one_group else set())
    refused = [name for name in options if name not in listed]
    return sentence + (f", but not {joined(refused, word='or')}" if refused else "")
