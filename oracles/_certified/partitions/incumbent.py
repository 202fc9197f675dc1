"""The best partition so far."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from sorverify.model import Instance
from sorverify.model._arrays import Indices
from sorverify.model._clusters import OUTLIER
from sorverify.model._numbers import round_up

from .measures import Exact, Measure
from .tree import key_of

_PEELS_TRIED = 4


class Best(NamedTuple):
    labels: Indices
    key: float
    total: Fraction
    cost: Fraction
    #: A node whose total is this or more holds no better solution, as far as roots are known.
    goal: Fraction


class Incumbent:
    """`colors` has each point's number among the demands, or -1 if it needs no cover."""

    def __init__(
        self, instance: Instance, measure: Measure, colors: Indices, tick: Callable[[], None]
    ) -> None:
        self._instance, self._measure, self._colors, self._tick = instance, measure, colors, tick
        labels = np.where(colors < 0, OUTLIER, 0)
        self.best = Best(labels, math.inf, Fraction(0), Fraction(0), Fraction(0))

    def offer(self, labels: Indices) -> list[Exact]:
        """Keep these labels if they are the best. Returns their clusters."""
        numbers = np.unique(labels[labels != OUTLIER])
        clusters = [self._exact(np.flatnonzero(labels == number)) for number in numbers]
        self._keep(labels, clusters)
        return clusters

    def peel(self) -> None:
        """Try one cluster, from whose rim points go alone or are left out while that is allowed.

        The least sum is often of that shape, which the search meets late.
        """
        labels = np.where(self._colors < 0, OUTLIER, 0)
        budgets, spare = [demand.budget for demand in self._instance.demands], self._instance.k - 1
        core = self._exact(members := np.flatnonzero(labels == 0))
        while core.size.upper:
            rim = [p for p in core.witness.points if spare or budgets[self._colors[p]]]
            if not rim:
                return
            trials = [(self._exact(members[members != p]), p) for p in rim[:_PEELS_TRIED]]
            core, point = min(trials)
            members = members[members != point]
            if budgets[self._colors[point]]:
                labels[point] = OUTLIER
                budgets[self._colors[point]] -= 1
            else:
                labels[point] = spare
                spare -= 1
            self._keep(labels.copy(), [core])

    def _exact(self, members: Indices) -> Exact:
        self._tick()
        return self._measure.exact(members)

    def _keep(self, labels: Indices, clusters: Sequence[Exact]) -> None:
        objective = self._instance.objective
        total = objective.total(each.size.upper for each in clusters)
        if total < self.best.total or self.best.key == math.inf:
            key = key_of([round_up(each.size.upper) for each in clusters], objective)
            goal = objective.total(each.size.lower for each in clusters)
            goal *= 1 - Fraction(goal < total, 2**100)
            self.best = Best(labels, key, total, objective.cost(total).upper, goal)
