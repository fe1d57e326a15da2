"""Weights from the examples. After changing those, run `python -m solvers.tables.wording.learn`."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from scipy.optimize import minimize
from scipy.sparse import csr_array
from scipy.special import log_softmax

from solvers.tables.wording.likeness import STEP, WEIGHTS, Topic, features, words_in

_EXAMPLES = Path(__file__).with_name("examples")
_LANGUAGE = re.compile(r"\[\w\w\]")
_PENALTY = 1 / 30


def examples(topic: Topic) -> dict[str, list[str]]:
    files = {meaning: _EXAMPLES / f"{meaning}.txt" for meaning in topic.value}
    return {
        meaning: [t for t in file.read_text("utf-8").splitlines() if not _LANGUAGE.fullmatch(t)]
        for meaning, file in files.items()
    }


def learn(texts: Mapping[str, Sequence[str]]) -> tuple[np.ndarray, np.ndarray]:
    """The features in order, and each one's weight for each meaning, by logistic regression.

    There is no intercept, so a text that resembles nothing has the same chance of every meaning.
    """
    found = [features(words_in(text)) for own in texts.values() for text in own]
    truth = np.repeat(np.eye(len(texts)), [len(own) for own in texts.values()], axis=0)
    keys, columns = np.unique(np.concatenate(found), return_inverse=True)
    sizes = np.array([len(own) for own in found])
    table = csr_array((np.repeat(sizes**-0.5, sizes), columns, np.append(0, sizes.cumsum())))

    def loss(flat: np.ndarray) -> tuple[float, np.ndarray]:
        logs = log_softmax(table @ flat.reshape(len(keys), -1), axis=1)
        slope = (table.T @ (np.exp(logs) - truth)).ravel()
        return _PENALTY / 2 * (flat**2).sum() - (logs * truth).sum(), _PENALTY * flat + slope

    best = minimize(loss, np.zeros(len(keys) * len(texts)), method="L-BFGS-B", jac=True).x
    return keys, np.round(best / STEP).clip(-127, 127).astype(np.int8).reshape(len(keys), -1)


if __name__ == "__main__":
    arrays: dict[str, Any] = {}
    for topic in Topic:
        arrays[f"{topic.name} keys"], arrays[topic.name] = learn(examples(topic))
    np.savez_compressed(WEIGHTS, **arrays)
