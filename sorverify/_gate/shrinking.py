"""Making a counterexample small: fewer points, and then whatever reads more simply."""

import logging
from contextlib import suppress
from dataclasses import replace

import numpy as np

from .._generate.metrics import breaks_a_triangle
from .._generate.transforms import select
from ..model import GraphMetric, InputError, Instance
from .examiner import Examiner
from .finding import Finding
from .scope import Scope
from .simpler import Difficulty, difficulty, simpler

# Over all calls. A fault that needs thousands of points is not worth shrinking by a few.
_MAX_POINTS_SENT = 300_000
_MAX_CALLS = 1500
_MAX_SECONDS = 30.0
# Past this many points, a counterexample is not going to be read, so fewer removals are tried.
_MAX_CHUNKS = 24
_progress = logging.getLogger("sorverify.progress")


def shrink(examine: Examiner, scope: Scope, finding: Finding) -> Finding:
    """The simplest instance found that is within the scope and fails in the same way."""
    shrinker = _Shrinker(examine, scope, finding)
    with suppress(TimeoutError):
        before = None
        while before is not shrinker.best:
            before = shrinker.best
            shrinker.remove_points()
            while any(map(shrinker.accepts_if_simpler, simpler(shrinker.instance))):
                pass
    return shrinker.best


class _Shrinker:
    def __init__(self, examine: Examiner, scope: Scope, finding: Finding) -> None:
        self._examine, self._scope = examine, scope
        self._deadline = examine.seconds + _MAX_SECONDS
        self._calls, self._points = 0, 0
        self._tried: set[Difficulty] = set()
        self._adopt(finding)

    @property
    def instance(self) -> Instance:
        return self.best.example.instance

    def remove_points(self) -> None:
        size = max(1, self.instance.n // 2)
        while size * _MAX_CHUNKS >= self.instance.n:
            before = end = self.instance.n
            while end > 0:
                removed = range(max(0, end - size), end)
                self._accepts_part([p for p in range(self.instance.n) if p not in removed])
                end -= size
            if size == 1 and self.instance.n == before:
                return
            size = max(1, size // 2)

    def accepts_if_simpler(self, instance: Instance) -> bool:
        if (measured := difficulty(instance)) >= self._difficulty or measured in self._tried:
            return False
        self._tried.add(measured)
        # New numbers must not bring in a broken triangle, which would be a new cause.
        broken = breaks_a_triangle(instance.metric, count_rounding=self._is_exact)
        return not broken and self._accepts(instance)

    def _accepts_part(self, kept: list[int]) -> None:
        if not 0 < len(kept) < self.instance.n:
            return
        try:
            part = select(self.instance, kept)
        except InputError:
            return
        if not self._accepts(part) and isinstance(graph := self.instance.metric, GraphMetric):
            self._accepts(replace(part, metric=_contracted(graph, kept)))

    def _accepts(self, instance: Instance) -> bool:
        if not self._scope.admits(instance):
            return False
        self._calls, self._points = self._calls + 1, self._points + instance.n
        spent = self._calls > _MAX_CALLS or self._points > _MAX_POINTS_SENT
        if spent or self._examine.seconds > self._deadline:
            raise TimeoutError
        _progress.info("fuzz: shrinking, at %d points", self.instance.n)
        try:
            found = self._examine(replace(self.best.example, instance=instance))
        except InputError:  # The claimed ratio has no value here, as 1/z has none at z = 0.
            return False
        if found.timed_out:
            raise TimeoutError
        if accepted := found.is_failure and found.kind == self.best.kind:
            self._adopt(found)
        return accepted

    def _adopt(self, finding: Finding) -> None:
        self.best = finding
        self._difficulty = difficulty(self.instance)
        self._is_exact = not breaks_a_triangle(self.instance.metric)


def _contracted(graph: GraphMetric, kept: list[int]) -> GraphMetric:
    """Still a graph: each other point hands its edges to the nearest that is kept."""
    heir = graph.block(np.arange(graph.n), kept).argmin(axis=1)
    heir[kept] = np.arange(len(kept))
    edges = [
        (int(heir[u]), int(heir[v]), d) for u, v, d in graph.edges if u == v or heir[u] != heir[v]
    ]
    return GraphMetric(edges, len(kept))
