"""Faulty solvers for SoR. Each has one mistake."""

import numpy as np

import sorverify
from sorverify import Cardinality, EffortLimitError, Instance

from .common import Balls, balls_of, norm_of, refit, sound, under, via


def single_precision_points(instance: Instance, epsilon: float) -> Balls:
    """Stores coordinates as float32 without centering, so a large offset swamps the clusters."""
    norm = norm_of(instance)
    if instance.points is None or norm is None:
        return sound(instance, epsilon)
    compact = instance.points.astype(np.float32).astype(np.float64)
    return via(instance, Instance.from_points(compact, norm, k=instance.k), epsilon)


def flat_map(instance: Instance, epsilon: float) -> Balls:
    """Clusters latitudes and longitudes on a flat map, which tears at the date line and poles."""
    if instance.points is None or norm_of(instance) != "haversine":
        return sound(instance, epsilon)
    latitude, longitude = np.radians(instance.points).T
    plane = np.column_stack([longitude * np.cos(latitude.mean()), latitude])
    return via(instance, Instance.from_points(plane, k=instance.k), epsilon)


def uniform_sample(instance: Instance, epsilon: float) -> Balls:
    """Takes a uniform sample of 256 points for a coreset, which can miss a remote point."""
    if instance.n <= 256:
        return sound(instance, epsilon)
    kept = np.sort(np.random.default_rng(0).choice(instance.n, 256, replace=False))
    sample = Instance.from_distances(instance.distances[np.ix_(kept, kept)], k=instance.k)
    balls = [(int(kept[c]), radius) for c, radius in sound(sample, epsilon)]
    return refit(instance, balls, instance.distances)


def principal_components(instance: Instance, epsilon: float) -> Balls:
    """Above 10 dimensions keeps 99% of the variance, as if that preserved small distances."""
    points = instance.points
    if points is None or norm_of(instance) != "euclidean" or points.shape[1] <= 10:
        return sound(instance, epsilon)
    centered = points - points.mean(axis=0)
    if not centered.any():
        return sound(instance, epsilon)
    centered = centered / np.abs(centered).max()
    _, values, axes = np.linalg.svd(centered, full_matrices=False)
    count = int(np.searchsorted(np.cumsum(values**2) / np.sum(values**2), 0.99)) + 1
    return via(instance, Instance.from_points(centered @ axes[:count].T, k=instance.k), epsilon)


def int_squared_distances(instance: Instance, epsilon: float) -> Balls:
    """Sums squared differences of whole coordinates in a 32-bit int, which wraps past 46,340."""
    points = instance.points
    if points is None or norm_of(instance) != "euclidean":
        return sound(instance, epsilon)
    if (points != np.rint(points)).any() or np.abs(points).max() >= 2**31:
        return sound(instance, epsilon)
    whole = points.astype(np.int32)
    squares = np.array([((whole - row) ** 2).sum(axis=1, dtype=np.int32) for row in whole])
    proxy = Instance.from_distances(np.sqrt(squares.astype(np.float64)), k=instance.k)
    return via(instance, proxy, epsilon)


def k_center_radius_cap(instance: Instance, epsilon: float) -> Balls:
    """Claims exactness, but rules out balls wider than twice the farthest-first radius."""
    if instance.n > 100:
        raise EffortLimitError("the exact search takes at most 100 points")
    distances = instance.distances
    nearest = distances[0]
    for _ in range(instance.k - 1):
        nearest = np.minimum(nearest, distances[nearest.argmax()])
    reach = float(nearest.max())
    forbidden = max(4 * instance.k * reach, float(distances.max()))
    pruned = np.where(distances <= 2 * reach, distances, forbidden)
    best = sorverify.optimum(Instance.from_distances(pruned, k=instance.k))
    if best.exact_lower < best.exact_upper:
        raise EffortLimitError("the exact search did not close its gap")
    return balls_of(best.solution)


def one_word_bitsets(instance: Instance, epsilon: float) -> Balls:
    """Drops redundant balls by bitsets of one 64-bit word, in which the shift count wraps."""
    balls = sorted(sound(instance, epsilon), key=lambda ball: -ball[1])
    bits = np.uint64(1) << (np.arange(instance.n, dtype=np.uint64) & np.uint64(63))
    covered = 0
    kept: Balls = []
    for center, radius in balls:
        members = int(np.bitwise_or.reduce(bits[instance.row(center) <= radius]))
        if members & ~covered:
            kept.append((center, radius))
            covered |= members
    return kept


def capped_search_depth(instance: Instance, epsilon: float) -> Balls:
    """Silently clamps k to 12 to bound the exponential search, since 'at most k' allows it."""
    return under(instance, Cardinality(min(instance.k, 12)), epsilon)
