"""From a proof and a solution to an Optimum with its certificate."""

from fractions import Fraction
from typing import Any

from sorverify.check._certificate import bound_text
from sorverify.model import Instance, Optimum, Solution

PRECISION = Fraction(1, 10**9)


def certified_answer(
    instance: Instance, lower: Fraction, best: Solution, proof: str | dict[str, Any]
) -> Optimum:
    """`lower` is the cost that `proof` proves, and `best` is priced on the instance."""
    written, upper = bound_text(lower, up=False), best.exact_cost
    certificate = {
        "format": "sorverify-certificate",
        "version": 2 if instance.features else 1,
        "lower": written,
        "upper": bound_text(upper, up=True),
        **_solution_fields(best),
        "proof": proof,
    }
    finished = lower >= upper * (1 - PRECISION)
    return Optimum(
        Fraction(written), best, oracle="certified", certificate=certificate, finished=finished
    )


def _solution_fields(solution: Solution) -> dict[str, Any]:
    if solution.labels is not None:
        return {"labels": list(solution.labels)}
    return {
        "balls": [
            {"center": center if isinstance(center, int) else list(center), "radius": radius}
            for center, radius in solution.balls
        ]
    }
