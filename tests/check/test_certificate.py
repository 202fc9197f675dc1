"""The checker accepts what is proved, and nothing above the optimum however it is presented."""

import copy
import math
from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sorverify import (
    Cardinality,
    InputError,
    Instance,
    check_certificate,
    load,
    load_certificate,
    optimum,
    save_certificate,
)
from sorverify_oracles import brute
from tests.oracles.trees import by_tree
from tests.strategies import instances, non_metric_instances
from tests.support import PROBLEMS, SAMPLES, line

FIVE = line(0, 2, 4, 6, 8, k=2)
HAIR = Fraction(1, 2**1100)


def sample():
    return load_certificate(SAMPLES / "certificate-v1.json")


def failures(instance, certificate):
    return [check.name for check in check_certificate(instance, certificate).checks if not check]


def claiming(lower, instance, proof):
    """A certificate in which nothing but the proof of `lower` can be at fault."""
    radius = max(1.0, 4 * instance.distances.max(), float(2 * lower))
    centers = instance.constraint.greedy(range(instance.n), instance.k)
    return {
        "format": "sorverify-certificate",
        "version": 1,
        "lower": str(lower),
        "upper": str(Fraction(radius) * len(centers)),
        "balls": [{"center": center, "radius": float(radius)} for center in centers],
        "proof": proof,
    }


def proves_by_the_book(instance, proof, lower):
    """docs/certificates.md, word for word, with every independent set in place of the greedy."""
    step, nodes = Fraction(2) ** proof["step_exponent"], iter(proof["nodes"])
    goal, points = math.ceil(lower / step), range(instance.n)
    lengths = [[math.floor(Fraction(d) / step) for d in row] for row in instance.distances.tolist()]

    def subtree(path):
        node = next(nodes)
        if "at_most" in node:
            return all([subtree([*path, (node, -1)]), subtree([*path, (node, 1)])])
        weights = list(zip(node["points"], node["weights"], strict=True))
        cases = [(*case, m) for case, m in zip(path, node["multipliers"], strict=True)]

        def net(center, length):
            earned = sum(w for p, w in weights if lengths[center][p] <= length)
            for split, sign, multiplier in cases:
                if length >= split["min_length"] and center in members(split):
                    earned += sign * multiplier
            return length * proof["denominator"] - earned

        rho = [min(net(center, length) for length in range(goal)) for center in points]
        sets = (s for size in range(instance.k + 1) for s in combinations(points, size))
        total = min(sum(rho[c] for c in s) for s in sets if instance.is_independent(s))
        total += sum(w for _, w in weights)
        total += sum(sign * m * (split["at_most"] + (sign > 0)) for split, sign, m in cases)
        return total > (goal - 1) * proof["denominator"]

    def members(split):
        return points if split["centers"] is None else split["centers"]

    return subtree([])


def small_integer_instance(data, problem):
    constraint = data.draw(instances(problem, max_n=6))
    random = np.random.default_rng(data.draw(st.integers(0, 999)))
    upper = np.triu(random.integers(0, 9, (constraint.n, constraint.n)), 1)
    return Instance.from_distances(upper + upper.T, constraint=constraint.constraint), random


def random_nodes(random, n, depth, size):
    if depth < 2 and random.random() < 0.6:
        some = np.flatnonzero(random.random(n) < 0.5).tolist()
        split = {
            "centers": None if random.random() < 0.4 else some,
            "min_length": int(random.integers(0, 6)),
            "at_most": int(random.integers(0, 2)),
        }
        return [split, *(x for _ in "lr" for x in random_nodes(random, n, depth + 1, size))]
    weights, multipliers = (random.integers(0, 12, count).tolist() for count in (n, depth))
    weights, multipliers = ([x * size for x in each] for each in (weights, multipliers))
    return [{"points": list(range(n)), "weights": weights, "multipliers": multipliers}]


