"""Solving a 0-1 program with PuLP 3.3 or 4.x. Every difference between the two is here."""

import math
import threading
from collections.abc import Sequence
from concurrent.futures import Future
from typing import Any, Literal

import pulp

from sorverify.model import OracleError

Backend = Literal["highs", "cbc"]
_PULP_4 = hasattr(pulp, "LpSolveStats")


def minimize(
    costs: Sequence[float],
    at_least_one: Sequence[Sequence[int]],
    at_most: Sequence[tuple[Sequence[int], int]],
    backend: Backend,
    seconds: float,
) -> list[int] | None:
    """The variables that are 1 in an optimum, or None if the solver did not prove one in time."""
    problem = pulp.LpProblem("sum_of_radii", pulp.LpMinimize)
    x = [problem.add_variable(f"x{j}", 0, 1, pulp.LpInteger) for j in range(len(costs))]

    def total(columns: Sequence[int]) -> Any:
        return pulp.lpSum(x[j] for j in columns)

    problem += pulp.lpSum(cost * variable for cost, variable in zip(costs, x, strict=True))
    for columns in at_least_one:
        problem += total(columns) >= 1
    for columns, limit in at_most:
        problem += total(columns) <= limit
    limit_seconds = None if math.isinf(seconds) else max(seconds, 0.01)
    try:
        solve = _solve_with_highs if backend == "highs" else _solve_with_cbc
        proved = solve(problem, limit_seconds)
    except pulp.PulpSolverError as error:
        raise OracleError(f"PuLP could not run {backend}: {error}") from error
    return [j for j, variable in enumerate(x) if (variable.varValue or 0) > 0.5] if proved else None


def _solve_with_highs(problem: Any, seconds: float | None) -> bool:
    solver = pulp.HiGHS(
        msg=False,
        gapRel=0,
        gapAbs=0,
        threads=1,
        timeLimit=seconds,
        # Presolve has returned wrong optima on tiny models.
        presolve="off",
    )
    outcome: Future[Any] = Future()
    cancelled = threading.Event()
    run = solver.callSolver

    def run_until_cancelled(lp: Any, **options: Any) -> None:
        lp.solverModel.cbMipInterrupt.subscribe(lambda event: event.interrupt(cancelled.is_set()))
        run(lp, **options)

    def work() -> None:
        try:
            outcome.set_result(problem.solve(solver))
        except BaseException as error:
            outcome.set_exception(error)

    # Python handles Ctrl-C only between native calls, so HiGHS gets a thread of its own.
    solver.callSolver = run_until_cancelled
    threading.Thread(target=work).start()
    try:
        return _proved_optimal(problem, outcome.result())
    finally:
        cancelled.set()


def _solve_with_cbc(problem: Any, seconds: float | None) -> bool:
    solver = pulp.COIN_CMD(
        path=None if _PULP_4 else pulp.PULP_CBC_CMD.pulp_cbc_path,
        msg=False,
        gapRel=0,
        gapAbs=0,
        timeLimit=seconds,
        options=["preprocess off", "integerTolerance 1e-9", "increment 0"],
    )
    return _proved_optimal(problem, problem.solve(solver))


def _proved_optimal(problem: Any, returned: Any) -> bool:
    if _PULP_4:
        # CBC reports a closed gap as "within gap tolerance", and both tolerances are 0.
        proved = pulp.LpSolveStatus.Optimal, pulp.LpSolveStatus.GapLimit
        return bool(returned.status in proved and returned.has_solution)
    # PuLP 3 reports the status Optimal at a time limit too; only `sol_status` tells them apart.
    return bool(returned == pulp.LpStatusOptimal and problem.sol_status == pulp.LpSolutionOptimal)
