"""An instance, in the form in which the search asks about it."""

from collections.abc import Iterator

import numpy as np

from sorverify.model import Instance, Metric
from sorverify.model._arrays import Floats, Indices

from .cells import cells_of
from .centers import Centers
from .clients import Clients
from .scale import ENTRIES_PER_BLOCK

# Up to here, looking distances up saves more than computing all of them costs.
_MAX_TABULATED_POINTS = 1000


class Sites:
    def __init__(self, instance: Instance) -> None:
        self.instance, self.n = instance, instance.n
        self.centers, self.clients = Centers(instance), Clients(instance)
        self._metric: Metric = instance.metric
        self.cells = cells_of(self._metric)
        self._table = self._metric.block(range(self.n)) if self.n <= _MAX_TABULATED_POINTS else None

    def row(self, point: int) -> Floats:
        """The distances from one point to all. Do not write to it."""
        return self._metric.row(point) if self._table is None else self._table[point]

    def block(self, rows: Indices | list[int], columns: Indices | None = None) -> Floats:
        """A fresh array of the distances from `rows` to `columns` (default: every point)."""
        if columns is not None and len(columns) < len(rows):
            # Long rows are far quicker to compute and to look up.
            return self.block(columns, np.asarray(rows)).T
        if self._table is None:
            return self._metric.block(rows, columns)
        block = self._table.take(rows, axis=0)
        return block if columns is None else block.take(columns, axis=1)

    def blocks(self, rows: Indices) -> Iterator[Floats]:
        """The distances from these points to all, a few rows at a time."""
        height = max(1, ENTRIES_PER_BLOCK // self.n)
        return (self.block(rows[start : start + height]) for start in range(0, len(rows), height))
