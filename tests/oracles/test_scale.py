"""Distances as whole steps: which grid is chosen, and that it only ever rounds down."""

import numpy as np
import pytest

from sorverify import Solution
from sorverify_oracles._certified.scale import Scale
from tests.support import line


def grid_for(positions, radius, exact=False):
    instance, best = line(*positions, k=1), Solution([(0, radius)])
    return Scale.holding(instance.distances, best, exact=exact)


@pytest.mark.parametrize(
    ("positions", "radius", "exact", "exponent", "shift"),
    [
        ([0, 4, 12], 12, False, 2, 42),
        ([0, 4, 12], 13, False, 0, 40),
        ([0, 8, 8.25], 8, False, -2, 38),
        ([0, 8, 24.25], 8, False, 3, 43),
        ([0, 0.1, 12], 12, False, -40, 0),
        ([0, 0.1, 12], 12, True, -55, 20),
        ([0, 4, 12], 12, True, 2, 42),
        ([0, 1e-40, 12], 12, True, -124, 20),
    ],
)
def test_the_grid_is_the_coarsest_that_holds_the_distances_that_matter(
    positions, radius, exact, exponent, shift
):
    assert grid_for(positions, radius, exact) == Scale(exponent, shift, 4, exact)


def test_lengths_are_rounded_down_and_cut_short_beyond_the_upper_bound():
    grid = Scale(exponent=-3, shift=37, top=4, exact=False)
    assert grid.lengths(np.array([0, 0.2, 1, 15.99, 1e300])).tolist() == [0, 1, 8, 127, 128]
    assert grid.radii(np.array([0, 8])).tolist() == [0, 1]
    assert grid.holds(np.array([0.125, 99.3]))
    assert not grid.holds(np.array([0.125, 0.2]))


def test_on_the_finest_grid_a_ball_reaches_to_the_next_step():
    grid = Scale(exponent=0, shift=0, top=44, exact=False)
    assert grid.holds(np.array([0.2]))
    assert grid.radii(np.array([0, 8])).tolist() == [1, 9]


def test_a_wide_grid_counts_in_pythons_integers_down_to_the_smallest_float():
    grid = Scale(exponent=-1074, shift=20, top=-970, exact=True)
    assert grid.lengths(np.array([5e-324, 3 * 2.0**-1000])).tolist() == [1, 3 * 2**74]


@pytest.mark.parametrize("power", [2, 3, 7, 64])
@pytest.mark.parametrize("exact", [False, True])
@pytest.mark.parametrize("spread", [9.0, 0.7])
def test_the_cost_of_a_ball_is_never_above_its_power_and_hardly_below(power, exact, spread):
    distances = np.random.default_rng(power).integers(0, 99, 200) * spread
    best = Solution([(0, 99 * spread)]).on(line(0, k=1, objective=f"power:{power}"))
    scale = Scale.holding([distances], best, exact=exact)
    lengths = scale.lengths(distances)
    for length, cost in zip(lengths.tolist(), scale.costs(lengths).tolist(), strict=True):
        assert 0 <= (length * scale.step) ** power / scale.total(1) * 2**scale.shift - cost < 3
