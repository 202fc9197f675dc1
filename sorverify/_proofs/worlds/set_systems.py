"""Exhaustive checks of the constraints that the small worlds are made of."""

from itertools import combinations

from ...check import Verdict, check_feasibility
from ...model import Instance, MatrixMetric, Solution, check_matroid_axioms
from ..obligation import Finding, Method, Obligation
from .enumeration import constraints, matroids

#: Labelled matroids on 0, 1, 2, ... elements.
KNOWN_COUNTS = (1, 2, 5, 16, 68, 406)
_POINTS = len(KNOWN_COUNTS) - 1


def _count_matroids() -> Finding:
    counts = tuple(len(set(matroids(n))) for n in range(_POINTS + 1))
    verdict = Verdict.PASS if counts == KNOWN_COUNTS else Verdict.FAIL
    return Finding(verdict, f"generated {counts}, known {KNOWN_COUNTS}", {"counts": list(counts)})


def _fair_is_matroid() -> Finding:
    count = 0
    for n in range(1, _POINTS + 1):
        for constraint in constraints("fair", n):
            instance = Instance(MatrixMetric([[0] * n] * n), constraint)
            if fault := _why_no_matroid(instance):
                return Finding(Verdict.FAIL, f"{constraint.to_spec(n)}: {fault}")
            count += 1
    return Finding(Verdict.PASS, f"{count:,} groupings with quotas", {"groupings": count})


def _why_no_matroid(instance: Instance) -> object:
    feasible = [
        frozenset(centers)
        for centers in combinations(range(instance.n), instance.k)
        if check_feasibility(instance, Solution((center, 0.0) for center in centers))
    ]
    return check_matroid_axioms(lambda points: any(points <= f for f in feasible), instance.n)


SET_SYSTEMS = (
    Obligation(
        "matroid-counts",
        Method.EXHAUSTIVE,
        "the generator of the small worlds finds every matroid",
        f"labelled matroids on 0 to {_POINTS} elements",
        _count_matroids,
    ),
    Obligation(
        "fair-is-matroid",
        Method.EXHAUSTIVE,
        "the feasible center sets of FairSoR, with their subsets, satisfy the matroid axioms",
        f"every grouping with quotas on up to {_POINTS} points",
        _fair_is_matroid,
    ),
)
