"""The default solver: the paper's guarantee, by pruned search."""

import math
from dataclasses import replace
from itertools import repeat

from sorverify.model import EffortLimitError, Instance, Solution, Trace

from ._exchange import Exchange, exchange_for
from ._guess import one_pivot_guess, solution_of, try_guess
from ._radius_grid import SMALLEST_STEP, Accuracy, short_step
from ._search import GridSearch

MAX_K = 200


def fpt(instance: Instance, epsilon: float = 0.5) -> Solution:
    """At most (2 + epsilon) OPT for SoR, and (3 + epsilon) OPT for FairSoR and MatSoR.

    The radii are the paper's, 2r or 3r, and `.trace` holds the guess. Raises EffortLimitError if
    the search, which is exponential in k, cannot finish.
    """
    exchange = exchange_for(instance)
    accuracy = Accuracy.of(epsilon, exchange.factor)
    trace = try_guess(exchange, repeat(0.0)) or _refine_grid(exchange, accuracy)
    return solution_of(exchange, trace)


def _refine_grid(exchange: Exchange, accuracy: Accuracy) -> Trace:
    """Search ever finer grids, until the best guess itself shows that the grid was fine enough.

    With OPT widened, the right guess rounds up to at most OPT + k * step. So after a search the
    best sum S gives OPT >= S - k * step, and k * step <= S * e / (1 + e) gives S <= (1 + e) OPT.
    """
    k = exchange.instance.k
    if k > MAX_K:
        raise EffortLimitError(f"fpt is exponential in k, and k = {k} is past its limit of {MAX_K}")
    rounding = min(accuracy.rounding, 1.0)
    share = rounding / (1 + rounding) / k
    best, nodes = one_pivot_guess(exchange), 0
    while True:
        total = math.fsum(best.radii)
        # Aim a little finer than needed, so that a small gain does not call for another search.
        step = short_step(0.9 * share * total)
        search = GridSearch(exchange, step, below=total)
        best = search.run() or best
        nodes += search.nodes
        if step <= share * math.fsum(best.radii) or step == SMALLEST_STEP:
            return replace(best, guesses=nodes)
