"""The gate on objectives, outliers, facilities, free centers and diameters."""

import shlex
from dataclasses import replace

import pytest

import sorverify
from sorverify import InputError, fuzz

QUICK = {"examples": 30, "max_points": 16, "max_k": 3, "time_limit": None}


@pytest.mark.parametrize(
    ("problem", "posing", "features"),
    [
        ("sor", {"objective": "power:64", "features": "outliers"}, {"power", "outliers"}),
        ("fair", {"features": ["colors", "facilities"]}, {"outliers", "colors", "facilities"}),
        ("matroid", {"objective": "max", "features": ["facilities"]}, {"max", "facilities"}),
        ("sor", {"measure": "free", "features": ["colors"]}, {"free", "outliers", "colors"}),
        ("sor", {"measure": "diameter", "objective": "norm:2"}, {"diameter", "norm"}),
    ],
)
def test_the_examples_pose_the_problem_and_fpt_passes(problem, posing, features):
    seen = set()

    def solve(instance, epsilon):
        seen.add(instance.features)
        return sorverify.solve(instance, "fpt", epsilon)

    result = fuzz(solve, problem, 0.5, **posing, **QUICK)
    assert result, result
    assert max(seen, key=len) == set().union(*seen) == features


def test_farthest_first_is_pushed_to_its_factor_and_no_further():
    result = fuzz("farthest-first", objective="max", ratio=2, **QUICK)
    assert result
    assert result.worst_ratio >= 1.98


def test_centers_at_points_lose_a_factor_of_2_to_free_ones_and_no_more():
    def at_points(instance, epsilon):
        return sorverify.optimum(replace(instance, measure="radius"), "certified").solution.balls

    result = fuzz(at_points, measure="free", ratio=2, tolerance=1e-12, **QUICK)
    assert result
    assert 1.98 <= result.worst_ratio <= 2 + 1e-12


def test_a_counterexample_is_saved_with_its_problem_and_replayed(cli):
    words = ["fuzz", "--solver", "one-ball", "--objective", "max", "--with", "outliers", "--json"]
    words.append("--no-shrink")
    found = cli(*words).json
    assert (found["verdict"], found["features"]) == ("fail", ["outliers"])
    assert found["counterexample"]["objective"] == "max"
    assert cli(*shlex.split(found["replay"])[1:]).status == 1
    assert cli(*words).json["families"] == {"saved": 1}


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"measure": "free", "problem": "fair"}, "goes with --problem sor"),
        ({"measure": "diameter", "features": ["facilities"]}, "goes with --problem sor"),
        ({"measure": "free", "space": "distances"}, "needs --space euclidean"),
        ({"features": ["outlier"]}, "did you mean 'outliers'"),
        ({"objective": "mean"}, "objective: expected"),
    ],
)
def test_a_problem_that_no_instance_poses_is_refused(options, cause):
    with pytest.raises(InputError, match=cause):
        fuzz(**options)
