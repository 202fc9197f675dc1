"""Finding three points that break the triangle inequality."""

import logging
import math
import time
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ._arrays import Floats, Mask
from ._metrics import Metric
from ._numbers import show

#: A relative excess up to this comes from computing distances in float64.
ROUNDING = 2.0**-40
_SAMPLE_POINTS = 400
_progress = logging.getLogger("sorverify.progress")


@dataclass(frozen=True)
class TriangleViolation:
    """d(a, b) > d(a, via) + d(via, b)."""

    a: int
    b: int
    via: int
    direct: float
    first_leg: float
    second_leg: float

    def __str__(self) -> str:
        return (
            f"d({self.a}, {self.b}) = {show(self.direct)} > {show(self.first_leg)} + "
            f"{show(self.second_leg)} = d({self.a}, {self.via}) + d({self.via}, {self.b})"
        )


def triangle_violation(
    metric: Metric,
    *,
    count_rounding: bool = False,
    sample: bool = False,
    through: Sequence[int] | None = None,
    deadline: float = math.inf,
) -> TriangleViolation | None:
    """A violating triple, or None if there is none. Takes cubic time when there is none.

    With `count_rounding` the test is exact; without, an excess at rounding level is ignored. With
    `sample` only triples among 400 evenly spread points are tried, so None proves nothing.
    `through` keeps to those points for the middle of the detour.
    Raises TimeoutError once `time.monotonic` passes `deadline`.
    """
    if metric.known_metric and not count_rounding:
        return None
    chosen = np.arange(0, metric.n, -(-metric.n // _SAMPLE_POINTS) if sample else 1)
    vias = chosen if through is None else np.array(through, dtype=np.intp)
    tiles = [chosen[i : i + _SAMPLE_POINTS] for i in range(0, len(chosen), _SAMPLE_POINTS)]
    for index, rows in enumerate(tiles):
        for columns in tiles[index:]:
            if len(tiles) > 1:
                _progress.info("checking the triangle inequality: %d of %d", index + 1, len(tiles))
            direct = metric.block(rows, columns)
            firsts, seconds = metric.block(vias, rows), metric.block(vias, columns)
            limit = direct if count_rounding else direct * (1 - ROUNDING)
            for via, first, second in zip(vias, firsts, seconds, strict=True):
                if time.monotonic() > deadline:
                    raise TimeoutError
                if (broken := _sum_is_below(first[:, None], second, limit, count_rounding)).any():
                    i, j = np.unravel_index(broken.argmax(), broken.shape)
                    lengths = float(direct[i, j]), float(first[i]), float(second[j])
                    return TriangleViolation(int(rows[i]), int(columns[j]), int(via), *lengths)
    return None


def _sum_is_below(a: Floats, b: Floats, limit: Floats, exactly: bool) -> Mask:
    total = a + b
    if not exactly:
        return total < limit
    # total - max(a, b) is exact (Dekker), so this tells whether the sum was rounded up.
    rounded_up = total - np.maximum(a, b) > np.minimum(a, b)
    below: Mask = (total < limit) | ((total == limit) & rounded_up)
    return below
