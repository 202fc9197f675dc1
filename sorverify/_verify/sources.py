"""Asking for the optimum only as exactly, and as often, as a verdict needs."""

import math
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction

from .._running.registry import Oracle, find_oracle
from ..model import EffortLimitError, Instance, Optimum, OracleError, Stop
from ..model._numbers import show
from .optima import Decides, consult, stop_after

#: Gives an audited optimum, and may stop as soon as the interval satisfies its argument.
OptimumSource = Callable[[Decides], Optimum]
_SECONDS_TO_TIGHTEN = 10.0


def oracle_source(
    instance: Instance,
    oracle: str | Oracle,
    time_limit: float | None = None,
    *,
    exact: bool = False,
) -> OptimumSource:
    """Consults the oracle when called. Bad arguments are refused now, before any solver runs."""
    find_oracle(oracle)
    stop_after(time_limit)

    def source(decides: Decides) -> Optimum:
        stop = stop_after(time_limit, decides)
        answer = consult(instance, oracle, replace(stop, not_before=math.inf) if exact else stop)
        if answer.finished and not decides(answer.exact_lower, answer.exact_upper):
            return _tightened(instance, answer, stop)
        return answer

    return source


def remembered(source: OptimumSource) -> OptimumSource:
    """For many answers on one instance: asks again only if no interval so far decides."""
    known: list[Optimum] = []

    def recalled(decides: Decides) -> Optimum:
        for answer in known:
            if decides(answer.exact_lower, answer.exact_upper):
                return answer
        known.append(source(decides))
        return known[-1]

    return recalled


def _tightened(instance: Instance, answer: Optimum, stop: Stop) -> Optimum:
    """Ask the exact oracles, where the verdict lies inside the first oracle's own precision."""
    for oracle in ("brute",) if answer.certified else ("certified", "brute"):
        deadline = min(stop.deadline, stop_after(_SECONDS_TO_TIGHTEN).deadline)
        try:
            exact = consult(instance, oracle, replace(stop, deadline=deadline))
        except EffortLimitError:
            continue
        require_not_below(answer, exact.exact_upper, oracle)
        if stop.decides and stop.decides(exact.exact_lower, exact.exact_upper):
            return replace(exact, oracle=f"{answer.oracle} and {oracle}")
    return answer


def require_not_below(answer: Optimum, cost: Fraction, finder: str) -> None:
    if cost < answer.exact_lower:
        raise OracleError(
            f"the oracle {answer.oracle} is wrong: it says that the optimum is at least "
            f"{show(answer.lower)}, but {finder} has a feasible solution of cost {show(cost)}"
        )
