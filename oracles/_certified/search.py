"""Branch and bound, least bound first."""

import heapq
from collections.abc import Callable
from fractions import Fraction
from itertools import count

import numpy as np

from sorverify.model import Solution, Stop
from sorverify.model._arrays import Indices

from .branching import branching_limit
from .generation import Generation, Start, Workspace
from .incumbent import Incumbent
from .pricing import Pricer
from .relaxation import Balls, Duals
from .scale import Scale
from .sites import Sites
from .tree import Node, ProvedBound, proved_by

_ROUNDS_PER_ROUNDING = 16
#: Is told the bounds on the total and the number of nodes. Raises TimeoutError to stop.
Report = Callable[[Fraction, Fraction, int], None]


class Search:
    """One tree on one scale. `best` and `proved()` are valid whenever and however `run` ends."""

    def __init__(
        self,
        sites: Sites,
        scale: Scale,
        best: Solution,
        points: Indices,
        stop: Stop,
        report: Report,
    ) -> None:
        #: The points of the latest relaxation, for the next search to start from.
        self.points = points
        self._sites, self._scale, self._stop, self._tell = sites, scale, stop, report
        self._incumbent = Incumbent(sites, scale, best)
        pricer = Pricer(sites, scale, self._tick)
        limits = sites.centers.first_rank_limits()
        self._work = Workspace(sites, scale, self._incumbent, pricer, limits)
        self._root = Node()
        self._open: list[tuple[int, int, Node, Start]] = []
        self._nodes = 0
        self._pricing_seconds = 0.0

    @property
    def best(self) -> Solution:
        return self._incumbent.solution

    def run(self, branching: bool = True) -> None:
        """Until every node is closed. Raises TimeoutError when told to stop."""
        newest_first = count(0, -1)
        self._open.append((0, next(newest_first), self._root, self._first_start()))
        while self._open and self._open[0][0] < self._incumbent.target:
            _, _, node, start = heapq.heappop(self._open)
            self._nodes += 1
            generation = self._solve(node, start)
            self._pricing_seconds += self._work.pricer.seconds
            if generation.bound >= self._incumbent.target or not branching:
                continue
            limit = branching_limit(self._sites, self._scale, generation.lp, self.points)
            if limit:
                node.children = Node((*node.path, limit)), Node((*node.path, limit.opposite()))
                start = generation.bequest()
                for child in node.children:
                    heapq.heappush(self._open, (start.bound, next(newest_first), child, start))

    def proved(self) -> ProvedBound:
        return proved_by(self._root, self._scale, self._incumbent.cap)

    def _solve(self, node: Node, start: Start) -> Generation:
        self._report(start.bound)
        generation = Generation(self._work, node, start)
        try:
            if node is self._root:
                generation.try_equal_weights()
                self._report(generation.bound)
            while generation.advance(self._stop.seconds_left):
                self._report(generation.bound)
                if generation.rounds % _ROUNDS_PER_ROUNDING == 0:
                    self._incumbent.try_rounding(generation.lp, generation.points, self._tick)
        finally:
            self.points = generation.points
        if generation.bound < self._incumbent.target:
            self._incumbent.try_rounding(generation.lp, generation.points, self._tick)
        return generation

    def _first_start(self) -> Start:
        """The best solution, cut to below the cap, and a ball of length 0 at each point."""
        lengths = self._scale.lengths(np.array([radius for _, radius in self.best]))
        singles = self.points[self._sites.centers.is_allowed[self.points]]
        balls = Balls(
            np.array(self.best.centers), np.minimum(lengths, self._incumbent.too_long - 1)
        )
        balls += Balls(singles, np.zeros(len(singles), dtype=self._scale.kind))
        return Start(0, self.points, balls, Duals(self.points[:0], lengths[:0], []))

    def _report(self, bound: int) -> None:
        """Given the bound of the node in hand, tell the user and the caller where things stand."""
        lower = min(bound, self._open[0][0] if self._open else bound, self._incumbent.cap)
        self._tell(self._scale.total(lower), self._incumbent.upper, self._nodes)

    def _tick(self) -> None:
        # Checking must fit in the time too. It prices the leaves, which are half of the nodes and
        # perhaps the one in hand, at half the speed.
        if self._stop.seconds_left <= self._pricing_seconds + 2 * self._work.pricer.seconds:
            raise TimeoutError
