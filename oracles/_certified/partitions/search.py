"""Branch and bound over partial partitions, least bound first."""

import bisect
import heapq
import logging
import time
from collections.abc import Iterator
from fractions import Fraction
from itertools import count

import numpy as np

from sorverify.model import Instance, Stop
from sorverify.model._arrays import Indices
from sorverify.model._clusters import OUTLIER
from sorverify.model._numbers import round_up

from .fitting import Fitting
from .incumbent import Best, Incumbent
from .measures import Cluster, Diameters, Exact, FreeBalls
from .tree import ROUNDING, ExactBound, Node, cost_of, key_of, surely

_SAMPLE_SIZE = 256
_ADDED_AT_ONCE = 8
_SPLITS_PER_REPORT = 16
_SPLITS_PER_DIVE = 512
#: Writing and checking the proof take up to this share of the time of the search.
_CHECKING_SHARE = 0.7
#: What narrowing the interval beyond the reach of floats is worth, unless the verdict needs it.
_SECONDS_TO_CLOSE, _SECONDS_TO_DECIDE = 1.0, 10.0
#: For the tree, the certificate and the checker's copy of it.
_MAX_BYTES, _NODE_BYTES, _CLUSTER_BYTES = 900 << 20, 600, 1200
_progress = logging.getLogger("sorverify.progress")


