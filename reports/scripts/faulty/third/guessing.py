"""Iterative covering over a grid of guessed radii, with the choice of centers left to rules."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from sorverify import Instance

from .common import Balls, Effort, Floats, bits, lowest, measured, require_at_most

Offer = tuple[int, ...]
Assign = Callable[[Sequence[Offer]], list[int] | None]
#: A pivot and the multiple of the step that is its radius.
Guess = tuple[tuple[int, int], ...]

# Computed distances can break the triangle inequality by an ulp.
_WIDER = 1 + 1e-12


@dataclass(frozen=True)
class Rules:
    """How pivots become centers."""

    factor: int
    #: The points that may stand in for a pivot, nearest first.
    candidates: Callable[[int], list[int]]
    #: One center from each offer, or None.
    assign: Assign
    #: Candidates of the same kind are interchangeable for the constraint.
    kind: Callable[[int], int] = int
    #: Whether only non-increasing sequences of radii are tried.
    descending: bool = False


def pivots_as_centers(descending: bool = False) -> Rules:
    return Rules(
        factor=2,
        candidates=lambda pivot: [pivot],
        assign=lambda offers: [offer[0] for offer in offers],
        kind=lambda _: 0,
        descending=descending,
    )


class _Grid:
    """Depth-first search for the cheapest guess whose levels add up to at most a budget."""

    def __init__(self, instance: Instance, rules: Rules, step: float, effort: Effort) -> None:
        self._instance, self._rules, self._step, self._effort = instance, rules, step, effort
        self._budget = 0
        self._best: tuple[Guess, list[int]] | None = None
        self._seen: dict[tuple[int, int, tuple[Offer, ...]], int] = {}
        self._reach = cache(self._covering_levels)
        self._outside = cache(self._points_outside)
        self._rungs = cache(self._useful_levels)
        self._candidates = cache(rules.candidates)
        self._assign = cache(self._centers)

    def run(self, budget: int) -> tuple[int, Balls] | None:
        """The least sum of levels, and its balls, shrunk to the points that they took."""
        self._budget = budget
        self._visit((1 << self._instance.n) - 1, 0, (), (), ())
        if self._best is None:
            return None
        guess, centers = self._best
        labels = np.zeros(self._instance.n, dtype=np.intp)
        for index, (pivot, level) in reversed(list(enumerate(guess))):
            labels[self._reach(pivot) <= level] = index
        return sum(level for _, level in guess), measured(self._instance, centers, labels)

    def _levels(self, distances: Floats, unit: float) -> Floats:
        if not unit:
            return np.where(distances > 0, np.inf, 0.0)
        with np.errstate(over="ignore", under="ignore"):
            return np.ceil(distances / unit)

    def _covering_levels(self, pivot: int) -> Floats:
        self._effort.spend(20 + self._instance.n // 20)
        return self._levels(self._instance.row(pivot), 2 * self._step * _WIDER)

    def _points_outside(self, pivot: int, level: int) -> int:
        self._effort.spend(5 + self._instance.n // 500)
        return bits(self._reach(pivot) > level)

    def _centers(self, offers: tuple[Offer, ...]) -> list[int] | None:
        self._effort.spend(1 if self._rules.factor == 2 else 5 + 2 * len(offers) ** 2)
        return self._rules.assign(offers)

    def _useful_levels(self, pivot: int) -> list[tuple[int, Offer, Offer]]:
        """The levels at which the pivot's ball or offer grows, with the offer and its kinds."""
        self._effort.spend(50 + self._instance.n // 5)
        points = self._candidates(pivot)
        needs = self._levels(self._instance.row(pivot)[points], self._step)
        if self._rules.descending:
            self._effort.spend(5 * self._budget)
            levels = np.arange(self._budget + 1.0)
        else:
            levels = np.union1d(self._reach(pivot), needs)
        rungs = []
        for level in levels[levels <= self._budget]:
            offer = tuple(points[: int((needs <= level).sum())])
            if offer:
                rungs.append((int(level), offer, tuple(sorted(map(self._rules.kind, offer)))))
        self._effort.spend(5 * len(rungs))
        return rungs

    def _out_of_reach(self, uncovered: int, balls: int, budget: int) -> bool:
        """Whether more points than balls lie too far apart to share a ball."""
        for _ in range(balls):
            if uncovered:
                uncovered &= self._outside(lowest(uncovered), 2 * budget + 1)
        return bool(uncovered)

    def _visit(
        self,
        uncovered: int,
        spent: int,
        guess: Guess,
        offers: tuple[Offer, ...],
        kinds: tuple[Offer, ...],
    ) -> None:
        left = self._instance.k - len(guess)
        self._effort.spend(3 + left + self._instance.n // 2000)
        cap = guess[-1][1] if guess and self._rules.descending else -1
        state = uncovered, cap, kinds
        if self._seen.get(state, math.inf) <= spent:
            return
        if self._out_of_reach(uncovered, left, self._budget - spent):
            return
        self._seen[state] = spent
        if (centers := self._assign(offers)) is None:
            return
        if not uncovered:
            self._best, self._budget = (guess, centers), spent - 1
            return
        pivot = lowest(uncovered)
        for level, offer, kind in self._rungs(pivot):
            if spent + level > self._budget or 0 <= cap < level:
                break
            self._visit(
                uncovered & self._outside(pivot, level),
                spent + level,
                (*guess, (pivot, level)),
                (*offers, offer),
                tuple(sorted((*kinds, kind))),
            )


def guessed(instance: Instance, epsilon: float, rules: Rules) -> Balls:
    """Within the factor plus epsilon, if the rules are sound. A center may come twice."""
    require_at_most(200, instance.k, "centers")
    effort = Effort()
    if found := _Grid(instance, rules, 0.0, effort).run(0):
        return found[1]
    rounding = min(0.9 * epsilon / rules.factor, 1.0)
    share = rounding / (1 + rounding) / instance.k
    center = next(point for point in range(instance.n) if instance.is_independent([point]))
    least = float(instance.row(center).max())
    balls = [(center, least)]
    # Rounding adds at most k steps, so the grid is refined until that is a small share.
    while least:
        step = max(0.9 * share * least, math.ulp(0.0))
        if found := _Grid(instance, rules, step, effort).run(math.ceil(least / step) - 1):
            least, balls = found[0] * step, found[1]
        if step <= share * least or step == math.ulp(0.0):
            break
    return balls
