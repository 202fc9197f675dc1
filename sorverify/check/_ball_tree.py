"""The lower bound for centers at points. docs/certificates.md has the argument in full.

Only the distances and the independence test are used, and all arithmetic is in integers.
"""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, ClassVar

import numpy as np
from numpy.typing import NDArray

from ..model import Instance
from ..model._numbers import show
from ..model._roots import root
from ._certificate import bound_text
from ._enumeration import BALL_FEATURES
from ._verdict import Check, Verdict

#: int64 where nothing can overflow, and Python's own integers elsewhere.
Integers = NDArray[Any]
_ENTRIES_PER_BLOCK = 1 << 15
# Twice this is still a finite float.
_MAX_STEPS = 2**1000


@dataclass(frozen=True)
class Split:
    """Two cases: at most `at_most` balls have such a center and such a length, or more do."""

    #: None stands for every point.
    centers: tuple[int, ...] | None
    min_length: int
    at_most: int


@dataclass(frozen=True)
class Leaf:
    """Numerators, none negative: a weight for each point, a multiplier for each split above."""

    points: tuple[int, ...]
    weights: tuple[int, ...]
    multipliers: tuple[int, ...]


@dataclass(frozen=True)
class Tree:
    """Cases that cover every solution, with a bound for each."""

    handles: ClassVar[frozenset[str]] = BALL_FEATURES
    #: A length is a distance or a radius in whole steps of 2**step_exponent, rounded down.
    step_exponent: int
    denominator: int
    #: In preorder: a split, its case "at most", its case "more".
    nodes: tuple[Split | Leaf, ...]

    def checks(self, instance: Instance, lower: Fraction) -> list[Check]:
        whole = _check_branches(instance, self.nodes)
        return [whole, _check_lower(instance, self, lower)] if whole else [whole]


#: A split, and whether the case is "more".
Case = tuple[Split, bool]


def _check_branches(instance: Instance, nodes: Sequence[Split | Leaf]) -> Check:
    """The nodes are one whole binary tree, on this instance's points."""

    def failure(index: int, detail: str) -> Check:
        return Check("branches", Verdict.FAIL, f"nodes[{index}] {detail}", {"node": index})

    depths_due, is_client = [0], instance.clients.mask
    for index, node in enumerate(nodes):
        if not depths_due:
            return failure(index, "comes after the end of the tree")
        depth = depths_due.pop()
        points = node.points if isinstance(node, Leaf) else node.centers or ()
        if not all(0 <= point < instance.n for point in points):
            return failure(index, f"names a point outside 0..{instance.n - 1}")
        if isinstance(node, Split):
            depths_due += [depth + 1] * 2
        elif (len(node.weights), len(node.multipliers)) != (len(points), depth):
            return failure(index, f"needs {len(points)} weight(s) and {depth} multiplier(s)")
        elif min((*node.weights, *node.multipliers), default=0) < 0:
            return failure(index, "has a negative weight or multiplier")
        elif any(y and not is_client[p] for p, y in zip(points, node.weights, strict=True)):
            return failure(index, "has a weight on a point that is no client")
    if depths_due:
        return failure(len(nodes), f"is missing, so {len(depths_due)} case(s) have no proof")
    return Check("branches", Verdict.PASS, f"{(len(nodes) + 1) // 2} case(s) cover every solution")


def _check_lower(instance: Instance, tree: Tree, lower: Fraction) -> Check:
    """In no case can the lengths of a solution have a total below `goal`."""
    claim, objective = show(lower), instance.objective
    unit = Fraction(2) ** (tree.step_exponent * objective.power)
    goal = math.ceil(objective.total_of(lower) / unit)
    if goal > _MAX_STEPS**objective.power:
        return Check("lower", Verdict.FAIL, f"the claimed {claim} is more than 2**1000 steps")
    if goal <= 0:
        return Check("lower", Verdict.PASS, "no cost is below 0")
    bounds = _LeafBounds(instance, tree, goal)
    path: list[Case] = []
    for index, node in enumerate(tree.nodes):
        if isinstance(node, Split):
            path.append((node, False))
            continue
        if (total := bounds.of(node, path)) < goal:
            proved = objective.cost(max(total, 0) * unit).lower
            detail = f"nodes[{index}] proves only {show(proved)}, less than the claimed {claim}"
            witness = {"node": index, "proved": bound_text(proved, up=False)}
            return Check("lower", Verdict.FAIL, detail, witness)
        while path and path[-1][1]:
            path.pop()
        if path:
            path[-1] = path[-1][0], True
    assumed = ", assuming that the constraint is a matroid" if instance.assumes_matroid else ""
    return Check("lower", Verdict.PASS, f"every case costs at least {claim}{assumed}")


