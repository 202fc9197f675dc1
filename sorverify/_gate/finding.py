"""What came of one example, and how the gate is to count it."""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from .._generate.numbers import is_binary
from .._verify.result import Result, broken_check
from ..check import Verdict
from ..check._verdict import FEW_ULPS, ULP_HINT
from ..model._triangle import triangle_violation
from .scope import Example


@dataclass(frozen=True)
class Finding:
    example: Example
    result: Result
    #: Under a probability: the seed of the call, or of the test that it started.
    seed: int | None = None

    @property
    def is_failure(self) -> bool:
        return self.result.verdict is Verdict.FAIL and not self.lost_to_rounding

    @property
    def kind(self) -> tuple[object, ...]:
        """The same for failures that are taken to have one cause."""
        check = broken_check(self.result)
        place = check.witness.get("stack", [])[-1:]
        return check.name, check.witness.get("error"), *place, check.detail.endswith(ULP_HINT)

    @cached_property
    def best_cost(self) -> float | None:
        """Of the best solution known."""
        best = self.result.optimum
        return self.result.cost if best is None else best.solution.cost

    @cached_property
    def ratio(self) -> float | None:
        """What cost / OPT is at least. An oracle that stopped early shows no more."""
        cost, best = self.result.cost, self.best_cost
        # A high power may be beyond floats.
        measured = cost and best and self.result.optimum and math.isfinite(cost)
        return cost / best if cost and best and measured else self.result.ratio

    @property
    def broke_a_triangle(self) -> bool:
        return self._witness("triple") is not None

    @property
    def was_tested(self) -> bool:
        return self.result.checks[-1].name == "probability"

    @property
    def left_a_miss_open(self) -> bool:
        """A miss started a test of the probability, which neither refuted it nor bore it out.

        That is no skip, whatever ended the test. Only a bound that was set aside excuses it.
        """
        test = self.result.checks[-1]
        if not self.was_tested or test.verdict is not Verdict.INCONCLUSIVE:
            return False
        judged = test.witness["met"] + sum(test.witness["missed"].values())
        return judged == test.witness["calls"] or broken_check(self.result).name != "bound"

    @property
    def was_declined(self) -> bool:
        return self._witness("declined") is not None and not self.left_a_miss_open

    @property
    def timed_out(self) -> bool:
        return self._witness("time_limit") is not None

    @property
    def ran_out_of_memory(self) -> bool:
        return str(self._witness("error")).endswith("MemoryError")

    @property
    def skipped_because(self) -> str | None:
        reason = self._witness("not_applicable")
        return None if reason is None or self.left_a_miss_open else str(reason)

    @property
    def is_set_aside(self) -> bool:
        """The answer is feasible, but rounding or a wide interval leaves its bound open."""
        result = self.result
        if result.verdict is not Verdict.INCONCLUSIVE:
            return self.lost_to_rounding
        if broken_check(result).name != "bound" or self.left_a_miss_open:
            return False
        if result.optimum is None or self._witness("unchecked_triangles"):
            return False
        # Data that is no metric at all leaves a miss open too, and that must be shown.
        metric = result.instance.metric
        return not (self.broke_a_triangle and triangle_violation(metric, sample=True))

    @property
    def lost_to_rounding(self) -> bool:
        """A bound missed by a few ulps, where sums of distances round.

        A solver that adds floats cannot tell sqrt(2) + sqrt(8) from sqrt(18). Such an example is
        too sharp to judge by, so it counts neither for nor against the solver.
        """
        result = self.result
        if result or result.optimum is None or result.solution is None or result.bound is None:
            return False
        limit = Fraction(result.bound) * result.optimum.exact_upper * (1 + FEW_ULPS)
        if broken_check(result).name != "bound" or result.solution.exact_cost > limit:
            return False
        return not all(is_binary(block) for _, block in result.instance.metric.blocks())

    def _witness(self, key: str) -> object:
        return next((c.witness[key] for c in self.result.checks if key in c.witness), None)
