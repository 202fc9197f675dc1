"""How many faulty solvers the gate catches, and whether it blames a sound one.

Solvers run in this process. Prints Markdown, and exits with 1 if a fault is missed on any seed, or
a sound solver does not pass.
"""

import argparse
import os
import platform
import statistics
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import hypothesis
import numpy as np
from faulty import FAULTS, SETS, Fault
from faulty.plain import Paper, brute_force
from hypothesis import strategies as st

import sorverify
from sorverify import Fair, FuzzResult, Instance, Partition

PROBLEMS = ("sor", "fair", "matroid")
PARTS = ("faults", "plain", "shrinking", "lowered", "fpt", "slow", "other")
OTHER_PROBLEMS = [
    ("sor", {"objective": "max", "features": "outliers"}),
    ("fair", {"objective": "power:2", "features": "facilities"}),
    ("matroid", {"objective": "norm:2", "features": "colors"}),
    ("sor", {"measure": "free"}),
    ("sor", {"measure": "diameter"}),
]
PLAIN_EXAMPLES = 1000
Solver = str | Callable[[Instance, float], object]


@dataclass
class Page:
    lines: list[str] = field(default_factory=list)

    def say(self, *lines: str) -> None:
        self.lines += lines
        print(*lines, sep="\n", flush=True)

    def table(self, title: str, *cells: str) -> None:
        self.say("", f"## {title}", "")
        self.row(*cells)
        self.say("|---" * len(cells) + "|")

    def row(self, *cells: object) -> None:
        self.say(f"| {' | '.join(map(str, cells))} |")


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


def plain_test_catches(fault: Fault) -> bool:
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
        result = sorverify.verify(instance, solver, oracle="brute", ratio=fault.ratio)
        verdicts.append(result.verdict.value)
        assert verdicts[-1] != "fail"

    with suppress(AssertionError, hypothesis.errors.Flaky, sorverify.EffortLimitError):
        test()
    return "fail" in verdicts


def hunt(fault: Fault, seed: int, *, shrink: bool, corpus: Path | None = None) -> FuzzResult:
    return sorverify.fuzz(
        fault.solver(),
        fault.problem,
        ratio=fault.ratio,
        seed=seed,
        time_limit=None,
        shrink=shrink,
        corpus=corpus,
        **fault.posing,
    )


def largest_number(run: FuzzResult) -> float:
    """In the counterexample's file, labels and vectors included."""

    def numbers(value: object) -> Iterator[float]:
        if isinstance(value, int | float):
            yield abs(value)
        elif isinstance(value, dict | list):
            for part in value.values() if isinstance(value, dict) else value:
                yield from numbers(part)

    return max(numbers(run.to_dict()["counterexample"]), default=0)


def measure_faults(page: Page, seeds: range, faults: Sequence[Fault], parts: Sequence[str]) -> bool:
    """Only the first seed's counterexample is shrunk."""
    shrink, plain = "shrinking" in parts, "plain" in parts
    columns = ["faulty solver", "seeds caught", "median examples", "most"]
    columns += ["shrunk to n", "largest number", "diagnosis"] * shrink + ["plain test"] * plain
    page.table("Faulty solvers", *columns)
    always = plainly = readable = 0
    for fault in faults:
        runs = [hunt(fault, seed, shrink=shrink and seed == seeds[0]) for seed in seeds]
        counts = [run.examples for run in runs if run.verdict == "fail"]
        always += len(counts) == len(seeds)
        cells: list[object] = [statistics.median_high(counts), max(counts)] if counts else ["", ""]
        if shrink and (found := runs[0].counterexample):
            readable += largest_number(runs[0]) <= 10**6
            cells += [found.n, f"{largest_number(runs[0]):g}", ", ".join(runs[0].diagnosis)]
        elif shrink:
            cells += ["", "", ""]
        if plain:
            plainly += (caught := plain_test_catches(fault))
            cells.append("caught" if caught else "missed")
        page.row(f"`{fault.name}`", len(counts), *cells)
    page.say("", f"Of {len(faults)}, `fuzz` caught {always} on each of {len(seeds)} seed(s).")
    if shrink:
        page.say(f"Shrunk on the first seed, {readable} have no number above a million.")
    page.say(
        "The gate was developed with [these](scripts/faulty/) in sight, so they do not measure its",
        "power on other mistakes; [the first tries](gate-first-try.md) do.",
    )
    if plain:
        page.say(
            f"A plain Hypothesis test caught {plainly}. It draws {PLAIN_EXAMPLES:,} instances of "
            "up to 10 uniform points, with k up to 3, random groups and epsilon 0.5."
        )
    return always == len(faults)


