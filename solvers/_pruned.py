"""The default solver: the paper's guarantee, by pruned search."""

import math
from collections.abc import Callable

from sorverify.model import EffortLimitError, Instance, Solution, Trace

from ._anytime import Incumbent
from ._balls import tightened
from ._exchange import Exchange, exchange_for
from ._guess import balls_of, solution_of
from ._polish import polish
from ._radius_grid import Accuracy
from ._refinement import best_guess
from ._search import SearchLimitError

#: With more ways than this to leave pivots out, a lower bound is tried before the search.
MANY_WAYS = 20


def fpt(instance: Instance, epsilon: float = 0.5) -> Solution:
    """Within 2 + epsilon of OPT, or 3 + epsilon with quotas, a matroid or facilities.

    For `power:P` the factor is raised to P. The radii are the paper's, 2r or 3r, and `.trace` holds
    the guess; but with many outliers, an answer that `fpt_anytime` proves at once is taken. Raises
    EffortLimitError if the search, which is exponential in k, cannot finish.
    """
    return _solve(instance, epsilon, solution_of)


def fpt_polished(instance: Instance, epsilon: float = 0.5) -> Solution:
    """`fpt`, then `polish`: the same guarantee, and never a higher cost."""
    return _solve(instance, epsilon, _polished)


def _polished(exchange: Exchange, trace: Trace) -> Solution:
    instance = exchange.instance
    polished = tightened(instance, polish(instance, balls_of(exchange, trace)), trace)
    # Smaller balls can make wider clusters.
    return min(polished, solution_of(exchange, trace), key=lambda each: each.exact_cost)


def _solve(
    instance: Instance, epsilon: float, finish: Callable[[Exchange, Trace], Solution]
) -> Solution:
    exchange = exchange_for(instance)
    accuracy = Accuracy.of(epsilon, exchange.factor)
    advice = "try fpt-anytime, lower k or raise epsilon"
    if instance.z and math.comb(instance.k + instance.z, instance.k) > MANY_WAYS:
        incumbent = Incumbent(instance, exchange.factor, epsilon)
        if incumbent.is_proved:
            return incumbent.solution
        advice = f"lower those, or {incumbent.advice}"
    try:
        return finish(exchange, best_guess(exchange, accuracy))
    except SearchLimitError as error:
        sizes = "k and the outliers" if instance.z else "k"
        raise EffortLimitError(f"fpt is exponential in {sizes}, and {error}; {advice}") from None
