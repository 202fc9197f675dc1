"""What experiments do to their data first: sample it, standardize it, and share out the centers."""

from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ..model import InputError, MatrixMetric, Metric, PointMetric
from ..model._arrays import Indices
from ..model._constraints import labels as label_list
from ..model._constraints import require_one_per_point
from ..model._numbers import whole_number
from ..model._roles import PointSet
from .dataset import Dataset

#: TSPLIB rounds its distances to whole numbers, which would leave nothing of z-scores.
_ON_Z_SCORES = {
    **dict.fromkeys(("euclidean", "tsplib-euc", "tsplib-ceil", "tsplib-att"), "euclidean"),
    **dict.fromkeys(("manhattan", "tsplib-man"), "manhattan"),
    **dict.fromkeys(("chebyshev", "tsplib-max"), "chebyshev"),
}


def sampled(dataset: Dataset, size: int, seed: int) -> Dataset:
    """Some of the points, in the file's order and named so that they can be found there."""
    n, size = dataset.metric.n, whole_number(size, "sample", minimum=1)
    if whole_number(seed, "sample_seed") >= 2**32:
        raise InputError(f"sample_seed: {seed} is not below 2^32")
    if size >= n:
        return dataset.noting(f"kept all {n:,} points, as the sample is to have {size:,}")
    # numpy promises never to change this generator, and pandas' `sample` draws the same rows.
    chosen = np.sort(np.random.RandomState(seed).permutation(n)[:size])
    unit, numbers = dataset.origin or ("point", np.arange(n))
    if dataset.labels is None:
        labels = [f"{unit} {number}" for number in numbers[chosen]]
    else:
        require_one_per_point("labels", len(dataset.labels), n)
        labels = _taken(dataset.labels, chosen)
    sample = replace(
        dataset,
        metric=_among(dataset.metric, chosen),
        labels=tuple(labels),
        attributes={name: _taken(values, chosen) for name, values in dataset.attributes.items()},
        variant=_variant_among(dict(dataset.variant), chosen, n),
        origin=(unit, numbers[chosen]),
    )
    return sample.noting(f"sampled {size:,} of {n:,} points, with the seed {seed}")


def standardized(dataset: Dataset) -> Dataset:
    """Each coordinate less its mean, over its population deviation."""
    if not isinstance(metric := dataset.metric, PointMetric):
        raise InputError("the file gives distances and no coordinates; leave out --standardize")
    if metric.name not in _ON_Z_SCORES:
        raise InputError(f"z-scores have no {metric.name} distance; give --metric euclidean")
    # Scaling by a power of two is exact, and keeps the squares from overflowing.
    points = np.ldexp(metric.points, -np.frexp(np.abs(metric.points).max(axis=0))[1])
    varies = np.ptp(points, axis=0) > 0
    scores = (points - points.mean(axis=0)) / np.where(varies, points.std(axis=0), np.inf)
    name, notice = _ON_Z_SCORES[metric.name], "standardized each coordinate to z-scores"
    if not varies.all():
        notice += f"; {np.sum(~varies):,} constant one(s) became 0"
    if name != metric.name:
        notice += f"; distances are {name}, and not rounded"
    return replace(dataset, metric=PointMetric(scores + 0.0, name)).noting(notice)


def proportional_quotas(groups: Sequence[Hashable], k: int) -> tuple[dict[Hashable, int], str]:
    """By largest remainder, and the notice. A tie goes to the larger group, then the earlier."""
    n, sizes = len(groups), dict(Counter(groups).most_common())
    if whole_number(k, "k", minimum=1) > n:
        raise InputError(f"k is {k}, but quotas in proportion can add up to at most {n:,} points")
    quotas = {group: k * size // n for group, size in sizes.items()}
    by_remainder = sorted(sizes, key=lambda group: -(k * sizes[group] % n))
    for group in by_remainder[: k - sum(quotas.values())]:
        quotas[group] += 1
    listed = [f"{group}={quotas[group]} of {size:,}" for group, size in sizes.items()]
    more = f" and {len(listed) - 50:,} more" if len(listed) > 50 else ""
    return quotas, f"quotas in proportion to the groups: {', '.join(listed[:50])}{more}"


def _taken(values: Sequence[Any], chosen: Indices) -> list[Any]:
    return [values[point] for point in chosen.tolist()]


def _among(metric: Metric, chosen: Indices) -> Metric:
    if isinstance(metric, PointMetric):
        return PointMetric(metric.points[chosen], metric.name)
    part = MatrixMetric(metric.block(chosen, chosen))
    part.known_metric = metric.known_metric
    return part


def _variant_among(variant: dict[str, Any], chosen: Indices, n: int) -> Any:
    for role in {"facilities", "clients"} & set(variant):
        variant[role] = np.flatnonzero(PointSet(variant[role], n, role).mask[chosen]).tolist()
    if variant.get("colors") is not None:
        colors = label_list(variant["colors"], "colors")
        require_one_per_point("colors", len(colors), n)
        variant["colors"] = _taken(colors, chosen)
        if hasattr(budgets := variant.get("outliers", 0), "items"):
            gone = set(map(str, colors)) - set(map(str, variant["colors"]))
            variant["outliers"] = {c: z for c, z in dict(budgets).items() if str(c) not in gone}
    return variant
