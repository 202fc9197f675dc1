"""Run the campaign study.toml, and write study.txt and the picture of reports/study.md.

Usage: study.py FOLDER, the folder of the public instances. Needs kmsr and scikit-learn.
"""

import argparse
import json
import shutil
import statistics
import tempfile
import tomllib
from collections import Counter
from collections.abc import Iterator
from importlib.metadata import version
from importlib.util import find_spec
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure

import sorverify

ROOT = Path(__file__).parents[2]
CAMPAIGN = ROOT / "reports" / "study.toml"
OUTPUT, PICTURE = ROOT / "reports" / "study.txt", ROOT / "docs" / "study.png"
SOLVERS = {each["name"]: each for each in tomllib.loads(CAMPAIGN.read_text())["solvers"]}
MEASURES = {"free": "sum of radii, free centers", "diameter": "sum of diameters"}
YARDSTICK = 1.5
PAIRS = [1, 2, 11, 12, 21, 22, 31, 32]
GRID = list(product(range(6), repeat=2))
#: (solver, points, k): on each, the solver shows one cause of failure.
SMALL: list[tuple[str, list[Any], int]] = [
    ("kmsr fpt-heuristic", PAIRS, 4),
    ("kmsr heuristic", [0, 3, 4, 5, 7, 9, 12], 3),
    ("kmsr gonzalez", [0, 5, 6, 12, 24], 3),
    ("kmsr kmeans", [5, 17, 20, 26, 27], 2),
    ("KMeans", GRID, 4),
    ("complete linkage", GRID, 4),
]
SEEDS_ON_PAIRS = 40
Rows = list[dict[str, Any]]


def run(public: Path, folder: Path) -> Path:
    """Paths in a campaign are relative to its file, so a copy of it runs beside the data."""
    (folder / "public").symlink_to(public.resolve())
    (folder / "shipped").symlink_to(ROOT / "sorverify" / "_data")
    sorverify.run_campaign(shutil.copy(CAMPAIGN, folder), folder / "out")
    return folder / "out" / "results.json"


def column(rows: Rows, key: str, solver: str, measure: str) -> list[Any]:
    return [row[key] for row in rows if (row["solver"], row["measure"]) == (solver, measure)]


def table(rows: Rows) -> Iterator[str]:
    certified = sum(row["certified"] for row in rows)
    yield f"kmsr {version('kmsr')}, scikit-learn {version('scikit-learn')}"
    yield f"cost / optimum in {len(rows)} cases, {certified} of them against a certified optimum"
    yield f"{'measure':10}{'solver':20}cases  optimal  above {YARDSTICK}   mean  worst  one cluster"
    for measure, solver in product(MEASURES, SOLVERS):
        found = column(rows, "ratio", solver, measure)
        single = sum(len(set(labels)) == 1 for labels in column(rows, "labels", solver, measure))
        yield (
            f"{measure:10}{solver:20}{len(found):5}{sum(r < 1 + 1e-9 for r in found):9}"
            f"{sum(r > YARDSTICK for r in found):11}{statistics.mean(found):7.3f}{max(found):7.3f}"
            f"{single:13}"
        )
    optima = column(rows, "optimal_labels", "complete linkage", "diameter")
    peeled = sum(sum(size > 1 for size in Counter(labels).values()) == 1 for labels in optima)
    yield f"{peeled} of the {len(optima)} optima by diameter are one cluster and single points"


def cost_on(instance: sorverify.Instance, name: str, seed: int, **more: Any) -> float:
    parameters = SOLVERS[name].get("parameters", {}) | more
    if "seeds" in SOLVERS[name]:
        parameters["random_state"] = seed
    solver = sorverify.clusterer_solver(SOLVERS[name]["clusterer"], **parameters)
    return sorverify.solve(instance, solver).cost


def small_instances() -> Iterator[str]:
    yield "small instances, with free centers and seed 0"
    yield f"{'solver':20}k    cost  optimum  points"
    for name, points, k in SMALL:
        instance = sorverify.Instance.from_points(points, k=k, measure="free")
        best = sorverify.optimum(instance, "certified")
        yield (
            f"{name:20}{k}{cost_on(instance, name, 0):8.3f}{best.upper:9.3f}  "
            + ("a grid of 6 by 6" if points is GRID else " ".join(map(str, points)))
        )
    instance = sorverify.Instance.from_points(PAIRS, k=4, measure="free")
    for draws in (1000, 10_000):
        costs = [
            cost_on(instance, "kmsr fpt-heuristic", seed, n_u=draws, n_test_radii=1)
            for seed in range(SEEDS_ON_PAIRS)
        ]
        yield (
            f"kmsr fpt-heuristic on the first, with n_u = {draws} and n_test_radii = 1: "
            f"optimal for {costs.count(2)} of {len(costs)} seeds"
        )


def draw(rows: Rows) -> None:
    figure = Figure(figsize=(9, 3.4), layout="constrained")
    panels = figure.subplots(1, 2, sharex=True, sharey=True)
    for axes, (measure, title) in zip(panels, MEASURES.items(), strict=True):
        for height, solver in enumerate(SOLVERS):
            found = column(rows, "ratio", solver, measure)
            heights = height + np.random.default_rng(0).uniform(-0.22, 0.22, len(found))
            colors = ["#c2410c" if ratio > YARDSTICK else "#1d5fa8" for ratio in found]
            axes.scatter(found, heights, s=18, c=colors, alpha=0.65, linewidths=0)
        axes.axvline(1, color="0.2", linewidth=0.8)
        axes.axvline(YARDSTICK, color="0.4", linewidth=0.8, linestyle="--")
        axes.set(title=title, xlabel="cost / exact optimum (a dot per case)")
        axes.spines[["top", "right"]].set_visible(False)
    panels[0].set_yticks(range(len(SOLVERS)), list(SOLVERS))
    panels[0].invert_yaxis()
    figure.savefig(PICTURE, dpi=110)


def report(results: Path) -> None:
    rows = json.loads(results.read_text(encoding="utf-8"))["cases"]
    draw(rows)
    OUTPUT.write_text(text := "\n".join([*table(rows), "", *small_instances(), ""]))
    print(text, end="")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="holds the public instances")
    public = parser.parse_args().folder
    if not (find_spec("kmsr") and find_spec("sklearn")):
        parser.error("the study needs two more packages: pip install kmsr scikit-learn")
    with tempfile.TemporaryDirectory() as scratch:
        try:
            report(run(public, Path(scratch)))
        except sorverify.InputError as error:
            parser.error(str(error))


if __name__ == "__main__":
    main()
