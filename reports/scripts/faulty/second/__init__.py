"""Twenty solvers with one realistic mistake each, as (problem, solver, claimed ratio)."""

from collections.abc import Callable

from sorverify import Instance

from . import fair, matroid, solvers
from .common import Balls

FAULTS: list[tuple[str, Callable[[Instance, float], Balls], float | None]] = [
    ("sor", solvers.single_precision_points, None),
    ("sor", solvers.flat_map, None),
    ("sor", solvers.uniform_sample, None),
    ("sor", solvers.principal_components, None),
    ("sor", solvers.int_squared_distances, None),
    ("sor", solvers.k_center_radius_cap, 1.0),
    ("sor", solvers.one_word_bitsets, None),
    ("sor", solvers.capped_search_depth, None),
    ("fair", fair.fixed_width_labels, None),
    ("fair", fair.factor_level_order, None),
    ("fair", fair.nearest_center_cleanup, None),
    ("fair", fair.quotas_from_shares, None),
    ("fair", fair.duplicates_lose_their_group, None),
    ("fair", fair.spare_centers_from_neighbors, None),
    ("matroid", matroid.floating_point_rank, None),
    ("matroid", matroid.field_ignored, None),
    ("matroid", matroid.unsigned_incidence, None),
    ("matroid", matroid.two_level_hierarchy, None),
    ("matroid", matroid.fixed_degree_adjacency, None),
    ("matroid", matroid.ambiguous_cache_key, None),
]
