"""Searching for the worst ratio: across the families, then round the worst examples so far."""

from collections.abc import Sequence
from dataclasses import replace
from random import Random

import hypothesis
import numpy as np
from hypothesis import strategies as st

from .._generate.hypothesis_choices import DrawnChoices
from .._generate.metrics import exact_euclidean
from .._generate.transforms import numbers_of, select
from ..model import Instance, MatrixMetric, Metric, PointMetric
from .ledger import Ledger
from .scope import Example, Scope, Size

_STEPS_PER_START = 100


def steer(ledger: Ledger, scope: Scope, sizes: Sequence[Size], count: int, seed: int) -> None:
    """Let Hypothesis choose up to `count` examples, with the ratio as its target."""

    @st.composite
    def examples(draw: st.DrawFn) -> Example:
        rng = DrawnChoices(draw)
        return scope.example(rng, rng.choice(scope.families), rng.choice(sizes))

    left_after = ledger.left - count

    @hypothesis.seed(seed)
    @hypothesis.settings(
        hypothesis.settings.get_profile("default"),
        max_examples=max(count, 1),
        database=None,
        deadline=None,
        phases=[hypothesis.Phase.generate, hypothesis.Phase.target],
        suppress_health_check=list(hypothesis.HealthCheck),
        verbosity=hypothesis.Verbosity.quiet,
    )
    @hypothesis.given(examples())
    def attempt(example: Example) -> None:
        if ledger.left > left_after:
            hypothesis.target(ledger.try_example(example), label="ratio / bound")

    attempt()


def refine(ledger: Ledger, sizes: Sequence[Size], rng: Random) -> None:
    """Spend the remaining examples on hill climbing, from the worst example of each family."""
    worst: dict[str, tuple[float, Example]] = {}
    for closeness, example in sorted(ledger.leads, key=lambda each: each[0]):
        instance = example.instance
        affordable = Size(instance.n, instance.k, example.epsilon) in sizes
        if affordable and _is_whole(instance.metric):
            worst[example.family] = closeness, example
    for closeness, example in sorted(worst.values(), key=lambda each: -each[0]):
        for _ in range(min(_STEPS_PER_START, ledger.left)):
            nudged = Example("refined", _nudged(rng, example.instance), example.epsilon)
            if (reached := ledger.try_example(nudged)) >= closeness:
                closeness, example = reached, nudged


def _is_whole(metric: Metric) -> bool:
    numbers = numbers_of(metric)
    return not (numbers % 1).any() and np.abs(numbers).max() < 2**40


def _nudged(rng: Random, instance: Instance) -> Instance:
    if rng.randint(0, 5) == 0:
        order = list(range(instance.n))
        order.insert(
            rng.choice([0, rng.randrange(instance.n)]), order.pop(rng.randrange(instance.n))
        )
        return select(instance, order)
    metric = instance.metric
    for _ in range(rng.randint(1, 2)):
        metric = _moved(rng, metric) if isinstance(metric, PointMetric) else _stretched(rng, metric)
    return replace(instance, metric=metric) if _is_whole(metric) else instance


def _moved(rng: Random, metric: PointMetric) -> Metric:
    """One point moved along one axis, by a share of its distance to another."""
    points = metric.points * (8 if np.ptp(metric.points) < 100 else 1)
    point, other, axis = (rng.randrange(size) for size in (metric.n, *points.shape))
    reach = max(1, int(np.abs(points[point] - points[other]).max()) >> rng.randint(0, 3))
    points[point, axis] += rng.randint(-reach, reach)
    return (
        exact_euclidean(points) if metric.name == "euclidean" else PointMetric(points, metric.name)
    )


def _stretched(rng: Random, metric: Metric) -> Metric:
    """One distance changed, as far as the triangle inequality allows."""
    if metric.n < 3:
        return metric
    matrix = metric.matrix * (8 if metric.matrix.max() < 100 else 1)
    u, v = rng.sample(range(metric.n), 2)
    from_u, from_v = np.delete(matrix[[u, v]], [u, v], axis=1)
    least, most = int(np.abs(from_u - from_v).max()), int((from_u + from_v).min())
    matrix[u, v] = matrix[v, u] = rng.choice([least, most, rng.randint(least, most)])
    return MatrixMetric(matrix)
