"""Many points with the structure that real data has. Each shape is (rng, n, k) to coordinates."""

from collections.abc import Callable

import numpy as np
from numpy.random import Generator

from ..model._arrays import Floats


def _blobs(rng: Generator, n: int, k: int) -> Floats:
    """About k, unequal in size and in spread. With more than k, the right ones must be joined."""
    count, axes = max(1, k + rng.choice([-1, 0, 0, 1, 1, k])), rng.choice([1, 2, 2, 3, 8])
    centers = np.zeros((count, axes))
    for blob in range(1, count):
        reach = rng.choice([6, 40, 40, 1000])
        centers[blob] = centers[rng.integers(blob)] + reach * rng.normal(size=axes)
    members = np.sort(rng.choice(count, n, p=rng.dirichlet(np.full(count, rng.choice([0.5, 20])))))
    spreads = rng.choice([1, 1, 0.2, 0.01], (count, 1))
    blobs: Floats = centers[members] + spreads[members] * rng.normal(size=(n, axes))
    return blobs


def _coil(rng: Generator, n: int, k: int) -> Floats:
    """A spiral or a zigzag: far longer from neighbor to neighbor than it is across."""
    along, turns = np.linspace(0, 1, n), max(1.5, np.sqrt(n) / rng.choice([3, 5, 8]))
    if rng.integers(2):
        radius = np.sqrt(0.05 + along)
        angle = np.pi * turns * radius
        return _beside_strays(
            rng, np.column_stack([np.cos(angle), np.sin(angle)]) * radius[:, None], k
        )
    return _beside_strays(rng, np.column_stack([np.abs(along * turns % 2 - 1), along / 2]), k)


def _tangle(rng: Generator, n: int, k: int) -> Floats:
    """A long thread through the corners of a simplex, beside k - 1 strays.

    A sample loses the strays. From neighbor to neighbor, they are nearer than the thread's ends.
    """
    # Thousands of points in many columns would take the oracle seconds.
    corners = int(np.clip(n // 20, 2, 24)) if n <= 1100 else 2
    along = np.linspace(0, corners - 1, n - min(k, n) + 1)
    thread = np.maximum(0, 1 - np.abs(along[:, None] - np.arange(corners)))
    strays = np.eye(corners)[rng.permutation(corners)[np.arange(n - len(thread)) % corners]]
    return np.vstack([thread, strays * rng.uniform(3.5, max(4, corners / 2), (len(strays), 1))])


def _rings(rng: Generator, n: int, k: int) -> Floats:
    """Circles or spheres round one point, which is the only good center."""
    directions = rng.normal(size=(n, rng.choice([2, 2, 3, 12])))
    radii = rng.choice([1, 0.5, 0.2][: rng.integers(1, 4)], (n, 1))
    points = directions / np.linalg.norm(directions, axis=1, keepdims=True) * radii
    points[n // 2] = 0
    return _beside_strays(rng, points, k)


def _filaments(rng: Generator, n: int, k: int) -> Floats:
    """Long thin clusters side by side, which linkage follows and a ball should not."""
    strand = np.arange(n) * rng.choice([k, k + 1, 3 * k]) // n
    apart = rng.choice([0.02, 0.2, 5])
    return _beside_strays(rng, np.column_stack([rng.random(n), strand * apart]), k)


def _lattice(rng: Generator, n: int, k: int) -> Floats:
    """Blocks of a grid, so ties everywhere."""
    block, place = np.divmod(np.arange(n), -(-n // rng.integers(1, k + 2)))
    side = int(np.sqrt(place.max())) + 1
    shift = block**2 * side * rng.choice([2, 20])
    return np.column_stack([place % side + shift, place // side]).astype(float)


def _scatter(rng: Generator, n: int, k: int) -> Floats:
    """No clusters at all, so that the optimum is one wide ball and a few small ones."""
    shape = n, int(rng.choice([1, 2, 2, 2, 3, 5]))
    return rng.random(shape) if rng.integers(2) else rng.normal(size=shape)


def _heavy_tails(rng: Generator, n: int, k: int) -> Floats:
    """As incomes or city sizes: most points close together, and a few at every scale."""
    sizes = rng.lognormal(0, rng.choice([1, 2, 4]), (n, 1))
    return sizes * np.abs(rng.normal(size=(n, rng.integers(1, 4))))


def _beside_strays(rng: Generator, points: Floats, k: int) -> Floats:
    """With up to k - 1 of the points moved far out, where each needs a ball of its own."""
    count = min(int(rng.choice([0, k - 1, int(rng.integers(k))])), len(points) - 1)
    far = rng.normal(size=(count, points.shape[1])) * rng.choice([5, 30, 1000])
    return np.vstack([points[: len(points) - count], far])


SHAPES: dict[str, Callable[[Generator, int, int], Floats]] = {
    "blobs": _blobs,
    "coil": _coil,
    "tangle": _tangle,
    "rings": _rings,
    "filaments": _filaments,
    "lattice": _lattice,
    "scatter": _scatter,
    "heavy-tails": _heavy_tails,
}
