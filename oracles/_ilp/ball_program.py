"""The integer program for covering some of the points: a binary variable for each ball."""

from collections.abc import Sequence

import numpy as np

from sorverify.model import Ball, Instance, Solution, Stop
from sorverify.model._arrays import Floats

from .program import Program, RankRow, require_time, to_be_covered


class BallProgram(Program):
    """The balls worth having for the points `targets`, none larger than `upper`, and their rows."""

    def __init__(
        self,
        instance: Instance,
        targets: Sequence[int],
        classes: Sequence[int],
        upper: float,
        stop: Stop | None = None,
    ) -> None:
        """Raises TimeoutError at the deadline of `stop`."""
        stop = stop or Stop()
        # A ball replaces another only if its center is as free to use, that is, in the same class.
        cheapest: dict[tuple[int, int], Ball] = {}
        distances = instance.metric.block(instance.non_loops, targets)
        for center, row in zip(instance.non_loops, distances, strict=True):
            require_time(stop)
            order = np.argsort(row)
            radii = [*row[order].tolist(), np.inf]
            held = 0
            for position, target in enumerate(order.tolist()):
                if (radius := radii[position]) > upper:
                    break
                held |= 1 << target
                key = classes[center], held
                # Under `max`, only the largest ball that is allowed is worth having.
                is_last = radii[position + 1] > (upper if instance.objective == "max" else radius)
                if is_last and (key not in cheapest or radius < cheapest[key].radius):
                    cheapest[key] = Ball(center, radius)
        super().__init__(instance, targets, cheapest, stop)

    def packing_rows(self, rank_rows: Sequence[RankRow]) -> list[tuple[list[int], int]]:
        """At most one ball for each center, and the rank rows, in terms of the variables."""
        at_center: dict[int, list[int]] = {}
        for j, ball in enumerate(self.balls):
            at_center.setdefault(ball.center, []).append(j)
        rows = [(columns, 1) for columns in at_center.values()]
        for centers, rank in rank_rows:
            rows.append(([j for c in at_center if c in centers for j in at_center[c]], rank))
        return [(columns, limit) for columns, limit in rows if len(columns) > limit]


def grown_balls(instance: Instance, balls: Sequence[Ball]) -> tuple[Solution, Floats]:
    """A solution, and how far each point lay outside the balls before they grew.

    Outliers aside, each client joins the ball that it is least outside of. Quotas are filled.
    """
    centers, radii = zip(*balls or [Ball(instance.non_loops[0], 0.0)], strict=True)
    excess = instance.metric.block(centers) - np.array(radii)[:, None]
    gap = excess.min(axis=0)
    owner = np.where(to_be_covered(instance, gap), excess.argmin(axis=0), -1)
    grown = {
        center: float(instance.row(center)[owner == index].max())
        for index, center in enumerate(centers)
        if index in owner
    }
    used = list(grown)
    if instance.problem == "fair":
        used = instance.matroid.greedy(instance.non_loops, instance.k, start=used)
    return Solution((center, grown.get(center, 0.0)) for center in used).on(instance), gap


def center_classes(instance: Instance) -> list[int]:
    """A number for each point, equal for points that can replace each other as a center."""
    if partition := instance.matroid.as_partition(instance.n):
        return [int(part) for part in partition[0]]
    classes = [-1] * instance.n
    firsts: list[int] = []
    for point in instance.non_loops:
        parallel = (first for first in firsts if not instance.matroid.allows([first, point]))
        classes[point] = next(parallel, point)
        if classes[point] == point:
            firsts.append(point)
    return classes


def first_rank_rows(instance: Instance, classes: Sequence[int]) -> list[RankRow]:
    """The rank of the whole and of each class. For a partition matroid no more are needed."""
    members: dict[int, set[int]] = {}
    for point in instance.non_loops:
        members.setdefault(classes[point], set()).add(point)
    partition = instance.matroid.as_partition(instance.n)
    rows = [(frozenset(each), partition[1][c] if partition else 1) for c, each in members.items()]
    return rows if partition else [*rows, (frozenset(instance.non_loops), instance.k)]


def violated_rank_row(instance: Instance, centers: Sequence[int]) -> RankRow:
    """For dependent centers: the closure of a circuit among them, and its rank."""
    allows = instance.matroid.allows
    circuit = list(centers)
    for center in centers:
        if not allows(rest := [other for other in circuit if other != center]):
            circuit = rest
    basis = circuit[1:]
    spanned = (p for p in instance.non_loops if p in basis or not allows([*basis, p]))
    return frozenset(spanned), len(basis)
