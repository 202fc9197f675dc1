"""The lower bound for free centers and diameters. docs/partition-certificates.md has the argument.

All arithmetic is in integers and fractions, and a square root is rounded down.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import ClassVar

from ..model import Instance
from ..model._clusters import OUTLIER
from ..model._instance import FEATURES
from ..model._numbers import show
from ._verdict import Check, Verdict

_SHARES = 2**60


@dataclass(frozen=True)
class Witness:
    """Points that make any cluster that holds them all large. Under `free` each has a weight."""

    points: tuple[int, ...]
    weights: tuple[int, ...] | None


#: A split is the client that it places. A leaf is the numbers of its witnesses.
Node = int | tuple[int, ...]


@dataclass(frozen=True)
class PartitionTree:
    """Cases that cover every partition of the clients, with a bound for each."""

    handles: ClassVar[frozenset[str]] = frozenset(FEATURES)
    witnesses: tuple[Witness, ...]
    #: In preorder.
    nodes: tuple[Node, ...]

    def checks(self, instance: Instance, lower: Fraction) -> list[Check]:
        if instance.measure == "radius":
            detail = "a partition tree is a proof for --measure free or diameter"
            return [Check("lower", Verdict.FAIL, detail)]
        try:
            sizes = [_size(instance, each, number) for number, each in enumerate(self.witnesses)]
            shortfall = self._first_shortfall(instance, sizes, lower)
        except _BrokenTreeError as error:
            return [Check("branches", Verdict.FAIL, str(error))]
        if shortfall is not None:
            return [shortfall]
        cases = sum(not isinstance(node, int) for node in self.nodes)
        return [
            Check("branches", Verdict.PASS, f"{cases} case(s) cover every solution"),
            Check("lower", Verdict.PASS, f"every case costs at least {show(lower)}"),
        ]

    def _first_shortfall(
        self, instance: Instance, sizes: Sequence[Fraction], lower: Fraction
    ) -> Check | None:
        objective = instance.objective
        goal = objective.total_of(lower)
        # Whole shares of the goal, rounded down, settle most leaves sooner than fractions do.
        shares = [objective.total([size]) * _SHARES // goal if goal > 0 else 0 for size in sizes]
        for index, leaf, cluster_of in _leaves(instance, self.nodes):
            self._require_apart(index, leaf, cluster_of)
            paid = [shares[number] for number in leaf]
            if (max(paid, default=0) if objective == "max" else sum(paid)) >= _SHARES:
                continue
            if (total := objective.total(sizes[number] for number in leaf)) < goal:
                proved = show(objective.cost(total).lower)
                detail = f"nodes[{index}] proves only {proved}, less than the claimed {show(lower)}"
                return Check("lower", Verdict.FAIL, detail, {"node": index, "proved": proved})
        return None

    def _require_apart(self, index: int, leaf: Sequence[int], cluster_of: dict[int, int]) -> None:
        """Each witness lies within one cluster, and no two in the same."""
        taken = {OUTLIER}
        for number in leaf:
            if not 0 <= number < len(self.witnesses):
                raise _BrokenTreeError(
                    f"nodes[{index}] names witnesses[{number}], which is missing"
                )
            clusters = {cluster_of.get(p, OUTLIER) for p in self.witnesses[number].points}
            if len(clusters) != 1 or clusters <= taken:
                raise _BrokenTreeError(f"nodes[{index}] has no cluster for witnesses[{number}]")
            taken |= clusters


class _BrokenTreeError(Exception):
    pass


def _leaves(
    instance: Instance, nodes: Sequence[Node]
) -> Iterator[tuple[int, tuple[int, ...], dict[int, int]]]:
    """Each leaf, with the cluster of every point placed above it. The nodes must be one tree."""
    demands = instance.demands
    color_of = {p: color for color, demand in enumerate(demands) for p in demand.clients.tolist()}
    budgets = [demand.budget for demand in demands]
    cluster_of: dict[int, int] = {}
    #: For each split above: its point, the clusters open before it, and its cases still to come.
    path: list[tuple[int, int, list[int]]] = []
    opened = 0
    for index, node in enumerate(nodes):
        if index and not path:
            raise _BrokenTreeError(f"nodes[{index}] comes after the end of the tree")
        if isinstance(node, int):
            if node not in color_of or node in cluster_of:
                raise _BrokenTreeError(f"nodes[{index}] places no client that is still unplaced")
            cases = [
                *range(min(opened + 1, instance.k)),
                *[OUTLIER] * (budgets[color_of[node]] > 0),
            ]
            path.append((node, opened, cases[::-1]))
        else:
            yield index, node, cluster_of
            while path and not path[-1][2]:
                point = path.pop()[0]
                budgets[color_of[point]] += cluster_of.pop(point) == OUTLIER
        if path:
            # Being left out is a split's last case, so no budget is to be given back here.
            point, before, cases = path[-1]
            cluster_of[point] = case = cases.pop()
            opened = max(before, case + 1)
            budgets[color_of[point]] -= case == OUTLIER
    if path or not nodes:
        raise _BrokenTreeError(f"nodes[{len(nodes)}] is missing, so a case has no proof")


def _size(instance: Instance, witness: Witness, number: int) -> Fraction:
    """At most the radius, or the diameter, of any cluster that holds the witness's points."""
    points, weights = witness.points, witness.weights
    if not all(0 <= point < instance.n for point in points):
        raise _BrokenTreeError(f"witnesses[{number}] names a point outside 0..{instance.n - 1}")
    if instance.measure == "diameter":
        if len(points) != 2 or weights is not None:
            raise _BrokenTreeError(f"witnesses[{number}] needs two points and no weights")
        return Fraction(instance.metric.block(points[:1], points[1:]).item())
    if not weights or len(weights) != len(points) or min(weights) <= 0:
        raise _BrokenTreeError(f"witnesses[{number}] needs a positive weight for each point")
    assert instance.points is not None
    top, bottom = _variance(instance.points[list(points)].T.tolist(), weights).as_integer_ratio()
    # The root of a/b is that of a b, over b. It is rounded down, with at least 128 bits kept.
    return Fraction(math.isqrt(top * bottom << 256), bottom << 128)


def _variance(axes: Sequence[Sequence[float]], weights: Sequence[int]) -> Fraction:
    """The weighted mean of the squared distances to the weighted mean."""
    ratios = [[x.as_integer_ratio() for x in axis] for axis in axes]
    # The denominators are powers of two, so the largest is a multiple of all.
    scale = max(bottom for axis in ratios for _, bottom in axis)
    weight, spread = sum(weights), 0
    for axis in ratios:
        first = second = 0
        for (top, bottom), w in zip(axis, weights, strict=True):
            x = top * (scale // bottom)
            first += w * x
            second += w * x * x
        spread += weight * second - first * first
    return Fraction(spread, (weight * scale) ** 2)
