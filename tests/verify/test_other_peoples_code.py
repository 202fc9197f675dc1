"""What a solver, an oracle or an independence function does cannot bend the verdict."""

import sys
import threading
from contextlib import suppress
from fractions import Fraction

import numpy as np
import pytest

import sorverify
from sorverify import InputError, Instance, Optimum, Solution, command_solver, verify
from sorverify.model import Constraint
from sorverify_oracles import certified
from tests.support import line, two_clusters

PAIRS = (0, 1, 100, 101, 200, 201)
GOOD = '"balls": [{"center": 1, "radius": 1}, {"center": 4, "radius": 1}]'
BAD = '"balls": [{"center": 1, "radius": 1}]'


def count_k_down(instance):
    instance.constraint.k = 1


@pytest.mark.parametrize("spoil", [count_k_down, lambda i: vars(i).update(k=1)])
def test_a_solver_in_process_is_judged_on_the_instance_as_it_was(spoil):
    instance = line(*PAIRS, k=3)
    result = verify(instance, lambda given, _: spoil(given) or [(2, 101)])
    assert (result.verdict, result.upper) == ("fail", 3)
    assert instance.k == instance.constraint.k == 3


def test_reassigned_groups_buy_no_pass():
    def solve(instance, epsilon):
        instance.constraint.groups = tuple("abbbab")[::-1]
        return [(1, 1), (4, 1)]

    instance = two_clusters(groups=list("abbabb"), quotas={"a": 1, "b": 1})
    assert verify(instance, solve).checks[1].verdict == "fail"


def test_a_write_to_the_distances_does_not_reach_the_callers_instance():
    instance = Instance.from_distances(line(*PAIRS, k=3).distances, k=3)
    assert not verify(instance, lambda given, _: np.multiply.at(given.distances, (), 0) or [(0, 0)])
    assert instance.distances.max() == 201


def test_an_oracle_cannot_change_what_its_certificate_is_checked_on():
    def oracle(instance, stop):
        count_k_down(instance)
        return certified(Instance(instance.metric, instance.constraint), stop)

    assert verify(line(*PAIRS, k=3), "one-ball", oracle=oracle).verdict == "inconclusive"


def test_a_constraint_that_cannot_be_copied_still_works():
    class Locked(sorverify.Uniform):
        def __init__(self):
            super().__init__(2)
            self.lock = threading.Lock()

    assert verify(two_clusters(constraint=Locked()))


@pytest.mark.parametrize(
    ("printed", "verdict"),
    [
        (f'{{"seconds": 0.1, {GOOD}}}', "pass"),
        (f'{{"version": "2.1", "cost": "low", "trace": [1], {GOOD}, "gap": null}}', "pass"),
        ("{" + GOOD.replace('"radius"', '"members": [1], "radius"') + "}", "pass"),
        (f'{{"result": {{{GOOD}}}}} {{"centers": 2}} {{"loss": nan}}', "pass"),
        (f'{{{BAD}}}\n{{"status": "final", {GOOD}, "history": [{{{BAD}}}]}}', "pass"),
        (f'{{{GOOD}}}\n{{"status": "final", {BAD}}}', "fail"),
        (f'{{{GOOD}}}\n{{"status": "final", {GOOD[:-9]}', "fail"),
        (f'{{{GOOD}}}\n{{"gap": nan, {BAD}}}', "fail"),
        (f'{{{GOOD}}}\n{{"balls": [{{"center": 1, "radius": inf}}]}}', "fail"),
    ],
)
def test_a_programs_last_answer_counts_whatever_else_it_holds(printed, verdict):
    program = command_solver([sys.executable, "-c", f"print({printed!r})"])
    assert verify(two_clusters(), program, oracle="brute").verdict == verdict


@pytest.mark.parametrize(
    "weights", [[1] * 12 + [3], [2, 1] * 7, [3, *[1] * 400], [*[1] * 200, 2, *[1] * 200]]
)
def test_a_knapsack_is_not_taken_for_a_matroid(weights):
    with pytest.raises(InputError, match="not a matroid"):
        line(*range(len(weights)), constraint=lambda s: sum(weights[p] for p in s) <= 3)


