"""Twenty solvers with one mistake each."""

from collections.abc import Callable

from sorverify import Instance

from . import fair, matroid, solvers
from .common import Balls

#: (problem, solver, claimed ratio or None for the default).
FAULTS: list[tuple[str, Callable[[Instance, float], Balls], float | None]] = [
    ("sor", solvers.flat_map_projection, None),
    ("sor", solvers.single_precision_points, None),
    ("sor", solvers.principal_components, None),
    ("sor", solvers.uniform_sample, None),
    ("sor", solvers.neighbor_graph_shortcut, None),
    ("sor", solvers.net_scaled_by_diameter, None),
    ("sor", solvers.nearest_center_assignment, None),
    ("sor", solvers.radii_from_numpy_norm, None),
    ("fair", fair.deduplicate_across_groups, None),
    ("fair", fair.quotas_sorted_as_text, None),
    ("fair", fair.zero_quota_points_last, None),
    ("fair", fair.match_after_clustering, None),
    ("fair", fair.sixteen_bit_matrix, 1.0),
    ("fair", fair.farthest_first_padding, None),
    ("matroid", matroid.floating_point_rank, None),
    ("matroid", matroid.field_ignored, None),
    ("matroid", matroid.parallel_edges_excluded, None),
    ("matroid", matroid.two_level_hierarchy, None),
    ("matroid", matroid.one_step_augmentation, None),
    ("matroid", matroid.machine_word_bitsets, None),
]
