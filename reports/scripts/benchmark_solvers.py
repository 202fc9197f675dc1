"""The speed of the fpt solvers, as ratios of CPU time measured in one run.

Usage: python reports/scripts/benchmark_solvers.py [FOLDER]

FOLDER holds the public instances. The comparison with kmsr needs `pip install kmsr`. The results
are in reports/solver-speed.md.
"""

import statistics
import sys
import time
import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial
from importlib.util import find_spec
from pathlib import Path

import numpy as np

import sorverify
from sorverify import Instance

PROBLEMS = ("SoR", "FairSoR", "MatSoR")


def cpu_seconds(work: Callable[[], object], repeats: int) -> float:
    """The median of several runs."""
    times = []
    for _ in range(repeats):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return statistics.median(times)


def peak_mib(work: Callable[[], object]) -> float:
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 2**20


def uniform_instance(problem: str, n: int, k: int, seed: int, *, ordered: bool = False) -> Instance:
    random = np.random.default_rng(seed)
    points = random.random((n, 2))
    if ordered:
        points = points[points[:, 0].argsort()]
    if problem == "SoR":
        return Instance.from_points(points, k=k)
    if problem == "FairSoR":
        groups = [point % k for point in range(n)]
        return Instance.from_points(points, groups=groups, quotas=dict.fromkeys(range(k), 1))
    edges = random.integers(0, k + 1, (n, 2)).tolist()
    return Instance.from_points(points, constraint=sorverify.Graphic(edges))


def solving(instances: list[Instance], solver: str) -> Callable[[], object]:
    def work() -> None:
        for instance in instances:
            sorverify.solve(instance, solver)

    return work


def pruning() -> Iterator[str]:
    yield "fpt beside fpt-exhaustive: n = 30, k = 3, three instances"
    for problem in PROBLEMS:
        instances = [uniform_instance(problem, 30, 3, seed) for seed in range(3)]
        pruned = cpu_seconds(solving(instances, "fpt"), 9)
        plain = cpu_seconds(solving(instances, "fpt-exhaustive"), 1)
        peak = peak_mib(solving(instances, "fpt"))
        yield f"  {problem:8} {plain / pruned:4.0f}x faster, peak {peak:.2f} MiB"


def growth() -> Iterator[str]:
    yield "fpt from n = 10,000 to 100,000: three instances"
    cases = [(problem, 3, False) for problem in PROBLEMS] + [("SoR", 5, False), ("SoR", 3, True)]
    for problem, k, ordered in cases:
        small, large = (
            solving([uniform_instance(problem, n, k, s, ordered=ordered) for s in range(3)], "fpt")
            for n in (10_000, 100_000)
        )
        slower = cpu_seconds(large, 3) / cpu_seconds(small, 3)
        name = f"{problem}, k = {k}{', points sorted' if ordered else ''}"
        peaks = f"{peak_mib(small):.0f} to {peak_mib(large):.0f} MiB"
        yield f"  {name:26} {slower:4.1f}x the time, peak {peaks}"


def beside_kmsr(path: Path) -> Iterator[str]:
    yield "fpt-polished beside kmsr's default: pr1002, k = 3, unrounded"
    if find_spec("kmsr") is None or not path.exists():
        yield "  not measured: it needs the package kmsr, and a folder with pr1002.tsp"
        return
    from kmsr import KMSR

    instance = sorverify.load(path, k=3, metric="euclidean")
    points = np.array(instance.points)
    models = [KMSR(n_clusters=3, random_state=seed) for seed in range(5)]
    theirs = statistics.median(cpu_seconds(partial(model.fit, points), 1) for model in models)
    their_cost = min(
        sum(instance.distances[:, labels == label].max(axis=1).min() for label in set(labels))
        for labels in (np.array(model.labels_) for model in models)
    )
    ours = solving([instance], "fpt-polished")
    cost = sorverify.solve(instance, "fpt-polished").cost
    yield (
        f"  {theirs / cpu_seconds(ours, 9):.0f}x faster, peak {peak_mib(ours):.1f} MiB; "
        f"cost {cost:.1f}, against {their_cost:.1f} for the best of five seeds"
    )


def any_k(folder: Path) -> Iterator[str]:
    yield "fpt-anytime at k = 8, 12, 25 and 50, unrounded: CPU seconds (cost)"
    for name in ("iris.data", "kroA100.tsp", "pr1002.tsp", "usa13509.tsp"):
        cells = []
        for k in (8, 12, 25, 50) if (folder / name).exists() else ():
            instance = sorverify.load(folder / name, k=k, metric="euclidean")
            seconds = cpu_seconds(solving([instance], "fpt-anytime"), 1)
            cells.append(f"{seconds:.2f} ({sorverify.solve(instance, 'fpt-anytime').cost:.6g})")
        yield f"  {name:13} {', '.join(cells) or 'not measured: it is not in the folder'}"


def many_outliers(path: Path) -> Iterator[str]:
    yield "fpt on pr2392, k = 5, unrounded: CPU seconds with 0, 3, 20 and 200 outliers"
    for objective in ("sum", "max", "power:2") if path.exists() else ():
        load = partial(sorverify.load, path, k=5, metric="euclidean", objective=objective)
        times = (cpu_seconds(solving([load(outliers=z)], "fpt"), 1) for z in (0, 3, 20, 200))
        yield f"  {objective:8} {', '.join(f'{seconds:.2f}' for seconds in times)}"


def main() -> None:
    folder = Path(sys.argv[1] if len(sys.argv) > 1 else ".")
    kmsr, outliers = beside_kmsr(folder / "pr1002.tsp"), many_outliers(folder / "pr2392.tsp")
    for section in (pruning(), growth(), kmsr, any_k(folder), outliers):
        for line in section:
            print(line, flush=True)


if __name__ == "__main__":
    main()
