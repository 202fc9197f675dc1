"""Pricing against its definition, and the shortlist that spares most of its work."""

from itertools import combinations
from unittest.mock import Mock

import numpy as np
import pytest

from sorverify import Instance
from sorverify_oracles._certified import cells as _cells
from sorverify_oracles._certified import offer as _offer
from sorverify_oracles._certified import pricing as _pricing
from sorverify_oracles._certified.centers import Centers
from sorverify_oracles._certified.pricing import Pricer
from sorverify_oracles._certified.relaxation import Duals
from sorverify_oracles._certified.scale import Scale
from sorverify_oracles._certified.sites import Sites
from sorverify_oracles._certified.tree import Limit
from tests.oracles.parts import listed
from tests.solvers.scattered import scattered
from tests.support import PROBLEMS, line

GRID = Scale(exponent=0, shift=10, top=7, exact=False)
CAP = 14


def pricer_for(instance, grid=GRID):
    return Pricer(Sites(instance), grid, Mock())


def net_cost(instance, grid, duals, limits, center, length):
    held = instance.row(center)[duals.points] <= length
    counting = zip(limits, duals.multipliers, strict=False)
    rewards = (e.sign * m for e, m in counting if e.centers[center] and length >= e.min_length)
    return (length << grid.shift) - sum(duals.weights[held].tolist()) - sum(rewards)


@pytest.mark.parametrize("problem", PROBLEMS)
@pytest.mark.parametrize("grid", [GRID, Scale(exponent=0, shift=70, top=7, exact=True)])
def test_the_bound_and_the_balls_are_those_of_the_definition(problem, grid, monkeypatch):
    monkeypatch.setattr(_offer, "ENTRIES_PER_BLOCK", 20)
    for seed in range(8):
        instance, random = scattered(problem, seed, n=7), np.random.default_rng(seed)
        own = [
            Limit(random.random(7) < 0.7, int(length), seed % 3, at_least=random.random() < 0.5)
            for length in random.choice([0, 1, 5, 5, 9], seed % 4)
        ]
        limits = [*own, *Centers(instance).first_rank_limits()]
        weights, multipliers = (
            [x << (grid.shift - 3) for x in random.integers(0, most, count).tolist()]
            for most, count in ((120, 5), (40, len(limits)))
        )
        duals = Duals(random.permutation(7)[:5], np.array(weights, grid.kind), multipliers)
        pricing = pricer_for(instance, grid).price(duals, limits, len(own), CAP, None)

        def least(center, rows, instance=instance, duals=duals):
            return min(net_cost(instance, grid, duals, rows, center, n) for n in range(CAP))

        net = [least(center, own) for center in range(7)]
        sets = (s for size in range(4) for s in combinations(range(7), size))
        value = min(sum(net[c] for c in s) for s in sets if instance.is_independent(s))
        value += sum(e.sign * e.count * m for e, m in zip(own, multipliers, strict=False))
        assert (pricing.value, pricing.complete) == (value + sum(weights), True)
        reduced = [net_cost(instance, grid, duals, limits, *ball) for ball in listed(pricing.balls)]
        assert reduced == sorted(least(center, limits) for center, _ in listed(pricing.balls))
        assert all(cost < 0 for cost in reduced)
        assert min([0, *reduced]) == min(0, *(least(c, limits) for c in instance.non_loops))


def test_of_the_balls_that_earn_the_same_only_the_shortest_is_offered():
    duals = Duals(np.array([0, 2]), np.array([9, 8]) << GRID.shift, [])
    pricing = pricer_for(line(0, 1, 100, 102, k=2)).price(duals, [], 0, CAP, None)
    assert listed(pricing.balls) == [(0, 0), (2, 0)]


@pytest.mark.parametrize(("weight", "offered"), [(64, []), (65, [(0, 0)])])
def test_a_gain_within_the_lps_error_is_not_offered(weight, offered):
    duals = Duals(np.array([0]), np.array([weight]), [])
    assert listed(pricer_for(line(0, 1, k=1)).price(duals, [], 0, CAP, None).balls) == offered


def test_the_shortlist_is_a_sample_the_given_centers_and_the_latest_best(monkeypatch):
    monkeypatch.setattr(_pricing, "_SHORTLIST", 4)
    groups = ["a"] * 40 + ["b"]
    pricer = pricer_for(line(*range(0, 4100, 100), groups=groups, quotas={"a": 1, "b": 0}))

    def is_priced(center, also):
        duals = Duals(np.array([center]), np.array([1000]), [])
        pricing = pricer.price(duals, [], 0, CAP, also)
        assert pricing.complete == (also is None)
        return pricing.value == 0

    none = np.array([40])
    assert [center for center in range(41) if is_priced(center, none)] == [0, 10, 20, 30]
    assert is_priced(33, np.array([33]))
    assert all(is_priced(center, None) for center in (33, 34, 35, 36))
    assert [c for c in range(30, 41) if is_priced(c, none)] == [30, 34, 35, 36]


def test_few_centers_are_always_all_priced():
    pricer = pricer_for(line(0, 1, 2, k=1))
    duals = Duals(np.array([0]), np.array([1]), [])
    assert not pricer.has_shortlist
    assert pricer.price(duals, [], 0, CAP, np.array([0])).complete


def test_the_pricer_knows_how_long_it_takes_on_average(monkeypatch):
    monkeypatch.setattr(_pricing, "time", Mock(monotonic=Mock(side_effect=[10, 15, 20, 21])))
    pricer, duals = pricer_for(line(0, 1, k=1)), Duals(np.array([0]), np.array([1]), [])
    seconds = [pricer.seconds]
    for _ in range(2):
        pricer.price(duals, [], 0, CAP, None)
        seconds.append(pricer.seconds)
    assert seconds == [0, 5, 3]


@pytest.mark.parametrize("constraint", [{"k": 3}, {"groups": [0, 1] * 400, "quotas": {0: 1, 1: 2}}])
def test_ruling_out_cells_changes_no_bound(constraint, monkeypatch):
    monkeypatch.setattr(_pricing, "_SHORTLIST", 4)
    monkeypatch.setattr(_pricing, "_FIRST_CELLS", 1)
    random = np.random.default_rng(0)
    instance = Instance.from_points(random.random((800, 2)) * 100, **constraint)
    plain = pricer_for(instance)
    monkeypatch.setattr(_cells, "MIN_POINTS", 0)
    for _ in range(30):
        regions = (instance.row(point) < 40 for point in random.integers(0, 800, 3))
        own = [Limit(r, int(random.choice([0, 9, 30])), 1, random.random() < 0.5) for r in regions]
        weights, multipliers = (random.integers(0, 9000, count) for count in (25, 3))
        duals = Duals(random.permutation(800)[:25], weights, multipliers.tolist())
        values = [
            each.price(duals, own, 3, 60, None).value for each in (plain, pricer_for(instance))
        ]
        assert values[0] == values[1]
