"""The lower bound for centers at points. docs/certificates.md has the argument in full.

Only the distances and the independence test are used, and all arithmetic is in integers.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import ClassVar

from ..model import Instance
from ..model._numbers import show
from ._ball_leaves import Case, Leaf, LeafBounds, Split
from ._certificate import bound_text
from ._enumeration import BALL_FEATURES
from ._verdict import Check, Verdict

__all__ = ["Leaf", "Split", "Tree"]

# Twice this is still a finite float.
_MAX_STEPS = 2**1000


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
    bounds = LeafBounds(instance, tree.step_exponent, tree.denominator, goal)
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
