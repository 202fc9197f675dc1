from random import Random
from typing import get_args

import pytest

from sorverify import InputError, check_matroid_axioms, check_solution, optimum
from sorverify._generate.constraints import constraint_around
from sorverify._generate.families import FAMILIES, generate
from sorverify._generate.knots import KNOTS
from sorverify._generate.metrics import exact_euclidean
from sorverify._generate.planted import Style, planted
from sorverify._generate.transforms import disguised, select
from sorverify._io.documents.instances import instance_to_json
from sorverify.model import PointMetric
from sorverify.model._triangle import triangle_violation
from tests.support import PROBLEMS


@pytest.mark.parametrize("family", FAMILIES)
def test_a_family_has_the_size_asked_for_and_is_a_metric_exactly(family):
    rng = Random(0)
    for seed in range(18):
        problem, n = PROBLEMS[seed % 3], (1, 2, 5, 8, 12, 30)[seed // 3]
        k = rng.randint(1, min(n, 6))
        instance = generate(family, problem=problem, n=n, k=k, seed=seed)
        assert (instance.problem, instance.n, instance.k) == (problem, n, k)
        assert triangle_violation(disguised(rng, instance.metric), count_rounding=True) is None


@pytest.mark.parametrize("family", FAMILIES)
def test_the_seed_decides_the_instance(family):
    def drawn(seed):
        document = instance_to_json(generate(family, problem="matroid", n=9, k=3, seed=seed))
        return document | {"name": ""}

    assert drawn(1) == drawn(1) != drawn(2)


@pytest.mark.parametrize(
    "change",
    [{"family": "lines"}, {"problem": "x"}, {"n": 0}, {"k": 9}, {"seed": -1}, {"n": 10**6}],
)
def test_bad_arguments_are_bad_input(change):
    with pytest.raises(InputError):
        generate(**{"family": "tree", "problem": "fair", "n": 5, "k": 2, "seed": 0} | change)


def test_points_that_rounding_makes_no_metric_are_mended():
    points = [[0, 0], [1, 1], [4, 4]]
    assert triangle_violation(PointMetric(points), count_rounding=True)
    assert not triangle_violation(exact_euclidean(points), count_rounding=True)


def test_constraints_of_every_type_are_matroids_with_the_basis_and_loops_asked_for():
    types = set()
    for seed in range(80):
        loops = [4, 5] if seed % 2 else []
        matroid = constraint_around(Random(seed), "matroid", 7, [6, 0, 2], loops)
        types.add(matroid.to_spec(7)["type"])
        assert (matroid.allows([6, 0, 2]), matroid.rank(7)) == (True, 3)
        assert not any(matroid.allows([loop]) for loop in loops)
        assert check_matroid_axioms(lambda points, m=matroid: m.allows(list(points)), 7) is None
    assert len(types) == 7


def test_the_vamos_matroid_is_among_them():
    specs = (constraint_around(Random(s), "matroid", 8, range(4)).to_spec(8) for s in range(40))
    assert 70 - 5 in {len(spec.get("bases", ())) for spec in specs}


@pytest.mark.parametrize("problem", PROBLEMS)
def test_the_planted_solution_is_optimal(problem):
    for seed in range(80):
        rng = Random(seed)
        n = rng.randint(1, 12)
        instance, best = planted(
            rng, problem, n, rng.randint(1, min(n, 4)), get_args(Style)[seed % 3]
        )
        assert check_solution(instance, best, ratio=1, oracle="brute")


@pytest.mark.parametrize("problem", PROBLEMS)
def test_reordering_the_points_keeps_the_optimum(problem):
    for seed in range(25):
        instance = generate("graph", problem=problem, n=6, k=3, seed=seed)
        reordered = select(instance, [3, 1, 5, 0, 2, 4])
        assert optimum(reordered, "brute").upper == optimum(instance, "brute").upper


@pytest.mark.parametrize("kind", KNOTS)
def test_a_type_asked_for_by_name_has_the_basis_and_loops_asked_for(kind):
    for seed in range(20):
        matroid = constraint_around(Random(seed), kind, 9, [6, 0, 2, 8], [4, 5])
        assert (matroid.allows([6, 0, 2, 8]), matroid.rank(9)) == (True, 4)
        assert not any(matroid.allows([loop]) for loop in (4, 5))
