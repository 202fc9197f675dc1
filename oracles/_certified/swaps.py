"""For `max`: looking for a cover with balls of one radius, by swapping one center at a time.

Clients gain weight for as long as they stay uncovered, which drives the search out of local optima.
"""

from functools import reduce

import numpy as np

from sorverify.model._arrays import Indices

from .cover import Cover, Tick
from .sites import Sites

_MAX_CANDIDATES = 3000
_CANDIDATES_PER_SWAP = 128
_TRIES_PER_SWAP = 50
_CLIENTS_AT_ONCE = 1000
_CLIENTS_PER_REPAIR = 20


class Swaps:
    """Works on some of the clients, and takes in those that a cover of them misses."""

    def __init__(self, sites: Sites, radius: float, points: Indices, start: list[int]) -> None:
        """The balls are open: they hold what is nearer than `radius`."""
        self._sites, self._radius, self._random = sites, radius, np.random.default_rng(0)
        everyone, instance = sites.centers.all, sites.instance
        basis = instance.matroid.greedy(everyone, instance.k, start=start)
        self._candidates = np.union1d(everyone[:: 1 + len(everyone) // _MAX_CANDIDATES], basis)
        self._chosen = np.searchsorted(self._candidates, basis)
        self._points, self._weights = points[:0], np.zeros(0, dtype=np.float32)
        self._holds = np.zeros((len(self._candidates), 0), dtype=bool)
        clients = np.flatnonzero(sites.clients.mask)
        self._add(clients if len(clients) <= _CLIENTS_AT_ONCE else points)
        self._last = (-1, -1)

    def search(self, swaps: int, tick: Tick) -> Cover | None:
        """Goes on from where it last stopped."""
        for _ in range(swaps):
            tick()
            held = self._holds[self._chosen]
            depth = held.sum(axis=0)
            if len(missed := self._sites.clients.in_excess(self._points, depth == 0)):
                self._swap(missed[self._random.integers(len(missed))], held, depth)
                self._weights[missed] += 1
                continue
            centers = self._candidates[self._chosen].tolist()
            gap = reduce(np.minimum, map(self._sites.row, centers))
            outside = self._sites.clients.in_excess(np.arange(len(gap)), gap >= self._radius)
            if not len(outside):
                return Cover(self._sites, dict.fromkeys(centers, 0.0))
            outside = np.setdiff1d(outside, self._points)
            sample = self._random.permutation(outside)[:_CLIENTS_PER_REPAIR]
            self._add(np.union1d(sample, outside[gap[outside].argmax()]))
        return None

    def _swap(self, missed: int, held: Indices, depth: Indices) -> None:
        """Make the swap that covers this client and leaves the least weight uncovered."""
        entering = np.flatnonzero(self._holds[:, missed])
        if len(entering) > _CANDIDATES_PER_SWAP:
            entering = self._random.permutation(entering)[:_CANDIDATES_PER_SWAP]
        at_risk = np.flatnonzero(depth <= 1)
        # For each ball, the weights that are uncovered without it.
        exposed = (held[:, at_risk] == depth[at_risk]) * self._weights[at_risk]
        left = (~self._holds[entering][:, at_risk]).astype(np.float32) @ exposed.T
        left += self._random.random(left.shape, dtype=np.float32)
        # The last swap is not undone at once.
        left[entering == self._last[0]] = left[:, self._chosen == self._last[1]] = np.inf
        for _ in range(min(left.size, _TRIES_PER_SWAP)):
            new, old = divmod(int(left.argmin()), len(held))
            swapped = self._chosen.copy()
            swapped[old], left[new, old] = entering[new], np.inf
            if self._sites.instance.matroid.allows(self._candidates[swapped].tolist()):
                self._last, self._chosen = (self._chosen[old], entering[new]), swapped
                return

    def _add(self, points: Indices) -> None:
        holds = self._sites.block(points, self._candidates) < self._radius
        self._holds = np.hstack([self._holds, holds.T])
        self._points = np.append(self._points, points)
        self._weights = np.append(self._weights, np.ones(len(points), dtype=np.float32))
