"""Where `certified` splits a fractional optimum, and the certificate that the tree becomes."""

import math
from fractions import Fraction

import numpy as np
import pytest

from sorverify import Instance
from sorverify_oracles._certified import branching as _branching
from sorverify_oracles._certified.branching import _best_around, branching_limit
from sorverify_oracles._certified.sites import Sites
from sorverify_oracles._certified.tree import Limit, Node, Proof, nothing_proved, proved_by
from tests.oracles.parts import FAST, fractional
from tests.solvers.scattered import scattered
from tests.support import line


def random_optimum(seed):
    random = np.random.default_rng(seed)
    centers, lengths = random.integers(0, 9, 6), random.integers(0, 1 + seed % 5 * 5, 6)
    return fractional(*zip(centers, lengths, random.integers(1, 9, 6) / 8, strict=True))


def split(instance, *used, points=None):
    limit = branching_limit(Sites(instance), FAST, fractional(*used), points or range(instance.n))
    return limit and (np.flatnonzero(limit.centers).tolist(), limit.min_length, limit.count)


def test_both_cases_of_a_split_cut_off_the_fractional_optimum():
    for seed in range(30):
        lp, sites = random_optimum(seed), Sites(scattered("sor", seed))
        limit = branching_limit(sites, FAST, lp, np.arange(9))
        counted = limit.centers[lp.balls.centers] & (lp.balls.lengths >= limit.min_length)
        more = limit.opposite()
        assert limit.count < lp.shares[counted].sum() < more.count == limit.count + 1
        assert (limit.at_least, more.at_least, more.min_length) == (False, True, limit.min_length)


def test_a_family_scores_by_its_doubt_its_size_and_the_room_at_its_edges():
    for seed in range(30):
        lp = random_optimum(seed)
        instance = Instance.from_distances(scattered("sor", seed).distances / 8 ** (seed % 3), k=3)
        anchor, levels = int(lp.balls.centers[0]), np.unique(lp.balls.lengths)
        away, scale = instance.row(anchor)[lp.balls.centers], levels[-1] or 1
        scores = []
        for within in set(away):
            room = away[away > within].min(initial=math.inf) - within
            for length, shorter in zip(levels, [-levels[0], *levels], strict=False):
                count = lp.shares[(away <= within) & (lp.balls.lengths >= length)].sum()
                margin, size = min(room, length - shorter) / scale, length / scale
                doubt = abs(count - round(count))
                scores.append(doubt * math.sqrt((margin + 1e-9) * (size + 1e-9)) if doubt else -1)
        family = _best_around(anchor, Sites(instance), lp, levels, levels.astype(float))
        assert family.score == pytest.approx(max(scores), rel=1e-12, abs=0)


def test_an_optimum_that_is_whole_at_every_center_and_length_is_not_split():
    assert split(line(0, 9, k=2), (0, 3, 1), (1, 0, 1)) is None
    assert split(line(0, 9, k=2), (0, 3, 0.5), (0, 3, 0.5)) is None


def test_the_edge_of_a_family_lies_halfway_to_the_next_center_and_the_next_length():
    assert split(line(0, 4, 5, 10, k=2), (0, 5, 0.5), (3, 5, 0.5)) == ([0, 1], 4, 0)
    assert split(line(0, 4, 5, 6, 8, k=2), (0, 2, 0.5), (0, 8, 1.5)) == ([0, 1, 2, 3, 4], 6, 1)
    assert split(line(0, 1, k=2), (0, 0, 0.5)) == ([0, 1], 0, 0)
    assert split(line(0, 1, k=2), (0, 1, 0.5)) == ([0, 1], 1, 0)


def test_a_family_starts_at_the_distance_from_a_center_in_use_to_a_known_point():
    assert split(line(0, 2, 3, 5, k=2), (0, 4, 0.5))[1] == 2
    assert split(line(0, 2, 3, 5, k=2), (0, 4, 0.5), points=[2])[1] == 3


def test_a_center_can_be_split_from_its_duplicate():
    assert split(line(0, 0, 0.5, k=2), (1, 0, 0.5), (0, 0, 0.5)) == ([1], 0, 0)
    assert split(line(0, 0, 0.5, k=2), (0, 0, 0.5), (1, 0, 1.5)) == ([0], 0, 0)


@pytest.mark.parametrize(
    ("used", "anchor"),
    [
        ([(0, 9, 1), (1, 0, 0.1), (2, 0, 0.9)], 1),
        ([(0, 2, 0.5), (1, 8, 0.5), (2, 8, 0.9)], 1),
        ([(0, 8, 0.9), (1, 0, 0.5), (2, 1, 0.7)], 1),
    ],
)
def test_the_first_anchor_is_a_large_ball_in_doubt(used, anchor, monkeypatch):
    monkeypatch.setattr(_branching, "_ANCHORS", 1)
    anchors = []
    monkeypatch.setattr(
        _branching, "_best_around", lambda *args: anchors.append(args[0]) or _best_around(*args)
    )
    split(line(0, 20, 40, k=3), *used)
    assert anchors == [anchor]


def tree(own, at_most, more):
    limit = Limit(np.array([True, False, True]), 2, 1)
    root, left, right = (
        Node(path, bound and Proof(bound, [0], [bound], [7] * len(path)))
        for path, bound in [((), own), ((limit,), at_most), ((limit.opposite(),), more)]
    )
    root.children = left, right
    return root


@pytest.mark.parametrize(
    ("root", "cap", "lower", "weights"),
    [
        (tree(3, 5, 4), 9, 4, [None, [5], [4]]),
        (tree(3, 5, 4), 3, 3, [[3]]),
        (tree(1, 5, None), 9, 1, [[1]]),
        (tree(None, 1, 2), 9, 1, [None, [1], [2]]),
    ],
)
def test_a_certificate_has_as_little_of_the_tree_as_proves_its_bound(root, cap, lower, weights):
    proved = proved_by(root, FAST, cap)
    assert proved.total == lower
    assert [node.get("weights") for node in proved.proof["nodes"]] == weights


def test_a_certificate_spells_out_the_grid_the_splits_and_the_leaves():
    assert proved_by(tree(3, 5, 4), FAST, 9).proof == {
        "step_exponent": 0,
        "denominator": 2**37,
        "nodes": [
            {"centers": [0, 2], "min_length": 2, "at_most": 1},
            {"points": [0], "weights": [5], "multipliers": [7]},
            {"points": [0], "weights": [4], "multipliers": [7]},
        ],
    }


def test_a_split_on_every_center_does_not_list_them():
    root = tree(3, 5, 4)
    root.children[0].path[-1].centers[:] = True
    assert proved_by(root, FAST, 9).proof["nodes"][0]["centers"] is None


def test_an_open_case_proves_nothing():
    assert proved_by(tree(None, 5, None), FAST, 9) == nothing_proved()
    assert nothing_proved().total == Fraction(0)
    assert nothing_proved().proof == {
        "step_exponent": 0,
        "denominator": 1,
        "nodes": [{"points": [], "weights": [], "multipliers": []}],
    }
