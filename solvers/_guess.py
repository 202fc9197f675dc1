"""From guessed radii to the solution that the paper returns for them."""

import math
import sys
from collections.abc import Iterable
from dataclasses import replace

from sorverify.model import EffortLimitError, Instance, Solution, Trace

from ._balls import Radii, completed, padded
from ._covering import COVER_FACTOR, Guess, iterative_covering
from ._exchange import Exchange
from ._objective import norm


def try_guess(exchange: Exchange, radii: Guess, below: float = math.inf) -> Trace | None:
    """Cover, then exchange. None if either fails, or if the radii used reach `below` in norm."""
    covering = iterative_covering(exchange.neighborhoods, radii, exchange.instance.k)
    if covering is None or norm(exchange.instance.objective, covering[1]) >= below:
        return None
    pivots, guessed = covering
    centers = exchange.assign(list(map(exchange.offer, pivots, guessed)))
    return None if centers is None else Trace(tuple(pivots), tuple(guessed), tuple(centers))


def cheapest_guess(exchange: Exchange, guesses: Iterable[Guess]) -> Trace | None:
    """Skip each bad guess, and keep the first good one with the least norm of radii."""
    best, least, count = None, math.inf, 0
    for radii in guesses:
        count += 1
        if trace := try_guess(exchange, radii, below=least):
            best, least = trace, norm(exchange.instance.objective, trace.radii)
    return best and replace(best, guesses=count)


def one_pivot_guess(exchange: Exchange) -> Trace:
    """A guess that is good on any distances: a radius with which the pivot reaches every point."""
    trace = try_guess(exchange, lambda pivot: float(exchange.neighborhoods.row(pivot).max()))
    assert trace is not None
    return trace


def solution_of(exchange: Exchange, trace: Trace) -> Solution:
    return completed(exchange.instance, balls_of(exchange, trace), trace)


def balls_of(exchange: Exchange, trace: Trace) -> Radii:
    """Balls of radius 2r round the pivots, or 3r round the centers they were exchanged for."""
    require_exact_halves(exchange.instance, max(trace.radii, default=0.0))
    radii: Radii = {}
    for pivot, guessed, center in zip(trace.pivots, trace.radii, trace.exchanges, strict=True):
        radius = max(exchange.factor * guessed, _past_shortcuts(exchange, pivot, guessed, center))
        # Two pivots can be matched to the same nearest point of a group.
        radii[center] = max(radius, radii.get(center, 0.0))
    return padded(exchange.instance, radii)


def require_exact_halves(instance: Instance, radius: float) -> None:
    if instance.measure != "radius" and 0 < radius < sys.float_info.min:
        raise EffortLimitError(
            f"measure: {instance.measure} needs half a distance, which below "
            f"{sys.float_info.min:.1e} is rounded too coarsely for the factor; scale the data up"
        )


def _past_shortcuts(exchange: Exchange, pivot: int, guessed: float, center: int) -> float:
    """The radius needed for points of the pivot's ball that break the triangle inequality."""
    from_pivot, from_center = map(exchange.neighborhoods.row, (pivot, center))
    broken = (from_pivot <= COVER_FACTOR * guessed) & (
        from_center > from_center[pivot] + from_pivot
    )
    return float(from_center[broken & exchange.instance.clients.mask].max(initial=0.0))
