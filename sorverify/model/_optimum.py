"""What an oracle is asked, and what it answers."""

import math
import time
from collections.abc import Callable, Mapping
from dataclasses import KW_ONLY, dataclass, field
from fractions import Fraction
from typing import Any, TypeVar

from ._errors import InputError, suggestion
from ._instance import FEATURES
from ._numbers import round_down, round_up
from ._solution import Solution

_Oracle = TypeVar("_Oracle", bound=Callable[..., Any])


@dataclass(frozen=True)
class Optimum:
    """An interval around the optimum: a lower bound, and a feasible solution above it."""

    exact_lower: Fraction
    solution: Solution
    _: KW_ONLY
    #: The oracle, or oracles, that the bounds come from.
    oracle: str = ""
    #: A proof of the lower bound, as the JSON object of a certificate file.
    certificate: Mapping[str, Any] | None = field(default=None, repr=False)
    #: The trusted checker accepted the certificate. Set by `sorverify.optimum`, never by an oracle.
    certified: bool = False
    #: False if the oracle was stopped before it reached its own precision.
    finished: bool = True

    @property
    def exact_upper(self) -> Fraction:
        return self.solution.exact_cost

    @property
    def lower(self) -> float:
        """`exact_lower`, rounded down."""
        return round_down(self.exact_lower)

    @property
    def upper(self) -> float:
        """`exact_upper`, rounded up."""
        return round_up(self.exact_upper)


@dataclass(frozen=True)
class Stop:
    """When an oracle may return before it has the optimum."""

    #: A reading of `time.monotonic`.
    deadline: float = math.inf
    #: Says whether an interval (lower, upper) already answers the caller's question.
    decides: Callable[[Fraction, Fraction], bool] | None = None
    #: Until this reading of `time.monotonic`, an answered question is no reason to stop.
    not_before: float = -math.inf
    #: The caller prefers the interval so far to a KeyboardInterrupt, if the oracle has one.
    interruptible: bool = False

    @property
    def seconds_left(self) -> float:
        return max(0.0, self.deadline - time.monotonic())

    def __call__(self, lower: Fraction, upper: Fraction) -> bool:
        now = time.monotonic()
        if now >= self.deadline:
            return True
        return now >= self.not_before and self.decides is not None and self.decides(lower, upper)


def handles(*features: str) -> Callable[[_Oracle], _Oracle]:
    """Declares that an oracle's bound holds for instances with these `features` too."""
    for name in features:
        if name not in FEATURES:
            raise InputError(f"handles: unknown feature {name!r}; {suggestion(name, FEATURES)}")

    def declared(oracle: _Oracle) -> _Oracle:
        vars(oracle)["handles"] = frozenset(features)
        return oracle

    return declared
