"""Algorithm 3 exactly as printed, its two defects, and the repair on the same instances."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import combinations, product

from ..._verify.optima import optimum
from ..._verify.verification import check_solution, verify
from ...check import Verdict, check_coverage
from ...model import Instance, Partition, Solution, check_matroid_axioms
from ..obligation import Finding, Method, Obligation


@dataclass(frozen=True)
class Case:
    """Points of a line, and the optimal balls that the right guess is taken from."""

    positions: tuple[int, ...]
    optimal: Solution

    @property
    def instance(self) -> Instance:
        # Point 0 is a loop, and points 1 and 3 are parallel.
        matroid = Partition(["c", "b", "a", "b"], {"a": 1, "b": 1, "c": 0})
        return Instance.from_points([[x] for x in self.positions], constraint=matroid)


OVERLAPPING_BALLS = Case((0, 1, 3, 5), Solution([(1, 1), (2, 2)]))
POINT_OUTSIDE = Case((3, 2, 0, 1), Solution([(1, 1), (2, 0)]))


class _Printed:
    """Lines 2 to 9, for the one profile and guess that the paper's proofs are about."""

    def __init__(self, instance: Instance, optimal: Solution) -> None:
        self.instance = instance
        #: Lines 2 and 3: each pivot's ball B(c, r), and its r.
        self.balls: list[tuple[frozenset[int], float]] = []
        uncovered = set(range(instance.n))
        while uncovered:
            pivot = min(uncovered)
            radius = next(r for center, r in optimal if pivot in self._ball(center, r))
            self.balls.append((self._ball(pivot, radius), radius))
            uncovered -= self._ball(pivot, 2 * radius)

    def _ball(self, center: int, radius: float) -> frozenset[int]:
        return frozenset(x for x, d in enumerate(self.instance.row(center)) if d <= radius)

    def in_m_prime(self, points: frozenset[int]) -> bool:
        """Line 4."""
        return all(len(points & ball) <= 1 for ball, _ in self.balls)

    def maximum_intersections(self) -> list[frozenset[int]]:
        """Every set that line 5 may return."""
        n = self.instance.n
        subsets = (frozenset(s) for size in range(n + 1) for s in combinations(range(n), size))
        common = [s for s in subsets if self.instance.is_independent(s) and self.in_m_prime(s)]
        return [s for s in common if len(s) == len(common[-1])]

    def output(self, centers: frozenset[int]) -> Solution:
        """Lines 6 to 9."""
        return Solution((c, 3 * radius) for ball, radius in self.balls for c in centers & ball)

    def repaired_outputs(self) -> Iterator[Solution]:
        """In place of lines 4 and 5: distinct, independent centers, one from each ball."""
        for centers in product(*(ball for ball, _ in self.balls)):
            if self.instance.is_independent(centers):
                yield Solution(zip(centers, (3 * radius for _, radius in self.balls), strict=True))


def broken_axiom(printed: _Printed) -> str | None:
    violation = check_matroid_axioms(printed.in_m_prime, printed.instance.n)
    return None if violation is None else f"in M', {violation}"


def missed_points(printed: _Printed) -> str | None:
    maxima = printed.maximum_intersections()
    for centers in maxima:
        if not (covered := check_coverage(printed.instance, printed.output(centers))):
            which = f"{sorted(centers)}, one of {len(maxima)} maximum sets"
            return f"with {which}, {covered.detail}"
    return None


def demonstrate(case: Case, defect: Callable[[_Printed], str | None]) -> Finding:
    """Passes if the defect shows under a guess that is truly right, and the repair works there."""
    instance = case.instance
    if not check_solution(instance, case.optimal, oracle="brute", ratio=1):
        least = optimum(instance, "brute").upper
        return Finding(Verdict.FAIL, f"the guess is from no optimal solution; OPT is {least:g}")
    printed = _Printed(instance, case.optimal)
    if (shown := defect(printed)) is None:
        return Finding(Verdict.FAIL, "the printed algorithm shows no defect here")
    repaired = [
        check_solution(instance, each, oracle="brute", ratio=3)
        for each in printed.repaired_outputs()
    ]
    solved = verify(instance, "fpt", oracle="brute")
    if not (repaired and all(repaired) and solved):
        return Finding(Verdict.FAIL, "the repair does not pass here")
    return Finding(
        Verdict.PASS,
        f"as printed: {shown}; repaired: every independent transversal ({len(repaired)}) covers "
        f"within 3 OPT, and fpt has the ratio {solved.ratio:.4f}",
    )


def _obligation(
    name: str, statement: str, case: Case, defect: Callable[[_Printed], str | None]
) -> Obligation:
    scope = f"one instance: points of a line at {', '.join(map(str, case.positions))}"
    check = partial(demonstrate, case, defect)
    return Obligation(name, Method.COUNTEREXAMPLE, statement, scope, check)


DEFECTS = (
    _obligation(
        "printed-no-matroid",
        "the M' of Algorithm 3 need not be a matroid; the repair needs no M'",
        OVERLAPPING_BALLS,
        broken_axiom,
    ),
    _obligation(
        "printed-uncovered",
        "a maximum set of Algorithm 3 can leave points uncovered; the repair covers them",
        POINT_OUTSIDE,
        missed_points,
    ),
)
