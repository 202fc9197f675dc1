"""A hard core, presented by independent choices. The axes span all that an instance can hold."""

from collections.abc import Callable
from dataclasses import replace
from random import Random

import numpy as np
from numpy.random import Generator

from ..model import (
    Constraint,
    Graphic,
    Instance,
    Laminar,
    Linear,
    MatrixMetric,
    Metric,
    Partition,
    PointMetric,
    Transversal,
    Uniform,
)
from ..model._arrays import Floats
from ..model._kernels import KERNELS
from ..model._specs import CONSTRAINT_TYPES
from . import wording
from .filler import FILLERS, hosts_for
from .globe import PLACES, on_the_globe
from .layouts import LAYOUTS, NORMS, as_coordinates, finest_gap
from .metrics import MAX_CHECKED_POINTS, keeps_every_triangle
from .numbers import NUMBERS, on_a_grid
from .pairs import Axis, Choices
from .spaces import TSPLIB, as_graph, as_tsplib, norm_under, tabulated
from .transforms import as_function, constraint_on, variant_on

_METRICS = {
    "euclidean": 12,
    "matrix": 5,
    "haversine": 3,
    "manhattan": 3,
    "chebyshev": 3,
    "graph": 2,
}
_CONSTRAINTS = {
    "linear": 3,
    "graphic": 2,
    "transversal": 2,
    "partition": 2,
    "uniform": 0.5,
    "function": 0.5,
}
_HAS_COLUMNS = ("metric", tuple(NORMS))
_HAS_GROUPS = ("constraint", ("fair", "partition"))
_HAS_VECTORS = ("constraint", ("linear",))
#: The least and the most columns, given the number of points.
_COLUMNS: dict[str, Callable[[int], tuple[int, int]]] = {
    "fewest": lambda n: (1, 1),
    "two-to-four": lambda n: (2, 4),
    "tens": lambda n: (9, 70),
    "hundreds": lambda n: (101, max(130, min(600, 20_000 // n))),
    "one-per-point": lambda n: (n, n),
}
_NAMES: dict[str, Callable[[int, int], str]] = {
    "words": lambda point, n: f"site {point}",
    "other-numbers": lambda point, n: str(n - point),
    "repeated": lambda point, n: "xyz"[point % 3],
}

AXES = {
    "metric": Axis({name: _METRICS.get(name, 0.2) for name in (*KERNELS, "matrix", "graph")}),
    "numbers": Axis(
        {name: kind.weight for name, kind in NUMBERS.items()},
        ("metric", (*NORMS, "matrix", "graph")),
    ),
    "place": Axis(dict.fromkeys(PLACES, 1), ("metric", ("haversine",))),
    "columns": Axis(dict(zip(_COLUMNS, (7, 6, 3, 1.5, 0.3), strict=True)), _HAS_COLUMNS),
    "layout": Axis(dict(zip(LAYOUTS, (3, 2, 1, 2, 3), strict=True)), _HAS_COLUMNS),
    "filler": Axis(dict(zip(FILLERS, (2, 2, 3, 1), strict=True))),
    "order": Axis({"as-built": 5, "reversed": 2, "shuffled": 2, "sorted": 1}),
    "names": Axis({"none": 12, **dict.fromkeys(_NAMES, 1)}),
    "constraint": Axis({t: _CONSTRAINTS.get(t, 1) for t in (*CONSTRAINT_TYPES, "function")}),
    "labels": Axis(dict.fromkeys(wording.LABELS, 1), _HAS_GROUPS),
    "groups": Axis({"few": 6, "many": 2, "some-empty": 1}, _HAS_GROUPS),
    "field": Axis(dict(zip(wording.FIELDS, (3, 1, 1, 1), strict=True)), _HAS_VECTORS),
    "vectors": Axis({"small": 2, "large": 2, "nearly-dependent": 2, "long": 1}, _HAS_VECTORS),
}


def present(rng: Random, core: Instance, choices: Choices, n: int, *, exact: bool) -> Instance:
    """The core, filled up to n points. If `exact`, not even rounding breaks a triangle."""
    noise = np.random.default_rng(rng.getrandbits(64))
    laid = _laid_out(noise, core.metric, choices, n)
    hosts = hosts_for(noise, core.n, n - core.n)
    points = laid.points
    if n > core.n:
        points = np.vstack([points, FILLERS[choices["filler"]](noise, laid, core.k, hosts)])
    # A new point plays its host's part, or all play one part, which leaves the others scarce.
    parts = [*range(core.n), *rng.choice([hosts.tolist(), [rng.randrange(core.n)] * len(hosts)])]
    order = _order(noise, points, choices["order"])
    roles = [parts[point] for point in order]
    finest = finest_gap(laid.points) / (30 if n > core.n else 1)
    metric = _measured(noise, on_a_grid(points[order], finest), laid.name, choices, exact)
    originals = [new for new, old in enumerate(order) if old < core.n]
    constraint = _worded(rng, core, roles, originals, choices)
    instance = Instance(metric, constraint, **variant_on(core, roles))
    if name_of := _NAMES.get(choices["names"]):
        return replace(instance, name="data", labels=tuple(name_of(p, n) for p in range(n)))
    return instance


def _laid_out(noise: Generator, metric: Metric, choices: Choices, n: int) -> PointMetric:
    core, name = as_coordinates(metric), choices["metric"]
    if name not in KERNELS:
        return core
    norm, own = norm_under(name, core.name), core.points.shape[1]
    if name in NORMS:
        least, most = _COLUMNS[choices["columns"]](n)
        columns, layout = int(noise.integers(least, most + 1)), choices["layout"]
        columns = own if choices["columns"] == "fewest" else columns
    else:
        columns = KERNELS[name].dimensions or 2
        layouts = ["oblique", "branching" if core.n <= MAX_CHECKED_POINTS else "oblique"]
        layout = noise.choice([*layouts, "last"] if own <= columns else layouts)
    if metric.points is None and norm != core.name:
        # The rows of a matrix keep its distances only in their own norm.
        core = PointMetric(LAYOUTS["branching"](noise, core, min(own, columns), norm), norm)
    return PointMetric(LAYOUTS[layout](noise, core, columns, norm), norm)


def _order(noise: Generator, points: Floats, choice: str) -> list[int]:
    order = np.arange(len(points))
    if choice == "sorted":
        order = np.argsort(points[:, np.ptp(points, axis=0).argmax()], kind="stable")
    if choice == "shuffled":
        order = noise.permutation(order)
    return [int(point) for point in (order[::-1] if choice == "reversed" else order)]


def _measured(noise: Generator, whole: Floats, norm: str, choices: Choices, exact: bool) -> Metric:
    name = choices["metric"]
    if name in TSPLIB:
        return as_tsplib(noise, whole, name)
    if name == "haversine":
        return PointMetric(on_the_globe(noise, whole, choices["place"]), name)
    if exact and norm == "euclidean" and name != norm:
        norm = "manhattan"
    metric = PointMetric(NUMBERS[choices["numbers"]].write(noise, whole), norm)
    if exact and norm == "euclidean" and not keeps_every_triangle(metric):
        spans = np.ptp(metric.points, axis=0)
        metric = PointMetric(metric.points * (np.arange(len(spans)) == spans.argmax()))
    if name in NORMS:
        return metric
    matrix = metric.matrix if exact else tabulated(metric)
    return as_graph(noise, matrix) if name == "graph" else MatrixMetric(matrix)


def _worded(
    rng: Random, core: Instance, roles: list[int], originals: list[int], choices: Choices
) -> Constraint:
    constraint, n = core.constraint, len(roles)
    if choices["constraint"] == "function":
        return as_function(constraint_on(constraint, core.n, roles))
    if isinstance(constraint, Linear):
        constraint = wording.in_another_basis(rng, constraint, choices["field"], choices["vectors"])
    if isinstance(constraint, Graphic) and rng.randint(0, 1):
        constraint = wording.taken_apart(rng, constraint)
    if isinstance(constraint, Uniform) and constraint.k == n:
        constraint = Uniform(n + rng.randint(0, 2))
    constraint = constraint_on(constraint, core.n, roles)
    if isinstance(constraint, Laminar) and rng.randint(0, 1):
        constraint = wording.relisted(rng, constraint)
    if isinstance(constraint, Transversal) and rng.randint(0, 2) == 0:
        constraint = wording.with_spare_slots(constraint)
    if not isinstance(constraint, Partition):
        return constraint
    if choices["groups"] == "many":
        kept = originals if n > core.n else rng.sample(range(n), n // 2)
        basis = constraint.greedy([*kept, *range(n)], core.k)
        constraint = wording.with_many_groups(constraint, {*kept, *basis})
    unused = rng.choice([1, 3, 70]) if choices["groups"] == "some-empty" else 0
    return wording.relabelled(rng, constraint, choices["labels"], unused)
