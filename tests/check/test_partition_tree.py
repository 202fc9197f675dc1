"""A partition certificate is accepted only for what is true."""

import copy
from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sorverify import InputError, Instance, check_certificate, load_certificate, optimum
from sorverify.check._certificate import bound_text
from tests.strategies import variants
from tests.support import SAMPLES, line, two_clusters

PAIRS = line(0, 2, 10, 13, k=2, measure="diameter")
TRIANGLE = Instance.from_points([(0, 0), (8, 0), (4, 8), (30, 0)], k=2, measure="free")
COLORED = Instance.from_points(
    [(0, 0), (8, 0), (4, 8), (30, 0), (31, 1), (9, 40)],
    k=2,
    measure="free",
    objective="norm:2",
    colors=["a", "a", "a", "b", "b", "a"],
    outliers={"a": 1, "b": 0},
)
INSTANCES = {"diameter": PAIRS, "free": TRIANGLE, "colors": COLORED}


def sample(name, **changes):
    certificate = load_certificate(SAMPLES / f"certificate-{name}-v2.json")
    for key, value in changes.items():
        (certificate["proof"] if key in ("nodes", "witnesses") else certificate)[key] = value
    return certificate


def failure(instance, certificate):
    result = check_certificate(instance, certificate)
    assert not result
    return next(f"{check.name}: {check.detail}" for check in result.checks if not check)


@pytest.mark.parametrize("name", INSTANCES)
def test_the_frozen_samples_check(name):
    assert check_certificate(INSTANCES[name], sample(name))


def test_the_solution_may_be_balls_with_free_centers():
    certificate = sample("free")
    del certificate["labels"]
    certificate["balls"] = [{"center": [4, 3], "radius": 5}, {"center": 3, "radius": 0}]
    assert check_certificate(TRIANGLE, certificate)
    certificate["balls"][0]["center"] = [4, 3.0000000000000004]
    assert failure(TRIANGLE, certificate).startswith("coverage")


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"nodes": []}, "nodes[0] is missing"),
        ({"nodes": [3, 0, [0], 2, 1, [1], [2, 3]]}, "nodes[7] is missing"),
        ({"nodes": [3, 0, [0], 2, 1, [1], [2, 3], [4], [4]]}, "nodes[8] comes after the end"),
        ({"nodes": [3, 3]}, "nodes[1] places no client"),
        ({"nodes": [4, []]}, "nodes[0] places no client"),
        ({"nodes": [3, 0, [9]]}, "witnesses[9], which is missing"),
        ({"nodes": [[0]]}, "nodes[0] has no cluster"),
        ({"nodes": [3, 0, [0], [0]]}, "nodes[3] has no cluster"),
        ({"nodes": [3, 0, [0], 2, 1, [1], [2, 2], [4]]}, "nodes[6] has no cluster"),
        ({"nodes": [3, 0, [0], 2, 1, [1], [2], [4]]}, "nodes[6] proves only 3"),
        ({"witnesses": [{"points": [0, 4]}]}, "outside 0..3"),
        ({"witnesses": [{"points": [0]}]}, "needs two points"),
        ({"witnesses": [{"points": [0, 3], "weights": [1, 1]}]}, "and no weights"),
        ({"labels": [0, 0, 0, 1], "lower": "6", "upper": "10"}, "nodes[6] proves only 5"),
        ({"labels": [0, 0, 1, 2]}, "feasibility: 3 cluster(s)"),
        ({"labels": [0, 0, 1, -1]}, "coverage: point 3"),
        ({"upper": "4.999"}, "cost: the clusters cost 5"),
    ],
)
def test_an_altered_certificate_is_refused(changes, expected):
    assert expected in failure(PAIRS, sample("diameter", **changes))


@pytest.mark.parametrize(
    ("weights", "expected"),
    [
        ([1, 1, 1], "proves only"),
        ([5 * 10**30, 5 * 10**30, 6 * 10**30 + 1], "proves only"),
        ([5, 5], "a positive weight for each"),
        ([], "a positive weight for each"),
    ],
)
def test_other_weights_prove_less(weights, expected):
    certificate = sample("free")
    certificate["proof"]["witnesses"][4]["weights"] = weights
    assert expected in failure(TRIANGLE, certificate)


