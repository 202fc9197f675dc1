"""The integer program for diameters: a binary variable for each set that is maximal for its own.

Such a set is held as a Ball, with its members for the center and its diameter for the radius.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from sorverify.model import Ball, EffortLimitError, Instance, Solution, Stop
from sorverify.model._arrays import Floats

from .program import Program, RankRow, require_time, to_be_covered

MAX_CLIQUES = 200_000


class CliqueProgram(Program):
    """The clusters worth having for the points `targets`, none wider than `upper`."""

    def __init__(self, instance: Instance, targets: Sequence[int], upper: float, stop: Stop):
        """Raises TimeoutError at the deadline of `stop`."""
        distances = instance.metric.block(targets, targets)
        cliques: dict[tuple[int, int], Ball] = {}
        # A cluster has a widest pair, which may be one point twice.
        for first, second in np.argwhere(np.triu(distances <= upper)):
            if instance.objective == "max" and first != second:
                continue
            width = upper if instance.objective == "max" else float(distances[first, second])
            lens = np.flatnonzero(np.maximum(distances[first], distances[second]) <= width)
            close = distances[np.ix_(lens, lens)] <= width
            np.fill_diagonal(close, False)
            neighbors = [set(np.flatnonzero(row).tolist()) for row in close]
            for clique in _maximal_cliques(neighbors, set(range(len(lens))), set()):
                require_time(stop)
                members = lens[clique].tolist()
                held = sum(1 << position for position in members)
                if (0, held) not in cliques or width < cliques[0, held].radius:
                    cliques[0, held] = Ball(tuple(targets[i] for i in members), width)
                if len(cliques) > MAX_CLIQUES:
                    raise EffortLimitError(
                        f"the integer program would have more than {MAX_CLIQUES:,} clusters to "
                        "choose from; use the oracle `certified`"
                    )
        self._k = instance.k
        super().__init__(instance, targets, cliques, stop)

    def packing_rows(self, rank_rows: Sequence[RankRow]) -> list[tuple[list[int], int]]:
        return [(list(range(len(self.balls))), self._k)]


def _maximal_cliques(
    neighbors: Sequence[set[int]], candidates: set[int], excluded: set[int]
) -> Iterator[list[int]]:
    """Bron and Kerbosch's recursion, with a pivot. Candidates without a conflict join at once."""
    sure = [v for v in candidates if len(candidates - neighbors[v]) == 1]
    candidates = candidates.difference(sure)
    excluded = excluded.intersection(*(neighbors[v] for v in sure))
    if not candidates:
        if not excluded:
            yield sure
        return
    pivot = max(candidates | excluded, key=lambda v: len(candidates & neighbors[v]))
    for v in candidates - neighbors[pivot]:
        for rest in _maximal_cliques(neighbors, candidates & neighbors[v], excluded & neighbors[v]):
            yield [*sure, v, *rest]
        candidates.remove(v)
        excluded.add(v)


def grown_cliques(instance: Instance, cliques: Sequence[Ball]) -> tuple[Solution, Floats]:
    """A solution, and for each point by how much it would have widened the cluster it fits best.

    The clients that fit worst go first. One that does not fit is left out, or joins at the end.
    """
    cliques = cliques or [Ball((), 0.0)]
    labels, gap = np.full(instance.n, -1), np.zeros(instance.n)
    widths = np.array([width for _, width in cliques])
    excess = np.zeros((len(cliques), instance.n)) - widths[:, None]
    waiting = instance.clients.mask

    def join(point: int, cluster: int) -> None:
        labels[point], waiting[point] = cluster, False
        np.maximum(excess[cluster], instance.row(point) - widths[cluster], out=excess[cluster])

    for cluster, (members, _) in enumerate(cliques):
        for point in members:
            if waiting[point]:
                join(point, cluster)
    while waiting.any():
        point = int(np.where(waiting, excess.min(axis=0), -np.inf).argmax())
        gap[point], waiting[point] = excess[:, point].min(), False
        if gap[point] <= 0:
            join(point, int(excess[:, point].argmin()))
    for point in np.flatnonzero(to_be_covered(instance, gap) & (gap > 0)).tolist():
        join(point, int(excess[:, point].argmin()))
    return Solution.from_labels(instance, labels.tolist()), gap
