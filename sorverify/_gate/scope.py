"""Which examples a run may try, and how much work each one asks of a plain solver."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np

from .._generate.families import require_choice
from .._generate.layouts import NORMS
from .._generate.metrics import keeps_every_triangle
from .._generate.numbers import is_binary
from .._generate.pairs import Choices
from .._generate.posing import Posing
from .._generate.samples import Data
from .._generate.spaces import name_of_metric
from .._generate.transforms import numbers_of
from .._running.spaces import SPACES
from .._verify.claim import FACTORS
from ..model import Cardinality, InputError, Instance, Metric
from ..model._constraints import PROBLEMS
from ..model._numbers import whole_number
from .defaults import MAX_K, MAX_POINTS, NUMBERS

#: The most effort that every solver is expected to get through.
CORE_EFFORT = 30_000
#: Up to here an example is small: it has no filler, and its optimum is enumerated.
SMALL_POINTS = 9
MATRIX_POINTS = 450
#: The family of an example from the corpus.
SAVED = "saved"
# Real data has no far, lone points to make a large k cheap.
_MAX_K_AROUND = 6
_METRICS_IN = {"coordinates": tuple(NORMS), "euclidean": ("euclidean",), "distances": ("matrix",)}


@dataclass(frozen=True)
class Example:
    #: The core, or else how the example came about.
    family: str
    instance: Instance
    epsilon: float
    #: How the core was presented.
    choices: Choices = field(default_factory=dict)

    @property
    def columns(self) -> int:
        return 0 if self.instance.points is None else self.instance.points.shape[1]


@dataclass(frozen=True)
class Size:
    n: int
    k: int
    epsilon: float

    def __str__(self) -> str:
        return f"n = {self.n}, k = {self.k}, epsilon {self.epsilon:g}"


@dataclass(frozen=True, kw_only=True)
class Scope:
    problem: str
    epsilons: tuple[float, ...]
    min_points: int
    max_points: int
    max_k: int
    space: str
    numbers: tuple[str, ...]
    #: The user's data, if every example is to come from it.
    around: Data | None = None
    posing: Posing = field(default_factory=Posing)
    max_columns: float = math.inf

    @property
    def exact(self) -> bool:
        """Whether the triangle inequality must survive rounding."""
        return "ordinary" not in self.numbers

    def sizes(self, max_k: int, most_effort: float = math.inf) -> list[Size]:
        """The smallest sizes that leave a choice, simplest first."""
        sizes = (
            Size(n, k, epsilon)
            for k in range(1, min(max_k, self.max_k, self.max_points) + 1)
            for n in range(min(k + 2, self.max_points), min(SMALL_POINTS, self.max_points) + 1)
            for epsilon in self.epsilons
        )
        return [self.fitted(size) for size in sizes if self.effort(size) <= most_effort]

    def fitted(self, size: Size) -> Size:
        return Size(min(max(size.n, self.min_points), self.max_points), size.k, size.epsilon)

    def effort(self, size: Size) -> float:
        """Roughly the guesses of the paper's enumeration or of brute force, whichever is more."""
        n, k = size.n, min(size.k, size.n)
        factor = FACTORS[self.problem]
        grid = min((k - 1) * factor / size.epsilon, 1e12) + 1
        return float(max(math.comb(n + 1, 2) * k * grid ** (k - 1), math.comb(n, k) * n**k))

    def has_metric(self, name: str) -> bool:
        return name in _METRICS_IN.get(self.space, (name,))

    def admits(self, instance: Instance) -> bool:
        constraint = instance.constraint
        written_k = constraint.k if isinstance(constraint, Cardinality) else instance.k
        sized = self.min_points <= instance.n <= self.max_points and written_k <= self.max_k
        posed = instance.problem == self.problem and self.posing.admits(instance)
        in_space = self.has_metric(name_of_metric(instance.metric))
        like_the_data = self._is_like_the_data(instance.metric)
        return sized and posed and in_space and like_the_data and self._has_numbers(instance.metric)

    def is_core(self, example: Example) -> bool:
        """Whether every solver is expected to answer an example of its size."""
        size = Size(example.instance.n, example.instance.k, example.epsilon)
        return size.n <= max(SMALL_POINTS, self.min_points) and self.effort(size) <= CORE_EFFORT

    def _is_like_the_data(self, metric: Metric) -> bool:
        if self.around is None or self.space == "distances":
            return True
        own = self.around.metric
        if own.points is None or metric.points is None:
            return own.points is None and metric.points is None
        same_columns = own.points.shape[1] == metric.points.shape[1]
        return same_columns and name_of_metric(own) == name_of_metric(metric)

    def _has_numbers(self, metric: Metric) -> bool:
        numbers = numbers_of(metric)
        if "extreme" not in self.numbers and self.around is None:
            largest = np.abs(numbers).max()
            if largest > (2**50 if "exact" in self.numbers else 10**10) or 0 < largest < 1e-10:
                return False
        return not self.exact or (is_binary(numbers) and keeps_every_triangle(metric))


def choose_scope(
    problem: str,
    epsilons: tuple[float, ...],
    *,
    min_points: int | None = None,
    max_points: int | None = None,
    max_k: int | None = None,
    max_columns: int | None = None,
    space: str = "any",
    numbers: str | Iterable[str] | None = None,
    around: Data | None = None,
    posing: Posing | None = None,
) -> Scope:
    """The scope for a user's arguments. Raises InputError."""
    require_choice(problem, PROBLEMS, "problem")
    require_choice(space, SPACES, "space")
    if around is not None and numbers is not None:
        raise InputError("--numbers does not go with --around, whose data brings its own")
    if around is not None and max_columns is not None:
        raise InputError("--max-columns does not go with --around; --columns chooses among its own")
    as_matrix = space == "distances" or (around is not None and around.metric.points is None)
    usual, limit = (MATRIX_POINTS, 3000) if as_matrix else (MAX_POINTS, 10**5)
    least = _limit(min_points, "min points", 1, limit)
    usual = usual if around is None else min(usual, around.metric.n)
    most = _limit(max_points, "max points", max(least, usual), limit)
    if least > most:
        raise InputError(f"min points: {least:,} is above max points, {most:,}")
    scope = Scope(
        problem=problem,
        epsilons=epsilons,
        min_points=least,
        max_points=most,
        max_k=_limit(max_k, "max k", MAX_K if around is None else _MAX_K_AROUND, MAX_K),
        space=space,
        numbers=_numbers(numbers),
        around=around,
        max_columns=math.inf
        if max_columns is None
        else whole_number(max_columns, "max columns", 1),
        posing=posing or Posing(),
    )
    if (
        around
        and space != "distances"
        and not scope.has_metric(its := name_of_metric(around.metric))
    ):
        raise InputError(f"--around: its metric is {its}, which is outside --space {space}")
    return scope


def _numbers(given: str | Iterable[str] | None) -> tuple[str, ...]:
    names = NUMBERS if given is None else [given] if isinstance(given, str) else list(given)
    for name in names or [""]:
        require_choice(name, NUMBERS, "numbers")
    return tuple(name for name in NUMBERS if name in names)


def _limit(given: int | None, place: str, default: int, most: int) -> int:
    limit = default if given is None else whole_number(given, place, minimum=1)
    if limit > most:
        raise InputError(f"{place}: must be at most {most:,}, got {limit:,}")
    return limit
