"""Why this agent would, or would not, sign early with each possible partner."""

from dataclasses import dataclass

import numpy as np

from solvers.core.arrays import Floats
from solvers.core.words import joined
from solvers.uncertain.instance import TOLERANCE
from solvers.uncertain.prospects import Prospects
from solvers.uncertain.wording import percent, shift


@dataclass(frozen=True)
class Contract:
    """A contract with `partner`. `waiting` and `signing` are distributions of ranks, by side."""

    partner: str
    verdict: str
    reasons: tuple[str, ...]
    waiting: tuple[Floats, ...]
    signing: tuple[Floats, ...]


@dataclass(frozen=True)
class Explanation:
    """`offers` begins with those that both would sign."""

    summary: str
    offers: list[Contract]


def explain_agent(view: Prospects, side: int, agent: int, risk_aversion: float) -> Explanation:
    name, own = view.prior.sides[side].names[agent], view.distributions[side][agent]
    chances = [f"rank {i + 1} ({percent(own[i])})" for i in np.flatnonzero(own > TOLERANCE)]
    if own.sum() < 1 - TOLERANCE:
        chances.append(f"nobody ({percent(1 - own.sum())})")
    pays, pairs = view.pays(risk_aversion), np.flatnonzero(view.pairs[side] == agent)
    advantages = view.advantages(risk_aversion)
    keenness = view.dominates.all(axis=0) * 2 + pays.all(axis=0) * 2 + pays[side]
    return Explanation(
        f"By waiting for the match, {name} may get: {joined(chances)}.",
        [
            _offer(view, pair, side, advantages[:, pair].tolist())
            for pair in pairs[np.argsort(-keenness[pairs], kind="stable")]
        ],
    )


def _offer(view: Prospects, pair: int, side: int, advantages: list[float]) -> Contract:
    names = view.names(pair)
    waiting = tuple(view.distributions[s][view.pairs[s, pair]] for s in (0, 1))
    signing = tuple(view.contract_distribution(pair, s) for s in (0, 1))
    reasons = tuple(
        _stance(names[s], waiting[s], signing[s], view.dominates[s, pair], advantages[s])
        for s in (side, 1 - side)
    )
    verdict = "Both expect to gain" if min(advantages) > TOLERANCE else "No contract"
    if view.dominates[:, pair].all():
        verdict = "Both are sure to gain"
    return Contract(names[1 - side], verdict, reasons, waiting, signing)


def _stance(name: str, waiting: Floats, signing: Floats, sure: bool, advantage: float) -> str:
    rise, fall = shift(waiting, signing, True), shift(waiting, signing, False)
    if sure:
        return f"{name} is sure to gain: {rise}, and no such chance falls."
    if advantage > TOLERANCE:
        return f"{name} expects to gain: {rise}, though {fall}."
    if np.allclose(waiting, signing, rtol=0, atol=TOLERANCE):
        return f"{name} would get just what waiting gives."
    if advantage >= -TOLERANCE:
        return f"{name} expects neither to gain nor to lose: {rise}, but {fall}."
    return f"{name} would rather wait: by signing, {fall}."
