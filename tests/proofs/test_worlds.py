import random
from itertools import combinations, permutations, product

import numpy as np
import pytest

import sorverify
from sorverify import Instance, Verdict, check_matroid_axioms
from sorverify._proofs.tiers import TIERS
from sorverify._proofs.worlds import set_systems
from sorverify._proofs.worlds.enumeration import Optima, constraints, groupings, matroids, metrics
from sorverify._proofs.worlds.sweep import world_counts
from tests.support import PROBLEMS, ROOT


def keys(matrices):
    return {matrix.tobytes() for matrix in np.ascontiguousarray(matrices)}


@pytest.mark.parametrize("n", [1, 2, 3, 4])
def test_the_metrics_are_those_that_plain_loops_find(n):
    expected = []
    pairs = n * (n - 1) // 2
    for lengths in {*product(range(4), repeat=pairs), *product((0, 1, 4, 50), repeat=pairs)}:
        d = [[0] * n for _ in range(n)]
        for (a, b), length in zip(combinations(range(n), 2), lengths, strict=True):
            d[a][b] = d[b][a] = length
        if all(d[a][c] <= d[a][b] + d[b][c] for a, b, c in permutations(range(n), 3)):
            expected.append(d)
    assert sorted(metrics(n).tolist()) == sorted(expected)


def test_renumbering_the_kept_metrics_gives_back_every_labelled_one():
    kept = metrics(5, every_order=False)
    orders = [list(order) for order in permutations(range(5))]
    assert len(kept) == 583
    assert set().union(*(keys(kept[:, o][:, :, o]) for o in orders)) == keys(metrics(5))


@pytest.mark.parametrize("problem", PROBLEMS)
def test_the_constraints_are_closed_under_renumbering(problem):
    """So a metric's class needs only one member, if that is tried under every constraint."""
    sets = [s for size in range(5) for s in combinations(range(4), size)]

    def families(order):
        return sorted(
            [each.allows([order[x] for x in s]) for s in sets] for each in constraints(problem, 4)
        )

    assert families([1, 0, 2, 3]) == families([1, 2, 3, 0]) == families([0, 1, 2, 3])


def test_the_matroids_have_the_known_counts_and_meet_the_independence_axioms():
    assert [len(set(matroids(n))) for n in range(6)] == [1, 2, 5, 16, 68, 406]
    assert not any(check_matroid_axioms(m.allows, 5) for m in constraints("matroid", 5))


def test_the_groupings_are_counted_by_the_bell_numbers():
    assert [len(set(groupings(n))) for n in range(1, 6)] == [1, 2, 5, 15, 52]
    assert [len(constraints("fair", n)) for n in range(1, 6)] == [1, 5, 25, 137, 826]


def test_a_missing_matroid_is_noticed(monkeypatch):
    monkeypatch.setattr(set_systems, "matroids", lambda n: matroids(n)[: 405 if n == 5 else None])
    assert sorverify.prove(only="matroid-counts").verdict is Verdict.FAIL


def test_center_sets_that_are_no_matroid_are_noticed(monkeypatch):
    def is_feasible(_, solution):
        return len(solution.centers) != 2 or solution.centers in [(0, 1), (2, 3)]

    monkeypatch.setattr(set_systems, "check_feasibility", is_feasible)
    assert sorverify.prove(only="fair-is-matroid").verdict is Verdict.FAIL


def assert_optima_agree_with_brute(problem, n, samples):
    draw, every = random.Random(n), constraints(problem, n)
    optima = Optima(n, every)
    for matrix in draw.choices(metrics(n), k=samples):
        pairs = list(zip(every, optima.of(matrix), strict=True))
        for constraint, opt in draw.sample(pairs, min(len(pairs), 10)):
            instance = Instance.from_distances(matrix, constraint=constraint)
            assert sorverify.optimum(instance, "brute").exact_lower == opt


@pytest.mark.parametrize("problem", PROBLEMS)
@pytest.mark.parametrize("n", [1, 2, 3, 4, 5])
def test_the_shared_optima_agree_with_brute(problem, n):
    assert_optima_agree_with_brute(problem, n, samples=n * n)


@pytest.mark.slow
@pytest.mark.parametrize("problem", PROBLEMS)
def test_the_shared_optima_agree_with_brute_on_many_worlds(problem):
    assert_optima_agree_with_brute(problem, 5, samples=2000)


@pytest.mark.parametrize("tier", TIERS)
def test_the_docs_give_each_tiers_number_of_instances(tier):
    total = sum(row["instances"] for p in PROBLEMS for row in world_counts(p, TIERS[tier]))
    lines = (ROOT / "docs" / "proofs.md").read_text().splitlines()
    assert any(line.startswith(f"| `{tier}`") and f"| {total:,} |" in line for line in lines)