def altered(proof, random):
    proof = copy.deepcopy(proof)
    nodes = proof["nodes"]
    node = nodes[index := random.integers(len(nodes))]
    change = random.choice(["drop", "keep only", "swap", "scale", "node", "node", "node"])
    if change == "drop":
        del nodes[index]
    elif change == "keep only":
        proof["nodes"] = [node | {"multipliers": []} if "points" in node else node]
    elif change == "swap":
        nodes[index], nodes[-1] = nodes[-1], node
    elif change == "scale":
        proof["step_exponent"] += int(random.integers(-2, 3))
        proof["denominator"] = max(1, proof["denominator"] // int(random.integers(1, 4)))
    elif "points" in node:
        for key in ("weights", "multipliers"):
            factors = random.choice([0, 1, 1, 1, 2, 2**40], len(node[key])).tolist()
            node[key] = [a * b for a, b in zip(node[key], factors, strict=True)]
    else:
        node["min_length"] = node["min_length"] * int(random.integers(0, 5)) // 2
        node["at_most"] = max(0, node["at_most"] + int(random.integers(-1, 2)))
        node["centers"] = (node["centers"] or [0])[1:] if random.random() < 0.5 else node["centers"]
    return proof


@pytest.mark.parametrize("problem", PROBLEMS)
@given(data=st.data(), size=st.sampled_from([1, 2**58, 2**70]))
def test_the_checker_follows_its_specification_on_any_tree(problem, data, size):
    instance, random = small_integer_instance(data, problem)
    value = brute(instance).exact_upper
    for exponent in (-1, 0, 1):
        nodes = random_nodes(random, instance.n, 0, size)
        proof = {"step_exponent": exponent, "denominator": 2 * size, "nodes": nodes}
        for lower in (Fraction(1, 2), Fraction(2), Fraction(7, 2), value + HAIR):
            accepted = bool(check_certificate(instance, claiming(lower, instance, proof)))
            assert accepted == proves_by_the_book(instance, proof, lower)
            assert lower <= value or not accepted


@pytest.mark.parametrize("problem", PROBLEMS)
@given(data=st.data())
def test_no_altered_proof_is_accepted_above_the_optimum(problem, data):
    drawn, random = small_integer_instance(data, problem)
    instance = Instance.from_points(random.random((drawn.n, 2)), constraint=drawn.constraint)
    instance = data.draw(st.sampled_from([instance, drawn]))
    proof = by_tree(instance, exactly=True).certificate["proof"]
    value = brute(instance).exact_upper
    assert check_certificate(instance, claiming(value, instance, proof))
    for each in [proof, *(altered(proof, random) for _ in range(8))]:
        assert not check_certificate(instance, claiming(value + HAIR, instance, each))
    looser = Instance(instance.metric, Cardinality(instance.k + 1))
    moved = Instance.from_points(random.random((drawn.n, 2)), constraint=drawn.constraint)
    for other in (looser, moved):
        above = brute(other).exact_upper + HAIR
        assert not check_certificate(other, claiming(above, other, proof))


@pytest.mark.parametrize("problem", PROBLEMS)
@given(data=st.data())
def test_an_enumeration_proves_the_optimum_and_no_more(problem, data):
    instance = data.draw(instances(problem, max_k=4) | non_metric_instances(problem))
    value = brute(instance).exact_upper
    assert check_certificate(instance, claiming(value, instance, "enumeration"))
    assert failures(instance, claiming(value + HAIR, instance, "enumeration")) == ["lower"]


def test_an_enumeration_is_no_proof_beyond_twelve_points():
    for n, expected in ((12, []), (13, ["lower"])):
        instance = line(*range(n), k=1)
        assert failures(instance, claiming(1, instance, "enumeration")) == expected


def test_the_frozen_samples_check():
    assert check_certificate(FIVE, sample())
    tiny = load_certificate(SAMPLES / "certificate-enumeration-v1.json")
    assert check_certificate(load(SAMPLES / "instance-v1.json"), tiny)


@pytest.mark.parametrize(
    ("claims", "expected"),
    [
        ({"lower": "3.5", "upper": "9/2"}, []),
        ({"lower": "-1e999", "upper": "1e999"}, []),
        ({"lower": "4.000000000000000000001"}, ["cost"]),
        ({"upper": "3.999999999999999999999"}, ["cost"]),
        ({"lower": "5", "upper": "6", "balls": [{"center": 1, "radius": 6}]}, ["lower"]),
        ({"balls": [{"center": 2, "radius": 3.9}]}, ["coverage"]),
        ({"balls": [{"center": c, "radius": 2} for c in (0, 2, 4)]}, ["feasibility"]),
    ],
)
def test_weaker_claims_pass_and_stronger_ones_fail(claims, expected):
    assert failures(FIVE, sample() | claims) == expected


@pytest.mark.parametrize(
    ("edit", "expected"),
    [
        (lambda nodes: nodes.clear(), "branches"),
        (lambda nodes: nodes.pop(), "branches"),
        (lambda nodes: nodes.pop(0), "branches"),
        (lambda nodes: nodes.append(nodes[-1]), "branches"),
        (lambda nodes: nodes[0].update(centers=[5]), "branches"),
        (lambda nodes: nodes[1].update(points=[5], weights=[1]), "branches"),
        (lambda nodes: nodes[1]["weights"].pop(), "branches"),
        (lambda nodes: nodes[1]["multipliers"].append(0), "branches"),
        (lambda nodes: nodes[0].update(at_most=2), "lower"),
        (lambda nodes: nodes[0].update(min_length=2), "lower"),
        (lambda nodes: nodes[1].update(multipliers=[0]), "lower"),
        (lambda nodes: nodes[2].update(multipliers=[5]), "lower"),
    ],
)
def test_each_fault_in_the_tree_fails_its_own_check(edit, expected):
    certificate = sample()
    edit(certificate["proof"]["nodes"])
    assert failures(FIVE, certificate) == [expected]


def test_a_step_too_fine_to_count_in_fails():
    certificate = sample()
    certificate["proof"]["step_exponent"] = -1100
    assert failures(FIVE, certificate) == ["lower"]


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        (["format"], "sorverify-solution", "format"),
        (["version"], 3, "upgrade"),
        (["lower"], 4, "lower: expected a string"),
        (["lower"], "1e999999999", "lower: "),
        (["upper"], "9" * 5000, "upper: "),
        (["upper"], "1/0", "upper: "),
        (["upper"], "nan", "upper: "),
        (["balls"], None, "balls: expected a list"),
        (["balls", 0], [2, 4], r"balls\[0\]: expected an object"),
        (["balls", 0, "radius"], "4", r"balls\[0\].radius"),
        (["proof"], "trust me", "proof: expected"),
        (["proof", "step_exponent"], 10**9, "proof.step_exponent"),
        (["proof", "step_exponent"], -(10**9), "proof.step_exponent"),
        (["proof", "denominator"], 0, "proof.denominator"),
        (["proof", "nodes", 0], {"at_most": 0}, r"nodes\[0\].centers: missing"),
        (["proof", "nodes", 0, "at_most"], 0.5, r"nodes\[0\].at_most"),
        (["proof", "nodes", 0, "atmost"], 0, "did you mean 'at_most'"),
        (["proof", "nodes", 1, "points", 0], -1, r"nodes\[1\].points\[0\]"),
        (["proof", "nodes", 1, "weights", 0], True, r"nodes\[1\].weights\[0\]"),
        (["proof", "nodes", 1, "weights", 0], 2**256, "256 bits"),
        (["proof", "nodes", 1, "multipliers", 0], -1, r"nodes\[1\].multipliers\[0\]"),
    ],
)
def test_a_malformed_certificate_is_bad_input_with_its_place(path, value, message):
    certificate = holder = sample()
    for key in path[:-1]:
        holder = holder[key]
    holder[path[-1]] = value
    with pytest.raises(InputError, match=message):
        check_certificate(FIVE, certificate)


def test_a_saved_certificate_reads_back_and_none_cannot_be_saved(tmp_path):
    certificate = by_tree(FIVE).certificate
    save_certificate(certificate, tmp_path / "proof.json")
    assert load_certificate(tmp_path / "proof.json") == certificate
    with pytest.raises(InputError, match="no certificate"):
        save_certificate(optimum(FIVE, "brute").certificate, tmp_path / "proof.json")
