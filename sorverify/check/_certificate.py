"""Does a certificate prove its interval?"""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import ClassVar, Protocol

from ..model import Instance, Solution
from ..model._numbers import show
from ..model._roots import powers_of
from ._feasibility import check_coverage, check_feasibility
from ._verdict import Check, Verdict

# A fraction of this many bits takes fewer than the 2,000 characters that a bound may have.
_MAX_EXACT_BITS = 6000
_ROUNDED_DIGITS = 50


class Proof(Protocol):
    #: The features of the instances that it can speak of.
    handles: ClassVar[frozenset[str]]

    def checks(self, instance: Instance, lower: Fraction) -> list[Check]:
        """If all of these pass, no solution costs less than `lower`."""


@dataclass(frozen=True)
class Certificate:
    """The claim lower <= OPT <= upper, in costs under the instance's objective, and its proof."""

    lower: Fraction
    upper: Fraction
    solution: Solution
    proof: Proof
    version: int = 1


def check_claims(instance: Instance, certificate: Certificate) -> tuple[Check, ...]:
    """If all of these pass, lower <= OPT <= upper."""
    if unknown := instance.features - certificate.proof.handles:
        detail = f"this kind of proof says nothing about {', '.join(sorted(unknown))}"
        return (Check("lower", Verdict.FAIL, detail),)
    if instance.features and certificate.version < 2:
        detail = f"version 1 says nothing about {', '.join(sorted(instance.features))}"
        return (Check("lower", Verdict.FAIL, detail),)
    solution = certificate.solution.on(instance)
    checks = [check_coverage(instance, solution), check_feasibility(instance, solution)]
    if all(checks):
        checks.append(_check_cost(solution, certificate))
    if all(checks):
        checks += certificate.proof.checks(instance, certificate.lower)
    return tuple(checks)


def _check_cost(solution: Solution, certificate: Certificate) -> Check:
    cost, lower, upper = solution.exact_cost, certificate.lower, certificate.upper
    detail = f"the {'balls' if solution.labels is None else 'clusters'} cost {show(cost)}"
    # A norm is held to `upper` by its power, which no rounding has touched.
    _, (total, limit) = powers_of(cost, Fraction(upper))
    if not (lower <= min(cost, upper) and upper >= 0 and total <= limit):
        detail += f", outside the claimed [{show(lower)}, {show(upper)}]"
        return Check("cost", Verdict.FAIL, detail, {"cost": bound_text(cost, up=True)})
    return Check("cost", Verdict.PASS, detail)


def bound_text(bound: Fraction, *, up: bool) -> str:
    """As a certificate has it: exact if that is short enough, and else rounded up or down."""
    top, bottom = bound.numerator.bit_length(), bound.denominator.bit_length()
    if top + bottom <= _MAX_EXACT_BITS:
        return str(bound)
    exponent = int((top - bottom) * math.log10(2)) - _ROUNDED_DIGITS
    digits = bound / Fraction(10) ** exponent
    return f"{math.ceil(digits) if up else math.floor(digits)}e{exponent}"
