"""Named families of instances. Each is a function of a source of random choices.

The source is a seeded `random.Random` here, and Hypothesis in `sorverify.strategies`.
"""

from collections.abc import Callable
from dataclasses import replace
from random import Random

from ..model import Cardinality, InputError, Instance, Metric
from ..model._constraints import PROBLEMS
from ..model._errors import suggestion
from ..model._limits import MAX_POINTS
from ..model._numbers import whole_number
from . import adversarial, metrics
from .constraints import constraint_around, shuffled, some_loops
from .planted import planted
from .transforms import in_any_order

#: (rng, problem, n, k), with 1 <= k <= n, to an instance of n points and rank k.
Family = Callable[[Random, str, int, int], Instance]

_MAX_MATRIX_POINTS = 3_000

METRICS: dict[str, Callable[[Random, int], Metric]] = {
    "line": metrics.line,
    "clusters": metrics.clusters,
    "grid": metrics.grid,
    "manhattan": metrics.manhattan,
    "euclidean": metrics.euclidean,
    "tree": metrics.tree,
    "graph": metrics.graph,
    "ultrametric": metrics.ultrametric,
    "one-two": metrics.one_two,
    "near-ties": metrics.near_ties,
}
#: These give a matrix, and the others give coordinates.
MATRIX_FAMILIES = frozenset({"tree", "graph", "ultrametric", "one-two", "near-ties", "hubs"})


def _uniform(rng: Random, problem: str, n: int, k: int) -> Instance:
    return Instance(metrics.uniform(rng, n), constraint_around(rng, problem, n, range(k)))


def _constrained(space: Callable[[Random, int], Metric]) -> Family:
    def family(rng: Random, problem: str, n: int, k: int) -> Instance:
        metric, basis = space(rng, n), shuffled(rng, range(n))[:k]
        constraint = constraint_around(rng, problem, n, basis, some_loops(rng, n))
        return in_any_order(rng, Instance(metric, constraint))

    return family


BUILDERS: dict[str, Family] = {
    **{name: _constrained(space) for name, space in METRICS.items()},
    "uniform": _uniform,
    "duplicates": adversarial.duplicates,
    "planted": lambda rng, problem, n, k: planted(rng, problem, n, k).instance,
    "rims": adversarial.rims,
    "decoy": adversarial.decoy,
    "contested": adversarial.contested,
    "overlapping": adversarial.overlapping,
    "hubs": adversarial.hubs,
}
FAMILIES = tuple(BUILDERS)


def generate(family: str, *, problem: str, n: int, k: int, seed: int) -> Instance:
    """An instance of n points and rank k, the same for the same arguments. Raises InputError."""
    require_choice(family, FAMILIES, "family")
    require_choice(problem, PROBLEMS, "problem")
    n, k, seed = whole_number(n, "n", 1), whole_number(k, "k", 1), whole_number(seed, "seed")
    if n > (most := _MAX_MATRIX_POINTS if family in MATRIX_FAMILIES else MAX_POINTS):
        raise InputError(f"n: the family {family!r} has at most {most:,} points, got {n:,}")
    if k > n and problem != "sor":
        raise InputError(f"k: {k} centers cannot be chosen from {n} points")
    instance = build(family, Random(f"{family} {n} {k} {seed}"), problem, n, k)
    return replace(instance, name=f"{family}-n{n}-seed{seed}")


def build(family: str, rng: Random, problem: str, n: int, k: int) -> Instance:
    """A k above n stays as it is for SoR, and is otherwise lowered to n."""
    instance = BUILDERS[family](rng, problem, n, min(k, n))
    return Instance(instance.metric, Cardinality(k)) if problem == "sor" and k > n else instance


def require_choice(value: object, choices: tuple[str, ...], place: str) -> None:
    if value not in choices:
        raise InputError(f"{place}: unknown {place} {value!r:.60}; {suggestion(value, choices)}")
