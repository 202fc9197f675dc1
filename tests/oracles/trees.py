"""Getting a tree for a proof even on instances that are small enough for `brute`."""

import operator
from unittest import mock

from sorverify import Stop, optimum
from sorverify_oracles import certified


def by_tree(instance, *, exactly=False):
    """The checked answer of `certified`, without its shortcut for tiny instances."""
    stop = Stop(decides=operator.eq if exactly else None)
    with mock.patch("sorverify_oracles._certified.tiny.MAX_POINTS", 0):
        return optimum(instance, lambda instance, _: certified(instance, stop))


def assert_certified_around(answer, value):
    assert answer.certified
    assert answer.finished
    assert answer.exact_lower <= value <= answer.exact_upper
    assert answer.exact_upper - answer.exact_lower <= answer.exact_upper / 10**9
