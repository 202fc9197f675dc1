"""The `certified` oracle beside the textbook PuLP model, and its checker beside it.

Usage: benchmark_oracles.py FOLDER, the folder of the TSPLIB instances. Writes oracle-speed.txt.
Times are CPU seconds, children included. Each measurement has a process of its own.
"""

import argparse
import math
import multiprocessing
import resource
import statistics
import sys
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from importlib.metadata import entry_points
from pathlib import Path
from typing import Any, TypeVar

import sorverify
from sorverify import Instance

OUTPUT = Path(__file__).parents[1] / "oracle-speed.txt"
MEDIUM = [(name, k) for name in ("kroA100", "ch150", "kroA200") for k in (3, 5)]
LARGE = [
    ("dsj1000", 5),
    ("pr1002", 3),
    ("pr2392", 10),
    ("rl5934", 5),
    ("usa13509", 3),
    ("d18512", 10),
]
SMALL_PER_PROBLEM = 100
TEXTBOOK_CAP_SECONDS = 20
T = TypeVar("T")


def textbook(instance: Instance, backend: str) -> float:
    """A binary for each center and each of its distances, and a covering row for each point."""
    import pulp

    problem = pulp.LpProblem("textbook", pulp.LpMinimize)
    rows = instance.distances.tolist()
    balls = {
        c: {r: problem.add_variable(f"x{c}_{j}", 0, 1, "Integer") for j, r in enumerate(set(row))}
        for c, row in enumerate(rows)
    }
    scale = instance.distances.max() or 1.0
    problem += pulp.lpSum(r / scale * x for at in balls.values() for r, x in at.items())
    for row in rows:
        problem += (
            pulp.lpSum(x for c, at in balls.items() for r, x in at.items() if r >= row[c]) >= 1
        )
    is_open = {c: pulp.lpSum(at.values()) for c, at in balls.items()}
    for center in balls:
        problem += is_open[center] <= int(instance.is_independent([center]))
    problem += pulp.lpSum(is_open.values()) <= instance.k
    for group, quota in (instance.quotas or {}).items():
        members = [c for c, each in enumerate(instance.groups or ()) if each == group]
        problem += pulp.lpSum(is_open[c] for c in members) == quota
    cbc = getattr(pulp, "PULP_CBC_CMD", pulp.COIN_CMD)
    while True:
        problem.solve((cbc if backend == "CBC" else pulp.HiGHS)(msg=False, gapRel=0, threads=1))
        chosen = {c: r for c, at in balls.items() for r, x in at.items() if x.varValue > 0.5}
        if not chosen:
            raise RuntimeError(f"{backend} gave no solution for {instance}")
        if instance.is_independent(chosen):
            return math.fsum(chosen.values())
        closure, rank = violated_flat(instance, list(chosen))
        problem += pulp.lpSum(is_open[c] for c in closure) <= rank


def violated_flat(instance: Instance, dependent: list[int]) -> tuple[list[int], int]:
    basis: list[int] = []
    for center in dependent:
        basis += [center] if instance.is_independent([*basis, center]) else []
    return [p for p in range(instance.n) if not instance.is_independent([*basis, p])], len(basis)


def certify(instance: Instance) -> float:
    """The proof is made and checked."""
    best = sorverify.optimum(instance, "certified")
    if not (best.certified and best.finished):
        raise RuntimeError(f"{instance} was not certified")
    return best.upper


def timed(work: Callable[..., T], *arguments: Any) -> tuple[T, float]:
    def clock() -> float:
        children = resource.getrusage(resource.RUSAGE_CHILDREN)
        return time.process_time() + children.ru_utime + children.ru_stime

    start = clock()
    return work(*arguments), clock() - start


def peak_mib() -> float:
    peaks = (
        resource.getrusage(who).ru_maxrss
        for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)
    )
    return max(peaks) / (2**20 if sys.platform == "darwin" else 2**10)


def apart(work: Callable[..., T], *arguments: Any) -> T:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(work, *arguments).result()


def measure_certified(path: Path, k: int) -> tuple[float, float, float]:
    certify(Instance.from_points([[0], [1], [3]], k=2))  # Imports are not timed, on either side.
    runs = [timed(certify, sorverify.load(path, k=k)) for _ in range(3)]
    return runs[0][0], statistics.median(seconds for _, seconds in runs), peak_mib()


def measure_textbook(path: Path, k: int, backend: str, cap: float) -> tuple[float, float, float]:
    import pulp

    textbook(Instance.from_points([[0], [1], [3]], k=2), backend)
    limit = math.ceil(time.process_time() + cap)
    resource.setrlimit(resource.RLIMIT_CPU, (limit, limit))
    try:
        return *timed(textbook, sorverify.load(path, k=k), backend), peak_mib()
    except pulp.PulpSolverError:
        raise TimeoutError from None


