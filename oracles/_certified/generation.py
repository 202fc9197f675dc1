"""Solving one node's relaxation, by adding the points, rank limits and balls that it lacks."""

from dataclasses import dataclass

import numpy as np

from sorverify.model._arrays import Indices

from .even import even_duals
from .incumbent import Incumbent
from .pricing import Pricer, Pricing
from .relaxation import Balls, Duals, Fractional, Relaxation
from .scale import Scale, ScaleOutgrownError, Threshold
from .sites import Sites
from .tree import Limit, Node, Proof
from .uncovered import worst_uncovered

_SPARE_POINTS = 60
_SPARE_BALLS = 100
_MAX_BALLS = 500
_SMOOTHING = 0.7
#: Of the upper bound, spread evenly over the first points.
_EQUAL_SHARES = (0.85, 0.6)
_NUDGE_BITS = 20
_ROUNDS_PER_PROOF = 12
_ROUNDS_BEFORE_SPLIT = 5
_DOUBT_PER_SHORTFALL = 2


@dataclass(frozen=True)
class Workspace:
    """What the nodes of one tree share."""

    sites: Sites
    scale: Scale
    incumbent: Incumbent
    pricer: Pricer
    rank_limits: list[Limit]


@dataclass(frozen=True)
class Start:
    """What a node inherits."""

    bound: int
    points: Indices
    balls: Balls
    duals: Duals


