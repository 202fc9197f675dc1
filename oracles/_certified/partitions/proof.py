"""From the search tree to the proof in a certificate."""

import math
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from sorverify.model._objective import Objective

from .measures import Cluster, Witness
from .tree import Node, cost_of, surely

# Fewer than any checker has of a root, so that its rounding does not matter.
_BITS = 110


def proved_by(root: Node, objective: Objective, best: Fraction) -> tuple[Fraction, dict[str, Any]]:
    """The cost that the tree proves, and the proof. `best` is the total of the best solution."""
    leaves = [node for node in _preorder(root) if node.split is None]
    total = min((leaf.exact.total for leaf in leaves if leaf.exact), default=None)
    key = min((leaf.key for leaf in leaves if not leaf.exact), default=None)
    bounds = [] if key is None else [cost_of(surely(key), objective)]
    if total is not None:
        bounds.append(objective.cost(best if total >= best else _shortened(total)).lower)
    lower = min(bounds)
    return lower, _proof(root if lower else Node())


def _shortened(total: Fraction) -> Fraction:
    step = Fraction(2) ** (total.numerator.bit_length() - total.denominator.bit_length() - _BITS)
    return max(0, math.floor(total / step) - 1) * step


def _preorder(root: Node) -> Iterator[Node]:
    due = [root]
    while due:
        yield (node := due.pop())
        if node.split:
            due += reversed(node.split[1])


def _proof(root: Node) -> dict[str, Any]:
    numbers: dict[Witness, int] = {}
    of_cluster: dict[Cluster, int] = {}
    nodes: list[int | list[int]] = []
    for node in _preorder(root):
        if node.split:
            nodes.append(node.split[0])
        elif node.exact:
            nodes.append([numbers.setdefault(each, len(numbers)) for each in node.exact.witnesses])
        else:
            wide = [cluster for cluster in node.clusters if cluster.size]
            for cluster in wide:
                if cluster not in of_cluster:
                    of_cluster[cluster] = numbers.setdefault(cluster.witness, len(numbers))
            nodes.append([of_cluster[cluster] for cluster in wide])
    witnesses = [
        {"points": list(points)} | ({"weights": list(weights)} if weights else {})
        for points, weights in numbers
    ]
    return {"witnesses": witnesses, "nodes": nodes}
