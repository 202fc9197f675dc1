"""The sizes that a run tries whatever the solver answers."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import count, pairwise, product
from random import Random

from .._generate.families import FAMILIES
from .defaults import MAX_K
from .nudging import echo
from .scope import CORE_EFFORT, MATRIX_POINTS, SMALL_POINTS, Example, Scope, Size
from .supply import Supply

# Small steps, so that a solver is seen to be slow before it meets a size that it cannot finish.
# The powers of two are for solvers that work in chunks.
_POINT_COUNTS = (
    *(10, 12, 14, 16, 19, 23, 27, 32, 41, 51, 64, 85, 110, 128, 170, 256, 330, 450, 600, 800),
    *(1024, 1400, 1900, 2600, 3600, 5200),
)
_CORNERS = ((1, 1), (2, 1), (2, 2), (1, 2), (3, 2), (3, 3), (2, 3), (3, 5), (4, 3), (4, 4))
_MAX_ENUMERATED_K = 6
# Many points give a pruned search many radii to try, so k and epsilon must stay moderate.
_EFFORT_WITH_MANY_POINTS = 1_000_000
_MIN_DEEP_SIZES = 40
_MIN_POINTS_BESIDE_STRAYS = 200
_MAX_K_AT_ANY_EPSILON = 8
_MAX_FAVORED_K = 9
_MAX_K_AT_LOOSE_EPSILON = 13


def core(supply: Supply) -> Iterator[Example]:
    """Without end: sizes that any solver handles, with corner cases and echoes among them."""
    scope, rng = supply.scope, supply.rng
    sizes, corners = weighted(scope.sizes(_MAX_ENUMERATED_K, CORE_EFFORT)), _corners(scope)
    families = iter(dict.fromkeys(["rims", *FAMILIES]))
    for turn in count():
        size, family = rng.choice(sizes), next(families, None)
        example = (family and supply.unpresented(rng, family, size)) or supply.example(size)
        yield example
        if turn % 4 == 1:
            yield from echo(scope, rng, example)
        elif corners and (turn % 4 == 3 if turn < 200 else turn % 16 == 3):
            yield supply.example(rng.choice(corners))


def weighted(sizes: list[Size]) -> list[Size]:
    """Left alone, k = 1 would have the most sizes, and it shows the fewest faults."""
    return sizes + 3 * [size for size in sizes if size.k > 1]


def deep(scope: Scope, rng: Random, most: int) -> list[Size]:
    """Few points, with ever larger k or smaller epsilon."""
    easy = set(scope.sizes(_MAX_ENUMERATED_K, CORE_EFFORT))
    sizes = [size for size in scope.sizes(_MAX_ENUMERATED_K) if size not in easy]
    sizes += 2 * [size for size in sizes if size.k <= 4]
    drawn = rng.choices(sizes, k=max(most, _MIN_DEEP_SIZES)) if sizes else []
    return sorted(drawn, key=scope.effort)[:most]


def close_calls(scope: Scope, rng: Random, most: int) -> list[Size]:
    """Just enough clusters for a near rival to the closest pair, and a tight epsilon."""
    sizes = [size for size in scope.sizes(4, _EFFORT_WITH_MANY_POINTS) if size.k > 2]
    sizes = [size for size in sizes if size.epsilon <= max(0.5, min(scope.epsilons))]
    sizes = [size for size in sizes if size.n <= max(size.k + 2, scope.min_points)]
    return sorted(rng.choices(sizes, k=most), key=scope.effort) if sizes else []


def coarse(scope: Scope, rng: Random, most: int) -> list[Size]:
    """A large epsilon, and enough clusters for a grid of radii to lose nearly all of it."""
    ks = range(3, min(_MAX_ENUMERATED_K, scope.max_k, scope.max_points - 1) + 1)
    epsilons = [e for e in scope.epsilons if e > 0.5]
    sizes = [scope.fitted(Size(3 * k, k, e)) for k in ks for e in epsilons]
    drawn = rng.choices(sizes, [size.epsilon for size in sizes], k=most) if sizes else []
    return sorted(drawn, key=lambda size: (size.k, -size.epsilon))


def wide(
    scope: Scope, rng: Random, most: int, max_k: int = MAX_K, crowd: range | None = None
) -> list[Size]:
    """Ever larger k, on about as many points as it takes, or on a `crowd` for each center."""
    ks = range(4, min(max_k, scope.max_k, scope.max_points - 1) + 1)
    loose = [e for e in scope.epsilons if e >= min(0.5, max(scope.epsilons))]
    # A larger epsilon would excuse most faults, and is kept for the k that needs it.
    moderate = [e for e in loose if e <= max(1, min(loose))]
    favored = [k for k in ks if k <= _MAX_FAVORED_K and most > 2 * len(ks)]
    doubled = [*ks, *favored, *favored[2:]]
    sizes = []
    for k in doubled * max(1, round(most / max(len(doubled), 1))):
        n = rng.choice([k + 2, 2 * k - 1, 2 * k - 1, 2 * k + 1, 3 * k])
        is_easy = crowd is None and scope.around is None
        any_epsilon = is_easy and 4 < k <= _MAX_K_AT_ANY_EPSILON and rng.randint(0, 2) == 0
        epsilon = rng.choice(scope.epsilons if any_epsilon else moderate)
        epsilon = max(loose) if k > _MAX_K_AT_LOOSE_EPSILON else epsilon
        sizes.append(scope.fitted(Size(k * rng.choice(crowd) if crowd else n, k, epsilon)))
    return sorted(sizes, key=lambda size: (size.k, size.n))[: most * 3 // 2]


def many_points(scope: Scope, rng: Random, most: int, *, quick: bool) -> list[Size]:
    """Ever more points."""
    shapes = _shapes_for_many_points(scope, quick)
    ks = weighted(list({shape.k: shape for shape in shapes}.values()))
    steps = list(pairwise(_point_counts(scope)))
    shares = [1 if n <= MATRIX_POINTS else 0.25 for _, n in steps]
    sizes = []
    for (below, n), share in zip(steps, shares, strict=True):
        repeats = max(1, int(most * share / sum(shares)))
        for points in sorted([n, *(rng.randint(below + 1, n) for _ in range(repeats - 1))]):
            k = rng.choice(ks).k
            sizes.append(replace(rng.choice([s for s in shapes if s.k == k]), n=points))
    return sizes[:most]


def strays(scope: Scope, rng: Random, most: int, *, quick: bool) -> list[Size]:
    """Ever more points, from where a few strays are rare among them."""
    shapes = [size for size in _shapes_for_many_points(scope, quick) if 1 < size.k <= 4]
    shapes = [size for size in shapes if size.k > 2] or shapes
    shapes = [size for size in shapes if size.epsilon == 0.5] or shapes
    counts = [n for n in _point_counts(scope)[1:] if n >= _MIN_POINTS_BESIDE_STRAYS]
    if not (shapes and counts):
        return []
    return [replace(rng.choice(shapes), n=counts[i * len(counts) // most]) for i in range(most)]


def _shapes_for_many_points(scope: Scope, quick: bool) -> list[Size]:
    """Only a `quick` solver gets a k and an epsilon from beyond the core."""
    return scope.sizes(5, _EFFORT_WITH_MANY_POINTS) if quick else scope.sizes(3, CORE_EFFORT)


def _point_counts(scope: Scope) -> list[int]:
    """From the last count below the stage to its largest."""
    counts, start = list(_POINT_COUNTS), max(SMALL_POINTS, scope.min_points - 1)
    while counts[-1] < scope.max_points:
        counts.append(counts[-1] * 3 // 2)
    within = [n for n in counts if start < n < scope.max_points]
    return [start, *within, scope.max_points] if scope.max_points > start else []


def _corners(scope: Scope) -> list[Size]:
    """One point, two points, and k at n or just to either side."""
    sizes = (Size(n, k, epsilon) for (n, k), epsilon in product(_CORNERS, scope.epsilons))
    return [
        size
        for size in sizes
        if size == scope.fitted(size) and size.k <= scope.max_k
        if scope.effort(size) <= CORE_EFFORT
    ]
