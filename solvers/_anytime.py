"""The guarantee of `fpt` at any k: a cheap solution, if a lower bound shows that it will do."""

import math

from sorverify.model import EffortLimitError, Instance, Solution

from ._balls import tightened
from ._exchange import exchange_for
from ._guess import balls_of, require_exact_halves, solution_of
from ._lower_bound import lower_bounds
from ._objective import norm_of
from ._polish import polish
from ._radius_grid import Accuracy
from ._refinement import best_guess
from ._search import SearchLimitError
from ._starts import starts

# Far more than rounding can add to a norm or to its lower bound.
_MARGIN = 1 + 2.0**-36
#: A polish that takes seconds, at any k.
_EFFORT = 50_000


def fpt_anytime(instance: Instance, epsilon: float = 0.5) -> Solution:
    """The guarantee of `fpt`, stopping as soon as it is proved.

    Cheap solutions are polished and held against a lower bound. Only if none is within the factor
    does the search run. Raises EffortLimitError if that cannot finish.
    """
    exchange = exchange_for(instance)
    accuracy = Accuracy.of(epsilon, exchange.factor)
    incumbent = Incumbent(instance, exchange.factor, epsilon)
    if incumbent.is_proved:
        return incumbent.solution
    # A guess r costs 2r or 3r, and as a diameter twice that.
    known = incumbent.norm / exchange.factor / (2 if instance.measure == "diameter" else 1)
    require_exact_halves(instance, known)
    try:
        trace = best_guess(exchange, accuracy, "fpt-anytime", math.nextafter(known, math.inf))
    except SearchLimitError as error:
        raise EffortLimitError(
            f"fpt-anytime could not prove its factor by a lower bound, so it turned to the search "
            f"of fpt, and {error}; {incumbent.advice}"
        ) from None
    polished = tightened(instance, polish(instance, balls_of(exchange, trace), _EFFORT), trace)
    answers = incumbent.solution, polished, solution_of(exchange, trace)
    return min(answers, key=lambda each: each.exact_cost)


class Incumbent:
    """The best cheap solution and a lower bound, each improved only until they prove the factor."""

    def __init__(self, instance: Instance, factor: int, epsilon: float) -> None:
        self._factor, self._epsilon, self._lower = factor, float(epsilon), 0.0
        self.solution, self.norm = Solution(), math.inf
        bounds = lower_bounds(instance)
        for start in starts(instance):
            solution = tightened(instance, polish(instance, start, _EFFORT))
            if (size := norm_of(solution)) < self.norm:
                self.solution, self.norm = solution, size
            while not self.is_proved and (bound := next(bounds, None)) is not None:
                self._lower = max(self._lower, bound)
            if self.is_proved:
                return

    @property
    def is_proved(self) -> bool:
        return not self.norm or self._ratio <= self._factor + self._epsilon

    @property
    def advice(self) -> str:
        if self._ratio > 1e6:
            return "raise epsilon"
        return f"raise epsilon to {math.floor((self._ratio - self._factor) * 100 + 1) / 100:g}"

    @property
    def _ratio(self) -> float:
        return self.norm / self._lower * _MARGIN if self._lower else math.inf
