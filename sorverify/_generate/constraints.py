"""Constraints that bind, built round a chosen basis so that their rank is known."""

from collections import Counter
from collections.abc import Callable, Collection, Hashable, Sequence
from itertools import combinations
from random import Random
from typing import TypeVar

from ..model import (
    Bases,
    Cardinality,
    Constraint,
    Fair,
    Graphic,
    Laminar,
    Linear,
    Partition,
    Transversal,
    Uniform,
)
from .knots import KNOTS
from .plan import Plan

_T = TypeVar("_T")
_MAX_LISTED_POINTS = 12
# By rank, the dependent sets of that size in two matroids that no field represents.
_NON_REPRESENTABLE = {
    3: ("012", "345", "046", "136", "057", "237", "158", "248"),  # non-Pappus
    4: ("0123", "0145", "0167", "2345", "2367"),  # Vámos
}


def constraint_around(
    rng: Random, problem: str, n: int, basis: Sequence[int], loops: Collection[int] = ()
) -> Constraint:
    """A constraint whose largest allowed sets include `basis`.

    `problem` may also name one type of matroid. In SoR and in `uniform`, `loops` has no effect.
    """
    if problem == "sor":
        return Cardinality(len(basis))
    plan = Plan(rng, n, basis, set(loops) - set(basis))
    if problem == "fair":
        return Fair(*_groups_and_counts(plan))
    if problem != "matroid":
        return (KNOTS if problem in KNOTS and rng.randint(0, 2) else _MATROIDS)[problem](plan)
    kinds = [_partition, _graphic, _linear, _transversal, _laminar, _graphic, _linear]
    if n <= _MAX_LISTED_POINTS:
        kinds.append(_paving)
    if not plan.loops:
        kinds.append(_uniform)
    return rng.choice(kinds)(plan)


def some_loops(rng: Random, n: int) -> list[int]:
    """None, a few, most or all of the points."""
    quarters = rng.choice([0, 0, 1, 2, 3, 4])
    return [point for point in range(n) if quarters and rng.randint(0, 3) >= 4 - quarters]


def shuffled(rng: Random, items: Collection[_T]) -> list[_T]:
    result = list(items)
    rng.shuffle(result)
    return result


def _groups_and_counts(plan: Plan) -> tuple[list[Hashable], dict[Hashable, int]]:
    rng = plan.rng
    count = rng.choice([plan.k, plan.k, rng.randint(1, plan.k)])
    seats = [*range(count), *(rng.randint(0, count - 1) for _ in range(plan.k - count))]
    # Leaving groups out of this draw makes them scarce.
    common = rng.choice([count, count, rng.randint(1, count)])
    groups = plan.per_point(seats, count, lambda: rng.randint(0, common - 1))
    names, used = _group_names(rng, count + 1), Counter(seats)
    counts = {names[group]: used[group] for group in shuffled(rng, sorted(set(groups)))}
    return [names[group] for group in groups], counts


def _group_names(rng: Random, count: int) -> list[Hashable]:
    styles: list[Callable[[int], Hashable]] = [
        lambda i: f"g{i}",
        lambda i: i,
        lambda i: 7 * i - 1,
        lambda i: str(9 + i),
    ]
    return shuffled(rng, list(map(rng.choice(styles), range(count))))


def _uniform(plan: Plan) -> Constraint:
    return Uniform(plan.k)


def _partition(plan: Plan) -> Constraint:
    groups, counts = _groups_and_counts(plan)
    # Unlike a quota, a capacity may be above its group's size.
    spare, sizes = plan.rng.randint(0, 1), Counter(groups)
    return Partition(groups, {g: c + spare * (c == sizes[g]) for g, c in counts.items()})


def _graphic(plan: Plan) -> Constraint:
    rng = plan.rng

    def edge() -> tuple[int, int]:
        head = rng.randint(1, plan.k)
        return rng.randint(0, head - 1), head

    spanning_tree = [(rng.randint(0, head - 1), head) for head in range(1, plan.k + 1)]
    return Graphic(plan.per_point(spanning_tree, (0, 0), edge))


def _linear(plan: Plan) -> Constraint:
    rng, k = plan.rng, plan.k
    field = rng.choice([2, 0, 3])

    def entries(count: int) -> list[int]:
        return [rng.choice([0, 1, -1]) for _ in range(count)]

    def vector(lead: int) -> list[int]:
        return [*entries(lead), 1, *[0] * (k - lead - 1)]

    triangle = [vector(lead) for lead in range(k)]
    return Linear(plan.per_point(triangle, [0] * k, lambda: vector(rng.randint(0, k - 1))), field)


def _transversal(plan: Plan) -> Constraint:
    rng = plan.rng

    def neighbors(own: int) -> list[int]:
        return sorted({own, *(rng.randint(0, plan.k - 1) for _ in range(rng.randint(0, 1)))})

    matched = [neighbors(own) for own in range(plan.k)]
    return Transversal(plan.per_point(matched, [], lambda: neighbors(rng.randint(0, plan.k - 1))))


def _laminar(plan: Plan) -> Constraint:
    rng = plan.rng
    sets = [shuffled(rng, [point for point in range(plan.n) if point not in plan.loops])]
    for members in sets:
        if len(members) > 1 and len(sets) < 2 * plan.k:
            cut = rng.randint(1, len(members) - 1)
            sets += [members[:cut], members[cut:]]
    capacities = [max(1, len(set(members) & set(plan.basis))) for members in sets]
    if plan.loops:
        return Laminar([*sets, sorted(plan.loops)], [*capacities, 0])
    return Laminar(sets, capacities)


def _paving(plan: Plan) -> Constraint:
    """Any k-sets may be made dependent if no two of them share k - 1 points."""
    rng, k = plan.rng, plan.k
    points = shuffled(rng, [point for point in range(plan.n) if point not in plan.loops])
    subsets = [frozenset(subset) for subset in combinations(points, k)]
    if k in _NON_REPRESENTABLE and len(points) >= 12 - k:
        offered = [frozenset(points[int(i)] for i in name) for name in _NON_REPRESENTABLE[k]]
    else:
        offered = [rng.choice(subsets) for _ in range(len(points))]
    dependent: list[frozenset[int]] = []
    for subset in offered:
        if subset != set(plan.basis) and all(len(subset & d) < k - 1 for d in dependent):
            dependent.append(subset)
    return Bases(sorted(sorted(subset) for subset in subsets if subset not in dependent))


_MATROIDS = {
    "uniform": _uniform,
    "partition": _partition,
    "laminar": _laminar,
    "graphic": _graphic,
    "linear": _linear,
    "transversal": _transversal,
    "bases": _paving,
}
