"""The forms of an answer that is given in Python."""

import numbers
from collections.abc import Collection, Iterable, Mapping
from itertools import islice
from typing import Any, TypeGuard

from ..model import InputError, Solution, Trace
from ..model._arrays import as_list

_FORMS = '(center, radius) pairs, {"labels": [...]}, {"centers": [...]} or a Solution'


def as_solution(answer: Any, n: int) -> Solution:
    """Always rebuilt, so that a subclass cannot report a cost of its own. Raises InputError."""
    if isinstance(answer, Solution):
        solution = Solution(answer, _plain(answer.trace))
        vars(solution)["scoring"] = str(answer.scoring)
        return solution
    if isinstance(answer, Mapping):
        if "balls" in (answer := with_balls(answer)):
            return Solution(map(_pair, as_list(answer["balls"], "balls")))
        labels, centers = answer.get("labels"), answer.get("centers")
        if labels is not None:
            return Solution(labels=labels, centers=centers if _are_points(centers) else None)
        if centers is not None:
            return Solution(centers=centers)
    elif _has_items(answer):
        # More than n balls cannot be feasible, so an endless generator is cut off there.
        items = list(islice(answer, n + 1))
        # Bare numbers could be labels or centers.
        if not (items and all(isinstance(item, numbers.Real) for item in items)):
            return Solution(items)
    raise InputError(f"expected {_FORMS}, got {answer!r:.60}")


def with_balls(answer: Mapping[str, Any]) -> Mapping[str, Any]:
    """`centers` with as many `radii` are balls."""
    centers, radii = answer.get("centers"), answer.get("radii")
    if "balls" in answer or not (_is_list(centers) and _is_list(radii)):
        return answer
    if len(centers) != len(radii):
        return answer
    balls = [{"center": c, "radius": r} for c, r in zip(centers, radii, strict=True)]
    return {**answer, "balls": balls}


def _has_items(value: object) -> bool:
    is_scalar = isinstance(value, str | bytes) or getattr(value, "ndim", None) == 0
    return isinstance(value, Iterable) and not is_scalar


def _is_list(value: object) -> TypeGuard[Collection[Any]]:
    return isinstance(value, list | tuple) or getattr(value, "ndim", 0) > 0


def _are_points(centers: object) -> bool:
    """Beside labels, anything else under this name is a remark, such as the centroids."""
    return _is_list(centers) and all(isinstance(center, numbers.Integral) for center in centers)


def _pair(ball: Any) -> Any:
    return (ball.get("center"), ball.get("radius")) if isinstance(ball, Mapping) else ball


def _plain(trace: Any) -> Trace | None:
    """The trace in built-in types, which any process can read. No verdict rests on it."""
    try:
        pivots, exchanges = tuple(map(int, trace.pivots)), tuple(map(int, trace.exchanges))
        return Trace(pivots, tuple(map(float, trace.radii)), exchanges, int(trace.guesses))
    except (AttributeError, OverflowError, TypeError, ValueError):
        return None
