"""The branching tree, and the certificate that it becomes."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

import numpy as np

from sorverify.model._arrays import Mask

from .scale import Scale


@dataclass(frozen=True, eq=False)
class Limit:
    """At most, or at least, `count` balls have one of these centers and this length or more."""

    centers: Mask
    min_length: int
    count: int
    at_least: bool = False

    @property
    def sign(self) -> int:
        return 1 if self.at_least else -1

    def opposite(self) -> "Limit":
        return Limit(self.centers, self.min_length, self.count - self.sign, not self.at_least)


@dataclass(frozen=True)
class Proof:
    """Weights on points and multipliers on a node's limits, and the bound that they give."""

    bound: int
    points: list[int]
    weights: list[int]
    multipliers: list[int]


@dataclass(eq=False)
class Node:
    """The solutions that keep some limits. Each change is one assignment, safe under Ctrl-C."""

    path: tuple[Limit, ...] = ()
    proof: Proof | None = None
    #: The case "at most", then the case "at least".
    children: tuple["Node", ...] = field(default=(), repr=False)


@dataclass(frozen=True)
class ProvedBound:
    """A lower bound, with the part of a certificate that proves it."""

    #: Of the radii. The objective says what cost that is.
    total: Fraction
    proof: dict[str, Any]


def proved_by(root: Node, scale: Scale, cap: int) -> ProvedBound:
    """The best bound, up to `cap`, that the proofs in the tree add up to."""
    bound = min(_tree_bound(root), cap)
    if (total := scale.total(bound)) <= 0:
        return nothing_proved()
    nodes = _preorder(root, bound, scale.dropped)
    return ProvedBound(total, _tree(scale.exponent, 1 << scale.shift, nodes))


def nothing_proved() -> ProvedBound:
    return ProvedBound(Fraction(0), _tree(0, 1, [{"points": [], "weights": [], "multipliers": []}]))


def _tree(exponent: int, denominator: int, nodes: Iterable[dict[str, Any]]) -> dict[str, Any]:
    return {"step_exponent": exponent, "denominator": denominator, "nodes": list(nodes)}


def _tree_bound(root: Node) -> int:
    nodes = [root]
    for node in nodes:
        nodes += node.children
    bounds: dict[Node, int] = {}
    for node in reversed(nodes):
        by_cases = min((bounds[child] for child in node.children), default=0)
        bounds[node] = max(by_cases, node.proof.bound if node.proof else 0)
    return bounds[root]


def _preorder(root: Node, bound: int, dropped: int) -> Iterator[dict[str, Any]]:
    """The nodes of a certificate: as little of the tree as proves this positive bound."""
    due = [root]
    while due:
        node = due.pop()
        if (proof := node.proof) and proof.bound >= bound:
            yield {
                "points": proof.points,
                "weights": [weight << dropped for weight in proof.weights],
                "multipliers": [multiplier << dropped for multiplier in proof.multipliers],
            }
            continue
        limit = node.children[0].path[-1]
        centers = None if limit.centers.all() else np.flatnonzero(limit.centers).tolist()
        yield {"centers": centers, "min_length": limit.min_length, "at_most": limit.count}
        due += reversed(node.children)
