"""Which centers to price, the balls that they offer, and the bound that follows."""

import time
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from sorverify.model._arrays import Floats, Indices

from .cells import Cells
from .cover import Tick
from .offer import Offer, rewarded
from .relaxation import PRICE_TOLERANCE, Balls, Duals
from .scale import Integers, Scale
from .sites import Sites
from .tree import Limit

_BALLS_PER_ROUND = 25
_SHORTLIST = 300
_SHORTLISTS_KEPT = 3
_FIRST_CELLS = 64
_GROUPED_BY_THE_CHECKER = 100_000


@dataclass(frozen=True)
class Pricing:
    #: The balls of the most negative reduced cost.
    balls: Balls
    #: The Lagrangian bound, as a weight. Only an estimate unless `complete`.
    value: int
    #: Every center was priced, or ruled out.
    complete: bool


class Pricer:
    """Prices every center, or only a shortlist: a fixed sample, and those lately found best."""

    def __init__(self, sites: Sites, scale: Scale, tick: Tick) -> None:
        self._sites, self._centers, self._scale, self._tick = sites, sites.centers, scale, tick
        everyone = sites.centers.all
        self._shortlists = [everyone[:: max(1, len(everyone) // _SHORTLIST)]]
        self.has_shortlist = len(self._shortlists[0]) < len(everyone)
        self._seconds_spent, self._priced = 0.0, 0

    def price(
        self, duals: Duals, limits: Sequence[Limit], depth: int, too_long: int, also: Indices | None
    ) -> Pricing:
        """The first `depth` limits are a node's own, and the rest are rank limits.

        `also` are centers to price beside the shortlist; None stands for all.
        """
        pairs = zip(limits, duals.multipliers, strict=False)
        rewards = [(limit, limit.sign * multiplier) for limit, multiplier in pairs]
        offer = Offer(self._scale, duals, rewards[:depth], too_long, self._tick)
        complete = also is None or not self.has_shortlist
        if complete or also is None:
            balls, costs = self._price_all(offer)
        else:
            allowed = also[self._centers.is_allowed[also]]
            balls, costs = self._price(
                offer, np.unique(np.concatenate([*self._shortlists, allowed]))
            )
        spared = duals.weights[self._sites.clients.largest(duals.points, duals.weights)]
        value = sum(duals.weights.tolist()) - sum(spared.tolist())
        value += sum(limit.count * reward for limit, reward in rewards[:depth])
        value += self._centers.least_total(balls.centers, costs)
        reduced = rewarded(costs, balls.centers, rewards[depth:])
        renews = complete and self.has_shortlist
        order = np.arange(len(reduced)) if renews else np.flatnonzero(reduced < -PRICE_TOLERANCE)
        order = order[np.argsort(reduced[order])]
        # Balls that earn the same hold the same weighted points, and the shortest is enough.
        earnings = self._scale.costs(balls.lengths[order]) - reduced[order]
        distinct = order[np.sort(np.unique(earnings, return_index=True)[1])]
        if renews:
            sample, *recent = self._shortlists
            best = balls.centers[np.append(distinct[:_SHORTLIST], order[: _SHORTLIST // 4])]
            self._shortlists = [sample, best, *recent][: 1 + _SHORTLISTS_KEPT]
        leading = distinct[: max(_BALLS_PER_ROUND, 2 * self._sites.instance.k)]
        return Pricing(balls[leading[reduced[leading] < -PRICE_TOLERANCE]], value, complete)

    @property
    def seconds(self) -> float:
        """How long it would take to price every center without cells, as the checker does."""
        count = len(self._centers.all)
        in_groups = count >= _GROUPED_BY_THE_CHECKER and self._sites.instance.points is not None
        return self._seconds_spent * count / max(1, self._priced) / (3 if in_groups else 1)

    def _price_all(self, offer: Offer) -> tuple[Balls, Integers]:
        cells = self._sites.cells
        return self._price_by(cells, offer) if cells else self._price(offer, self._centers.all)

    def _price(self, offer: Offer, centers: Indices) -> tuple[Balls, Integers]:
        started = time.monotonic()
        best = offer.best_balls(centers, lambda some: self._sites.block(offer.duals.points, some))
        self._seconds_spent += time.monotonic() - started
        self._priced += len(centers)
        return best

    def _price_by(self, cells: Cells, offer: Offer) -> tuple[Balls, Integers]:
        """The most promising cells first, until no other could lower the cheapest basis."""

        def distances(some: Indices) -> Floats:
            return cells.nearest(self._sites.block(offer.duals.points, cells.hubs[some]), some)

        # A cell gets each reward that some member gets, and each penalty that all of them pay.
        rewards = [
            (replace(limit, centers=cells.touched_by(limit.centers)), reward)
            if reward > 0
            else (replace(limit, centers=~cells.touched_by(~limit.centers)), reward)
            for limit, reward in offer.rewards
            if reward
        ]
        floors = replace(offer, rewards=rewards).best_balls(np.arange(len(cells.hubs)), distances)[
            1
        ]
        balls, costs = self._price(offer, np.unique(np.concatenate(self._shortlists)))
        is_due = self._centers.is_allowed.copy()
        is_due[balls.centers] = False
        waiting, batch = np.argsort(floors), _FIRST_CELLS
        while len(waiting := waiting[floors[waiting] < self._centers.bar(balls.centers, costs)]):
            taken = np.zeros(len(floors), dtype=bool)
            taken[waiting[:batch]] = True
            more, their_costs = self._price(offer, np.flatnonzero(cells.members(taken) & is_due))
            order = np.argsort(np.append(balls.centers, more.centers), kind="stable")
            balls, costs = (balls + more)[order], np.append(costs, their_costs)[order]
            waiting, batch = waiting[batch:], 4 * batch
        return balls, costs
