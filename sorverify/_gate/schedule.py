"""The examples that a run tries whatever the solver answers."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import cycle, islice, product
from random import Random

from .._generate.constraints import constraint_around, shuffled
from .._generate.families import build
from .._generate.planted import Style, planted
from .._generate.transforms import select
from .._verify.optima import optimum
from ..model import Bases, Instance, Solution
from .scope import CORE_EFFORT, Example, Scope, Size, as_coordinates

# Small steps, so that a solver is seen to be slow before it meets a size that it cannot finish.
# The powers of two are for solvers that work in chunks.
_POINT_COUNTS = (
    *(10, 12, 14, 16, 19, 23, 27, 32, 41, 51, 64, 85, 110, 128, 170, 256, 330, 450, 600, 800),
    *(1024, 1400, 1900, 2600, 3600, 5200),
)
_MAX_ENUMERATED_K = 6
_MAX_MATRIX_POINTS = 130
# Many points give a pruned search many radii to try, so k and epsilon must stay moderate.
_LARGE_EFFORT = 1_000_000
_DEEP_EXAMPLES = 400
# What each number of points gets. None is a small instance with repeated points.
_LARGE_STYLES: tuple[Style | None, ...] = ("outliers", "tight", None, "any") * 2


def core(scope: Scope, rng: Random) -> Iterator[Example]:
    """Without end: the corner cases, amid every family at sizes that any solver handles."""
    corners = _corners(scope, rng)
    examples = sample(scope, rng, scope.sizes(_MAX_ENUMERATED_K, CORE_EFFORT))
    for turn, example in enumerate(examples):
        yield example
        if turn % 4 == 1:
            yield _echo(scope, rng, example)
        elif turn % 4 == 3:
            yield from islice(corners, 2)


def sample(scope: Scope, rng: Random, sizes: list[Size]) -> Iterator[Example]:
    """Without end: each family in turn, between families drawn by their weight."""
    # Left alone, k = 1 would have the most sizes, and it shows the fewest faults.
    sizes = sizes + 3 * [size for size in sizes if size.k > 1]
    for family in cycle(dict.fromkeys(["rims", *scope.families])):
        for name in (family, rng.choice(scope.families)):
            yield scope.example(rng, name, rng.choice(sizes))


def deep(scope: Scope, rng: Random, most: int) -> Iterator[Example]:
    """Few points, with ever larger k or smaller epsilon."""
    sizes = [size for size in scope.sizes(_MAX_ENUMERATED_K) if scope.effort(size) > CORE_EFFORT]
    sizes += 2 * [size for size in sizes if size.k <= 4]
    wide = [
        Size(min(k + extra, scope.max_points), k, epsilon)
        for k in range(_MAX_ENUMERATED_K - 1, min(scope.max_k, scope.max_points) + 1)
        for extra, epsilon in product((2, 4, k), scope.epsilons)
    ]
    drawn = [(rng.choice(sizes), False) for _ in range(_DEEP_EXAMPLES * 7 // 8 if sizes else 0)]
    drawn += [(rng.choice(wide), True) for _ in range(_DEEP_EXAMPLES // 8 if wide else 0)]
    drawn.sort(
        key=lambda each: (each[0].k > _MAX_ENUMERATED_K and each[0].k, scope.effort(each[0]))
    )
    stride = min(8, max(1, -(-len(drawn) // max(most, 1))))
    for size, is_planted in drawn[::stride][:most]:
        if is_planted:
            yield _planted(scope, rng, size, "tight" if rng.randint(0, 1) else "any")
        else:
            yield scope.example(rng, rng.choice(scope.families), size)


def large(scope: Scope, rng: Random, most: int, *, quick: bool) -> Iterator[Example]:
    """Ever more points. Only a `quick` solver gets a k and an epsilon from beyond the core."""
    shapes = scope.sizes(5, _LARGE_EFFORT) if quick else scope.sizes(3, CORE_EFFORT)
    counts = _point_counts(scope)
    repeats = min(len(_LARGE_STYLES), max(1, most // max(len(counts), 1)))
    ranks = sorted({shape.k for shape in shapes})
    # A cycle of odd length pairs every k with every style.
    ks = cycle(ranks if len(ranks) % 2 else [*ranks, ranks[-1]])
    for n, style in zip([n for n in counts for _ in range(repeats)][:most], cycle(_LARGE_STYLES)):
        k = next(ks)
        # One cluster leaves no room for an outlier.
        k = shapes[-1].k if style == "outliers" and k == 1 else k
        size = replace(rng.choice([shape for shape in shapes if shape.k == k]), n=n)
        yield _crowded(scope, rng, size) if style is None else _planted(scope, rng, size, style)


def _point_counts(scope: Scope) -> list[int]:
    counts = list(_POINT_COUNTS)
    while counts[-1] < scope.max_points:
        counts.append(counts[-1] * 3 // 2)
    within = [n for n in counts if n < scope.max_points]
    return [*within, scope.max_points] if scope.max_points >= counts[0] else []


def _corners(scope: Scope, rng: Random) -> Iterator[Example]:
    """One point, two points, and k at n or just to either side."""
    shapes = [(1, 1), (2, 1), (2, 2), (1, 2), (3, 2), (3, 3), (2, 3), (3, 5), (4, 3), (4, 4)]
    for family, (n, k) in product(("line", "duplicates", "contested", "planted"), shapes):
        sizes = [Size(n, k, epsilon) for epsilon in scope.epsilons]
        sizes = [size for size in sizes if scope.effort(size) <= CORE_EFFORT]
        if sizes and n <= scope.max_points and k <= scope.max_k:
            yield scope.example(rng, family, rng.choice(sizes))


def _echo(scope: Scope, rng: Random, example: Example) -> Example:
    """The last example with one thing changed, for solvers that remember their answers."""
    instance = example.instance
    sizes = [size for size in scope.sizes(3, CORE_EFFORT) if size.n == instance.n]
    tighter = [size.epsilon for size in sizes if size.k == instance.k]
    if tighter and min(tighter) < example.epsilon and rng.randint(0, 1):
        return replace(example, epsilon=min(tighter))
    k = rng.choice([size.k for size in sizes if size.epsilon == example.epsilon] or [1])
    basis = shuffled(rng, range(instance.n))[:k]
    constraint = constraint_around(rng, scope.problem, instance.n, basis)
    return replace(example, instance=Instance(instance.metric, constraint))


def _planted(scope: Scope, rng: Random, size: Size, style: Style) -> Example:
    while True:
        instance, best = planted(rng, scope.problem, size.n, size.k, style)
        if scope.space != "euclidean" or scope.admits(instance):
            return _presented(scope, rng, Example("planted", instance, size.epsilon, best))


def _crowded(scope: Scope, rng: Random, size: Size) -> Example:
    """A small instance with its points repeated, which leaves its optimum as it is."""
    while True:
        family = rng.choice(["hubs", rng.choice(scope.families)])
        small = build(family, rng, scope.problem, 9, size.k)
        if size.n > _MAX_MATRIX_POINTS and small.points is None:
            small = Instance(as_coordinates(small.metric), small.constraint)
        in_space = scope.space != "euclidean" or scope.admits(small)
        if in_space and not isinstance(small.constraint, Bases):
            break
    common = shuffled(rng, range(small.n))[: rng.randint(1, small.n)]
    points = [*(rng.choice(common) for _ in range(size.n - small.n)), *range(small.n)]
    points = rng.choice([points, shuffled(rng, points)])
    best = Solution((points.index(c), r) for c, r in optimum(small, "brute").solution)
    return _presented(scope, rng, Example("crowded", select(small, points), size.epsilon, best))


def _presented(scope: Scope, rng: Random, example: Example) -> Example:
    """The example at another scale, with each optimal radius read off the new distances."""
    assert example.optimal is not None
    before, after = example.instance, scope.presented(rng, example.instance)
    balls = [(c, after.row(c)[before.row(c) <= r].max()) for c, r in example.optimal]
    return replace(example, instance=after, optimal=Solution(balls))
