"""Does a certificate prove its interval?"""

from dataclasses import dataclass
from fractions import Fraction
from typing import ClassVar, Protocol

from ..model import Instance, Solution
from ..model._numbers import show
from ._feasibility import check_coverage, check_feasibility
from ._verdict import Check, Verdict


class Proof(Protocol):
    #: The features of the instances that it can speak of.
    handles: ClassVar[frozenset[str]]

    def checks(self, instance: Instance, lower: Fraction) -> list[Check]:
        """If all of these pass, no solution costs less than `lower`."""


@dataclass(frozen=True)
class Certificate:
    """The claim lower <= OPT <= upper, and its proof."""

    lower: Fraction
    upper: Fraction
    solution: Solution
    proof: Proof


def check_claims(instance: Instance, certificate: Certificate) -> tuple[Check, ...]:
    """If all of these pass, lower <= OPT <= upper."""
    if unknown := instance.features - certificate.proof.handles:
        detail = f"this kind of proof says nothing about {', '.join(sorted(unknown))}"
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
    if not lower <= cost <= upper:
        detail = f"the balls cost {show(cost)}, outside the claimed [{show(lower)}, {show(upper)}]"
        return Check("cost", Verdict.FAIL, detail, {"cost": str(cost)})
    return Check("cost", Verdict.PASS, f"the balls cost {show(cost)}")
