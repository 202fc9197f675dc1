"""The `certified` oracle beside plain integer programs, its checker and an earlier release.

Writes the tables that it measures into oracle-speed.txt, and leaves the others as they are.
Times are CPU seconds, children included, with the proof made and checked. MiB is the peak.
"""

import argparse
import math
import resource
import statistics
import time
from collections.abc import Callable, Iterator
from concurrent.futures.process import BrokenProcessPool
from pathlib import Path
from typing import Any

import numpy as np
from oracle_timing import Run, apart, peak_mib, timed, worker
from plain_models import set_cover_bisection, textbook

import sorverify
from sorverify import Instance

OUTPUT = Path(__file__).parents[1] / "oracle-speed.txt"
MEDIUM = [("kroA100", 4)] + [(name, k) for name in ("kroA100", "ch150", "kroA200") for k in (3, 5)]
LARGE = [
    ("dsj1000", 5),
    ("pr1002", 3),
    ("pr2392", 10),
    ("rl5934", 5),
    ("usa13509", 3),
    ("d18512", 10),
]
SMALL_PER_PROBLEM = 100
MIDDLE_INSTANCES = 30
#: Each is stopped once it has taken this many times as long as `certified`.
TEXTBOOK_CAP, SET_COVER_CAP = 110, 1.5
#: CPU seconds for the search, here and in the earlier release.
LARGE_CAP, OLD_LARGE_CAP = 90, 10


def measure_textbook(path: Path, k: int, backend: str, cap: float) -> tuple[float, float, float]:
    import pulp

    textbook(Instance.from_points([[0], [1], [3]], k=2), backend)
    limit = math.ceil(time.process_time() + cap)
    resource.setrlimit(resource.RLIMIT_CPU, (limit, limit))
    try:
        return *timed(textbook, sorverify.load(path, k=k), backend), peak_mib()
    except pulp.PulpSolverError:
        raise TimeoutError from None


def textbook_table(given: argparse.Namespace) -> Iterator[str]:
    yield "certified beside the faster textbook model; `>` marks runs that were stopped"
    yield "instance    k  certified   MiB  textbook     by   MiB    ratio"
    for name, k in sorted(MEDIUM):
        path = given.folder / f"{name}.tsp"
        with worker() as run:
            ours = sorted((run(path, {"k": k}) for _ in range(3)), key=lambda r: r.seconds)[1]
        least, winner, their_memory = TEXTBOOK_CAP * ours.seconds, "", "-"
        for backend in ("CBC", "HiGHS"):
            try:
                value, theirs, peak = apart(measure_textbook, path, k, backend, least)
            except (BrokenProcessPool, TimeoutError):
                continue
            if value != ours.upper:
                raise RuntimeError(f"{name}, k = {k}: {backend} says {value}, not {ours.upper}")
            if theirs < least:
                least, winner, their_memory = theirs, backend, f"{peak:.0f}"
        above = "" if winner else ">"
        yield (
            f"{name:10}{k:3}{ours.seconds:11.3f}{ours.mib:6.0f}{f'{above}{least:.1f}':>10}"
            f"{winner or '-':>7}{their_memory:>6}{f'{above}{least / ours.seconds:.0f}x':>9}"
        )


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
        "certified": lambda instance: sorverify.optimum(instance, "certified").upper,
        "CBC": lambda instance: textbook(instance, "CBC"),
        "HiGHS": lambda instance: textbook(instance, "HiGHS"),
    }
    milliseconds = {}
    for name, method in methods.items():
        method(drawn[-1])
        milliseconds[name] = 1000 * statistics.mean(timed(method, each)[1] for each in drawn)
    return milliseconds, peak_mib()


def small_table(_: argparse.Namespace) -> Iterator[str]:
    yield f"mean ms, proof made and checked, on {SMALL_PER_PROBLEM} gate instances of 4 to 9 points"
    yield "problem     certified     CBC   HiGHS   MiB   ratio"
    for problem in ("sor", "fair", "matroid"):
        times, memory = apart(measure_small, problem)
        ours, cbc, highs = times.values()
        ratio = min(cbc, highs) / ours
        yield f"{problem:10}{ours:11.2f}{cbc:8.2f}{highs:8.2f}{memory:6.0f}{ratio:7.1f}x"


def checking_table(given: argparse.Namespace) -> Iterator[str]:
    yield "checking a certificate beside producing it"
    yield "instance    k  produce   check   MiB   ratio"
    for name, k in LARGE:
        with worker() as run:
            *_, producing, checking, memory = run(given.folder / f"{name}.tsp", {"k": k})
        ratio = producing / checking
        yield f"{name:10}{k:3}{producing:9.3f}{checking:8.3f}{memory:6.0f}{ratio:7.1f}x"


def pmed_table(given: argparse.Namespace) -> Iterator[str]:
    yield "k-center on the 40 pmed graphs, beside a set-cover program in HiGHS with bisection"
    paths = [given.folder / "pmed" / f"pmed{number}.txt" for number in range(1, 41)]
    with worker() as run:
        runs = [run(path, {"objective": "max"}) for path in paths]
    ours, slowest = sum(r.seconds for r in runs), max(r.seconds for r in runs)
    yield f"certified: all in {ours:.1f} s, the slowest in {slowest:.1f} s, {runs[-1].mib:.0f} MiB"
    theirs, done = 0.0, 0
    for path, known in zip(paths, runs, strict=True):
        instance = sorverify.load(path, objective="max")
        instance.distances.max()  # Shortest paths are not timed.
        start = time.process_time()
        try:
            value = set_cover_bisection(instance, start + SET_COVER_CAP * ours - theirs)
        except TimeoutError:
            break
        finally:
            theirs += time.process_time() - start
        if not known.lower == known.upper == value:
            raise RuntimeError(f"{path.name}: set cover says {value}, and certified {known}")
        done += 1
    above = "" if done == len(paths) else ">"
    yield f"set cover: the first {done} in {theirs:.1f} s, a ratio of {above}{theirs / ours:.1f}x"


