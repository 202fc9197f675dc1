"""Which searches are run, and when the best guess is known to be within 1 + e of the optimum."""

import math
from dataclasses import replace
from itertools import repeat

from sorverify.model import Trace

from ._exchange import Exchange
from ._guess import one_pivot_guess, try_guess
from ._objective import norm
from ._radius_grid import SMALLEST_STEP, Accuracy, short_step
from ._search import GridSearch, SearchLimitError, UniformSearch

MAX_K = 200


def best_guess(
    exchange: Exchange, accuracy: Accuracy, solver: str = "fpt", known: float = math.inf
) -> Trace:
    """A good guess whose norm, or else `known` if that is less, is at most (1 + e) OPT, widened.

    Raises SearchLimitError if the search cannot finish.
    """
    if zeros := try_guess(exchange, repeat(0.0)):
        return zeros
    instance, rounding = exchange.instance, min(accuracy.rounding, 1.0)
    if instance.k > MAX_K and (instance.z or instance.objective != "max"):
        raise SearchLimitError(f"k = {instance.k} is past its limit of {MAX_K}")
    if instance.objective == "max":
        return _bisect_radius(exchange, rounding, solver, known)
    return _refine_grid(exchange, rounding, solver, known)


def _refine_grid(exchange: Exchange, rounding: float, solver: str, known: float) -> Trace:
    """Search ever finer grids, until the best guess itself shows that the grid was fine enough.

    Rounding the right guess up adds at most the norm of k steps, say w * step. So after a search
    the best norm S gives OPT >= S - w * step, and w * step <= S * e / (1 + e) gives
    S <= (1 + e) OPT.
    """
    objective = exchange.instance.objective
    share = rounding / (1 + rounding) / norm(objective, [1.0] * exchange.instance.k)
    best, nodes = one_pivot_guess(exchange), 0
    least = min(known, norm(objective, best.radii))
    while least:
        # Aim a little finer than needed, so that a small gain does not call for another search.
        step = short_step(0.9 * share * least)
        search = GridSearch(exchange, step, least, solver)
        best = search.run() or best
        least = min(least, norm(objective, best.radii))
        nodes += search.nodes
        if step <= share * least or step == SMALLEST_STEP:
            break
    return replace(best, guesses=nodes)


def _bisect_radius(exchange: Exchange, rounding: float, solver: str, known: float) -> Trace:
    """For `max`, one radius for all pivots is a right guess from OPT up: if it fails, OPT is more.

    Without outliers there is nothing else to guess, so the time is polynomial.
    """
    best, nodes = one_pivot_guess(exchange), 0
    failed, radius, enough = 0.0, 0.0, min(known, max(best.radii))
    while radius < enough > failed * (1 + rounding):
        if exchange.instance.z:
            search = UniformSearch(exchange, radius, enough, solver)
            found, nodes = search.run(), nodes + search.nodes
        else:
            found, nodes = try_guess(exchange, repeat(radius)), nodes + 1
        if found:
            best, enough = found, radius
        else:
            failed = radius
        # Large radii come first, since a search that succeeds is the quicker one.
        middle = math.sqrt(max(failed, enough / 16)) * math.sqrt(enough)
        radius = max(math.nextafter(failed, math.inf), min(middle, math.nextafter(enough, 0)))
    return replace(best, guesses=nodes)
