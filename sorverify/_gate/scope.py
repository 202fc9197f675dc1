"""Which examples a run may try, and how much work each one asks of a plain solver."""

import math
from dataclasses import dataclass
from random import Random

from .._generate.families import FAMILIES, MATRIX_FAMILIES, build, require_choice
from .._generate.metrics import exact_euclidean
from .._generate.transforms import disguised
from .._verify.claim import FACTORS
from ..model import InputError, Instance, MatrixMetric, Metric, PointMetric, Solution
from ..model._constraints import PROBLEMS
from ..model._numbers import whole_number
from .defaults import MAX_K, MAX_POINTS, SPACES

#: The most effort that every solver is expected to get through.
CORE_EFFORT = 30_000
#: These are drawn three times as often as the other families.
TRAPS = ("rims", "contested", "overlapping", "hubs", "clusters", "planted")


@dataclass(frozen=True)
class Example:
    family: str
    instance: Instance
    epsilon: float
    #: An optimal solution, where the instance is too large to enumerate.
    optimal: Solution | None = None


@dataclass(frozen=True)
class Size:
    n: int
    k: int
    epsilon: float


@dataclass(frozen=True)
class Scope:
    problem: str
    epsilons: tuple[float, ...]
    max_points: int
    max_k: int
    space: str

    @property
    def families(self) -> tuple[str, ...]:
        """Each as often as it should be drawn."""
        weighted = (*FAMILIES, *TRAPS, *TRAPS)
        return tuple(f for f in weighted if self.space != "euclidean" or f not in MATRIX_FAMILIES)

    def sizes(self, max_k: int, most_effort: float = math.inf) -> list[Size]:
        """Sizes at which the optimum is quickly enumerated, simplest first."""
        sizes = [
            Size(n, k, epsilon)
            for k in range(1, min(max_k, self.max_k, self.max_points) + 1)
            for n in range(min(k + 2, self.max_points), min(max(9, k + 3), self.max_points) + 1)
            for epsilon in self.epsilons
        ]
        return [size for size in sizes if self.effort(size) <= most_effort]

    def effort(self, size: Size) -> float:
        """Roughly the guesses of the paper's enumeration or of brute force, whichever is more."""
        n, k = size.n, min(size.k, size.n)
        factor = FACTORS[self.problem]
        grid = min((k - 1) * factor / size.epsilon, 1e12) + 1
        return float(max(math.comb(n + 1, 2) * k * grid ** (k - 1), math.comb(n, k) * n**k))

    def example(self, rng: Random, family: str, size: Size) -> Example:
        instance = build(family, rng, self.problem, size.n, size.k)
        return Example(family, self.presented(rng, instance), size.epsilon)

    def presented(self, rng: Random, instance: Instance) -> Instance:
        """Half of the time in disguise, and in a form that the solver accepts."""
        metric = instance.metric
        if self.space == "euclidean" and isinstance(metric, PointMetric):
            metric = exact_euclidean(metric.points)
        if rng.randint(0, 1):
            metric = disguised(rng, metric)
        return Instance(self._in_space(metric), instance.constraint)

    def admits(self, instance: Instance) -> bool:
        metric = instance.metric
        in_space = {
            "any": True,
            "coordinates": metric.points is not None,
            "euclidean": isinstance(metric, PointMetric) and metric.name == "euclidean",
            "distances": metric.points is None,
        }[self.space]
        small = instance.n <= self.max_points and instance.k <= self.max_k
        return instance.problem == self.problem and in_space and small

    def _in_space(self, metric: Metric) -> Metric:
        if self.space == "distances":
            return MatrixMetric(metric.matrix)
        if self.space == "coordinates" and metric.points is None:
            return as_coordinates(metric)
        return metric


def choose_scope(
    problem: str, epsilons: tuple[float, ...], max_points: int | None, max_k: int | None, space: str
) -> Scope:
    """The scope for a user's arguments. Raises InputError."""
    require_choice(problem, PROBLEMS, "problem")
    require_choice(space, SPACES, "space")
    as_matrix = space == "distances"
    points = _limit(max_points, "max points", *((450, 3000) if as_matrix else (MAX_POINTS, 10**5)))
    return Scope(problem, epsilons, points, _limit(max_k, "max k", MAX_K, 24), space)


def _limit(given: int | None, place: str, default: int, most: int) -> int:
    limit = default if given is None else whole_number(given, place, minimum=1)
    if limit > most:
        raise InputError(f"{place}: must be at most {most:,}, got {limit:,}")
    return limit


def as_coordinates(metric: Metric) -> Metric:
    """Any metric is the Chebyshev distance between the rows of its matrix (Fréchet)."""
    return PointMetric(metric.matrix, "chebyshev")
