"""The optimum with a proof that can be checked without an LP solver."""

import math
import time
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

import numpy as np

from sorverify.model import Instance, Optimum, OracleError, Solution, Stop

from . import tiny
from .centers import Centers
from .cover import Cover, cover_near, farthest_first
from .scale import ScaleOutgrownError
from .search import Search
from .tree import ProvedBound, nothing_proved

_PRECISION = Fraction(1, 10**9)
_SECONDS_TO_CLOSE = 10.0


def certified(instance: Instance, stop: Stop | None = None) -> Optimum:
    """Row and column generation with branching, for any matroid and any distances.

    The interval is a single value for integer distances, and otherwise has a relative width below
    1e-9. When stopped early, it returns the interval so far, still with a certificate.
    """
    if instance.n <= tiny.MAX_POINTS:
        best = tiny.tiny_optimum(instance)
        return _answer(ProvedBound(best.exact_cost, "enumeration"), best)
    stop = stop or Stop()
    bounds = _Bounds(instance)
    try:
        started = time.monotonic()
        bounds.guess(stop)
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
    return _answer(bounds.proved, bounds.best)


def _answer(proved: ProvedBound, best: Solution) -> Optimum:
    finished = proved.lower >= best.exact_cost * (1 - _PRECISION)
    certificate = proved.certificate(best)
    return Optimum(
        proved.lower, best, oracle="certified", certificate=certificate, finished=finished
    )


class _Bounds:
    """The best solution and the best proof so far."""

    def __init__(self, instance: Instance) -> None:
        self._instance, self._centers = instance, Centers(instance)
        self.proved = nothing_proved()
        self._points = np.arange(1)
        self.best = Cover(instance, self._centers, {int(self._centers.all[0]): 0.0}).solution()

    def guess(self, stop: Stop) -> None:
        """Try one ball, and balls at points far apart. The search starts from those points."""

        def tick() -> None:
            if stop.seconds_left == 0:
                raise TimeoutError

        instance = self._instance
        spread = farthest_first(instance, 4 * instance.k + 4, tick)
        self._points = np.array(spread)
        for size in sorted({1, instance.k}):
            cover = cover_near(instance, self._centers, spread[:size], tick)
            if size == 1:
                cover.improve(tick)
            self.best = min(self.best, cover.solution(), key=lambda each: each.exact_cost)

    def narrow(self, stop: Stop, *, exact: bool) -> None:
        while self.proved.lower < self.best.exact_cost:
            search = Search(
                self._instance, self._centers, self.best, self._points, stop, exact=exact
            )
            try:
                search.run()
                return
            except ScaleOutgrownError:
                continue
            finally:
                self.best, self._points = search.best, search.points
                self.proved = max(self.proved, search.proved(), key=lambda each: each.lower)

    def seconds_to_close(self, stop: Stop, spent: float) -> float:
        """What lower = upper is worth. Integer distances call for it, and so may the verdict."""
        lower, upper = self.proved.lower, self.best.exact_cost
        if lower == upper:
            return 0
        rows = map(self._instance.row, self._points.tolist())
        integers = upper.denominator == 1 and all((row == np.floor(row)).all() for row in rows)
        # From 2**53 up every float is an integer, whatever it measures.
        if integers and upper < 2**53:
            return math.inf
        undecided = stop.decides is not None and not stop.decides(lower, upper)
        wanted = integers or undecided or lower < upper * (1 - _PRECISION)
        return max(_SECONDS_TO_CLOSE, spent) if wanted else 0
