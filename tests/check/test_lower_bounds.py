"""The checker's arithmetic against the definitions, and what it says about each kind of proof."""

import math
from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest

from sorverify import Instance, Solution
from sorverify.check import Check, Verdict, _ball_leaves
from sorverify.check._ball_leaves import Leaf, LeafBounds, Split
from sorverify.check._ball_tree import Tree
from sorverify.check._certificate import Certificate, check_claims
from sorverify.check._enumeration import check_by_enumeration
from sorverify_oracles import brute
from tests.solvers.scattered import scattered
from tests.support import PROBLEMS, line

PASS, FAIL = Verdict.PASS, Verdict.FAIL
FIVE = line(0, 2, 4, 6, 8, k=2)
EMPTY = Leaf((), (), ())
SPLIT = Split(None, 1, 0)
PROOF = (SPLIT, Leaf((0, 1, 2, 3, 4), (1,) * 5, (1,)), Leaf((0, 1, 3, 4), (1,) * 4, (0,)))


def checks_of(nodes, lower=4, upper=8, radius=8, step_exponent=1):
    tree = Tree(step_exponent, 1, tuple(nodes))
    certificate = Certificate(Fraction(lower), Fraction(upper), Solution([(2, radius)]), tree)
    return {check.name: check for check in check_claims(FIVE, certificate)}


def leaf_bounds(instance, tree, goal):
    return LeafBounds(instance, tree.step_exponent, tree.denominator, goal)


def bound_by_definition(instance, tree, goal, leaf, path):
    step = Fraction(2) ** tree.step_exponent
    cases = list(zip(path, leaf.multipliers, strict=True))

    def least_net_cost(center):
        reach = [math.floor(Fraction(d) / step) for d in instance.row(center)[list(leaf.points)]]
        return min(
            length * tree.denominator
            - sum(w for w, needed in zip(leaf.weights, reach, strict=True) if needed <= length)
            - sum(
                m if more else -m
                for (split, more), m in cases
                if length >= split.min_length and (split.centers is None or center in split.centers)
            )
            for length in {0, *reach, *(split.min_length for split, _ in path)}
            if length < goal
        )

    net = [least_net_cost(center) for center in range(instance.n)]
    sets = (s for size in range(instance.k + 1) for s in combinations(range(instance.n), size))
    total = min(sum(net[c] for c in s) for s in sets if instance.is_independent(s))
    total += sum(leaf.weights)
    total += sum(m * (s.at_most + 1 if more else -s.at_most) for (s, more), m in cases)
    return math.ceil(Fraction(total, tree.denominator))


@pytest.mark.parametrize("problem", PROBLEMS)
@pytest.mark.parametrize(("fineness", "size"), [(0, 1), (0, 2**57), (57, 1), (30, 2**30), (80, 3)])
def test_a_leaf_proves_what_the_definition_says_at_any_size(problem, fineness, size, monkeypatch):
    monkeypatch.setattr(_ball_leaves, "_ENTRIES_PER_BLOCK", 20)
    random = np.random.default_rng(fineness)
    tree = Tree(2 - fineness, size, ())

    def some(count, below, unit):
        return tuple(x * unit for x in random.integers(0, below, count).tolist())

    for seed in range(7):
        instance, unit = scattered(problem, seed, n=7), 2**fineness
        path = [
            (Split([None, some(3, 7, 1), ()][case % 3], *some(1, 6, unit), seed % 3), more > 0)
            for case, more in enumerate(some(seed % 5, 2, 1))
        ]
        points = some(seed % 7, 7, 1)
        leaf = Leaf(points, some(len(points), 14, unit * size), some(len(path), 9, unit * size))
        for goal in (1, 3 * unit, 9 * unit):
            bound = leaf_bounds(instance, tree, goal).of(leaf, path)
            assert bound == bound_by_definition(instance, tree, goal, leaf, path)


@pytest.mark.parametrize(
    "constraint", [{"k": 3}, {"groups": [0, 1, 2] * 67, "quotas": {0: 2, 1: 0, 2: 1}}]
)
@pytest.mark.parametrize("objective", ["sum", "max", "power:2"])
def test_bounding_centers_in_groups_changes_no_leaf(constraint, objective, monkeypatch):
    random, tree = np.random.default_rng(0), Tree(0, 1, ())
    instance = Instance.from_points(random.random((201, 2)) * 50, objective=objective, **constraint)
    single = leaf_bounds(instance, tree, 30)
    monkeypatch.setattr(_ball_leaves, "_GROUPS", 25)
    grouped = leaf_bounds(instance, tree, 30)
    for _ in range(40):
        regions = (
            np.flatnonzero(instance.row(p) < 25).tolist() for p in random.integers(0, 201, 3)
        )
        path = [
            (Split(tuple(r), int(random.integers(9)), 1), random.random() < 0.5) for r in regions
        ]
        leaf = Leaf(
            *(tuple(random.integers(0, *x).tolist()) for x in ((201, 15), (9, 15), (20, 3)))
        )
        assert grouped.of(leaf, path) == single.of(leaf, path)


@pytest.mark.parametrize(
    ("denominator", "goal", "weight"),
    [(1, 1, 2**62 + 1), (2**61, 6, 1), (2**30, 2**34, 1), (1, 2**62 + 2**11, 1)],
)
def test_nothing_overflows_just_past_64_bits(denominator, goal, weight):
    instance = line(0, 0, 5, 3 * 2**32, 2**70, k=1)
    tree, leaf = Tree(0, denominator, ()), Leaf((0, 1, 2, 3, 4), (weight, weight, 1, 1, 1), ())
    bound = leaf_bounds(instance, tree, goal).of(leaf, [])
    assert bound == bound_by_definition(instance, tree, goal, leaf, [])