def variants_table(given: argparse.Namespace) -> Iterator[str]:
    yield "pr2392 with k = 5"
    for options in ({"objective": "max"}, {"objective": "power:2"}, {"outliers": 20}):
        with worker() as run:
            done = run(given.folder / "pr2392.tsp", {"k": 5, **options}, LARGE_CAP)
        yield _row(" ".join(map(str, *options.items())), done)


def middle_instances() -> Iterator[tuple[Any, dict[str, Any]]]:
    """Uniform or in blobs, in 2 or 3 dimensions, and every third with quotas."""
    random = np.random.default_rng(2026)
    for number in range(MIDDLE_INSTANCES):
        n, k, axes = random.integers((100, 2, 2), (501, 11, 4)).tolist()
        blobs = 12 * random.random((6, axes))[random.integers(0, 6, n)]
        points = random.random((n, axes)) if number % 2 else random.normal(blobs)
        fair = {"groups": random.integers(0, 2, n).tolist(), "quotas": {0: k // 2, 1: k - k // 2}}
        yield points, {"k": k} if number % 3 else fair


def middle_table(given: argparse.Namespace) -> Iterator[str]:
    yield "100 to 500 points with k up to 10, beside the earlier release"
    yield "instances         before     now  ratio  geometric mean  least  greatest"
    files = [(name, k) for name in ("kroA100", "ch150", "kroA200", "pcb442") for k in (3, 4, 5, 10)]
    families = {
        "random": list(middle_instances()),
        "TSPLIB": [(given.folder / f"{name}.tsp", {"k": k}) for name, k in files],
    }
    with worker(given.before) as old, worker() as new:
        for name, cases in families.items():
            pairs = [(old(*case), new(*case)) for case in cases]
            if any(a.lower > b.upper or b.lower > a.upper for a, b in pairs):
                raise RuntimeError(f"the releases disagree on some {name} instance")
            before, now = (sum(run.seconds for run in side) for side in zip(*pairs, strict=True))
            ratios = [a.seconds / b.seconds for a, b in pairs]
            yield (
                f"{len(cases):2} {name:13}{before:8.2f}{now:8.2f}{before / now:6.1f}x"
                f"{statistics.geometric_mean(ratios):15.1f}x{min(ratios):6.1f}x{max(ratios):9.1f}x"
            )


def large_table(given: argparse.Namespace) -> Iterator[str]:
    yield f"k = 5, beside the earlier release, whose search is stopped after {OLD_LARGE_CAP} s"
    for name, points in (
        ("2,000 on a line", np.arange(2000.0)),
        ("1,000,000 uniform", np.random.default_rng(0).random((10**6, 2))),
    ):
        for when, checkout, cap in (
            ("now", None, LARGE_CAP),
            ("before", given.before, OLD_LARGE_CAP),
        ):
            with worker(checkout) as run:
                yield _row(f"{name}, {when}", run(points, {"k": 5}, cap))


def _row(name: str, run: Run) -> str:
    state = f"closed at {run.upper:.9g}" if run.finished else f"gap {1 - run.lower / run.upper:.2%}"
    check = f"+ {run.checking:4.1f} s to check" if run.finished else ""
    times = f"{run.producing:6.1f} s {check:17}"
    return f"{name:26}{times}{run.mib:6.0f} MiB  {state}"


TABLES = {
    "small": small_table,
    "checking": checking_table,
    "textbook": textbook_table,
    "pmed": pmed_table,
    "variants": variants_table,
    "middle": middle_table,
    "large": large_table,
}
COMPARISONS = ("middle", "large")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="holds the public instances")
    parser.add_argument("--before", type=Path, help="a checkout of the release to compare with")
    parser.add_argument("--only", nargs="+", choices=TABLES, help="measure only these tables")
    given = parser.parse_args()
    names = given.only or [name for name in TABLES if given.before or name not in COMPARISONS]
    if set(names) & set(COMPARISONS) and not (given.before and (given.before / "oracles").is_dir()):
        parser.error(f"the tables {' and '.join(COMPARISONS)} need a checkout in --before")
    for file in [f"{name}.tsp" for name, _ in MEDIUM + LARGE] + ["pcb442.tsp", "pmed/pmed40.txt"]:
        if not (given.folder / file).is_file():
            parser.error(f"{given.folder} has no {file}")
    for name in names:
        lines = [f"[{name}]"]
        for line in TABLES[name](given):
            print(line, flush=True)
            lines.append(line)
        stored = OUTPUT.read_text().strip().split("\n\n") if OUTPUT.exists() else []
        tables = {table.partition("\n")[0]: table for table in [*stored, "\n".join(lines)]}
        kept = [tables[title] for each in TABLES if (title := f"[{each}]") in tables]
        OUTPUT.write_text("\n\n".join(kept) + "\n")


if __name__ == "__main__":
    main()
