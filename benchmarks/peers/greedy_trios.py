"""AMSM as Ostrovsky and Rosenbaum describe it: every stable set is counted triple by triple."""

import numpy as np

from solvers.core.arrays import Ints


def plain_greedy(members: Ints, ranks: Ints) -> Ints:
    """The trios formed, from rows of one member a side and their ranks."""
    formed = []
    while len(members):
        sizes = [
            ((members == trio) & (ranks >= own)).any(axis=1).sum()
            for trio, own in zip(members, ranks, strict=True)
        ]
        formed.append(members[np.argmax(sizes)])
        kept = (members != formed[-1]).all(axis=1)
        members, ranks = members[kept], ranks[kept]
    return np.array(formed)
