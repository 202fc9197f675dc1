"""Checking that a set system is a matroid, with a witness when it is not."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations
from random import Random
from typing import Literal

from ._errors import EffortLimitError
from ._limits import MAX_AXIOM_POINTS

Independence = Callable[[frozenset[int]], object]
# Each of the three spot checks asks the independence test about this often.
_QUESTIONS = 4_000
_MINOR_POINTS = 6


@dataclass(frozen=True)
class AxiomViolation:
    """The broken axiom, and the two sets that break it."""

    axiom: Literal["empty", "hereditary", "exchange"]
    smaller: frozenset[int]
    larger: frozenset[int]

    def __str__(self) -> str:
        smaller, larger = sorted(self.smaller), sorted(self.larger)
        if self.axiom == "empty":
            return "the empty set is not independent"
        if self.axiom == "hereditary":
            return f"{larger} is independent but its subset {smaller} is not"
        return (
            f"{smaller} and {larger} are independent, but no point of the second extends the first"
        )


def check_matroid_axioms(is_independent: Independence, n: int) -> AxiomViolation | None:
    """Try every subset of n <= 12 points. Return a witness, or None for a matroid."""
    if n > MAX_AXIOM_POINTS:
        raise EffortLimitError(
            f"the axioms are checked on up to {MAX_AXIOM_POINTS} points, not {n}"
        )
    subsets = (frozenset(c) for size in range(n + 1) for c in combinations(range(n), size))
    independent = dict.fromkeys(subset for subset in subsets if is_independent(subset))
    if frozenset() not in independent:
        return AxiomViolation("empty", frozenset(), frozenset())
    by_size: dict[int, list[frozenset[int]]] = {}
    for larger in independent:
        by_size.setdefault(len(larger), []).append(larger)
        for point in larger:
            if larger - {point} not in independent:
                return AxiomViolation("hereditary", larger - {point}, larger)
    for smaller in independent:
        extensions = {p for p in range(n) if p not in smaller and smaller | {p} in independent}
        for larger in by_size.get(len(smaller) + 1, ()):
            if extensions.isdisjoint(larger):
                return AxiomViolation("exchange", smaller, larger)
    return None


def spot_check_axioms(is_independent: Independence, n: int) -> AxiomViolation | None:
    """A witness from a seeded search, for sizes at which None proves nothing."""
    if not is_independent(frozenset()):
        return AxiomViolation("empty", frozenset(), frozenset())
    rng, rounds = Random(n), max(2, min(_QUESTIONS // n, 40))
    orders = [range(n), range(n)[::-1], *(rng.sample(range(n), n) for _ in range(rounds))]
    bases = [_grown(is_independent, frozenset(), order) for order in orders]
    largest = max(bases, key=len)
    # Any independent set grows to full rank within any basis, a single point too.
    singles = (frozenset([point]) for point in orders[-1][: 5 * _QUESTIONS // (len(largest) + 1)])
    for start in (*bases, *filter(is_independent, singles)):
        if len(grown := _grown(is_independent, start, sorted(largest))) < len(largest):
            return AxiomViolation("exchange", grown, largest)
        if len(grown) > len(largest):
            return AxiomViolation("exchange", largest, grown)
    for basis in bases:
        for point in sorted(basis)[: _QUESTIONS // len(bases)]:
            if not is_independent(basis - {point}):
                return AxiomViolation("hereditary", basis - {point}, basis)
    for _ in range(_QUESTIONS >> _MINOR_POINTS):
        basis = rng.choice(bases)
        freed = rng.sample(sorted(basis), min(len(basis), rng.randint(2, 3)))
        points = [*freed, *rng.sample(range(n), _MINOR_POINTS - len(freed))]
        if violation := _in_minor(is_independent, basis - set(points), sorted(set(points))):
            return violation
    return None


def _grown(
    is_independent: Independence, start: frozenset[int], order: Sequence[int]
) -> frozenset[int]:
    """`start` with points of `order` added until no other can be, even on a second try."""
    while True:
        before = start
        for point in order:
            if point not in start and is_independent(start | {point}):
                start |= {point}
        if start == before:
            return start


def _in_minor(
    is_independent: Independence, fixed: frozenset[int], points: Sequence[int]
) -> AxiomViolation | None:
    """Every subset of `points`, on top of part of a basis."""

    def whole(subset: frozenset[int]) -> frozenset[int]:
        return fixed | {points[index] for index in subset}

    found = check_matroid_axioms(
        lambda subset: not subset or is_independent(whole(subset)), len(points)
    )
    return found and AxiomViolation(found.axiom, whole(found.smaller), whole(found.larger))


def exchange_violation(
    bases: Sequence[frozenset[int]], holding: Mapping[int, int]
) -> AxiomViolation | None:
    """A basis less one point that another basis cannot refill. `holding` is as in Bases."""
    refills: dict[frozenset[int], list[int]] = {}
    for basis in bases:
        for point in basis:
            refills.setdefault(basis - {point}, []).append(point)
    everything = (1 << len(bases)) - 1
    for smaller, points in refills.items():
        met = 0
        for point in points:
            met |= holding[point]
        if met != everything:
            return AxiomViolation("exchange", smaller, bases[(everything ^ met).bit_length() - 1])
    return None