class Generation:
    """Each `advance` solves the relaxation once, and leaves its best proof in the node."""

    lp: Fractional

    def __init__(self, work: Workspace, node: Node, start: Start) -> None:
        self._work, self._node = work, node
        self.bound = start.bound
        self.rounds = 0
        self._next_proof = _ROUNDS_PER_PROOF
        self._max_balls = _MAX_BALLS
        # The LP's duals swing wildly. Pricing nearer to the best ones so far calms them (Wentges).
        self._anchor, self._anchor_value = start.duals, start.bound << work.scale.shift
        self._rebuild(start.points, start.balls)

    @property
    def points(self) -> Indices:
        return self._relaxation.points

    def try_equal_weights(self) -> None:
        """On points that lie far apart, these give a fair bound before any LP is solved."""
        points, scale = self.points, self._work.scale
        if scale.kind is object or isinstance(scale, Threshold):
            return
        for share in _EQUAL_SHARES:
            weight = int(share * (self._work.incumbent.cap << scale.shift) / len(points))
            self._price(Duals(points, np.full(len(points), weight), []), None)
        if duals := even_duals(self._work.sites, scale, self._work.incumbent):
            self._prove(duals)

    def advance(self, seconds: float) -> bool:
        """False once the node is closed, or more is gained by splitting it."""
        self.rounds += 1
        lp, target = self._solve(seconds), self._work.incumbent.target
        more_rows = lp.value < target and self._add_rows()
        more_balls = self._add_balls(insist=not more_rows)
        split = lp.value < target and self._is_ripe(more_rows) and not lp.is_whole
        hopeful = self._in_units(self._anchor_value) >= target
        due = split or hopeful or self.rounds >= self._next_proof
        if due and self._in_units(self._anchor_value) > self.bound:
            # Only pricing every center turns the anchor's estimate into a bound.
            self._price(self._anchor, None)
            self._next_proof = self.rounds + max(_ROUNDS_PER_PROOF, self.rounds // 4)
        if split or self.bound >= target:
            return False
        return more_rows or (more_balls and self.bound <= lp.value)

    def bequest(self) -> Start:
        """The start for a child, which has one more limit."""
        duals, depth = self.lp.duals, len(self._node.path)
        multipliers = [*duals.multipliers[:depth], 0, *duals.multipliers[depth:]]
        points, balls = self._relaxation.essentials(_SPARE_POINTS, _SPARE_BALLS)
        return Start(self.bound, points, balls, Duals(duals.points, duals.weights, multipliers))

    def _is_ripe(self, more_rows: bool) -> bool:
        """Of an optimum below the target: whether pinning it down is not worth the rounds."""
        lp, work = self.lp, self._work
        if len(lp.balls) > 2 * work.sites.instance.k + 10 and self.rounds >= _ROUNDS_BEFORE_SPLIT:
            return True
        # Without new rows it can only fall, and it has not far to fall.
        doubt = lp.value - self._in_units(self._anchor_value)
        shortfall = work.incumbent.target - 1 - lp.value
        return not more_rows and doubt < _DOUBT_PER_SHORTFALL * shortfall

    def _solve(self, seconds: float) -> Fractional:
        self.lp = self._relaxation.solve(seconds)
        outdated = self.lp.balls.lengths.max(initial=0) >= self._work.incumbent.too_long
        if outdated or len(self._relaxation.balls) > self._max_balls:
            # More is kept each time, so that nothing is dropped and found again for ever.
            more = self._max_balls - _MAX_BALLS
            self._rebuild(*self._relaxation.essentials(_SPARE_POINTS + more, _SPARE_BALLS + more))
            self._max_balls = max(self._max_balls + 10, 2 * len(self._relaxation.balls))
            self.lp = self._relaxation.solve(seconds)
        return self.lp

    def _rebuild(self, points: Indices, balls: Balls) -> None:
        work = self._work
        limits = [*self._node.path, *work.rank_limits]
        useful = balls[balls.lengths < work.incumbent.too_long]
        self._relaxation = Relaxation(work.sites, work.scale, limits, points, useful)

    def _add_rows(self) -> bool:
        """Points that are not fully covered, and a rank limit that is broken."""
        work, lp = self._work, self.lp
        if points := worst_uncovered(work.sites, work.scale, lp, self.points):
            self._relaxation.add_points(np.array(points))
            if not (
                work.scale.is_finest
                or all(map(work.scale.holds, work.sites.blocks(np.array(points))))
            ):
                raise ScaleOutgrownError
        if limit := work.sites.centers.violated_rank_limit(lp.balls.centers, lp.shares):
            work.rank_limits.append(limit)
            self._relaxation.add_limits([limit])
        return bool(points or limit)

    def _add_balls(self, *, insist: bool) -> bool:
        """Whether some ball lowers the relaxation. With `insist`, False means that none does."""
        duals = self.lp.duals
        near = np.append(duals.points, self.lp.balls.centers)
        if isinstance(scale := self._work.scale, Threshold):
            # Most weights are 0 or 1, so balls tie in droves. This favours those that hold more.
            duals = duals.nudged(self.points, (1 << scale.shift - _NUDGE_BITS) - 1)
        behind = self._in_units(self._anchor_value) < min(
            self.lp.value, self._work.incumbent.target
        )
        smooth = behind and scale.kind is not object and not isinstance(scale, Threshold)
        if smooth and self._price(duals.toward(self._anchor, _SMOOTHING), near):
            return True
        if self._price(duals, near):
            return True
        return insist and self._work.pricer.has_shortlist and self._price(duals, None)

    def _price(self, duals: Duals, near: Indices | None) -> bool:
        """Keep whatever these duals improve. Says whether a ball lowers the relaxation."""
        pricing = self._prove(duals, near)
        if pricing.value > self._anchor_value or duals is self._anchor:
            self._anchor, self._anchor_value = duals, pricing.value
        return self._relaxation.add_balls(pricing.balls)

    def _prove(self, duals: Duals, near: Indices | None = None) -> Pricing:
        work, depth = self._work, len(self._node.path)
        limits = self._relaxation.limits
        pricing = work.pricer.price(duals, limits, depth, work.incumbent.too_long, near)
        if pricing.complete and (bound := self._in_units(pricing.value)) > self.bound:
            weights, multipliers = duals.weights.tolist(), duals.multipliers[:depth]
            self._node.proof = Proof(bound, duals.points.tolist(), weights, multipliers)
            self.bound = bound
        return pricing

    def _in_units(self, value: int) -> int:
        """Rounded up: a total is a whole number."""
        return -(-value >> self._work.scale.shift)
