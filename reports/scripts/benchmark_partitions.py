"""Certify the known optima with free centers and diameters, and time them beside `kmsr`.

Usage: benchmark_partitions.py FOLDER, the folder of the public instances. Needs the package kmsr.
Writes partition-optima.txt, and exits with status 1 unless every row is confirmed. Times are CPU
seconds, and each measurement has a process of its own.
"""

import argparse
import csv
import resource
import statistics
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from importlib.metadata import version
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

import sorverify

OUTPUT = Path(__file__).parents[1] / "partition-optima.txt"
TABLE = Path(__file__).parents[1] / "known-optima" / "optima-variants.csv"
RACED = ("pr1002.tsp", "rl5934.tsp", "usa13509.tsp")
#: The table's values come from floating point.
AGREEMENT = 1e-8


class Measured(NamedTuple):
    cost: float
    seconds: float
    mebibytes: float = 0.0
    nodes: int = 0
    proved: bool = False


def exact(path: Path, k: int, measure: str) -> Measured:
    """`optimum` searches, writes the certificate, and has the checker accept it."""
    instance = sorverify.load(path, k=k, measure=measure, metric="euclidean")
    sorverify.optimum(sorverify.Instance.from_points([0, 1], k=1, measure=measure), "certified")
    start = time.process_time()
    best = sorverify.optimum(instance, "certified")
    seconds = time.process_time() - start
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    mebibytes = peak / (2**20 if sys.platform == "darwin" else 2**10)
    assert best.certificate is not None
    nodes = len(best.certificate["proof"]["nodes"])
    return Measured(best.upper, seconds, mebibytes, nodes, best.certified and best.finished)


def heuristic(path: Path, k: int) -> Measured:
    from kmsr import KMSR

    instance = sorverify.load(path, k=k, measure="free", metric="euclidean")
    assert instance.points is not None
    points, start = instance.points.copy(), time.process_time()
    labels = KMSR(n_clusters=k, random_state=0).fit(points).labels_
    seconds = time.process_time() - start
    return Measured(sorverify.Solution.from_labels(instance, labels).cost, seconds)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="holds the public instances")
    folder = parser.parse_args().folder
    rows = [r for r in csv.DictReader(TABLE.read_text().splitlines()) if r["measure"] != "radius"]
    if missing := [row["file"] for row in rows if not (folder / row["file"]).is_file()]:
        parser.error(f"{folder} has no {missing[0]}")
    if not find_spec("kmsr"):
        parser.error("kmsr is not installed: pip install kmsr")
    lines: list[str] = []

    def say(line: str) -> None:
        print(line, flush=True)
        lines.append(line)

    found, confirmed, ratios = {}, 0, []
    say("certified, proof made and checked, on unrounded Euclidean distances")
    say(f"{'file':14}{'measure':9}{'k':>2}{'optimum':>16}{'nodes':>7}{'CPU s':>7}{'MiB':>5}")
    with ProcessPoolExecutor(1, max_tasks_per_child=1) as pool:
        for row in rows:
            name, k, measure = row["file"], int(row["k"]), row["measure"]
            ours = found[name, k, measure] = pool.submit(exact, folder / name, k, measure).result()
            agrees = ours.proved and abs(ours.cost / float(row["optimum"]) - 1) <= AGREEMENT
            confirmed += agrees
            say(
                f"{name:14}{measure:9}{k:2}{ours.cost:16.12g}{ours.nodes:7}{ours.seconds:7.2f}"
                f"{ours.mebibytes:5.0f}  {'ok' if agrees else 'FAILED'}"
            )
        say(f"{confirmed} of {len(rows)} agree with {TABLE.name}\n")
        say(f"free centers and k = 3, beside kmsr {version('kmsr')} with its defaults and seed 0")
        say(f"{'file':14}{'certified':>10}{'kmsr':>8}{'ratio':>8}{'kmsr / optimum':>16}")
        for name in RACED:
            ours, theirs = found[name, 3, "free"], pool.submit(heuristic, folder / name, 3).result()
            ratios.append(theirs.seconds / ours.seconds)
            say(
                f"{name:14}{ours.seconds:10.3f}{theirs.seconds:8.2f}{ratios[-1]:7.1f}x"
                f"{theirs.cost / ours.cost:16.4f}"
            )
    say(f"geometric mean {statistics.geometric_mean(ratios):.1f}x")
    OUTPUT.write_text("\n".join([*lines, ""]))
    return int(confirmed < len(rows))


if __name__ == "__main__":
    sys.exit(main())
