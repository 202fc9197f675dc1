"""The Python code and the programs that are proved in Coq give the same answers.

Hypothesis draws the cases, and one run of `coqc` then takes many of them.
"""

import ast
import re
from bisect import bisect_left
from dataclasses import replace
from fractions import Fraction
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sorverify import Solution
from sorverify._coq import coqc, terms
from sorverify._coq.certificates import definitions
from sorverify._io.documents.certificates import certificate_from_json
from sorverify.check._certificate import check_claims
from sorverify.check._enumeration import Enumeration
from sorverify.model import GraphMetric
from sorverify_solvers._covering import iterative_covering
from sorverify_solvers._exchange import exchange_for
from sorverify_solvers._guess import solution_of, try_guess
from tests.check.test_certificate import altered, random_nodes
from tests.oracles.trees import by_tree
from tests.strategies import instances, variants
from tests.support import PROBLEMS

EXAMPLES = pytest.mark.parametrize("examples", [12, pytest.param(120, marks=pytest.mark.slow)])
CASES_PER_RUN = 400


def drawn(strategy, examples):
    """Pairs of a value and a seeded generator."""
    found = []

    @settings(max_examples=examples)
    @given(strategy, st.integers(0, 10**6))
    def keep(value, seed):
        found.append((value, np.random.default_rng(seed)))

    keep()
    return found


def computed(modules, cases):
    """Each case is some definitions and a term, of lists, tuples, whole numbers and booleans."""
    for start in range(0, len(cases), CASES_PER_RUN):
        batch = cases[start : start + CASES_PER_RUN]
        text = "".join(
            f'Module Case{i}.\n{given}Redirect "case{i}" Eval vm_compute in {term}.\nEnd Case{i}.\n'
            for i, (given, term) in enumerate(batch)
        )
        reply = coqc.run(f"{coqc.header(modules)}Set Printing Depth 99999.\n{text}")
        assert reply.error is None
        for i in range(len(batch)):
            value = reply.answers[f"case{i}"].removeprefix("= ").partition(" : ")[0]
            yield ast.literal_eval(re.sub(r"%\w+", "", value).replace(";", ",").title())


def on_small_integers(instance, random):
    """The same problem on a metric in which nothing is rounded, with many ties."""
    edges = [(u, v, int(random.integers(0, 12))) for u in range(instance.n) for v in range(u)]
    return replace(instance, metric=GraphMetric(edges, instance.n))


def python_accepts(instance, certificate):
    """The proof of the lower bound, and the balls as a solution within the upper one."""
    balls_only = replace(certificate, lower=Fraction(0), proof=Enumeration())
    lower = certificate.proof.checks(instance, certificate.lower)
    return all(lower), all(check_claims(instance, balls_only))


def true_and_altered(instance, random):
    document = by_tree(instance).certificate
    true = certificate_from_json(document)
    above = true.upper * (1 + Fraction(1, 2**60)) + Fraction(1, 2**1100)
    yield true
    yield replace(true, lower=above, upper=true.upper * (1 - Fraction(1, 2**40)))
    yield replace(true, proof=Enumeration(), solution=Solution(true.solution.balls[1:]))
    yield replace(true, proof=Enumeration(), lower=above)
    if document["proof"] != "enumeration":
        for _ in range(2):
            changed = certificate_from_json(
                document | {"proof": altered(document["proof"], random)}
            )
            moved = [(int(random.integers(instance.n)), r) for _, r in true.solution.balls[:1]]
            yield replace(changed, solution=Solution([*moved, *true.solution.balls[1:]]))


def at_the_edge(instance, random):
    """A random tree, with the last bound that Python accepts from it, and the next."""
    nodes = random_nodes(random, instance, 0, 1)
    tree = {"step_exponent": int(random.integers(-1, 2)), "denominator": 2, "nodes": nodes}
    certificate = certificate_from_json(by_tree(instance).certificate | {"proof": tree})
    bounds = [replace(certificate, lower=Fraction(quarters, 4)) for quarters in range(400)]
    edge = bisect_left(bounds, True, key=lambda each: not python_accepts(instance, each)[0])
    return bounds[max(edge - 1, 0) : edge + 1]


