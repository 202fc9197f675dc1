"""Depth-first search for the cheapest good guess on one grid."""

import logging
import math
from bisect import bisect_left
from collections.abc import Callable
from fractions import Fraction
from functools import cache

import numpy as np

from sorverify.model import EffortLimitError, Trace

from ._covering import COVER_FACTOR, Spare, next_pivot
from ._exchange import Exchange, Offer
from ._guess import try_guess

MAX_NODES = 50_000_000
_MEMO_BYTES = 1 << 28
_progress = logging.getLogger("sorverify.progress")

#: A level, its price, its offer, and the kind of that.
_Rung = tuple[int, int, Offer, Offer]


class SearchLimitError(EffortLimitError):
    """The search cannot finish. The solver that started it says what to do instead."""


class GridSearch:
    """Asks of each next pivot: which multiple of `step` is its radius? That multiple is its level.

    On a metric the result is the one that trying all levels in lexicographic order gives. Left out
    are only levels that change neither the ball nor its offer, prefixes whose exchange already
    fails, states reached before at no more cost, and branches that cannot beat the best so far.
    With outliers a pivot may also be left out, and the result is only as cheap as the right guess.
    """

    def __init__(self, exchange: Exchange, step: float, below: float, solver: str = "fpt") -> None:
        instance = exchange.instance
        self.nodes = 0
        self._exchange, self._step, self._solver = exchange, step, solver
        self._clients, self._outside = exchange.neighborhoods, exchange.neighborhoods.outside
        self._power = instance.objective.power
        #: The most that the prices of a guess may add up to, if it is to be the new best.
        self._budget = self._budget_for(below)
        self._best: tuple[int | None, ...] | None = None
        self._rungs: Callable[[int], list[_Rung]] = cache(self._useful_levels)
        self._assignable: dict[tuple[Offer, ...], bool] = {}
        self._cheapest_visit: dict[tuple[int, Spare, tuple[Offer, ...]], int] = {}
        self._memo_size = _MEMO_BYTES // (instance.n // 8 + 256)
        # With outliers, or at the k of fpt-anytime, a search that is long is mostly hopeless.
        is_patient = solver == "fpt" and not instance.z
        self._max_nodes = MAX_NODES // (1 if is_patient else 20 + instance.z)

    def run(self) -> Trace | None:
        """The cheapest good guess whose radii have a norm less than `below`, if there is one."""
        self._visit(self._clients.everything, self._clients.budgets, 0, (), (), ())
        if self._best is None:
            return None
        guess = [None if level is None else level * self._step for level in self._best]
        return try_guess(self._exchange, guess)

    def _budget_for(self, below: float) -> int:
        return math.ceil(Fraction(below / self._step) ** self._power) - 1

    def _price(self, level: int) -> int:
        return int(level**self._power)

    def _affordable(self, budget: int) -> int:
        """No higher level has a price within this budget."""
        if self._power == 1 or budget <= 0:
            return budget
        return int(math.exp(math.log(budget) / self._power) * (1 + 1e-12))

    def _visit(
        self,
        uncovered: int,
        spare: Spare,
        spent: int,
        levels: tuple[int | None, ...],
        offers: tuple[Offer, ...],
        kinds: tuple[Offer, ...],
    ) -> None:
        if self._clients.may_leave_out(uncovered, spare):
            self._best, self._budget = levels, spent - 1
            return
        balls_left = self._exchange.instance.k - len(offers)
        while spent <= self._budget:
            self._count_node()
            if self._out_of_reach(uncovered, balls_left, spare, self._budget - spent):
                return
            if self._visited_cheaper((uncovered, spare, kinds), spent):
                return
            pivot, previous = next_pivot(uncovered), None
            rungs = self._last_rungs(uncovered, spare) if balls_left == 1 else self._rungs(pivot)
            for level, price, offer, kind in rungs:
                if spent + price > self._budget:
                    break
                rest = self._rest(uncovered, pivot, level)
                if (rest, kind) == previous:
                    continue
                previous = rest, kind
                more_offers, more_kinds = (*offers, offer), tuple(sorted((*kinds, kind)))
                if self._can_assign(more_offers, more_kinds):
                    more_levels = (*levels, level)
                    self._visit(rest, spare, spent + price, more_levels, more_offers, more_kinds)
            if (less := self._clients.after_leaving_out(pivot, spare)) is None:
                return
            uncovered, spare, levels = uncovered ^ 1 << pivot, less, (*levels, None)

    def _last_rungs(self, uncovered: int, spare: Spare) -> list[_Rung]:
        """Those with which the next pivot finishes the covering."""
        pivot = next_pivot(uncovered)

        def finishes(rung: _Rung) -> bool:
            return self._clients.may_leave_out(self._rest(uncovered, pivot, rung[0]), spare)

        rungs = self._rungs(pivot)
        return rungs[bisect_left(rungs, True, key=finishes) :]

    def _rest(self, uncovered: int, pivot: int, level: int) -> int:
        return uncovered & self._outside(pivot, level * self._step)

    def _out_of_reach(self, uncovered: int, balls: int, spare: Spare, budget: int) -> bool:
        """Whether more clients than balls and outliers lie too far apart to share a ball."""
        level = self._affordable(budget)
        if balls > 1 and not spare:
            # Twice the radius spans a pivot's ball, and one level more outlasts rounding.
            level = 2 * level + 1
        for _ in range(balls + sum(spare)):
            uncovered = self._rest(uncovered, next_pivot(uncovered), level)
            if not uncovered:
                return False
        return True

    def _visited_cheaper(self, state: tuple[int, Spare, tuple[Offer, ...]], spent: int) -> bool:
        if self._cheapest_visit.get(state, math.inf) <= spent:
            return True
        if len(self._cheapest_visit) >= self._memo_size:
            self._cheapest_visit.clear()
        self._cheapest_visit[state] = spent
        return False

    def _can_assign(self, offers: tuple[Offer, ...], kinds: tuple[Offer, ...]) -> bool:
        if kinds not in self._assignable:
            if len(self._assignable) >= self._memo_size:
                self._assignable.clear()
            self._assignable[kinds] = self._exchange.assign(offers) is not None
        return self._assignable[kinds]

    def _useful_levels(self, pivot: int) -> list[_Rung]:
        """The levels at which the pivot's ball or offer grows."""
        distances = self._exchange.neighborhoods.row(pivot)
        most = self._affordable(self._budget)
        unit = COVER_FACTOR * self._step
        near = distances[distances <= most * unit]
        # The quotient can round down onto a whole number, but the product is exact.
        levels = np.ceil(near / unit)
        levels += levels * unit < near
        whole = levels.astype(np.int64)
        dense = most <= len(whole)
        useful = set((np.flatnonzero(np.bincount(whole)) if dense else np.unique(whole)).tolist())
        for distance, _ in self._exchange.candidates(pivot):
            if distance <= most * self._step:
                level = math.ceil(distance / self._step)
                useful.add(level + (level * self._step < distance))
        return self._with_offers(pivot, sorted(useful))

    def _with_offers(self, pivot: int, levels: list[int]) -> list[_Rung]:
        offers = ((level, self._exchange.offer(pivot, level * self._step)) for level in levels)
        kind = self._exchange.kind
        return [(level, self._price(level), offer, kind(offer)) for level, offer in offers if offer]

    def _count_node(self) -> None:
        self.nodes += 1
        if self.nodes % 50_000 == 0:
            hint = "; fpt-anytime may be quicker" * (self._solver == "fpt")
            _progress.info("%s: %s search nodes%s", self._solver, f"{self.nodes:,}", hint)
        if self.nodes > self._max_nodes:
            raise SearchLimitError(f"it gave up after {self._max_nodes:,} search nodes")


class UniformSearch(GridSearch):
    """For `max`: the first good guess in which each pivot is left out, or has the radius `step`."""

    def _budget_for(self, below: float) -> int:
        return 0

    def _price(self, level: int) -> int:
        return 0

    def _affordable(self, budget: int) -> int:
        return 1

    def _useful_levels(self, pivot: int) -> list[_Rung]:
        return self._with_offers(pivot, [1])
