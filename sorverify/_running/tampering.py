"""Keeping other people's code from changing what it is judged by."""

import copy
import zlib
from collections.abc import Callable
from contextlib import suppress

import numpy as np

from ..model import Instance, Metric


def spare_copy(instance: Instance) -> Instance:
    """An instance that shares nothing with this one, as far as its parts can be copied."""
    parts = {id(part): _copied(part) for part in (instance.metric, instance.constraint)}
    return copy.deepcopy(instance, parts)


def _copied(part: object) -> object:
    try:
        return copy.deepcopy(part)
    except Exception:  # A user's subclass may hold a lock or a connection, which is then shared.
        twin = copy.copy(part)
    for name, value in vars(part).items():
        with suppress(Exception):
            vars(twin)[name] = copy.deepcopy(value)
    return twin


def watch(metric: Metric) -> Callable[[], bool]:
    """A function that says whether the metric's arrays have been changed since now.

    Some numpy routines, such as `ufunc.at`, ignore read-only.
    """
    before = _checksums(metric)

    def changed() -> bool:
        after = _checksums(metric)
        if not before.items() <= after.items():
            return True
        built_since = "matrix" in after.keys() - before.keys()
        return built_since and not (
            metric.matrix.shape == (metric.n, metric.n)
            and all(np.array_equal(metric.matrix[rows], block) for rows, block in metric.blocks())
        )

    return changed


def _checksums(metric: Metric) -> dict[str, tuple[tuple[int, ...], int]]:
    return {
        name: (array.shape, zlib.crc32(np.ascontiguousarray(array).data))
        for name, array in vars(metric).items()
        if isinstance(array, np.ndarray)
    }
