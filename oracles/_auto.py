"""The default oracle: `certified`, cross-checked by the others where that is cheap."""

import math
import operator
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace

from sorverify.model import EffortLimitError, Instance, Optimum, OracleError, Stop, handles
from sorverify.model._numbers import show

from ._brute import brute
from ._certified.oracle import certified
from ._ilp.oracle import ilp

_SMALL_POINTS = 150
_SMALL_RANK = 10
#: What a small instance may cost beyond the verdict: for the optimum, and for each cross-check.
_SPARE_SECONDS = 10.0


@handles(*vars(certified)["handles"])
def auto(instance: Instance, stop: Stop | None = None) -> Optimum:
    """`certified`. A small instance is solved to the optimum even once the verdict is decided,
    and again by `ilp`, a tiny one also by `brute`. Raises OracleError if they disagree.

    A cross-check is left out if its oracle does not declare the problem, or declines the work.
    """
    stop = stop or Stop()
    if _cheap_to_enumerate(instance):
        # `brute` is exact, so the certificate is held to that too.
        answers = [certified(instance, replace(stop, decides=operator.eq, not_before=math.inf))]
        checkers = [brute, ilp]
    elif instance.n <= _SMALL_POINTS and instance.k <= _SMALL_RANK:
        not_before = max(stop.not_before, time.monotonic() + _SPARE_SECONDS)
        answers, checkers = [certified(instance, replace(stop, not_before=not_before))], [ilp]
    else:
        return certified(instance, stop)
    try:
        for oracle in checkers if answers[0].finished else ():
            deadline = min(stop.deadline, time.monotonic() + _SPARE_SECONDS)
            if _declares(oracle, instance):
                with suppress(EffortLimitError):
                    answers.append(oracle(instance, Stop(deadline)))
    except KeyboardInterrupt:
        if not stop.interruptible:
            raise
    return _confirmed(answers)


def _confirmed(answers: Sequence[Optimum]) -> Optimum:
    """The first answer, in the name of all. Raises OracleError if the intervals do not meet."""
    highest = max(answers, key=lambda answer: answer.exact_lower)
    cheapest = min(answers, key=lambda answer: answer.exact_upper)
    if highest.exact_lower > cheapest.exact_upper:
        raise OracleError(
            f"the oracles disagree: {highest.oracle} says that the optimum is at least "
            f"{show(highest.lower)}, but {cheapest.oracle} has a solution of cost "
            f"{show(cheapest.upper)}"
        )
    first, *others = answers
    # One that was stopped early has confirmed nothing.
    names = [first.oracle, *(answer.oracle for answer in others if answer.finished)]
    return replace(first, oracle=" and ".join(filter(None, [", ".join(names[:-1]), names[-1]])))


def _declares(oracle: Callable[..., Optimum], instance: Instance) -> bool:
    return not instance.features.difference(getattr(oracle, "handles", ()))


def _cheap_to_enumerate(instance: Instance) -> bool:
    if instance.measure != "radius":
        return instance.n <= 12
    depth = instance.k + instance.z
    return instance.n <= 10 or instance.n <= {1: 100, 2: 40, 3: 20, 4: 14}.get(depth, 0)
