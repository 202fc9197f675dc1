"""The solution file."""

from collections.abc import Callable
from typing import Any

from ...model import Instance, Solution, Trace
from ...model._arrays import as_list, finite_number
from ...model._numbers import whole_number
from .envelope import finite_or_none, open_document, open_object


def solution_from_json(document: Any) -> Solution:
    """`cost`, `notices` and labels are for people: only the centers and the radii count."""
    fields = open_document(document, "solution", ("balls", "cost", "trace", "notices"))
    balls = [
        open_object(ball, f"balls[{index}]", ("center", "radius"), optional=("label",))
        for index, ball in enumerate(as_list(fields.get("balls"), "balls"))
    ]
    pairs = ((ball["center"], ball["radius"]) for ball in balls)
    return Solution(pairs, _trace(fields["trace"]) if "trace" in fields else None)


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
    return {
        "format": "sorverify-solution",
        "version": 1,
        "balls": balls_to_json(solution, instance),
        "cost": finite_or_none(solution.cost),
        **({"trace": vars(solution.trace)} if solution.trace else {}),
        **({"notices": list(instance.notices)} if instance else {}),
    }


def balls_to_json(solution: Solution, instance: Instance | None = None) -> list[dict[str, Any]]:
    """With an instance that has labels, each ball also has the `label` of its center."""
    labels = (instance.labels if instance else None) or ()
    return [
        {"center": center, "radius": finite_or_none(radius)}
        | ({"label": labels[center]} if 0 <= center < len(labels) else {})
        for center, radius in solution
    ]
