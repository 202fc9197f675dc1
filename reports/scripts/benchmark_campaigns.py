"""How a campaign scales: its time with --jobs 2, and its memory from 1,000 to 10,000 cases.

Run it on an idle machine with at least two cores. It takes about five minutes.
"""

import argparse
import json
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import psutil

SOLVERS = 'solvers = ["fpt", "fpt-polished"]\n'
#: 120 cases a seed.
TIMED = """epsilons = [0.25, 0.5]
[[instances]]
family = ["uniform", "euclidean", "manhattan", "graph", "line"]
problem = ["sor", "fair", "matroid"]
n = [60, 120]
k = 4
"""
#: 10 cases a seed.
SMALL = """epsilons = [0.25, 0.5, 1, 2, 4]
[[instances]]
family = "uniform"
n = 10
k = 2
"""


@dataclass(frozen=True)
class Measurement:
    cases: int
    seconds: float
    #: Peak resident memory in MiB, of the command itself and of all its processes together.
    own_memory: float
    all_memory: float


def measure(campaign: str, seeds: int, jobs: int) -> Measurement:
    """Each run has a folder of its own, so that it computes its own optima."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "campaign.toml").write_text(f"{SOLVERS}{campaign}seeds = {seeds}\n")
        arguments = ["run", "campaign.toml", "--out", "out", "--jobs", str(jobs), "--json"]
        command = [sys.executable, "-m", "sorverify", *arguments]
        start, own, together = time.perf_counter(), 0, 0
        with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE) as run:
            process = psutil.Process(run.pid)
            while run.poll() is None:
                with suppress(psutil.NoSuchProcess):
                    family = [process, *process.children(recursive=True)]
                    sizes = [each.memory_info().rss for each in family]
                    own, together = max(own, sizes[0]), max(together, sum(sizes))
                with suppress(subprocess.TimeoutExpired):
                    run.wait(timeout=0.25)
            seconds, printed = time.perf_counter() - start, run.communicate()[0]
    if run.returncode:
        sys.exit(f"The campaign did not pass: {printed.decode()}")
    return Measurement(json.loads(printed)["cases"], seconds, own / 2**20, together / 2**20)


def show_speed_up(seeds: int) -> None:
    # In this order, a steady drift in the machine's speed cancels.
    seconds = {1: 0.0, 2: 0.0}
    for jobs in (1, 2, 2, 1):
        run = measure(TIMED, seeds, jobs)
        seconds[jobs] += run.seconds
        print(f"{run.cases:,} cases: {run.seconds:.1f} s with --jobs {jobs}", flush=True)
    print(f"  --jobs 2 is {seconds[1] / seconds[2]:.2f} times as fast", flush=True)


def show_memory() -> None:
    few, many = (measure(SMALL, seeds, jobs=1) for seeds in (100, 1000))
    for run in (few, many):
        print(f"{run.cases:,} cases: {run.own_memory:.0f} MiB, {run.all_memory:.0f} with workers")
    own, together = many.own_memory / few.own_memory, many.all_memory / few.all_memory
    print(f"  ten times the cases take {own:.2f} times the memory, {together:.2f} with workers")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=["jobs", "memory"])
    parser.add_argument("--seeds", type=int, default=20, help="the size of the timed campaign")
    options = parser.parse_args()
    if options.only != "memory":
        show_speed_up(options.seeds)
    if options.only != "jobs":
        show_memory()
