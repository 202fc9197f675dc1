"""Solvers with one realistic mistake each, to measure the gate by.

`witnesses/NAME/` holds an instance on which NAME fails, with epsilon in the file's name.
Each subfolder is a set that was written without sight of the gate, and has its own `witnesses/`.
"""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from sorverify import Instance

from . import first, limits, other_problems, second, shortcuts, slips, third
from . import misreadings as paper

Solver = Callable[[Instance, float], object]


@dataclass(frozen=True)
class Fault:
    problem: str
    #: A solver, or a class of solvers.
    source: Any
    #: What it claims, if not the paper's ratio.
    ratio: float | str | None = None
    #: The keywords of `fuzz` that pose its problem.
    posing: Mapping[str, Any] = field(default_factory=dict)
    #: The subfolder of the independent set that it belongs to, if any.
    folder: str = ""

    @property
    def name(self) -> str:
        return f"{self.folder}/{self.witnesses.name}".lstrip("/")

    @property
    def witnesses(self) -> Path:
        words = re.sub(r"(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])", "_", self.source.__name__)
        name = f"{self.problem}-{words.lower().replace('_', '-')}"
        return Path(__file__).parent / self.folder / "witnesses" / name

    @property
    def mistake(self) -> str:
        return str(self.source.__doc__).splitlines()[0]

    def solver(self) -> Solver:
        made: Solver = self.source() if isinstance(self.source, type) else self.source
        return made


_BY_PROBLEM: dict[str, list[object]] = {
    "sor": [
        paper.OverwritesItsBalls,
        paper.StopsAtTheFirstGoodGuess,
        paper.DividesByKMinusOne,
        paper.SpendsAllOfEpsilon,
        paper.GridIgnoresK,
        paper.NeverGuessesZero,
        paper.LargestRadiusFirst,
        paper.CoversWithTheGuessedRadius,
        slips.ignores_k,
        slips.best_of_two_heuristics,
        slips.float32_radii,
        slips.rounds_to_nine_decimals,
        slips.adds_an_absolute_margin,
        slips.adds_one_percent,
        slips.infinity_is_1e18,
        slips.squared_distances,
        slips.assumes_euclidean,
        slips.expands_the_square,
        slips.drops_epsilon_squared,
        slips.caps_k,
        slips.needs_two_points,
        slips.subsamples,
        slips.drops_the_last_chunk,
        slips.falls_back_when_large,
        slips.forgets_that_it_sorted,
        slips.RemembersByDistances,
        shortcuts.degrees_as_a_plane,
        shortcuts.flat_map_near_the_poles,
        shortcuts.neighbor_graph,
        shortcuts.dot_product_distances,
        shortcuts.float32_coordinates,
        shortcuts.first_64_columns,
        shortcuts.last_parallel_edge,
        shortcuts.merges_equal_names,
    ],
    "fair": [
        paper.SpendsAllOfEpsilon,
        paper.OpenBalls,
        paper.QuotasAsUpperBounds,
        paper.DoesNotMerge,
        paper.MergesToTheSmallerRadius,
        paper.KeepsTheRadiusAfterTheExchange,
        paper.GreedyExchange,
        paper.ShortAugmentingPaths,
        paper.ZeroQuotaMeansNoLimit,
        slips.integer_radii,
        slips.drops_duplicates,
        slips.sorts_the_labels,
        limits.five_augmenting_steps,
        limits.sixteen_augmenting_steps,
        limits.folds_the_case_of_labels,
    ],
    "matroid": [
        paper.Algorithm3AsPrinted,
        paper.GreedyExchange,
        paper.ShortAugmentingPaths,
        paper.PairwiseIndependence,
        paper.OneCenterIsAlwaysAllowed,
        slips.adds_one_percent,
        slips.floors_epsilon,
        slips.byte_indices,
        limits.ignores_large_fields,
        limits.float_rank,
    ],
}
FAULTS = [Fault(problem, source) for problem, sources in _BY_PROBLEM.items() for source in sources]
FAULTS.append(Fault("sor", shortcuts.two_distance_formulas, ratio=1))
FAULTS += (Fault(*each) for each in other_problems.MISTAKES)
SETS = {"first": first.FAULTS, "second": second.FAULTS, "third": third.FAULTS}
FAULTS += (Fault(*each, folder=folder) for folder, faults in SETS.items() for each in faults)
