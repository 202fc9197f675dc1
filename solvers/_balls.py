"""From balls round points to the answer on an instance, whatever its quotas and measure."""

from fractions import Fraction

import numpy as np

from sorverify.model import Instance, Solution, Trace
from sorverify.model._arrays import Floats, Mask
from sorverify.model._clusters import Ball, nearest_labels

#: The radius at each center.
Radii = dict[int, float]


def padded(instance: Instance, radii: Radii) -> Radii:
    """With balls of radius 0 to fill the quotas."""
    centers = list(radii)
    if instance.problem == "fair":
        centers = instance.matroid.greedy(range(instance.n), instance.k, start=centers)
    return {center: radii.get(center, 0.0) for center in centers}


def completed(instance: Instance, radii: Radii, trace: Trace | None = None) -> Solution:
    return Solution(padded(instance, radii).items(), trace).on(instance)


def tightened(instance: Instance, radii: Radii, trace: Trace | None = None) -> Solution:
    """As `completed`, but free centers move to where their clusters cost least."""
    if instance.measure != "free":
        return completed(instance, radii, trace)
    labels = nearest_labels(instance, [Ball(*each) for each in radii.items()], Fraction(0))
    return Solution((), trace, labels=labels.tolist()).on(instance)


class Outliers:
    """Spends the budgets of an instance on the farthest clients."""

    def __init__(self, instance: Instance) -> None:
        self._demands = [each for each in instance.demands if each.budget] if instance.z else []

    def without_farthest(self, clients: Mask, distances: Floats) -> Mask:
        """Those of these clients that still need cover."""
        kept = clients.copy()
        for _, colored, budget in self._demands:
            among = colored[clients[colored]]
            kept[among[np.argsort(-distances[among], kind="stable")[:budget]]] = False
        return kept
