"""Solvers with one realistic mistake each. A witness for each is under `witnesses`."""

from collections.abc import Callable

from sorverify import Instance

from . import fair, matroid, solvers
from .common import Balls

#: The problem, the solver, and its claimed ratio, or None for the problem's own.
FAULTS: list[tuple[str, Callable[[Instance, float], Balls], float | None]] = [
    ("sor", solvers.tries_only_descending_radii, None),
    ("sor", solvers.reassigns_to_nearest_center, None),
    ("sor", solvers.stops_when_a_ball_gains_nothing, None),
    ("sor", solvers.fits_on_a_uniform_sample, None),
    ("sor", solvers.drops_minor_principal_components, None),
    ("sor", solvers.expands_the_squared_distance, None),
    ("sor", solvers.reads_zero_as_no_edge, None),
    ("sor", solvers.prunes_by_the_unhalved_separation, 1.0),
    ("fair", fair.seats_pivots_greedily, None),
    ("fair", fair.opens_a_shared_center_twice, None),
    ("fair", fair.drops_duplicates_across_groups, None),
    ("fair", fair.sorts_group_numbers_as_text, None),
    ("fair", fair.repairs_an_unconstrained_answer, None),
    ("fair", fair.memoizes_without_the_groups, 1.0),
    ("matroid", matroid.augments_depth_first, None),
    ("matroid", matroid.offers_the_k_nearest_points, None),
    ("matroid", matroid.joins_cache_keys_without_commas, None),
    ("matroid", matroid.collapses_parallel_edges, None),
    ("matroid", matroid.ignores_the_finite_field, None),
    ("matroid", matroid.charges_only_the_innermost_set, None),
]
