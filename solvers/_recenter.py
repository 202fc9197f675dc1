"""The best center for a set of points, from a few rows of distances."""

from collections.abc import Sequence

import numpy as np

from sorverify.model import Instance
from sorverify.model._arrays import Indices


def best_center(instance: Instance, members: Indices, others: Sequence[int]) -> tuple[int, float]:
    """The smallest ball that holds `members` and whose center may join the centers `others`.

    A center needs at least its distance to each far member met so far. So try the center for which
    that bound is least: either the bound is its radius, or it shows a new far member.
    """
    at_least = instance.row(int(members[0])).copy()
    while True:
        center = int(at_least.argmin())
        if not instance.is_independent([*others, center]):
            order = np.argsort(at_least, kind="stable")
            center = instance.matroid.greedy(order, len(others) + 1, start=others)[-1]
        distances = instance.row(center)[members]
        farthest = int(distances.argmax())
        if distances[farthest] <= at_least[center]:
            return center, float(distances[farthest])
        np.maximum(at_least, instance.row(int(members[farthest])), out=at_least)
