"""The solution file."""

import math
from collections.abc import Callable
from decimal import ROUND_CEILING, ROUND_FLOOR
from fractions import Fraction
from typing import Any

import numpy as np

from ...check._feasibility import covered_points
from ...model import Instance, Optimum, Solution, Trace
from ...model._arrays import as_list, finite_number
from ...model._numbers import scientific, whole_number
from .envelope import finite_or_none, open_document, open_object

ANSWER_KEYS = ("balls", "labels", "centers")


def solution_from_json(document: Any) -> Solution:
    """Only the answer counts. The other keys, and the balls' labels, are for people."""
    keys = (*ANSWER_KEYS, "cost", "trace", "notices", "scoring", "uncovered")
    fields = open_document(_with_head(document), "solution", keys, newest=2)
    trace = _trace(fields["trace"]) if "trace" in fields else None
    if "balls" not in fields and ("labels" in fields or "centers" in fields):
        given = {key: as_list(fields[key], key) for key in ("labels", "centers") if key in fields}
        return Solution((), trace, **given)
    balls = [
        open_object(ball, f"balls[{index}]", ("center", "radius"), optional=("label",))
        for index, ball in enumerate(as_list(fields.get("balls"), "balls"))
    ]
    return Solution(((ball["center"], ball["radius"]) for ball in balls), trace)


def _with_head(document: Any) -> Any:
    """A bare answer needs no format and no version."""
    if isinstance(document, dict) and document.keys().isdisjoint(("format", "version")):
        return {"format": "sorverify-solution", "version": 2, **document}
    return document


def _trace(document: Any) -> Trace:
    fields = open_object(document, "trace", ("pivots", "radii", "exchanges", "guesses"))

    def each(key: str, read: Callable[[Any, str], Any]) -> tuple[Any, ...]:
        values = as_list(fields[key], f"trace.{key}")
        return tuple(read(value, f"trace.{key}[{i}]") for i, value in enumerate(values))

    return Trace(
        each("pivots", whole_number),
        each("radii", _trace_radius),
        each("exchanges", whole_number),
        whole_number(fields["guesses"], "trace.guesses"),
    )


def _trace_radius(value: object, place: str) -> float:
    # A guess may lie above the limit that distances keep to.
    return value if type(value) is float else finite_number(value, place)


def solution_to_json(solution: Solution, instance: Instance | None = None) -> dict[str, Any]:
    """With the instance, the object also has its notices and the labels of the centers."""
    answer = answer_to_json(solution, instance)
    at_points = "balls" in answer and all(isinstance(c, int) for c in solution.centers)
    plain = at_points and solution.objective == "sum" and not (instance and instance.features)
    is_priced = "balls" in answer or solution.sizes is not None
    remarks: dict[str, Any] = {}
    # Version 1 has no key for it.
    notes = [solution.scoring] if plain and solution.scoring else []
    if instance and not plain:
        remarks = {"scoring": solution.scoring, "uncovered": uncovered_clients(instance, solution)}
    return {
        "format": "sorverify-solution",
        "version": 1 if plain else 2,
        **answer,
        "cost": finite_or_none(solution.cost) if is_priced else None,
        **({"trace": vars(solution.trace)} if solution.trace else {}),
        **({"notices": [*instance.notices, *notes]} if instance else {}),
        **remarks,
    }


def uncovered_clients(
    instance: Instance, solution: Solution, tolerance: Fraction = Fraction(0)
) -> list[int]:
    left_out = instance.clients.mask & ~covered_points(instance, solution, tolerance)
    return np.flatnonzero(left_out).tolist()


def exact_cost(solution: Solution) -> Fraction | None:
    """None where a radius is malformed."""
    is_sound = all(0 <= radius < math.inf for _, radius in solution.balls)
    return solution.exact_cost if is_sound else None


def variant_to_json(
    instance: Instance,
    solution: Solution | None,
    best: Optimum | None,
    tolerance: Fraction = Fraction(0),
) -> dict[str, Any]:
    """What a result or an optimum says on top of its plain keys, where the problem is not plain."""
    cost = None if solution is None else exact_cost(solution)
    return {
        "objective": str(instance.objective),
        "measure": instance.measure,
        "outliers": instance.z,
        "uncovered": solution and uncovered_clients(instance, solution, tolerance),
        "labels": solution and solution.labels and list(solution.labels),
        # A high power may be outside the range of floats.
        "decimal": {
            "cost": None if cost is None else scientific(cost, 17),
            "lower": best and scientific(best.exact_lower, 17, ROUND_FLOOR),
            "upper": best and scientific(best.exact_upper, 17, ROUND_CEILING),
        },
    }


def answer_to_json(solution: Solution, instance: Instance | None = None) -> dict[str, Any]:
    """The one of `balls`, `labels` and `centers` that is the answer."""
    if solution.labels is not None:
        return {"labels": list(solution.labels)}
    if solution.bare_centers is not None:
        return {"centers": list(map(_center_to_json, solution.bare_centers))}
    return {"balls": balls_to_json(solution, instance)}


def _center_to_json(center: int | tuple[float, ...]) -> int | list[float]:
    return center if isinstance(center, int) else list(center)


def balls_to_json(solution: Solution, instance: Instance | None = None) -> list[dict[str, Any]]:
    """With an instance that has labels, each ball also has the `label` of its center."""
    labels = (instance.labels if instance else None) or ()
    return [
        {"center": _center_to_json(center), "radius": finite_or_none(radius)}
        | ({"label": labels[center]} if center in range(len(labels)) else {})
        for center, radius in solution
    ]