def measure_sound(page: Page, seeds: range, parts: Sequence[str]) -> bool:
    columns = ("solver", "problem", "passed", "examples", "worst ratio at epsilon 0.01", "n", "k")
    page.table("Sound solvers", *columns, "CPU s")
    solvers: list[tuple[str, Solver, float | None]] = []
    if "fpt" in parts:
        solvers += [(name, name, None) for name in ("fpt", "fpt-polished", "fpt-anytime")]
    if "slow" in parts:
        solvers += [
            ("fpt-exhaustive", "fpt-exhaustive", None),
            ("plain enumeration", Paper(), None),
            ("brute force, ratio 1", brute_force, 1),
        ]
    plain: dict[str, Any] = {}
    rows = [(*each, problem, plain) for each in solvers for problem in PROBLEMS]
    rows += [("fpt", "fpt", None, *each) for each in OTHER_PROBLEMS if "other" in parts]
    passed = True
    for name, solver, ratio, problem, posing in rows:
        start = time.process_time()
        runs = [
            sorverify.fuzz(solver, problem, ratio=ratio, seed=s, time_limit=None, **posing)
            for s in (seeds[:1] if posing else seeds)
        ]
        passed &= all(runs)
        page.row(
            name,
            ", ".join([problem, *posing.values()]),
            f"{sum(map(bool, runs))} of {len(runs)}",
            min(run.examples for run in runs),
            f"{min(run.worst_ratios.get(0.01, 0) for run in runs):.3f}",
            min(run.largest_n for run in runs),
            min(run.largest_k for run in runs),
            f"{(time.process_time() - start) / len(runs):.0f}",
        )
    page.say("", "The time is the mean over the seeds, and every other figure the least.")
    return passed


def measure_lowered_claims(page: Page, seeds: range) -> bool:
    page.table("`fpt` with its claim lowered", "problem", "claim", "seeds caught", "most examples")
    caught = []
    for problem, ratio in zip(PROBLEMS, (1.95, 2.9, 2.9), strict=True):
        runs = [
            sorverify.fuzz("fpt", problem, ratio=ratio, seed=seed, time_limit=None, shrink=False)
            for seed in seeds
        ]
        caught.append(sum(run.verdict == "fail" for run in runs))
        page.row(problem, ratio, caught[-1], max(run.examples for run in runs))
    return min(caught) == len(seeds)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--seeds", type=int, default=10, help="for the faulty solvers")
    add("--sound-seeds", type=int, default=5, help="the other problems get the first of them")
    add("--first-seed", type=int, default=0)
    add("--parts", nargs="+", choices=PARTS, default=PARTS, help="default: all of them")
    add("--faults", nargs="+", metavar="NAME", help="default: all of them")
    add("--sets", nargs="+", choices=["own", *SETS], help="own: those beside the subfolders")
    add("--out", type=Path, help="where to write the page, such as reports/gate-power.md")
    add("--witnesses", action="store_true", help="only store missing witnesses")
    options = parser.parse_args()
    faults = [fault for fault in FAULTS if options.faults is None or fault.name in options.faults]
    if len(faults) < len(set(options.faults or ())):
        parser.error(
            "--faults: the names are those of the folders in faulty/witnesses, or SET/NAME"
        )
    faults = [f for f in faults if options.sets is None or (f.folder or "own") in options.sets]
    if options.witnesses:
        for fault in faults:
            if not (folder := fault.witnesses).exists():
                run = hunt(fault, options.first_seed, shrink=True, corpus=folder)
                print(fault.name, run.examples, run.counterexample, *run.diagnosis, flush=True)
        return 0
    page, parts, first = Page(), options.parts, options.first_seed
    seeds, met = range(first, first + options.seeds), []
    page.say(
        f"# `fuzz` on {'faulty' if 'faults' in parts else 'sound'} solvers",
        "",
        f"From `python reports/scripts/gate_power.py {' '.join(sys.argv[1:])}`,",
        f"on {os.cpu_count()} {platform.machine()} cores with Python {platform.python_version()}.",
        "Each run has the default options, with the solver in the gate's own process.",
    )
    if "faults" in parts:
        met.append(measure_faults(page, seeds, faults, parts))
    if "lowered" in parts:
        met.append(measure_lowered_claims(page, seeds))
    if {"fpt", "slow", "other"} & set(parts):
        met.append(measure_sound(page, range(first, first + options.sound_seeds), parts))
    if options.out:
        options.out.write_text("\n".join([*page.lines, ""]))
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
