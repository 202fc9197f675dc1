"""How many faulty solvers the gate catches, and whether it blames a sound one.

Prints Markdown. Exits with 1 if a fault is missed on any seed, or a sound solver does not pass.
"""

import argparse
import statistics
import sys
import time
from collections.abc import Callable, Sequence
from contextlib import suppress

import hypothesis
import numpy as np
from faulty import FAULTS, WITNESSES, Fault
from faulty.plain import Paper, brute_force
from hypothesis import strategies as st

import sorverify
from sorverify import Fair, Instance, Partition

PROBLEMS = ("sor", "fair", "matroid")
PLAIN_EXAMPLES = 1000
Solver = str | Callable[[Instance, float], object]


@st.composite
def uniform_instances(draw: st.DrawFn, problem: str) -> Instance:
    """What a first property test would draw: a few uniform points, and random groups."""
    n = draw(st.integers(2, 10))
    k = draw(st.integers(1, min(n, 3)))
    rng = np.random.default_rng(draw(st.integers(0, 2**32)))
    if problem == "sor":
        return Instance.from_points(rng.random((n, 2)), k=k)
    groups = rng.integers(0, 3, n).tolist()
    counts = {group: groups[:k].count(group) for group in sorted(set(groups))}
    constraint = (Fair if problem == "fair" else Partition)(groups, counts)
    return Instance.from_points(rng.random((n, 2)), constraint=constraint)


def plain_test(fault: Fault) -> int | None:
    """After how many examples a plain Hypothesis test at epsilon 0.5 fails, if it does."""
    solver, verdicts = fault.solver(), []

    @hypothesis.seed(0)
    @hypothesis.settings(
        max_examples=PLAIN_EXAMPLES,
        database=None,
        deadline=None,
        phases=[hypothesis.Phase.generate],
        suppress_health_check=list(hypothesis.HealthCheck),
    )
    @hypothesis.given(uniform_instances(fault.problem))
    def test(instance: Instance) -> None:
        verdicts.append(sorverify.verify(instance, solver, oracle="brute").verdict.value)
        assert verdicts[-1] != "fail"

    with suppress(AssertionError, hypothesis.errors.Flaky):
        test()
    return verdicts.index("fail") + 1 if "fail" in verdicts else None


def measure_faults(seeds: range, faults: Sequence[Fault]) -> bool:
    header("faulty solver", "mistake", "seeds caught", "median examples", "most", "plain test")
    always = plainly = 0
    for fault in faults:
        # In this process, which saves starting workers. The examples are the same.
        runs = [
            sorverify.fuzz(fault.solver(), fault.problem, seed=s, time_limit=None) for s in seeds
        ]
        counts = [run.examples for run in runs if run.verdict == "fail"]
        plain = plain_test(fault)
        always, plainly = always + (len(counts) == len(seeds)), plainly + (plain is not None)
        spread = (statistics.median_high(counts), max(counts)) if counts else ("", "")
        row(f"`{fault.name}`", fault.mistake, len(counts), *spread, plain or "missed")
    print(
        f"\nOf {len(faults)} faulty solvers, `fuzz` caught {always} on each of {len(seeds)} seeds. "
        f"The plain test, with {PLAIN_EXAMPLES} examples, caught {plainly}.\n"
    )
    return always == len(faults)


def measure_sound(seeds: range) -> bool:
    header("sound solver", "problem", "passed", "worst ratio at epsilon 0.01", "n", "k", "CPU s")
    solvers: list[tuple[str, Solver, float | None, range]] = [
        ("fpt", "fpt", None, seeds),
        ("fpt-polished", "fpt-polished", None, seeds[:1]),
        ("fpt-exhaustive", "fpt-exhaustive", None, seeds[:1]),
        ("plain enumeration", Paper(), None, seeds[:1]),
        ("brute force, ratio 1", brute_force, 1, seeds[:1]),
    ]
    passed = [_sound_row(problem, *entry) for entry in solvers for problem in PROBLEMS]
    return all(passed)


def _sound_row(problem: str, name: str, solver: Solver, ratio: float | None, seeds: range) -> bool:
    """The ratio, n and k are the least over the seeds, and the time is the mean."""
    start = time.process_time()
    runs = [sorverify.fuzz(solver, problem, ratio=ratio, seed=s, time_limit=None) for s in seeds]
    row(
        name,
        problem,
        f"{sum(map(bool, runs))} of {len(runs)}",
        f"{min(run.worst_ratios.get(0.01, 0) for run in runs):.3f}",
        min(run.largest_n for run in runs),
        min(run.largest_k for run in runs),
        f"{(time.process_time() - start) / len(runs):.0f}",
    )
    return all(runs)


def measure_lowered_claims(seeds: range) -> bool:
    header("`fpt` on", "claimed ratio", "seeds caught", "most examples")
    caught = []
    for problem, ratio in zip(PROBLEMS, (1.95, 2.9, 2.9), strict=True):
        runs = [sorverify.fuzz("fpt", problem, ratio=ratio, seed=s, time_limit=None) for s in seeds]
        caught.append(sum(run.verdict == "fail" for run in runs))
        row(problem, ratio, caught[-1], max(run.examples for run in runs))
    print()
    return min(caught) == len(seeds)


def store_missing_witnesses() -> None:
    for fault in FAULTS:
        if not (folder := WITNESSES / fault.name).exists():
            sorverify.fuzz(fault.solver(), fault.problem, time_limit=None, corpus=folder)


def header(*cells: str) -> None:
    row(*cells)
    print("|---" * len(cells) + "|")


def row(*cells: object) -> None:
    print("|", " | ".join(str(cell).replace("|", "\\|") for cell in cells), "|", flush=True)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=10)
    parser.add_argument("--witnesses", action="store_true", help="only store missing witnesses")
    parser.add_argument("--faults", nargs="+", metavar="NAME", help="default: all of them")
    options = parser.parse_args()
    if options.witnesses:
        store_missing_witnesses()
        return 0
    seeds = range(options.seeds)
    faults = [fault for fault in FAULTS if options.faults is None or fault.name in options.faults]
    if len(faults) < len(set(options.faults or ())):
        parser.error("--faults: the names are those of the folders in faulty/witnesses")
    met = [measure_faults(seeds, faults), measure_lowered_claims(seeds), measure_sound(seeds)]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
