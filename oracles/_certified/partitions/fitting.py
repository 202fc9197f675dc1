"""How a set of clients fits the clusters of a node."""

from typing import NamedTuple

import numpy as np

from sorverify.model import Instance
from sorverify.model._arrays import Floats, Indices
from sorverify.model._clusters import OUTLIER
from sorverify.model._diameter import farthest_pair

from .measures import Cluster, Measure
from .tree import Node

_CACHED_ENTRIES = 1 << 22


class _Fit(NamedTuple):
    reach: Floats
    #: What a point would add to the cost, as the size of one more cluster that adds as much.
    gain: Floats


class Fitting:
    """The clients `points`, in rising order. They include every point that a node has placed."""

    def __init__(self, instance: Instance, measure: Measure, points: Indices, colors: Indices):
        self.points = points
        self._metric, self._measure, self._objective = instance.metric, measure, instance.objective
        self._colors = colors[points]
        self._budgets = np.array([demand.budget for demand in instance.demands])
        self._pairwise = instance.measure == "diameter"
        self._rows: dict[int, Floats] = {}
        self._fits: dict[Cluster, _Fit] = {}

    def among(self, members: tuple[int, ...]) -> Floats:
        return self._distances(members).take(self.points.searchsorted(members), axis=1)

    def outside(self, node: Node) -> Indices:
        """The clients that fit no cluster and are too many to leave out, the dearest first."""
        if not node.clusters:
            remote = self.points[
                np.argsort(-self._distances((int(self.points[0]),))[0], kind="stable")
            ]
            return remote[~np.isin(remote, node.left_out)]
        least = self._fit(node.clusters[0]).gain.copy()
        for cluster in node.clusters[1:]:
            np.minimum(least, self._fit(cluster).gain, out=least)
        budgets, left_out = self._budgets_at(node)
        least[left_out] = 0.0
        outside = np.flatnonzero(least > self._free_size(node))
        if budgets.any():
            colors = self._colors[outside]
            outside = outside[(np.bincount(colors, minlength=len(budgets)) > budgets)[colors]]
        return self.points[outside[np.argsort(-least[outside], kind="stable")]]

    def labels(self, node: Node) -> Indices:
        """Each client joins the cluster that it fits best. Those that fit worst are left out."""
        labels, misfit = np.zeros(len(self.points), np.intp), np.full(len(self.points), np.inf)
        free = self._free_size(node)
        for number, cluster in enumerate(node.clusters):
            reach, gain = self._fit(cluster)
            here = np.where(gain > free, gain, reach / (max(cluster.size, free) or 1.0) - 1)
            here[self.points.searchsorted(cluster.members)] = -np.inf
            better = here < misfit
            labels[better], misfit[better] = number, here[better]
        budgets, left_out = self._budgets_at(node)
        labels[left_out], misfit[left_out] = OUTLIER, -np.inf
        for color in np.flatnonzero(budgets):
            loose = np.flatnonzero((self._colors == color) & (misfit > -np.inf))
            labels[loose[np.argsort(-misfit[loose], kind="stable")[: budgets[color]]]] = OUTLIER
        return labels

    def clash(self, node: Node) -> Indices:
        """Under `diameter`, unplaced clients that each fit a cluster, though not together."""
        if not self._pairwise:
            return self.points[:0]
        labels, free = self.labels(node), self._free_size(node)
        homes = sum(self._fit(cluster).gain <= free for cluster in node.clusters)
        # Points that have no other home make the shortest argument.
        for considered in (np.equal(homes, 1), np.True_):
            widest, pair = 0.0, []
            for number, cluster in enumerate(node.clusters):
                members = self.points[considered & (labels == number)]
                if len(members) > 1:
                    distance, *ends = farthest_pair(self._metric, members)
                    if (excess := distance - max(cluster.size, free)) > widest:
                        widest, pair = excess, [p for p in ends if p not in cluster.members]
            if pair:
                at = self.points.searchsorted(pair)
                elsewhere = sum(self._fit(cluster).gain[at] for cluster in node.clusters)
                return self.points[at[np.argsort(-elsewhere, kind="stable")]]
        return self.points[:0]

    def _free_size(self, node: Node) -> float:
        """Up to this size a cluster grows at no cost. A ball is better pinned down all the same."""
        return node.key if self._pairwise and self._objective == "max" else 0.0

    def _budgets_at(self, node: Node) -> tuple[Indices, Indices]:
        if not node.left_out:
            return self._budgets, self.points[:0]
        left_out = self.points.searchsorted(node.left_out)
        spent = np.bincount(self._colors[left_out], minlength=len(self._budgets))
        return self._budgets - spent, left_out

    def _fit(self, cluster: Cluster) -> _Fit:
        if (fit := self._fits.get(cluster)) is None:
            reach = self._measure.reach(cluster, self._distances(self._measure.anchors(cluster)))
            gain = self._gain(cluster.size, reach)
            gain[self.points.searchsorted(cluster.members)] = 0.0
            if 2 * len(self._fits) * len(self.points) > _CACHED_ENTRIES:
                self._fits.clear()
            fit = self._fits[cluster] = _Fit(reach, gain)
        return fit

    def _gain(self, size: float, reach: Floats) -> Floats:
        if self._objective == "sum" or not size:
            return np.maximum(reach - size, 0.0)
        if self._objective == "max":
            return np.where(reach > size, reach, 0.0)
        power = self._objective.power
        gain: Floats = reach * (1 - (size / np.maximum(reach, size)) ** power) ** (1 / power)
        return gain

    def _distances(self, points: tuple[int, ...]) -> Floats:
        if len(self._rows) * len(self.points) > _CACHED_ENTRIES:
            self._rows.clear()
        if new := [point for point in points if point not in self._rows]:
            self._rows.update(zip(new, self._metric.block(new, self.points), strict=True))
        return np.array([self._rows[point] for point in points])
