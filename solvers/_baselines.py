"""Solvers that promise feasibility only. A gate that passes them on every instance is too weak."""

import numpy as np

from sorverify.model import Instance, Solution

from ._balls import completed, tightened
from ._starts import nearest_balls, single_ball


def one_ball(instance: Instance, epsilon: float = 0.5) -> Solution:
    """The best single ball, or with outliers a good one. Quotas are filled at radius 0."""
    return tightened(instance, single_ball(instance))


def farthest_first(instance: Instance, epsilon: float = 0.5) -> Solution:
    """Gonzalez's k-center traversal, skipping the points that the constraint forbids.

    With facilities, it takes the allowed one that is nearest to the farthest client.
    """
    gap = np.where(instance.clients.mask, np.inf, -1.0)
    centers: list[int] = []
    while len(centers) < instance.k:
        keys = -gap if instance.facilities.is_everything else instance.row(int(gap.argmax()))
        order = np.argsort(keys, kind="stable")
        centers = instance.matroid.greedy(order, len(centers) + 1, start=centers)
        gap = np.minimum(gap, instance.row(centers[-1]))
    return completed(instance, nearest_balls(instance, centers))
