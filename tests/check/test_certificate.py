"""The checker accepts what is proved, and nothing above the optimum however it is presented."""

import copy
import math
from fractions import Fraction
from itertools import combinations, count, takewhile

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sorverify import (
    Cardinality,
    InputError,
    Instance,
    Solution,
    check_certificate,
    load,
    load_certificate,
    optimum,
    save_certificate,
)
from sorverify.check._enumeration import Enumeration
from sorverify_oracles import brute
from tests.oracles.trees import by_tree
from tests.strategies import non_metric_instances, variants
from tests.support import PROBLEMS, SAMPLES, line

FIVE = line(0, 2, 4, 6, 8, k=2)
HAIR = Fraction(1, 2**1100)


def sample():
    return load_certificate(SAMPLES / "certificate-v1.json")


def failures(instance, certificate):
    return [check.name for check in check_certificate(instance, certificate).checks if not check]


def claiming(lower, instance, proof):
    """A certificate in which nothing but the proof of `lower` can be at fault."""
    radius = max(
        4.0,
        4 * instance.distances.max(),
        float(2 * lower) if instance.objective.kind != "power" else 0,
    )
    centers = instance.matroid.greedy(range(instance.n), instance.k)
    upper = Solution((center, radius) for center in centers).on(instance).exact_cost
    return {
        "format": "sorverify-certificate",
        "version": 1 + bool(instance.features),
        "lower": str(lower),
        "upper": str(upper),
        "balls": [{"center": center, "radius": float(radius)} for center in centers],
        "proof": proof,
    }


def proves_by_the_book(instance, proof, lower):
    """docs/certificates.md, word for word, with every independent set in place of the greedy."""
    step, nodes = Fraction(2) ** proof["step_exponent"], iter(proof["nodes"])
    kind, power, points = instance.objective.kind, instance.objective.power, range(instance.n)
    goal = math.ceil((lower**power if kind == "norm" else lower) / step**power)
    denominator = 0 if kind == "max" else proof["denominator"]
    short = list(takewhile(lambda length: length**power < goal, count()))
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
            return length**power * denominator - earned

        rho = [min(net(center, length) for length in short) for center in points]
        sets = (s for size in range(instance.k + 1) for s in combinations(points, size))
        total = min(sum(rho[c] for c in s) for s in sets if instance.is_independent(s))
        if any(w and p not in instance.clients for p, w in weights):
            return False
        for _, clients, outliers in instance.demands:
            each = sorted(sum(w for p, w in weights if p == client) for client in clients)
            total += sum(each[::-1][outliers:])
        total += sum(sign * m * (split["at_most"] + (sign > 0)) for split, sign, m in cases)
        return total > (goal - 1) * denominator

    def members(split):
        return points if split["centers"] is None else split["centers"]

    return subtree([])


def posed(instance):
    return {"constraint": instance.constraint, **instance.variant}


def small_integer_instance(data, problem):
    drawn = data.draw(variants("radius", problem, max_n=6, max_z=2))
    random = np.random.default_rng(data.draw(st.integers(0, 999)))
    upper = np.triu(random.integers(0, 9, (drawn.n, drawn.n)), 1)
    return Instance.from_distances(upper + upper.T, **posed(drawn)), random


def random_nodes(random, instance, depth, size):
    n = instance.n
    if depth < 2 and random.random() < 0.6:
        some = np.flatnonzero(random.random(n) < 0.5).tolist()
        split = {
            "centers": None if random.random() < 0.4 else some,
            "min_length": int(random.integers(0, 6)),
            "at_most": int(random.integers(0, 2)),
        }
        return [split, *(x for _ in "lr" for x in random_nodes(random, instance, depth + 1, size))]
    # Some are listed twice, and now and then one is no client.
    points = [*instance.clients, *instance.clients[:2], *[0] * (random.random() < 0.1)]
    weights, multipliers = (random.integers(0, 12, many).tolist() for many in (len(points), depth))
    weights, multipliers = ([x * size for x in each] for each in (weights, multipliers))
    return [{"points": points, "weights": weights, "multipliers": multipliers}]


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
        nodes = random_nodes(random, instance, 0, size)
        proof = {"step_exponent": exponent, "denominator": 2 * size, "nodes": nodes}
        for lower in (Fraction(1, 2), Fraction(2), Fraction(7, 2), value + HAIR):
            accepted = bool(check_certificate(instance, claiming(lower, instance, proof)))
            assert accepted == proves_by_the_book(instance, proof, lower)
            assert lower <= value or not accepted