def medium_table(folder: Path) -> Iterator[str]:
    yield "certified, proof made and checked, beside the faster textbook model"
    yield "instance    k  certified   MiB  textbook     by   MiB    ratio"
    ratios, capped = [], False
    for name, k in MEDIUM:
        path = folder / f"{name}.tsp"
        optimum, seconds, memory = apart(measure_certified, path, k)
        least, winner, their_memory = float(TEXTBOOK_CAP_SECONDS), "", "-"
        for backend in ("CBC", "HiGHS"):
            try:
                value, theirs, peak = apart(measure_textbook, path, k, backend, least)
            except (BrokenProcessPool, TimeoutError):
                continue
            if value != optimum:
                raise RuntimeError(f"{name}, k = {k}: {backend} says {value}, not {optimum}")
            if theirs < least:
                least, winner, their_memory = theirs, backend, f"{peak:.0f}"
        ratios.append(least / seconds)
        capped, above = capped or not winner, "" if winner else ">"
        yield (
            f"{name:10}{k:3}{seconds:11.3f}{memory:6.0f}{f'{above}{least:.1f}':>10}"
            f"{winner or '-':>7}{their_memory:>6}{f'{above}{ratios[-1]:.0f}x':>9}"
        )
    note = " (a lower bound: `>` marks runs stopped at the cap)" if capped else ""
    yield f"geometric mean {statistics.geometric_mean(ratios):.0f}x{note}"


def measure_small(problem: str) -> tuple[dict[str, float], float]:
    from hypothesis import HealthCheck, given, settings

    from sorverify.strategies import instances

    drawn: list[Instance] = []
    options = settings(
        max_examples=SMALL_PER_PROBLEM,
        derandomize=True,
        deadline=None,
        suppress_health_check=list(HealthCheck),
    )

    @options
    @given(instances(problem, min_points=4))
    def draw(instance: Instance) -> None:
        drawn.append(instance)

    draw()
    methods: dict[str, Callable[[Instance], float]] = {
        "certified": certify,
        "CBC": lambda instance: textbook(instance, "CBC"),
        "HiGHS": lambda instance: textbook(instance, "HiGHS"),
    }
    milliseconds = {}
    for name, method in methods.items():
        method(drawn[-1])
        milliseconds[name] = 1000 * statistics.mean(timed(method, each)[1] for each in drawn)
    return milliseconds, peak_mib()


def small_table() -> Iterator[str]:
    yield f"mean ms, proof made and checked, on {SMALL_PER_PROBLEM} gate instances of 4 to 9 points"
    yield "problem     certified     CBC   HiGHS   MiB   ratio"
    for problem in ("sor", "fair", "matroid"):
        times, memory = apart(measure_small, problem)
        ours, cbc, highs = times.values()
        ratio = min(cbc, highs) / ours
        yield f"{problem:10}{ours:11.2f}{cbc:8.2f}{highs:8.2f}{memory:6.0f}{ratio:7.1f}x"


def measure_checking(path: Path, k: int) -> tuple[float, float, float]:
    # The oracle alone: `sorverify.optimum` would check the certificate too.
    certified = entry_points(group="sorverify.oracles")["certified"].load()
    best, producing = timed(certified, sorverify.load(path, k=k))
    result, checking = timed(
        sorverify.check_certificate, sorverify.load(path, k=k), best.certificate
    )
    if not (result and best.finished):
        raise RuntimeError(f"{path.name}, k = {k} was not certified")
    return producing, checking, peak_mib()


def checking_table(folder: Path) -> Iterator[str]:
    yield "checking a certificate beside producing it"
    yield "instance    k  produce   check   MiB   ratio"
    for name, k in LARGE:
        producing, checking, memory = apart(measure_checking, folder / f"{name}.tsp", k)
        ratio = producing / checking
        yield f"{name:10}{k:3}{producing:9.3f}{checking:8.3f}{memory:6.0f}{ratio:7.1f}x"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="holds the TSPLIB instances")
    folder = parser.parse_args().folder
    for name, _ in MEDIUM + LARGE:
        if not (folder / f"{name}.tsp").is_file():
            parser.error(f"{folder} has no {name}.tsp")
    lines = []
    for table in (small_table(), checking_table(folder), medium_table(folder)):
        for line in table:
            print(line, flush=True)
            lines.append(line)
        print()
        lines.append("")
    OUTPUT.write_text("\n".join(lines))


if __name__ == "__main__":
    main()