class Search:
    """`root` and `best` are valid whenever and however `run` ends."""

    def __init__(self, instance: Instance, stop: Stop) -> None:
        self._instance, self._objective, self._stop = instance, instance.objective, stop
        self._measure = (FreeBalls if instance.measure == "free" else Diameters)(instance)
        self._budgets = [demand.budget for demand in instance.demands]
        self._colors = np.full(instance.n, -1)
        for color, (_, clients, budget) in enumerate(instance.demands):
            # A color that may be left out altogether needs no thought.
            self._colors[clients[: len(clients) * (budget < len(clients))]] = color
        self._clients = self._sample = self._fitting(np.flatnonzero(self._colors >= 0))
        self._clusters: dict[tuple[int, ...], Cluster] = {}
        self._exact: dict[Cluster, Exact] = {}
        self._started, self._bytes = time.monotonic(), 0
        self._close_by: tuple[float, float] | None = None
        self.root = Node()
        self._incumbent = Incumbent(instance, self._measure, self._colors, self._tick)

    @property
    def best(self) -> Best:
        return self._incumbent.best

    def run(self) -> None:
        """Until every node is closed. Raises TimeoutError when told to stop."""
        if not len(self._clients.points):
            return
        self._guess()
        newest_first = count(0, -1)
        queue = [(0.0, next(newest_first), self.root)]
        for splits in count():
            if not (queue and self.best.key) or surely(queue[0][0]) > self.best.key:
                return
            key, _, node = heapq.heappop(queue)
            self._tick()
            if splits % _SPLITS_PER_REPORT == 0:
                self._report(key, splits)
            if splits.bit_count() <= 1 or splits % _SPLITS_PER_DIVE == 0:
                self._dive(node)
            if splits == _SPLITS_PER_DIVE and self._objective == "sum":
                self._incumbent.peel()
            if self._is_closed(node) or (point := self._next_point(node)) is None:
                continue
            node.split = point, self._cases(node, point)
            for case in sorted(node.split[1], key=_breadth, reverse=True):
                if surely(case.key) <= self.best.key:
                    heapq.heappush(queue, (case.key, next(newest_first), case))

    def _guess(self) -> None:
        """Try one cluster, and clusters round points far apart, which become the sample."""
        clients, k = self._clients.points, self._instance.k
        spread = list(self._farthest_first(max(k, _SAMPLE_SIZE * (len(clients) > _SAMPLE_SIZE))))
        if len(clients) > _SAMPLE_SIZE:
            self._sample = self._fitting(np.sort(spread))
        for size in sorted({1, k}):
            self._offer(Node(tuple(map(Cluster.single, spread[:size]))))

    def _farthest_first(self, size: int) -> Iterator[int]:
        gaps = np.where(self._colors < 0, -1.0, np.inf)
        point = int(self._clients.outside(self.root)[0])
        for _ in range(size):
            yield point
            self._tick()
            np.minimum(gaps, self._instance.row(point), out=gaps)
            if gaps[point := int(gaps.argmax())] <= 0:
                return

    def _dive(self, node: Node) -> None:
        """Follow the cheapest case, for a solution that is good long before the search ends."""
        while node.key < surely(self.best.key):
            self._tick()
            if not len(outside := self._sample.outside(node)):
                if node.clusters:
                    self._offer(node)
                return
            node = min(self._cases(node, int(outside[0])), key=lambda case: case.key)

    def _next_point(self, node: Node) -> int | None:
        """The client that is dearest wherever it goes, or None if the node needs no split."""
        for fitting in dict.fromkeys([self._sample, self._clients]):
            if len(points := fitting.outside(node)) or len(points := fitting.clash(node)):
                return self._sampled(points[:_ADDED_AT_ONCE], fitting)
        whole = self._offer(node)
        if self._bound(node) >= self.best.goal:
            return None
        # Floats saw nothing outside, so a point is outside by less than their rounding.
        placed = {point for cluster in node.clusters for point in cluster.members}
        missed = [p for each in whole for p in each.witness.points if p not in placed]
        return self._sampled(np.array(missed), self._clients) if missed else None

    def _sampled(self, points: Indices, found_in: Fitting) -> int:
        if found_in is not self._sample:
            self._sample = self._fitting(np.union1d(self._sample.points, points))
        return int(points[0])

    def _fitting(self, points: Indices) -> Fitting:
        return Fitting(self._instance, self._measure, points, self._colors)

    def _cases(self, node: Node, point: int) -> list[Node]:
        """The point joins each cluster, opens a new one, or is left out."""
        old = node.clusters
        choices = [(*old[:i], self._grown(c, point), *old[i + 1 :]) for i, c in enumerate(old)]
        if len(old) < self._instance.k:
            choices.append((*old, self._clusters.setdefault((point,), Cluster.single(point))))
        cases = [
            Node(clusters, node.left_out, key_of([c.size for c in clusters], self._objective))
            for clusters in choices
        ]
        color = self._colors[point]
        if sum(self._colors[other] == color for other in node.left_out) < self._budgets[color]:
            cases.append(Node(old, (*node.left_out, point), node.key))
        self._bytes += len(cases) * (_NODE_BYTES + 24 * len(old))
        return cases

    def _grown(self, cluster: Cluster, point: int) -> Cluster:
        new = bisect.bisect(cluster.members, point)
        members = (*cluster.members[:new], point, *cluster.members[new:])
        if (grown := self._clusters.get(members)) is None:
            among = self._sample.among(members)
            grown = self._clusters[members] = self._measure.grown(cluster, members, new, among)
            self._bytes += _CLUSTER_BYTES
        return grown

    def _is_closed(self, node: Node) -> bool:
        return node.key >= surely(self.best.key) and self._bound(node) >= self.best.goal

    def _bound(self, node: Node) -> Fraction:
        if node.exact is None:
            for cluster in node.clusters:
                if cluster not in self._exact:
                    self._exact[cluster] = self._measure.exact(np.array(cluster.members))
            wide = [each for c in node.clusters if (each := self._exact[c]).size.lower]
            total = self._objective.total(each.size.lower for each in wide)
            node.exact = ExactBound(total, tuple(each.witness for each in wide))
        return node.exact.total

    def _offer(self, node: Node) -> list[Exact]:
        """Complete the node, and keep the result if it is the best. Returns its clusters."""
        labels = np.full(self._instance.n, OUTLIER)
        labels[self._clients.points] = self._clients.labels(node)
        return self._incumbent.offer(labels)

    def _tick(self) -> None:
        spent = time.monotonic() - self._started
        if self._stop.seconds_left <= _CHECKING_SHARE * spent or self._bytes > _MAX_BYTES:
            raise TimeoutError

    def _report(self, key: float, splits: int) -> None:
        """Given the least key, tell the user and the caller where things stand."""
        lower, upper = cost_of(surely(key), self._objective), self.best.cost
        shown = map(round_up, (lower, upper))
        _progress.info("certified: optimum in [%.10g, %.10g], %d node(s)", *shown, splits)
        if self._stop(lower, upper):
            raise TimeoutError
        if self._instance.measure == "free" and surely(key) >= self.best.key * (1 - 3 * ROUNDING):
            now, decides = time.monotonic(), self._stop.decides
            since, spent = self._close_by = self._close_by or (now, now - self._started)
            undecided = decides is not None and not decides(lower, upper)
            if now - since > max(spent, _SECONDS_TO_DECIDE if undecided else _SECONDS_TO_CLOSE):
                raise TimeoutError


def _breadth(node: Node) -> float:
    return sum(cluster.size for cluster in node.clusters)