@pytest.mark.parametrize(("far", "exponent", "bound"), [(1e299, -1000, 1), (1e-300, 1000, 0)])
def test_a_distance_beyond_the_range_of_floats_in_steps_is_no_error(far, exponent, bound):
    bounds = leaf_bounds(line(0, far, k=1), Tree(exponent, 1, ()), goal=1)
    with np.errstate(all="raise"):
        assert bounds.of(Leaf((0, 1), (1, 1), ()), []) == bound


def test_each_leaf_is_checked_under_the_cases_that_lead_to_it(monkeypatch):
    paths = []
    monkeypatch.setattr(LeafBounds, "of", lambda _, leaf, path: paths.append(list(path)) or 2)
    a, b, c, d = (Split(None, length, 0) for length in range(4))
    two, three = Leaf((), (), (0, 0)), Leaf((), (), (0, 0, 0))
    checks = checks_of([a, b, two, c, three, three, d, two, two])
    assert checks["branches"] == Check("branches", PASS, "5 case(s) cover every solution")
    assert checks["lower"]
    assert paths == [
        [(a, False), (b, False)],
        [(a, False), (b, True), (c, False)],
        [(a, False), (b, True), (c, True)],
        [(a, True), (d, False)],
        [(a, True), (d, True)],
    ]


@pytest.mark.parametrize(
    ("nodes", "index", "fault"),
    [
        ([EMPTY, EMPTY], 1, "comes after the end of the tree"),
        ([SPLIT], 1, "is missing, so 2 case(s) have no proof"),
        ([Split((0, 5), 0, 0)], 0, "names a point outside 0..4"),
        ([Leaf((-1,), (1,), ())], 0, "names a point outside 0..4"),
        ([SPLIT, Leaf((0, 1), (1,), (0,))], 1, "needs 2 weight(s) and 1 multiplier(s)"),
        ([Leaf((0,), (-1,), ())], 0, "has a negative weight or multiplier"),
        ([SPLIT, Leaf((), (), (-1,))], 1, "has a negative weight or multiplier"),
    ],
)
def test_a_malformed_tree_is_refused_at_the_node_at_fault(nodes, index, fault):
    checks = checks_of(nodes)
    assert checks["branches"] == Check("branches", FAIL, f"nodes[{index}] {fault}", {"node": index})
    assert "lower" not in checks


def test_the_cost_must_lie_in_the_claimed_interval():
    assert checks_of(PROOF, upper=4, radius=4)["cost"] == Check("cost", PASS, "the balls cost 4")
    assert checks_of(PROOF, upper=7)["cost"] == Check(
        "cost", FAIL, "the balls cost 8, outside the claimed [4, 7]", {"cost": "8"}
    )


@pytest.mark.parametrize(
    ("nodes", "lower", "proved"),
    [(PROOF, 4.5, 4), ([EMPTY], 0.5, 0), ([Split(None, 0, 9), *PROOF[1:]], 4, 0)],
)
def test_a_weak_leaf_is_named_with_what_it_proves(nodes, lower, proved):
    index = len(nodes) // 2
    detail = f"nodes[{index}] proves only {proved}, less than the claimed {lower}"
    witness = {"node": index, "proved": str(proved)}
    assert checks_of(nodes, lower)["lower"] == Check("lower", FAIL, detail, witness)


def test_a_tree_proves_its_claim_and_zero_needs_no_proof():
    assert checks_of(PROOF)["lower"] == Check("lower", PASS, "every case costs at least 4")
    assert checks_of([EMPTY], 0)["lower"] == Check("lower", PASS, "no cost is below 0")


def test_a_claim_may_have_2_to_the_1000_steps_and_no_more():
    leaf = Leaf((0, 1, 2), (2**1000,) * 3, ())
    assert checks_of([leaf], 1, step_exponent=-1000)["lower"]
    assert checks_of([leaf], 1, step_exponent=-1001)["lower"] == Check(
        "lower", FAIL, "the claimed 1 is more than 2**1000 steps"
    )


@pytest.mark.parametrize("problem", PROBLEMS)
@pytest.mark.parametrize("scale", [1, 0.1])
def test_enumeration_accepts_the_optimum_and_nothing_above_it(problem, scale):
    for seed in range(8):
        drawn = scattered(problem, seed, n=5 + seed % 3)
        instance = Instance.from_distances(drawn.distances * scale, constraint=drawn.constraint)
        value = brute(instance).exact_upper
        assert check_by_enumeration(instance, value)
        assert not check_by_enumeration(instance, value + Fraction(1, 2**1100))


def test_enumeration_names_the_cheaper_centers_and_its_own_limit():
    instance = line(9, 10, 11, 0, k=2)
    assert check_by_enumeration(instance, Fraction(1)) == Check(
        "lower", PASS, "by enumeration, no cost is below 1"
    )
    assert check_by_enumeration(instance, Fraction(3, 2)) == Check(
        "lower", FAIL, "balls at [1, 3] cover every point for less than 1.5", {"centers": [1, 3]}
    )
    assert check_by_enumeration(line(*range(13), k=1), Fraction(1)) == Check(
        "lower", FAIL, "an enumeration is a proof on 12 points at most"
    )
