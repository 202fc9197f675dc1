"""What a cluster costs as it grows: quickly in floats, or exactly."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from sorverify.model import Instance
from sorverify.model._arrays import Floats, Indices
from sorverify.model._diameter import farthest_pair
from sorverify.model._roots import Interval
from sorverify.model._rough_ball import NEARLY, rebalanced
from sorverify.model._smallest_ball import smallest_ball

# The variance is at its peak, so it changes by the square of what rounding does to the weights.
_ROUGH_WEIGHT_BITS = 32
_MAX_WEIGHT_BITS = 250


class Witness(NamedTuple):
    """The points that make a cluster as large as it is. Those of a ball have weights."""

    points: tuple[int, ...]
    weights: tuple[int, ...] | None = None


class Exact(NamedTuple):
    """A cluster's size. Its witness proves the lower end."""

    size: Interval
    witness: Witness


@dataclass(frozen=True, eq=False, slots=True)
class Cluster:
    #: In rising order.
    members: tuple[int, ...]
    size: float
    #: The farthest pair, or the support of the smallest ball with its weights.
    rim: tuple[int, ...]
    weights: tuple[float, ...] | None = None

    @classmethod
    def single(cls, point: int) -> "Cluster":
        return cls((point,), 0.0, (point,))

    @property
    def witness(self) -> Witness:
        if self.weights is None:
            return Witness(self.rim)
        whole = [1 + int(math.ldexp(weight, _ROUGH_WEIGHT_BITS)) for weight in self.weights]
        return Witness(self.rim, (1, 1) if len(whole) == 2 else tuple(whole))


class Measure(ABC):
    @abstractmethod
    def grown(self, cluster: Cluster, members: tuple[int, ...], new: int, among: Floats) -> Cluster:
        """The cluster with `members[new]` in it too. `among` has the members' distances."""

    @abstractmethod
    def anchors(self, cluster: Cluster) -> tuple[int, ...]:
        """The members whose distances `reach` needs."""

    @abstractmethod
    def reach(self, cluster: Cluster, distances: Floats) -> Floats:
        """For each point, about the size with it; less than the size now, the deeper it is in."""

    @abstractmethod
    def exact(self, members: Indices) -> Exact: ...


class Diameters(Measure):
    def __init__(self, instance: Instance) -> None:
        self._metric = instance.metric

    def grown(self, cluster: Cluster, members: tuple[int, ...], new: int, among: Floats) -> Cluster:
        far = int(among[new].argmax())
        if (size := float(among[new, far])) <= cluster.size:
            return Cluster(members, cluster.size, cluster.rim)
        return Cluster(members, size, (members[min(far, new)], members[max(far, new)]))

    def anchors(self, cluster: Cluster) -> tuple[int, ...]:
        return cluster.members

    def reach(self, cluster: Cluster, distances: Floats) -> Floats:
        reach: Floats = distances.max(axis=0)
        return reach

    def exact(self, members: Indices) -> Exact:
        distance, *pair = farthest_pair(self._metric, members)
        return Exact(Interval(Fraction(distance), Fraction(distance)), Witness(tuple(sorted(pair))))


class FreeBalls(Measure):
    """Floats see distances only, so that neither the dimension nor the origin matters to them."""

    def __init__(self, instance: Instance) -> None:
        assert instance.points is not None
        self._points = instance.points

    def grown(self, cluster: Cluster, members: tuple[int, ...], new: int, among: Floats) -> Cluster:
        longest = int(among.argmax())
        if not (scale := float(among.flat[longest])):
            return Cluster(members, 0.0, cluster.rim)
        squares = np.square(among / scale)
        if cluster.weights is None or scale > 2 * cluster.size * NEARLY:
            rim, weights = sorted(divmod(longest, len(members))), np.full(2, 0.5)
        else:
            rim, weights = [members.index(p) for p in cluster.rim], np.array(cluster.weights)
        pulls = weights @ squares[rim]
        variance = pulls[rim] @ weights / 2
        while pulls[far := int(pulls.argmax())] > 2 * variance * NEARLY and far not in rim:
            wider = [*rim, far]
            kept, moved = rebalanced(squares[wider][:, wider], np.append(weights, 0.0))
            wider = [wider[index] for index in kept]
            pulls = moved @ squares[wider]
            if not (larger := pulls[wider] @ moved / 2) > variance:
                break
            rim, weights, variance = wider, moved, larger
        points, shares = zip(*sorted(zip(rim, weights.tolist(), strict=True)), strict=True)
        size = scale * math.sqrt(variance)
        return Cluster(members, size, tuple(members[point] for point in points), shares)

    def anchors(self, cluster: Cluster) -> tuple[int, ...]:
        return cluster.rim

    def reach(self, cluster: Cluster, distances: Floats) -> Floats:
        by_a_pair: Floats = distances.max(axis=0) / 2
        if not cluster.size:
            return by_a_pair
        radii = np.minimum(distances / cluster.size, 1e100)
        squared = np.maximum(np.array(cluster.weights) @ np.square(radii) - 1, 0.0)
        away = np.sqrt(squared)
        # What the best weight on the new point proves, if the others keep their proportions.
        by_weights = (squared + 1) / (2 * np.maximum(away, 1.0)) * cluster.size
        outside = np.maximum(np.maximum(by_weights, by_a_pair), np.nextafter(cluster.size, np.inf))
        reach: Floats = np.where(away > NEARLY, outside, np.minimum(away, 1.0) * cluster.size)
        return reach

    def exact(self, members: Indices) -> Exact:
        ball = smallest_ball(self._points[members])
        excess = max(0, max(ball.weights).bit_length() - _MAX_WEIGHT_BITS)
        weights = tuple(max(1, weight >> excess) for weight in ball.weights)
        lower, upper = ball.radius
        if excess:
            lower *= 1 - Fraction(1, 2**120)
        return Exact(
            Interval(lower, upper), Witness(tuple(members[ball.support].tolist()), weights)
        )
