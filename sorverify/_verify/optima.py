"""Asking an oracle, and checking what can be checked of its answer."""

import logging
import math
import os
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from numbers import Rational
from typing import Any

from .._running.registry import Oracle, find_oracle, name_of
from .._running.tampering import spare_copy
from .._text.progress import status_line
from ..check import check_coverage, check_feasibility
from ..model import EffortLimitError, InputError, Instance, Optimum, OracleError, Solution, Stop
from ..model._numbers import positive_number, show
from ..model._roots import Root
from .certificates import check_certificate
from .result import FoundOptimum

Decides = Callable[[Fraction, Fraction], bool]
_progress = logging.getLogger("sorverify.progress")


@status_line()
def optimum(
    instance: Instance,
    oracle: str | Oracle = "auto",
    *,
    time_limit: float | None = None,
    interruptible: bool = False,
) -> Optimum:
    """An interval around the optimum, with a solution that the checker has accepted.

    At `time_limit` seconds the interval may still be wide, and `.finished` is then False. With
    `interruptible`, Ctrl-C does the same to `auto` and `certified`, in place of raising. Raises
    OracleError if the oracle crashes or contradicts itself.
    """
    require_instance(instance)
    best = consult(instance, oracle, replace(stop_after(time_limit), interruptible=interruptible))
    return FoundOptimum.of(best, instance)


def require_instance(value: object) -> None:
    if not isinstance(value, Instance):
        how = (
            "sorverify.load(path, k=3)"
            if isinstance(value, str | os.PathLike)
            else "Instance.from_points(points, k=3), .from_distances(matrix, k=3) or .from_graph"
        )
        raise InputError(f"expected an Instance, got {type(value).__name__}; make one with {how}")


def gives_certificates(oracle: str | Oracle) -> bool:
    """Found out on a single point, so that no work is lost to the wrong oracle."""
    return optimum(Instance.from_points([[0.0]], k=1), oracle).certified


def stop_after(seconds: float | None, decides: Decides | None = None) -> Stop:
    limit = math.inf if seconds is None else positive_number(seconds, "time limit")
    return Stop(time.monotonic() + limit, decides)


def consult(instance: Instance, oracle: str | Oracle, stop: Stop) -> Optimum:
    """On a problem that the oracle does not declare, only a checked certificate counts."""
    function, name = find_oracle(oracle), name_of(oracle)
    declared = getattr(function, "handles", getattr(getattr(function, "func", None), "handles", ()))
    if not (undeclared := instance.features.difference(declared)):
        return _asked(instance, function, name, stop)
    with suppress(OracleError):
        if (answer := _asked(instance, function, name, stop)).certified:
            return answer
    raise EffortLimitError(
        f"the oracle {name} does not handle {', '.join(sorted(undeclared))}: "
        "it neither declares that with `sorverify.handles`, nor gave a certificate that holds"
    )


def _asked(instance: Instance, function: Oracle, name: str, stop: Stop) -> Optimum:
    built_in = getattr(function, "__module__", "").startswith("sorverify_oracles.")
    try:
        answer = function(instance if built_in else spare_copy(instance), stop)
    except (InputError, OracleError):
        raise
    except (Exception, SystemExit) as error:
        raise OracleError(f"the oracle {name} crashed: {type(error).__name__}: {error}") from error
    if not isinstance(answer, Optimum):
        raise OracleError(f"the oracle {name} returned {answer!r:.60}, not an Optimum")
    try:
        lower, solution = _rational(answer.exact_lower), Solution(answer.solution).on(instance)
    except (AttributeError, OverflowError, TypeError, ValueError) as error:
        raise OracleError(f"the oracle {name} returned a malformed Optimum: {error}") from error
    plain = replace(answer, exact_lower=lower, solution=solution, oracle=answer.oracle or name)
    return audited(instance, plain)


def _rational(number: Any) -> Fraction:
    """In Python's own integers, since numpy's overflow."""
    if isinstance(number, Root):
        return number
    if isinstance(number, Rational):
        return Fraction(int(number.numerator), int(number.denominator))
    return Fraction(*number.as_integer_ratio())


def audited(instance: Instance, answer: Optimum) -> Optimum:
    """The answer, if its solution is feasible, its interval not empty and its certificate true."""
    if answer.solution.objective != instance.objective:
        answer = replace(answer, solution=answer.solution.on(instance))
    for check in (check_feasibility, check_coverage):
        if not (outcome := check(instance, answer.solution)):
            raise OracleError(f"the oracle {answer.oracle} gave no solution: {outcome.detail}")
    if not answer.exact_lower <= answer.exact_upper:
        raise OracleError(
            f"the oracle {answer.oracle} puts its lower bound, {show(answer.exact_lower)}, above "
            f"its own solution's cost, {show(answer.upper)}"
        )
    lower = max(answer.exact_lower, Fraction(0))
    proved = None if answer.certificate is None else _proved(instance, answer, answer.certificate)
    if certified := proved is not None and proved >= lower:
        # A root's exact power would be the oracle's word, which the certificate does not reach.
        lower = Fraction(lower)
    return replace(answer, exact_lower=lower, certified=certified)


def _proved(instance: Instance, answer: Optimum, certificate: Mapping[str, Any]) -> Fraction:
    """The certificate's lower bound. Raises OracleError unless the checker accepts it."""
    _progress.info("checking the certificate")
    try:
        result = check_certificate(instance, certificate)
    except InputError as error:
        fault = str(error)
    else:
        if result and answer.exact_lower <= result.upper:
            return result.lower
        details = (check.detail for check in result.checks if not check)
        fault = next(details, "its balls cost less than the oracle's lower bound")
    raise OracleError(f"the oracle {answer.oracle} is not borne out by its certificate: {fault}")
