import multiprocessing
import pickle
from dataclasses import dataclass, replace
from functools import partial

import pytest

from sorverify import InputError, Instance, check_solution, handles, optimum, verify
from sorverify.model import Cardinality, Constraint, Fair, Uniform
from sorverify_oracles import brute
from tests.support import two_clusters

GOOD = [(1, 1), (4, 1)]


class Bare(Constraint):
    def validate(self, n):
        pass

    def to_spec(self, n):
        return {}


def under(constraint):
    return replace(two_clusters(), constraint=constraint)


def test_an_instance_pickled_by_the_first_release_is_the_plain_problem():
    released = object.__new__(Instance)
    fields = ("metric", "constraint", "name", "labels", "notices", "k")
    vars(released).update({name: getattr(two_clusters(), name) for name in fields})
    instance = pickle.loads(pickle.dumps(released))
    assert not instance.features
    assert verify(instance)


def test_a_dataclass_may_extend_an_instance():
    @dataclass(frozen=True, eq=False, repr=False)
    class Town(Instance):
        mayor: str = ""

    assert verify(Town(two_clusters().metric, Cardinality(2), mayor="Ada"))


def test_an_independence_test_from_a_mixin_must_be_a_matroids():
    class Knapsack:
        def allows(self, centers):
            return len(centers) + (0 in centers) <= 2

    class Mixed(Knapsack, Bare):
        pass

    with pytest.raises(InputError, match="not a matroid"):
        under(Mixed())


def test_an_independence_test_may_be_static():
    class Two(Bare):
        @staticmethod
        def allows(centers):
            return len(centers) <= 2

    assert verify(under(Two()))


def test_what_a_subclass_forbids_is_infeasible():
    class NotOne(Cardinality):
        def allows(self, centers):
            return super().allows(centers) and 1 not in centers

    result = check_solution(under(NotOne(2)), GOOD, ratio=float("inf"))
    assert (result.verdict, result.checks[-1].witness) == ("fail", {"circuit": [1]})


def test_what_a_subclass_allows_counts_for_the_optimum():
    class LastIsFree(Uniform):
        def allows(self, centers):
            return super().allows([center for center in centers if center != 13])

    instance = Instance.from_points([*range(13), 1000], constraint=LastIsFree(1))
    assert (instance.k, optimum(instance).upper) == (2, 6)


@pytest.mark.parametrize("oracle", ["certified", "ilp", "brute"])
@pytest.mark.parametrize(
    ("base", "arguments"), [(Cardinality, [2]), (Fair, [list("aaabbb"), {"a": 2, "b": 1}])]
)
def test_a_subclass_that_changes_nothing_changes_no_verdict(base, arguments, oracle):
    class Logged(base):
        def allows(self, centers):
            return super().allows(centers)

    assert verify(under(Logged(*arguments)), oracle=oracle).upper == 2


def test_beside_a_part_that_cannot_be_copied_the_solver_still_holds_copies():
    class Locked(Bare):
        def __init__(self):
            self.lock, self.limits = multiprocessing.Lock(), [2]

        def allows(self, centers):
            return len(centers) <= self.limits[0]

    def counting_down(instance, epsilon):
        instance.constraint.limits[0] -= 1
        return [(2, 100)]

    assert verify(under(Locked()), counting_down).verdict == "fail"


def test_an_input_error_of_the_independence_function_is_not_the_solvers():
    outage = []

    def allows(centers):
        if outage:
            raise InputError("the database is down")
        return len(centers) <= 2

    instance = Instance.from_points(two_clusters().points, constraint=allows)
    outage.append(True)
    with pytest.raises(InputError, match="the database is down"):
        verify(instance)


def test_an_oracle_with_bound_keywords_may_declare_what_it_handles():
    def mine(instance, stop, effort):
        return replace(brute(instance, stop), certificate=None)

    assert (
        optimum(two_clusters(k=2, objective="max"), handles("max")(partial(mine, effort=1))).upper
        == 1
    )