@pytest.mark.parametrize(
    ("name", "change"),
    [
        ("diameter", {"outliers": 1}),
        ("diameter", {"clients": [0, 1, 3]}),
        ("diameter", {"objective": "max"}),
        ("diameter", {"measure": "free"}),
        ("diameter", {"measure": "radius"}),
        ("free", {"measure": "diameter"}),
        ("colors", {"outliers": {"a": 1, "b": 1}}),
        ("colors", {"outliers": {"a": 2, "b": 0}}),
    ],
)
def test_it_is_refused_for_another_problem(name, change):
    instance = replace(INSTANCES[name], **change)
    certificate = sample(name, upper="1000", labels=[0] * instance.n)
    assert failure(instance, certificate).startswith(("branches", "lower"))


def test_it_is_refused_for_more_clusters():
    assert failure(line(0, 2, 10, 13, k=3, measure="diameter"), sample("diameter"))


def test_a_root_is_held_to_upper_by_its_power():
    instance = line(0, 1, 10, 11, k=2, measure="diameter", objective="norm:2")
    certificate = dict(optimum(instance, "certified").certificate)
    digits = "1.41421356237309504880168872420969807856967187537694807317667973799"
    assert failure(instance, certificate | {"upper": digits}).startswith("cost")
    assert check_certificate(instance, certificate | {"upper": digits + "1"})
    assert failure(instance, certificate | {"lower": "-3", "upper": "-2"}).startswith("cost")


def test_version_1_speaks_of_the_plain_problem_only():
    instance = two_clusters(k=2, objective="max")
    certificate = dict(optimum(instance, "certified").certificate)
    assert certificate["version"] == 2
    assert "says nothing about max" in failure(instance, certificate | {"version": 1})
    assert optimum(two_clusters(), "certified").certificate["version"] == 1


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"version": 1}, "labels: they need version 2"),
        ({"balls": []}, "take the place of balls"),
        ({"labels": [0, 0, 1, -2]}, r"labels\[3\]: expected an integer from -1"),
        ({"labels": [0, 0, 1, True]}, r"labels\[3\]"),
        ({"labels": [0, 0, 1]}, "labels"),
        ({"lower": "1e-25001"}, "an exponent up to 25000"),
        ({"nodes": [3, -1]}, r"proof.nodes\[1\]"),
        ({"nodes": [3, [0.0]]}, r"proof.nodes\[1\]\[0\]"),
        ({"nodes": {}}, "proof.nodes: expected a list"),
        ({"witnesses": [[0, 3]]}, r"proof.witnesses\[0\]: expected an object"),
        ({"witnesses": [{"points": [0, 3], "weights": [2, -1]}]}, "an integer from 1"),
        ({"witnesses": [{"points": [0, 3], "weights": [1, 2**256]}]}, "more than 256 bits"),
    ],
)
def test_a_malformed_certificate_is_bad_input(changes, message):
    with pytest.raises(InputError, match=message):
        check_certificate(PAIRS, sample("diameter", **changes))


def altered(proof, random, n):
    proof = copy.deepcopy(proof)
    nodes, witnesses = proof["nodes"], proof["witnesses"]
    here, there = random.randrange(len(nodes)), random.randrange(len(nodes))
    kind = random.choice(["drop", "swap", "split", "leaf", "witness"])
    if kind == "drop":
        del nodes[here : here + random.randint(1, 4)]
    elif kind == "swap":
        nodes[here], nodes[there] = nodes[there], nodes[here]
    elif kind == "split" or not witnesses:
        nodes[here] = random.randrange(n)
    elif kind == "leaf":
        extra = random.randrange(len(witnesses))
        proof["nodes"] = [node if isinstance(node, int) else [*node, extra] for node in nodes]
    else:
        for witness in witnesses:
            witness["points"][0] = random.randrange(n)
    return proof


@pytest.mark.parametrize("measure", ["free", "diameter"])
@given(data=st.data(), random=st.randoms(use_true_random=True))
def test_no_alteration_proves_more_than_the_optimum(measure, data, random):
    instance = data.draw(variants(measure, min_n=4, max_n=6, max_k=2, max_z=1))
    certificate = optimum(instance, "certified").certificate
    truth = optimum(instance, "brute").exact_upper
    # One cluster is a solution that leaves room for a false lower bound.
    false = {"labels": [0] * instance.n, "upper": "1e900"}
    false["lower"] = bound_text(truth * (1 + Fraction(1, 2**100)), up=True) if truth else "1e-999"
    for proof in [altered(certificate["proof"], random, instance.n) for _ in range(5)]:
        assert not check_certificate(instance, {**certificate, **false, "proof": proof})
    assert not check_certificate(instance, {**certificate, **false})
