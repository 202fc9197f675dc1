"""The instance file."""

import re
from collections.abc import Mapping
from itertools import chain
from typing import Any

from ...model import GraphMetric, InputError, Instance, Metric, PointMetric
from ...model._arrays import Floats, as_list, finite_array, require_numbers
from ...model._instance import Variant
from ...model._intake.mending import mended_metric
from ...model._specs import constraint_from_spec
from ..dataset import Dataset, Format
from ..text.strict_json import parse_json
from .envelope import open_document

_SPACES = ("points", "distances", "edges")


def looks_like_json(text: str) -> bool:
    # A comment or a code fence in front makes it bad JSON, but not a table.
    return re.match(r"(\s*+(//|/\*|#|```).*+)*+\s*+(\{|\[\s*[\[{])", text[:10_000]) is not None


def dataset_from_json(document: Any) -> Dataset:
    keys = (*_SPACES, "metric", "constraint", "name", "labels", *Variant.__annotations__)
    fields = open_document(document, "instance", keys, newest=2)
    variant: Any = {key: fields[key] for key in Variant.__annotations__ if key in fields}
    constraint = constraint_from_spec(fields["constraint"]) if "constraint" in fields else None
    labels = None if fields.get("labels") is None else _texts(fields["labels"], "labels")
    name = "" if fields.get("name") is None else _text(fields["name"], "name")
    metric, notices = _space(fields)
    return Dataset(metric, constraint, labels=labels, name=name, notices=notices, variant=variant)


def _space(fields: Mapping[str, Any]) -> tuple[Metric, tuple[str, ...]]:
    if sum(key in fields for key in _SPACES) != 1:
        raise InputError('expected exactly one of "points", "distances" and "edges"')
    if "points" in fields:
        points = _rows_of_numbers(fields["points"], "points")
        return PointMetric(points, fields.get("metric", "euclidean")), ()
    if "metric" in fields:
        raise InputError('metric: goes only with "points"')
    if "edges" in fields:
        # The one connected graph without edges is a single point.
        return GraphMetric(fields["edges"], 1 if fields["edges"] == [] else None), ()
    return mended_metric(_rows_of_numbers(fields["distances"], "distances"))


def _rows_of_numbers(rows: Any, place: str) -> Floats:
    array = finite_array(rows, place)
    # numpy reads true as 1.
    if array.ndim != 2 or bool in set(map(type, chain.from_iterable(rows))):
        require_numbers(rows, place)
    return array


def _text(value: object, place: str) -> str:
    if type(value) not in (str, int, float):
        raise InputError(f"{place}: expected text, got {value!r:.60}")
    return str(value)


def _texts(values: object, place: str) -> tuple[str, ...]:
    return tuple(_text(value, f"{place}[{i}]") for i, value in enumerate(as_list(values, place)))


def instance_to_json(instance: Instance) -> dict[str, Any]:
    """Version 2 only for a variant, so that no program takes one for the plain problem."""
    variant: dict[str, Any] = dict(instance.variant)
    if isinstance(instance.outliers, dict) and instance.colors is not None:
        variant["outliers"] = {str(color): count for color, count in instance.outliers.items()}
        variant["colors"] = [each if type(each) is int else str(each) for each in instance.colors]
    return {
        "format": "sorverify-instance",
        "version": 2 if variant else 1,
        **({"name": instance.name} if instance.name else {}),
        **instance.metric.to_spec(),
        **({"labels": list(instance.labels)} if instance.labels else {}),
        "constraint": instance.constraint.to_spec(instance.n),
        **variant,
    }


INSTANCE_FILE: Format[str] = Format(
    "json",
    "an instance file",
    lambda text, suffix: looks_like_json(text),
    lambda text, options: dataset_from_json(parse_json(text)),
)
