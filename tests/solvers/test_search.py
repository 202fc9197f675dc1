import math
from fractions import Fraction
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sorverify.model import Trace
from sorverify_solvers._exchange import exchange_for
from sorverify_solvers._guess import cheapest_guess, solution_of
from sorverify_solvers._intersection import independent_transversal
from sorverify_solvers._matching import fair_exchange
from sorverify_solvers._radius_grid import Accuracy, radius_profiles, short_step
from sorverify_solvers._search import GridSearch
from tests.strategies import EPSILONS, instances, matroids
from tests.support import PROBLEMS, line


@pytest.mark.parametrize("problem", PROBLEMS)
@given(data=st.data(), steps=st.integers(1, 7))
def test_on_the_same_grid_the_pruned_and_the_plain_search_agree(problem, data, steps):
    instance = data.draw(instances(problem, max_k=4))
    exchange = exchange_for(instance)
    step = short_step(instance.distances.max() / steps)
    grid = [level * step for level in range(steps + 2)]
    plain = cheapest_guess(exchange, product(grid, repeat=instance.k))
    pruned = GridSearch(exchange, step, below=grid[-1] + step).run()
    assert pruned.radii == plain.radii
    assert solution_of(exchange, pruned).exact_cost == solution_of(exchange, plain).exact_cost


@pytest.mark.parametrize("factor", [2, 3])
@given(
    radii=st.lists(st.just(0.0) | st.floats(1e-3, 1e3), min_size=1, max_size=3).map(sorted),
    epsilon=st.sampled_from([0.2, 0.5, 1.0, 5.0]),
)
def test_lemma_1_some_profile_is_above_the_optimal_radii_by_little(factor, radii, epsilon):
    accuracy = Accuracy.of(epsilon, factor)
    profiles = radius_profiles(radii[-1] * (1 + accuracy.widening), len(radii), accuracy)
    above = [p for p in profiles if all(a >= b for a, b in zip(p, radii, strict=True))]
    least = sum(map(Fraction, min(above, key=math.fsum)))
    assert factor * least <= (factor + Fraction(epsilon)) * sum(map(Fraction, radii))


@given(EPSILONS | st.floats(1e-9, 1e6), st.sampled_from([2, 3]))
def test_widening_and_rounding_together_stay_within_epsilon(epsilon, factor):
    accuracy = Accuracy.of(epsilon, factor)
    spent = factor * (1 + Fraction(accuracy.widening)) * (1 + Fraction(accuracy.rounding))
    assert spent < factor + Fraction(epsilon)
    assert accuracy.widening > 2**-40


@given(matroids(7, 4), st.lists(st.lists(st.integers(0, 6), min_size=1, max_size=4), max_size=4))
def test_a_transversal_is_found_exactly_when_one_exists(matroid, candidates):
    valid = [c for c in product(*candidates) if len(set(c)) == len(c) and matroid.allows(c)]
    found = independent_transversal(candidates, matroid.allows)
    assert (tuple(found) in valid) if found is not None else not valid


def test_the_transversal_undoes_a_chain_of_greedy_choices():
    assert independent_transversal([[0, 1], [1, 2], [0]], lambda _: True) == [1, 2, 0]


def test_the_matching_respects_quotas_and_reroutes():
    assert fair_exchange([[0, 1], [0], [1]], [1, 2]) == [1, 0, 1]
    assert fair_exchange([[0], [0]], [1, 2]) is None


def test_two_pivots_on_one_center_merge_and_the_group_is_padded():
    instance = line(0, 2, 3, 50, groups=list("babb"), quotas={"a": 1, "b": 2})
    trace = Trace(pivots=(0, 2), radii=(2.0, 1.0), exchanges=(1, 1))
    assert solution_of(exchange_for(instance), trace).balls == ((1, 6), (0, 0), (2, 0))