class _LeafBounds:
    """Lower bounds on the total of the lengths, for solutions in which that is below `goal`."""

    def __init__(self, instance: Instance, tree: Tree, goal: int) -> None:
        self._metric = instance.metric
        self._allows = instance.matroid.allows
        self._step_exponent = tree.step_exponent
        self._denominator = tree.denominator
        self._goal, self._power = goal, instance.objective.power
        self._too_long = math.ceil(root(Fraction(goal), self._power).upper)
        # Under `max`, a ball that is short enough costs nothing.
        self._price = 0 if instance.objective == "max" else tree.denominator
        self._demands = [demand for demand in instance.demands if demand.budget]
        centers = [point for point in range(instance.n) if self._allows([point])]
        self._centers = np.array(centers)
        self._rank = len(self._first_independent(centers, len(centers)))

    def of(self, leaf: Leaf, path: Sequence[Case]) -> int:
        """What every solution earns at least, plus the least that balls cost net of earnings."""
        earned, rewards, splits = sum(leaf.weights) - self._spared(leaf), list(leaf.weights), []
        for (split, more), multiplier in zip(path, leaf.multipliers, strict=True):
            if multiplier:
                earned += multiplier * (split.at_most + 1 if more else -split.at_most)
                rewards.append(multiplier if more else -multiplier)
                splits.append(split)
        net = self._net_costs(leaf.points, splits, rewards)
        # On a matroid, the greedy algorithm finds the cheapest independent set.
        gainful = np.flatnonzero(net < 0)
        order = self._centers[gainful[np.argsort(net[gainful])]]
        chosen = self._first_independent(order.tolist(), self._rank)
        total = earned + sum(net[np.searchsorted(self._centers, chosen)].tolist())
        if not self._price:
            return self._goal if total > 0 else 0
        return math.ceil(Fraction(total, self._denominator))

    def _spared(self, leaf: Leaf) -> int:
        """The most weight that outliers can take out."""
        weights: Counter[int] = Counter()
        for point, weight in zip(leaf.points, leaf.weights, strict=True):
            weights[point] += weight
        return sum(
            weight
            for _, clients, budget in self._demands
            for weight in sorted(
                (weights[p] for p in np.intersect1d(clients, leaf.points).tolist()), reverse=True
            )[:budget]
        )

    def _net_costs(
        self, points: Sequence[int], splits: Sequence[Split], rewards: Sequence[int]
    ) -> Integers:
        """For each center, the least of a ball's cost minus the rewards within its reach."""
        largest = (2 * self._too_long) ** self._power * self._price + sum(map(abs, rewards))
        # A reward of 0 at the length 0 puts the smallest ball among those that are tried.
        amounts: Integers = np.array([*rewards, 0], dtype=_kind_for(largest))
        kind = _kind_for(4 * self._too_long * len(amounts))
        members = [
            np.isin(self._centers, self._centers if split.centers is None else split.centers)
            for split in splits
        ]
        height = max(1, _ENTRIES_PER_BLOCK // len(amounts))
        weighted, least = np.array(points, dtype=np.intp), []
        for start in range(0, len(self._centers), height):
            rows = slice(start, start + height)
            centers = self._centers[rows]
            # reach[c, j] is the length from which a ball at c earns the reward j.
            reach: Integers = np.zeros((len(centers), len(amounts)), dtype=kind)
            reach[:, : len(points)] = self._lengths(centers, weighted, kind)
            for column, (split, member) in enumerate(
                zip(splits, members, strict=True), len(points)
            ):
                reach[:, column] = self._too_long
                reach[member[rows], column] = min(split.min_length, self._too_long)
            least.append(self._least_net_costs(reach, amounts))
        return np.concatenate(least)

    def _least_net_costs(self, reach: Integers, amounts: Integers) -> Integers:
        # Each length takes its column along in its lowest bits, which is quicker than argsort.
        bits = len(amounts).bit_length()
        reach <<= bits
        reach |= np.arange(len(amounts))
        reach.sort(axis=1)
        lengths, order = reach >> bits, np.asarray(reach & (1 << bits) - 1, dtype=np.intp)
        costs = np.asarray(lengths, dtype=amounts.dtype) if self._price else 0
        net = (costs**self._power if self._power > 1 else costs) * self._price
        net -= np.cumsum(amounts.take(order), axis=1)
        # A ball earns all the rewards at one length or none, so only the last of a tie is a ball.
        is_ball = lengths < self._too_long
        is_ball[:, :-1] &= lengths[:, :-1] < lengths[:, 1:]
        least: Integers = (net * is_ball).min(axis=1)
        return least

    def _lengths(self, centers: Integers, points: Integers, kind: type) -> Integers:
        """Exact unless too long, and then too long still: scaling by 2**e does not round."""
        with np.errstate(over="ignore", under="ignore"):
            steps = self._metric.block(points, centers)
            # In two halves, since 2**e itself may be no float.
            steps *= 2.0 ** -(self._step_exponent // 2)
            steps *= 2.0 ** (self._step_exponent // 2 - self._step_exponent)
        steps = np.minimum(steps, 1.5 * self._too_long, out=steps).T
        # Either way, this rounds down.
        return np.asarray(np.frompyfunc(int, 1, 1)(steps) if kind is object else steps, dtype=kind)

    def _first_independent(self, order: Sequence[int], size: int) -> list[int]:
        chosen: list[int] = []
        for center in order:
            if len(chosen) == size:
                break
            if self._allows([*chosen, center]):
                chosen.append(center)
        return chosen


def _kind_for(largest: int) -> type:
    return np.int64 if largest < 2**63 else object