@pytest.mark.parametrize(
    "allows",
    [
        lambda s: len(s) in (0, 1, 3) or s == {0, 1},
        lambda s: len({p % 3 for p in s}) == len(s) == len({p // 5 for p in s}),
        lambda s: len(s) > 0,
    ],
    ids=["not hereditary", "two partitions with equal maximal sets", "no empty set"],
)
def test_other_set_systems_are_not_either(allows):
    with pytest.raises(InputError, match="not a matroid"):
        line(*range(15), constraint=allows)


def test_a_users_subclass_is_checked_as_a_function_is():
    class Budget(Constraint):
        def allows(self, centers):
            return sum(1 + center % 2 for center in centers) <= 2

        def validate(self, n): ...

        def to_spec(self, n): ...

    for n in (6, 14):
        with pytest.raises(InputError, match="not a matroid"):
            line(*range(n), constraint=Budget())


@pytest.mark.parametrize(("n", "assumed"), [(12, False), (13, True)])
def test_a_result_says_when_its_proof_assumes_a_matroid(n, assumed):
    instance = line(*range(n), constraint=lambda s: len({p % 2 for p in s}) == len(s))
    result = verify(instance, exact=True)
    assert result
    assert ("proof checked, assuming a matroid" in str(result)) == assumed
    assert any("assume a matroid" in each for each in result.to_dict()["warnings"]) == assumed
    proof = sorverify.check_certificate(instance, sorverify.optimum(instance).certificate)
    assert ("assuming" in str(proof)) == assumed


def fragile():
    """A matroid whose function breaks once the instance has been built."""
    built = []

    def allows(centers):
        return len(centers) <= 2 if not built or centers != {0, 5} else {}["missing"]

    instance = two_clusters(constraint=allows)
    built.append(True)
    return instance


def swallowing(instance, epsilon):
    with suppress(Exception):
        instance.is_independent([0, 5])
    return [(0, 102)]


@pytest.mark.parametrize("time_limit", [None, 60])
@pytest.mark.parametrize(
    "solver", [lambda i, _: i.is_independent([0, 5]), swallowing, lambda *_: [(0, 2), (5, 2)]]
)
def test_an_error_in_the_independence_function_is_bad_input(solver, time_limit):
    with pytest.raises(InputError, match=r"independence function raised on \[0, 5\]: KeyError"):
        verify(fragile(), solver, time_limit=time_limit)


def test_asking_about_a_point_that_does_not_exist_is_the_solvers_fault():
    groups = list("aabbab")
    instance = two_clusters(constraint=lambda s: len({groups[p] for p in s}) == len(s))
    assert verify(instance, lambda i, _: i.constraint.allows([6])).verdict == "fail"


def test_a_miss_that_rounding_caused_fails_and_names_the_triple():
    instance = Instance.from_points([(0.1, 0.3), (0.3, 0.4), (0.5, 0.5)], k=1)
    result = verify(instance, lambda given, _: [(0, 2 * given.distances[0, 2])])
    assert (result.verdict, round(result.ratio)) == ("fail", 4)
    assert result.checks[-1].witness["triple"] == [0, 1, 2]
    assert "rounding broke the triangle inequality" in str(result)
    assert "rounding" not in str(verify(line(0, 1, 2, k=1), lambda *_: [(0, 4)]))


def test_an_oracles_word_counts_only_on_the_problems_that_it_declares():
    def oracle(instance, stop):
        return Optimum(Fraction(1), Solution([(1, 1), (4, 1)]))

    instance, answer = two_clusters(k=2, objective="max"), [(1, 1), (4, 1)]
    with pytest.raises(InputError, match="does not handle max"):
        sorverify.check_solution(instance, answer, oracle=oracle)
    assert sorverify.check_solution(instance, answer, oracle=sorverify.handles("max")(oracle))