def verdicts_of_both(cases):
    """Those that came up for a positive bound."""
    in_coq = computed(["Literals", "Checker"], [(definitions(*case), "accepted") for case in cases])
    seen = set()
    for case, accepted in zip(cases, in_coq, strict=True):
        assert accepted == python_accepts(*case), definitions(*case)
        if case[1].lower > 0:
            seen.add(accepted)
    return seen


@EXAMPLES
def test_both_checkers_accept_the_same_certificates_true_and_altered(coq, examples):
    cases = []
    for instance, random in drawn(variants("radius", min_n=3, max_n=6), examples):
        # Powers of numbers with a thousand bits take Coq a while.
        if examples < 100 and not 1e-9 < instance.distances.max() < 1e13:
            instance = on_small_integers(instance, random)
        cases += [(instance, each) for each in true_and_altered(instance, random)]
    assert verdicts_of_both(cases) == set(product([True, False], repeat=2))


@EXAMPLES
def test_both_checkers_take_the_same_bound_from_a_random_tree(coq, examples):
    cases = []
    for instance, random in drawn(variants("radius", min_n=3, max_n=6), examples):
        instance = on_small_integers(instance, random)
        cases += [(instance, each) for _ in range(2) for each in at_the_edge(instance, random)]
    assert verdicts_of_both(cases) == {(True, True), (False, True)}


def in_halves(balls):
    return [(center, int(2 * radius)) for center, radius in balls]


# The attempt, the points that a pivot is offered, the test of a choice C, and the balls from it.
STEPS = {
    "sor": ("sor_attempt n d pick", "[center p]", "true", "doubled pivots"),
    "matroid": (
        "matroid_attempt n d pick independent",
        "filter (inside d p) (points n)",
        "distinct C && independent C",
        "tripled pivots C",
    ),
    "fair": (
        "fair_attempt n d pick {groups}",
        "offers n d {groups} p",
        "independent C",
        "merged (tripled pivots C) (padded n {groups} C)",
    ),
}


def coq_steps(instance):
    """Several exchanges can be right, so Coq goes on from the one that Python has found."""
    groups = terms.groups_and_quotas(instance)
    attempt, offer, allowed, balls = (t.format(groups=groups) for t in STEPS[instance.problem])
    return f"""
    Definition n := {instance.n}%nat. Definition d := {terms.distances(instance)}.
    Definition pick := first_uncovered.
    Definition independent := independence {terms.rule(instance)[0]}.
    Definition halves := map (fun b => (center b, Qfloor (2 * radius b))).
    Definition steps '(radii, C) :=
      let guess := map (fun r => Z.of_nat r # 2) radii in
      let pivots := concat (list_of (covering n d pick guess)) in
      let offered := forallb (fun '(p, c) => mem c ({offer})) (combine pivots C) in
      (halves pivots, if {attempt} guess then [(offered && {allowed}, halves ({balls}))] else []).
    """


def python_steps(exchange, guess):
    covering = iterative_covering(exchange.neighborhoods, guess, exchange.instance.k)
    pivots = in_halves(zip(*covering, strict=True)) if covering else []
    if (trace := try_guess(exchange, guess)) is None:
        return (), (pivots, [])
    return trace.exchanges, (pivots, [(True, sorted(in_halves(solution_of(exchange, trace))))])


@EXAMPLES
def test_the_covering_and_the_exchanges_agree_guess_by_guess(coq, examples):
    cases, expected = [], []
    for problem in PROBLEMS:
        for instance, random in drawn(instances(problem, 7, min_n=3), examples // 2):
            instance = on_small_integers(instance, random)
            exchange, entries = exchange_for(instance), []
            expected.append([])
            for radii in product(random.choice(9, 3, replace=False).tolist(), repeat=instance.k):
                chosen, outcome = python_steps(exchange, [r / 2 for r in radii])
                entries.append(f"({terms.naturals(radii)}, {terms.naturals(chosen)})")
                expected[-1].append(outcome)
            cases.append((coq_steps(instance), f"map steps {terms.listed(entries)}"))
    seen = set()
    in_coq = computed(["Literals", "Algorithms"], cases)
    for case, outcomes, wanted in zip(cases, in_coq, expected, strict=True):
        outcomes = [(pivots, [(ok, sorted(b)) for ok, b in answer]) for pivots, answer in outcomes]
        assert outcomes == wanted, case
        seen |= {(bool(pivots), bool(answer)) for pivots, answer in outcomes}
    assert seen == {(False, False), (True, False), (True, True)}
