"""The optimum with a proof that can be checked without an LP solver."""

import logging
import math
import time
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

import numpy as np

from sorverify.model import Instance, Optimum, OracleError, Stop, handles
from sorverify.model._instance import FEATURES
from sorverify.model._numbers import round_down

from . import tiny
from .answer import PRECISION, certified_answer
from .cover import Cover
from .guesses import cover_near, farthest_first, farthest_from, peeled
from .partitions import partition_optimum
from .scale import Scale, ScaleOutgrownError, Threshold, total_of
from .search import Search
from .sites import Sites
from .tree import nothing_proved

_SECONDS_TO_CLOSE = 10.0
_MAX_HALVINGS = 10
#: Radii that differ by less than this share are about as hard to refute.
_ALIKE = 1 / 128
_progress = logging.getLogger("sorverify.progress")


@handles(*FEATURES)
def certified(instance: Instance, stop: Stop | None = None) -> Optimum:
    """Row and column generation with branching, for any matroid and any distances.

    The interval is a single value for integer distances, and otherwise has a relative width below
    1e-9. When stopped early, it returns the interval so far, still with a certificate.
    """
    stop = stop or Stop()
    if instance.measure != "radius":
        return partition_optimum(instance, stop)
    if instance.n <= tiny.MAX_POINTS:
        best = tiny.tiny_optimum(instance)
        return certified_answer(instance, best.least_cost, best, "enumeration")
    bounds = _Bounds(instance)
    try:
        started = time.monotonic()
        bounds.guess(stop)
        if instance.objective == "max":
            bounds.bisect(stop)
        bounds.narrow(stop, exact=False)
        if seconds := bounds.seconds_to_close(stop, spent=time.monotonic() - started):
            deadline = min(stop.deadline, time.monotonic() + seconds)
            # If HiGHS gives up on the magnified programs, the interval so far still stands.
            with suppress(OracleError):
                bounds.narrow(replace(stop, deadline=deadline), exact=True)
    except TimeoutError:
        pass
    except KeyboardInterrupt:
        if not stop.interruptible:
            raise
    return certified_answer(instance, bounds.lower, bounds.best, bounds.proved.proof)


class _Bounds:
    """The best solution and the best proof so far."""

    def __init__(self, instance: Instance) -> None:
        self._instance, self._sites = instance, Sites(instance)
        self.proved = nothing_proved()
        self._points = np.arange(1)
        self.best = Cover(self._sites, {int(self._sites.centers.all[0]): 0.0}).solution()

    @property
    def lower(self) -> Fraction:
        return self._cost_of(self.proved.total)

    @property
    def _is_open(self) -> bool:
        return self.proved.total < total_of(self.best)

    def guess(self, stop: Stop) -> None:
        """Try one ball, and balls at points far apart. The search starts from those points."""

        def tick() -> None:
            if stop.seconds_left == 0:
                raise TimeoutError

        if not self._is_open:
            return
        instance, sites = self._instance, self._sites
        spread = farthest_first(sites, 4 * instance.k + 4 + instance.z, tick)
        self._points = np.array(spread)
        one = cover_near(sites, spread[:1], tick)
        one.improve(tick)
        self._offer(one)
        if instance.objective == "sum" and self._is_open:
            # As a rule the optimum has one large ball, and is decided at that ball's rim.
            cover = peeled(sites, one.largest)
            cover.improve(tick)
            self._offer(cover)
            self._points = np.union1d(spread, farthest_from(sites, cover.largest, 3 * instance.k))
        if instance.k > 1:
            cover = cover_near(sites, spread[: instance.k], tick)
            if instance.objective != "sum":
                cover.improve(tick)
            self._offer(cover)

    def bisect(self, stop: Stop) -> None:
        """For `max`. Bounds that need no branching come first, in case the time runs out."""
        for branching in (False, True):
            high = self.best.cost
            for _ in range(_MAX_HALVINGS):
                low, high = float(self.proved.total), min(high, self.best.cost)
                middle = (low + high) / 2
                if low.is_integer() and high.is_integer():
                    middle = float(math.ceil(middle))
                if not low < middle < high or high - low < high * _ALIKE:
                    break
                with suppress(ScaleOutgrownError):
                    self._search(Threshold.at(middle, self._instance.k), stop, branching)
                if self.proved.total < middle:
                    high = middle

    def narrow(self, stop: Stop, *, exact: bool) -> None:
        while self._is_open:
            scale = (
                Threshold.at(self.best.cost, self._instance.k)
                if self._instance.objective == "max"
                else Scale.holding(self._sites.blocks(self._points), self.best, exact=exact)
            )
            with suppress(ScaleOutgrownError):
                return self._search(scale, stop)
        return None

    def seconds_to_close(self, stop: Stop, spent: float) -> float:
        """What lower = upper is worth. Integer distances call for it, and so may the verdict."""
        if not self._is_open:
            return 0
        lower, upper, total = self.lower, self.best.exact_cost, total_of(self.best)
        rows = self._sites.blocks(self._points)
        integers = total.denominator == 1 and all((row == np.floor(row)).all() for row in rows)
        # From 2**53 up every float is an integer, whatever it measures.
        if integers and total < 2**53:
            return math.inf
        undecided = stop.decides is not None and not stop.decides(lower, upper)
        wanted = integers or undecided or lower < upper * (1 - PRECISION)
        return max(_SECONDS_TO_CLOSE, spent) if wanted else 0

    def _search(self, scale: Scale, stop: Stop, branching: bool = True) -> None:
        def report(lower: Fraction, upper: Fraction, nodes: int) -> None:
            lower = self._cost_of(max(lower, self.proved.total))
            upper = self._instance.objective.cost(upper).upper
            if _progress.isEnabledFor(logging.INFO):
                shown = round_down(lower), round_down(upper), nodes
                _progress.info("certified: optimum in [%.10g, %.10g], %d node(s)", *shown)
            if stop(lower, upper):
                raise TimeoutError

        search = Search(self._sites, scale, self.best, self._points, stop, report)
        try:
            search.run(branching)
        finally:
            self.best, self._points = search.best, search.points
            self.proved = max(self.proved, search.proved(), key=lambda each: each.total)

    def _offer(self, cover: Cover) -> None:
        self.best = min(self.best, cover.solution(), key=total_of)

    def _cost_of(self, total: Fraction) -> Fraction:
        return Fraction(self._instance.objective.cost(total).lower)
