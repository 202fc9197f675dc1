"""A solution as a solver returned it. Whether it is feasible is for the checker to say."""

import math
import numbers
from collections.abc import Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from ._arrays import as_list, finite_number
from ._clusters import OUTLIER, Ball
from ._constraints import labels as label_list
from ._errors import InputError
from ._instance import Instance
from ._numbers import round_down, whole_number
from ._objective import SUM, Objective
from ._roots import Interval
from ._scoring import score_balls, score_centers, score_labels


@dataclass(frozen=True)
class Trace:
    """The guess behind a solution of the paper's algorithms."""

    #: The uncovered points that the covering picked, in order.
    pivots: tuple[int, ...]
    #: The radius r guessed for each pivot.
    radii: tuple[float, ...]
    #: The center that each pivot was exchanged for; in SoR, the pivot itself.
    exchanges: tuple[int, ...]
    #: How many guesses, search nodes or rounds were tried.
    guesses: int = 0


@dataclass(frozen=True, init=False)
class Solution:
    """Balls, from any iterable of (center, radius). Raises InputError for any other shape.

    It may be given as `labels` or as bare `centers` instead. Its cost is the sum of its radii until
    `on` has priced it for an instance, as every solution that sorverify hands out has been.
    """

    balls: tuple[Ball, ...]
    trace: Trace | None = field(default=None, compare=False, repr=False)
    #: Each point's cluster, from 0, or -1 for none. If given, they are the answer, not the balls.
    labels: tuple[int, ...] | None = field(default=None, repr=False)
    #: Centers that are still to get their radii, from `labels` if there are any.
    bare_centers: tuple[Any, ...] | None = field(default=None, init=False, repr=False)
    objective: Objective = field(default=SUM, init=False, compare=False, repr=False)
    #: How an answer that was not plain balls got its cost, in words.
    scoring: str = field(default="", init=False, compare=False, repr=False)
    #: The radius or the diameter of each cluster of `labels`.
    sizes: tuple[Interval, ...] | None = field(default=None, init=False, compare=False, repr=False)

    def __init__(
        self,
        balls: Iterable[Any] = (),
        trace: Trace | None = None,
        *,
        labels: Iterable[Hashable] | None = None,
        centers: Iterable[Any] | None = None,
    ) -> None:
        if isinstance(balls, Solution) and labels is None and centers is None:
            labels, centers = balls.labels, balls.bare_centers
        vars(self).update(
            balls=tuple(_ball(ball, f"balls[{index}]") for index, ball in enumerate(balls)),
            trace=trace,
            labels=None if labels is None else _numbered(labels),
            bare_centers=None if centers is None else _centers(centers),
        )

    @classmethod
    def from_labels(cls, instance: Instance, labels: Iterable[Hashable]) -> "Solution":
        """From a cluster's label for each point. The label -1 is an outlier."""
        return Solution(labels=labels).on(instance)

    @classmethod
    def from_centers(cls, instance: Instance, centers: Iterable[Any]) -> "Solution":
        """Each client goes to its nearest center, and the farthest are the outliers."""
        return Solution(centers=centers).on(instance)

    def on(self, instance: Instance, tolerance: Fraction = Fraction(0)) -> "Solution":
        """This answer, priced afresh by the instance's objective and measure."""
        if self.labels is not None:
            scored = score_labels(instance, self.labels, self.bare_centers)
        elif self.bare_centers is not None:
            scored = score_centers(instance, self.bare_centers)
        else:
            scored = score_balls(instance, self.balls, tolerance)
        priced = Solution(scored.balls, self.trace, labels=scored.labels)
        scoring = self.scoring or scored.scoring
        vars(priced).update(objective=instance.objective, sizes=scored.sizes, scoring=scoring)
        return priced

    def __repr__(self) -> str:
        if self.labels is not None:
            clusters = len(set(self.labels) - {OUTLIER})
            return f"Solution(labels of {len(self.labels)} points, in {clusters} cluster(s))"
        if self.bare_centers is not None:
            return f"Solution(centers={self.bare_centers!r})"
        return f"Solution(balls={self.balls!r})"

    def __iter__(self) -> Iterator[Ball]:
        return iter(self.balls)

    @property
    def centers(self) -> tuple[Any, ...]:
        return self.bare_centers or tuple(ball.center for ball in self.balls)

    @property
    def cost(self) -> float:
        """The cost, to the nearest float."""
        radii = [ball.radius for ball in self.balls]
        if self.sizes is None and not all(0 <= radius < math.inf for radius in radii):
            return sum(radii)
        try:
            is_plain = self.sizes is None and self.objective == "sum"
            return math.fsum(radii) if is_plain else float(self.exact_cost)
        except OverflowError:
            return math.inf

    @property
    def exact_cost(self) -> Fraction:
        """The cost as a rational, rounded up if it is irrational. The radii must be finite."""
        radii = (r for _, r in self.balls) if self.sizes is None else (s.upper for s in self.sizes)
        return self.objective.cost(self.objective.total(radii)).upper

    @property
    def least_cost(self) -> Fraction:
        """As `exact_cost`, but rounded down."""
        radii = (r for _, r in self.balls) if self.sizes is None else (s.lower for s in self.sizes)
        return self.objective.cost(self.objective.total(radii)).lower


def _numbered(labels: Iterable[Hashable]) -> tuple[int, ...]:
    numbers: dict[Hashable, int] = {OUTLIER: OUTLIER}
    return tuple(
        numbers.setdefault(name, len(numbers) - 1) for name in label_list(labels, "labels")
    )


def _centers(centers: Iterable[Any]) -> tuple[Any, ...]:
    return tuple(_center(c, f"centers[{i}]") for i, c in enumerate(as_list(centers, "centers")))


def _center(center: Any, place: str) -> int | tuple[float, ...]:
    if not isinstance(center, list | tuple | np.ndarray):
        return whole_number(center, place, minimum=None)
    return tuple(finite_number(x, f"{place}[{i}]") for i, x in enumerate(as_list(center, place)))


def _ball(ball: Any, place: str) -> Ball:
    try:
        if isinstance(ball, str | bytes | Mapping | set | frozenset):
            raise TypeError
        center, radius = map(_unwrapped, ball)
    except (TypeError, ValueError):
        raise InputError(f"{place}: expected (center, radius), got {ball!r:.60}") from None
    return Ball(_center(center, f"{place}.center"), _radius(radius, f"{place}.radius"))


def _unwrapped(value: object) -> object:
    return value[()] if isinstance(value, np.ndarray) and value.ndim == 0 else value


def _radius(value: Any, place: str) -> float:
    if isinstance(value, float):
        return float(value)
    if isinstance(value, bool) or not isinstance(value, numbers.Real | Decimal):
        raise InputError(f"{place}: expected a number, got {value!r:.60}")
    exact: Any = int(value) if isinstance(value, numbers.Integral) else value
    try:
        # Rounding down keeps exactly the points that the wider number covers.
        return round_down(Fraction(*exact.as_integer_ratio()))
    except (OverflowError, ValueError, AttributeError):
        return float(exact)