@pytest.mark.parametrize("problem", PROBLEMS)
@given(data=st.data())
def test_no_altered_proof_is_accepted_above_the_optimum(problem, data):
    drawn, random = small_integer_instance(data, problem)
    instance = Instance.from_points(random.random((drawn.n, 2)), **posed(drawn))
    instance = data.draw(st.sampled_from([instance, drawn]))
    answer, best = by_tree(instance, exactly=True), brute(instance).solution
    proof, value = answer.certificate["proof"], best.exact_cost
    assert check_certificate(instance, claiming(best.least_cost, instance, proof))
    for each in [proof, *(altered(proof, random) for _ in range(8))]:
        assert not check_certificate(instance, claiming(value + HAIR, instance, each))
    looser = Instance(instance.metric, Cardinality(instance.k + 1), **instance.variant)
    moved = Instance.from_points(random.random((drawn.n, 2)), **posed(drawn))
    others = (
        Instance(instance.metric, instance.constraint, **instance.variant | change)
        for change in ({"objective": "max"}, {"colors": None, "outliers": instance.z + 1})
    )
    for other in (looser, moved, *others):
        above = brute(other).exact_upper + HAIR
        assert not check_certificate(other, claiming(above, other, proof))


@pytest.mark.parametrize("problem", PROBLEMS)
@given(data=st.data())
def test_an_enumeration_proves_the_optimum_and_no_more(problem, data):
    instance = data.draw(variants("radius", problem, max_k=4) | non_metric_instances(problem))
    best, enumeration = brute(instance).solution, Enumeration()
    assert all(enumeration.checks(instance, best.least_cost))
    assert not any(enumeration.checks(instance, best.exact_cost + HAIR))


def test_an_enumeration_is_no_proof_beyond_twelve_points():
    for n, expected in ((12, []), (13, ["lower"])):
        instance = line(*range(n), k=1)
        assert failures(instance, claiming(1, instance, "enumeration")) == expected


def test_the_frozen_samples_check():
    assert check_certificate(FIVE, sample())
    tiny = load_certificate(SAMPLES / "certificate-enumeration-v1.json")
    assert check_certificate(load(SAMPLES / "instance-v1.json"), tiny)


def variant_sample(**changes):
    variant = {"objective": "power:2", "colors": "aaaaaaabbbbbbb", "outliers": {"a": 1, "b": 0}}
    variant |= {
        "colors": list(variant["colors"]),
        "facilities": range(1, 14, 2),
        "clients": range(13),
    }
    instance = line(-40, 0, 2, 3, 7, 9, 12, 20, 21, 25, 26, 30, 33, 90, k=2, **variant | changes)
    return instance, load_certificate(SAMPLES / "certificate-v2.json")


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, []),
        ({"outliers": {"a": 1, "b": 2}}, ["lower"]),
        ({"outliers": {"a": 0, "b": 1}}, ["coverage"]),
        ({"facilities": None}, ["lower"]),
        ({"clients": range(2, 13)}, ["branches"]),
        ({"objective": "max"}, ["cost"]),
    ],
)
def test_the_frozen_sample_of_version_2_holds_for_its_own_problem_only(changes, expected):
    assert failures(*variant_sample(**changes)) == expected


def test_a_point_that_is_listed_twice_is_one_outlier():
    instance = line(0, 100, k=1, outliers=1)
    leaf = {"points": [0, 0, 1, 1], "weights": [9] * 4, "multipliers": []}
    proof = {"step_exponent": 0, "denominator": 1, "nodes": [leaf]}
    assert failures(instance, claiming(1, instance, proof)) == ["lower"]


def test_a_weight_of_version_2_may_have_9000_bits():
    instance, certificate = variant_sample()
    certificate["proof"]["nodes"][-1]["weights"][0] = 2**9000 - 1
    assert check_certificate(instance, certificate).checks
    certificate["proof"]["nodes"][-1]["weights"][0] += 1
    with pytest.raises(InputError, match=r"weights\[0\]: has more than 9000 bits"):
        check_certificate(instance, certificate)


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
