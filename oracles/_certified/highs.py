"""A linear program that grows between warm-started solves. Every call to highspy is here."""

import math
from typing import Any

import highspy
import numpy as np
from numpy.typing import NDArray

from sorverify.model import OracleError
from sorverify.model._arrays import Floats

_OPTIONS: dict[str, Any] = {
    "output_flag": False,
    "presolve": "off",
    "solver": "simplex",
    "simplex_scale_strategy": 0,
    "threads": 1,
}
_DUAL_SIMPLEX, _PRIMAL_SIMPLEX = 1, 4


class LinearProgram:
    """Minimize costs . x, subject to matrix x >= demands and x >= floors."""

    def __init__(self) -> None:
        self._highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
        for option, value in _OPTIONS.items():
            self._highs.setOptionValue(option, value)
        self._has_new_rows = False

    def add_rows(self, matrix: NDArray[Any], demands: Floats) -> None:
        unbounded = np.full(len(demands), math.inf)
        self._highs.addRows(len(demands), demands, unbounded, *_compressed(matrix))
        self._has_new_rows = True

    def add_columns(
        self, matrix: NDArray[Any], costs: Floats, floors: Floats | None = None
    ) -> None:
        floors = np.zeros(len(costs)) if floors is None else floors
        unbounded = np.full(len(costs), math.inf)
        self._highs.addCols(len(costs), costs, floors, unbounded, *_compressed(matrix.T))

    def solve(self, seconds: float) -> tuple[Floats, Floats]:
        """An optimal x and its duals. Raises TimeoutError after `seconds`."""
        highs, statuses = self._highs, highspy.HighsModelStatus
        highs.setOptionValue("time_limit", highs.getRunTime() + seconds)
        # New columns leave the last basis feasible, and new rows leave it dual feasible.
        first = _DUAL_SIMPLEX if self._has_new_rows else _PRIMAL_SIMPLEX
        self._has_new_rows = False
        for strategy in (first, _DUAL_SIMPLEX, _PRIMAL_SIMPLEX):
            highs.setOptionValue("simplex_strategy", strategy)
            self._run()
            if (status := highs.getModelStatus()) == statuses.kOptimal:
                solution = highs.getSolution()
                return np.array(solution.col_value), np.array(solution.row_dual)
            if status == statuses.kTimeLimit:
                raise TimeoutError
            highs.clearSolver()
        raise OracleError(f"certified: HiGHS could not solve a linear program ({status.name})")

    def _run(self) -> None:
        # HiGHS keeps the thread count of its first run, and then refuses any run with another.
        # A solver under test may use HiGHS in this thread too, so no count is left behind.
        self._highs.resetGlobalScheduler(True)
        try:
            self._highs.run()
        finally:
            self._highs.resetGlobalScheduler(True)


def _compressed(matrix: NDArray[Any]) -> tuple[int, NDArray[np.int32], NDArray[np.int32], Floats]:
    entries, width = matrix.ravel(), max(1, matrix.shape[1])
    places = np.flatnonzero(entries != 0)
    starts = np.searchsorted(places, np.arange(len(matrix)) * width).astype(np.int32)
    return len(places), starts, places.astype(np.int32) % width, entries[places].astype(float)
