"""Examples cut from real data: samples of it, a little perturbed."""

from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cache
from random import Random

import numpy as np

from .._data import IRIS, KARATE
from .._io.loading import load
from ..model import Cardinality, Constraint, Fair, Instance, Metric, Partition, PointMetric
from .constraints import constraint_around, shuffled, some_loops
from .layouts import NORMS
from .numbers import written_like
from .transforms import metric_on


@dataclass(frozen=True)
class Data:
    metric: Metric
    groups: Sequence[Hashable] | None = None
    labels: Sequence[str] | None = None
    #: What the reader chose or mended.
    notices: Sequence[str] = ()


@cache
def shipped() -> dict[str, Data]:
    iris = load(IRIS, group="species", quotas={"setosa": 1, "versicolor": 1, "virginica": 1})
    return {"iris": Data(iris.metric, iris.groups), "karate": Data(load(KARATE, k=1).metric)}


def sample_of(rng: Random, data: Data, problem: str, n: int, k: int) -> Instance:
    """n points, repeated if the data has fewer, under a constraint on its groups if it has any."""
    points = _chosen(rng, data.metric, n, k)
    metric = metric_on(data.metric, points)
    if isinstance(metric, PointMetric) and metric.name in NORMS and rng.randint(0, 2) == 0:
        metric = _jittered(rng, metric)
    basis = shuffled(rng, range(n))[:k]
    constraint: Constraint
    if problem == "sor":
        constraint = Cardinality(k)
    elif data.groups is not None and (problem == "fair" or rng.randint(0, 1)):
        groups = [data.groups[point] for point in points]
        counts = dict.fromkeys(groups, 0) | Counter(groups[center] for center in basis)
        constraint = (Fair if problem == "fair" else Partition)(groups, counts)
    else:
        constraint = constraint_around(rng, problem, n, basis, some_loops(rng, n))
    labels = None if data.labels is None else tuple(data.labels[point] for point in points)
    return Instance(metric, constraint, labels=labels)


def _chosen(rng: Random, metric: Metric, n: int, k: int) -> list[int]:
    """Any points; or about k neighborhoods, which are clusters that a solver must tell apart."""
    if n >= metric.n:
        return [*range(metric.n), *rng.choices(range(metric.n), k=n - metric.n)]
    if rng.randint(0, 2) == 0:
        return sorted(rng.sample(range(metric.n), n))
    cuts = sorted(rng.randint(1, n) for _ in range(rng.choice([k - 1, k - 1, k])))
    chosen: dict[int, None] = {}
    seed = rng.randrange(metric.n)
    for size in [*cuts, n]:
        row = metric.row(seed)
        nearest = np.argpartition(row, size - 1)[:size]
        for point in nearest[np.argsort(row[nearest], kind="stable")].tolist():
            if len(chosen) < size:
                chosen[point] = None
        seed = int(row.argmax()) if rng.randint(0, 2) == 0 else rng.randrange(metric.n)
    points = list(chosen)
    if rng.randint(0, 5) == 0:
        points[rng.randrange(n)] = rng.choice(points)
    return rng.choice([points, sorted(points), shuffled(rng, points)])


def _jittered(rng: Random, metric: PointMetric) -> Metric:
    """Each number moved by a small share of its column's range, and written as before."""
    noise = np.random.default_rng(rng.getrandbits(64)).normal(size=metric.points.shape)
    moved = metric.points + noise * np.ptp(metric.points, axis=0) * rng.choice([0.001, 0.02])
    return PointMetric(written_like(moved, metric.points), metric.name)
