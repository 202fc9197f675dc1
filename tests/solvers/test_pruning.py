"""`fpt` leaves out most guesses, and still finds the cheapest one on a grid that is fine enough."""

import logging
import math
from itertools import product

import pytest

from sorverify import EffortLimitError, Instance
from sorverify_oracles import brute
from sorverify_solvers import _refinement, _search, fpt
from sorverify_solvers._exchange import exchange_for
from sorverify_solvers._guess import cheapest_guess
from sorverify_solvers._search import GridSearch
from tests.solvers.scattered import scattered
from tests.support import PROBLEMS, line, two_clusters


def searched(instance, step, below):
    search = GridSearch(exchange_for(instance), step, below)
    return search.run(), search.nodes


@pytest.mark.parametrize("problem", PROBLEMS)
@pytest.mark.parametrize("seed", range(6))
def test_the_search_finds_the_cheapest_guess_exactly_if_it_is_below_the_limit(problem, seed):
    instance, step = scattered(problem, seed), 3.0
    guesses = (g for g in product(range(0, 42, 3), repeat=3) if sum(g) < 42)
    plain = cheapest_guess(exchange_for(instance), guesses)
    for below in (1000, sum(plain.radii) + 1):
        assert searched(instance, step, below)[0].radii == plain.radii
    assert searched(instance, step, sum(plain.radii))[0] is None


def test_a_full_memory_costs_nodes_but_not_the_answer(monkeypatch):
    instance = line(*range(0, 48, 4), k=5)
    trace, nodes = searched(instance, 1.0, 100)
    monkeypatch.setattr(_search, "_MEMO_BYTES", 0)
    forgetful, more_nodes = searched(instance, 1.0, 100)
    assert forgetful == trace
    assert more_nodes > nodes


@pytest.mark.parametrize(("problem", "most"), [("sor", 492), ("fair", 352), ("matroid", 490)])
def test_pruning_keeps_the_search_small(problem, most):
    assert sum(fpt(scattered(problem, seed, n=30)).trace.guesses for seed in range(3)) <= most


def test_points_too_far_apart_for_the_budget_end_the_search_at_its_root():
    assert searched(line(0, 100, 200, 300, k=3), 1.0, below=25) == (None, 1)


@pytest.mark.parametrize("problem", PROBLEMS)
@pytest.mark.parametrize(("step", "budget"), [(0.5, 30), (2.0, 7), (3.0, 4)])
def test_a_pivot_tries_just_the_levels_at_which_its_ball_or_its_offer_grows(problem, step, budget):
    exchange = exchange_for(scattered(problem, 0))
    search = GridSearch(exchange, step, below=(budget + 1) * step)
    for pivot in range(9):
        first_level = {}
        for level in range(budget + 1):
            if offer := exchange.offer(pivot, level * step):
                ball = exchange.neighborhoods.outside(pivot, level * step)
                first_level.setdefault((ball, offer), level)
        assert [rung[0] for rung in search._useful_levels(pivot)] == list(first_level.values())


def test_a_center_that_takes_the_whole_budget_to_reach_is_found():
    instance = line(0, 4, groups=list("ab"), quotas={"a": 0, "b": 1})
    assert searched(instance, 1.0, below=5)[0].radii == (4,)


def test_the_finest_epsilon_needs_no_table_of_all_levels():
    assert fpt(two_clusters(), 1e-9).cost == pytest.approx(4, rel=1e-8)


def test_a_distance_whose_quotient_by_the_step_underflows_still_needs_a_step():
    assert searched(line(0, 5e-324, k=1), 8.0, below=9)[0].radii == (8,)
    exchanged = line(0, 5e-324, groups=list("ab"), quotas={"a": 0, "b": 1})
    assert searched(exchanged, 8.0, below=9)[0].radii == (8,)


@pytest.mark.parametrize("problem", PROBLEMS)
@pytest.mark.parametrize("epsilon", [0.05, 0.5, 50])
def test_the_last_grid_is_the_first_that_is_fine_enough(problem, epsilon, monkeypatch):
    searches = []

    def recorded(exchange, step, below, _):
        searches.append((step, below, search := GridSearch(exchange, step, below)))
        return search

    monkeypatch.setattr(_refinement, "GridSearch", recorded)
    instance = scattered(problem, 1)
    solution = fpt(instance, epsilon)
    factor = 2 if problem == "sor" else 3
    rounding = min(epsilon / factor * 63 / 64, 1)
    share = rounding / (1 + rounding) / instance.k
    steps, limits, _ = zip(*searches, strict=True)
    found = [*limits[1:], math.fsum(solution.trace.radii)]
    fine_enough = [step <= share * total for step, total in zip(steps, found, strict=True)]
    assert fine_enough == [False] * (len(steps) - 1) + [True]
    assert all(0.85 < step / (share * limit) < 1 for step, limit, _ in searches)
    assert solution.trace.guesses == sum(search.nodes for *_, search in searches)
    assert solution.cost <= (factor + epsilon) * brute(instance).upper


def test_refining_ends_at_the_smallest_float():
    tiny = Instance.from_distances([[0, 1e-323], [1e-323, 0]], k=1)
    assert fpt(tiny).balls == ((0, 1e-323),)


def test_the_limits_on_k_and_on_nodes_are_inclusive(monkeypatch):
    _, nodes = searched(two_clusters(), 1.0, 200)
    monkeypatch.setattr(_refinement, "MAX_K", 2)
    assert fpt(two_clusters()).cost < 5
    monkeypatch.setattr(_search, "MAX_NODES", nodes)
    assert searched(two_clusters(), 1.0, 200)[0].radii == (1, 1)
    monkeypatch.setattr(_search, "MAX_NODES", nodes - 1)
    with pytest.raises(EffortLimitError, match=f"gave up after {nodes - 1} search nodes"):
        searched(two_clusters(), 1.0, 200)


def test_a_long_search_reports_progress_now_and_then(caplog):
    search = GridSearch(exchange_for(two_clusters()), 1.0, 200)
    search.nodes = 49_999
    with caplog.at_level(logging.INFO, "sorverify.progress"):
        search.run()
    assert caplog.messages == ["fpt: 50,000 search nodes; fpt-anytime may be quicker"]
