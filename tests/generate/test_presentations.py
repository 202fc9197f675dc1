"""The presentations span the model, and do what their names say."""

import inspect
from itertools import combinations
from random import Random

import numpy as np
import pytest

import sorverify.model
from sorverify import Instance, load, optimum, save
from sorverify._gate.scope import Size, choose_scope
from sorverify._gate.supply import CORES, Supply
from sorverify._generate.cores import build_core
from sorverify._generate.pairs import Axis, Deck, pairs_in
from sorverify._generate.presentation import AXES, present
from sorverify._generate.spaces import name_of_metric
from sorverify._generate.transforms import numbers_of
from sorverify._generate.wording import relisted, taken_apart, with_spare_slots
from sorverify.model import Constraint, Graphic, Linear, Metric
from sorverify.model._instance import Variant
from sorverify.model._kernels import KERNELS
from sorverify.model._triangle import triangle_violation
from tests.support import PROBLEMS, ROOT

PLAIN = {
    "metric": "euclidean",
    "numbers": "integers",
    "columns": "fewest",
    "layout": "first",
    "filler": "repeats",
    "order": "as-built",
    "names": "none",
    "constraint": "fair",
    "labels": "text",
    "groups": "few",
}


def drawn(problem, sizes, **options):
    supply = Supply(choose_scope(problem, (0.5,), **options), Random(0))
    return [supply.example(Size(n, k, 0.5)).instance for n, k in sizes]


@pytest.fixture(scope="module")
def small():
    return [each for problem in PROBLEMS for each in drawn(problem, [(6, 3)] * 170)]


def concrete(base):
    public = (getattr(sorverify.model, name) for name in sorverify.model.__all__)
    classes = {each for each in public if inspect.isclass(each) and issubclass(each, base)}
    return {each for each in classes if not inspect.isabstract(each)}


def test_nothing_that_an_instance_can_hold_is_left_out(small):
    assert {type(each.metric) for each in small} == concrete(Metric)
    assert {type(each.constraint) for each in small} == concrete(Constraint)
    assert {name_of_metric(each.metric) for each in small} >= KERNELS.keys()
    fields = {each.constraint.field for each in small if isinstance(each.constraint, Linear)}
    assert (min(fields), 2 in fields, max(fields) > 2**16) == (0, True, True)
    assert {type(label) for each in small for label in each.groups or ()} == {int, str}
    # Notices are a reader's words, and the variant is the problem that the run asks for.
    keywords = inspect.signature(Instance).parameters.keys() - {"notices", *Variant.__annotations__}
    assert [key for key in keywords if not any(getattr(each, key) for each in small)] == []


def test_every_example_is_a_metric_and_survives_its_file(small, tmp_path):
    for instance in small[::5]:
        assert triangle_violation(instance.metric) is None
        save(instance, tmp_path / "example.json")
        again = load(tmp_path / "example.json")
        assert np.array_equal(again.distances, instance.distances)
        assert (again.k, again.non_loops) == (instance.k, instance.non_loops)
        assert again.quotas == instance.quotas


def test_the_number_of_an_empty_group_survives_its_file(tmp_path):
    instance = Instance.from_points([0, 1], groups=[1, 2], quotas={0: 0, 1: 1, 2: 0, "07": 0})
    save(instance, tmp_path / "example.json")
    assert list(load(tmp_path / "example.json").quotas) == [0, 1, 2, "07"]


@pytest.mark.parametrize("numbers", ["exact", "extreme"])
def test_without_ordinary_numbers_not_even_rounding_breaks_a_triangle(numbers):
    for instance in drawn("sor", [(7, 2), (7, 2), (20, 3)] * 20 + [(110, 2)] * 4, numbers=numbers):
        assert triangle_violation(instance.metric, count_rounding=True) is None
        assert numbers == "extreme" or not (numbers_of(instance.metric) * 2**24 % 1).any()


def test_ordinary_numbers_are_of_everyday_size():
    largest = [
        abs(numbers_of(i.metric)).max() for i in drawn("sor", [(6, 2)] * 80, numbers="ordinary")
    ]
    assert 1.7e9 <= max(largest) < 1e10


def test_every_pair_of_choices_comes_up_and_no_impossible_one():
    rare = {"common": 1000, "rare": 1}
    deck = Deck({"a": Axis(rare), "b": Axis(rare), "c": Axis(rare, ("a", ["rare"]))}, Random(0))
    seen = {pair for _ in range(40 + 2 * len(deck.pairs)) for pair in pairs_in(deck.draw())}
    assert (seen, len(seen)) == (set(deck.pairs), 4 + 2 + 4)


@pytest.mark.parametrize(
    "choices",
    [
        {"order": "shuffled", "labels": "lookalikes", "groups": "some-empty"},
        {"metric": "manhattan", "columns": "tens", "layout": "last"},
        {"metric": "graph"},
        {"metric": "matrix", "groups": "many"},
    ],
)
def test_a_presentation_that_moves_no_point_keeps_the_optimum(choices):
    for seed in range(5):
        core = build_core("rims", Random(seed), "fair", 7, 2)
        shown = present(Random(seed), core, PLAIN | choices, 12, exact=True)
        assert (shown.n, shown.k) == (12, 2)
        # Filler may stand in for a center, which can only lower the optimum.
        assert 0 < optimum(shown, "brute").upper <= optimum(core, "brute").upper


def test_the_variant_goes_along_with_its_points():
    core = Instance.from_points([0, 5, 9], k=1, facilities=[0], objective="max")
    choices = PLAIN | {"constraint": "cardinality", "order": "reversed"}
    shown = present(Random(0), core, choices, 3, exact=True)
    assert shown.variant == {"objective": "max", "facilities": [2]}


@pytest.mark.parametrize("kind", ["sor", "fair", "laminar", "graphic", "linear", "transversal"])
@pytest.mark.parametrize("core", ["chain", "satellites", "close-call", "spokes"])
def test_the_cores_for_a_large_k_have_that_rank(core, kind):
    instance = build_core(core, Random(1), kind, 47, 24)
    assert (instance.n, instance.k) == (47, 24)


def test_every_name_that_a_pass_prints_is_in_the_docs():
    names = {"iris", "karate", "around", "refined", "saved", *AXES}
    names.update(*CORES.values(), *(axis.weights for axis in AXES.values()))
    page = (ROOT / "docs" / "fuzzing.md").read_text()
    assert [name for name in names if f"`{name}`" not in page] == []


@pytest.mark.parametrize("core", ["chain", "satellites", "contested"])
@pytest.mark.parametrize(
    ("kind", "reword"),
    [
        ("graphic", taken_apart),
        ("laminar", relisted),
        ("transversal", lambda _, constraint: with_spare_slots(constraint)),
    ],
)
def test_rewording_a_matroid_changes_no_independent_set(kind, reword, core):
    subsets = [subset for size in range(1, 6) for subset in combinations(range(8), size)]
    for seed in range(10):
        before = build_core(core, Random(seed), kind, 8, 4).constraint
        after = reword(Random(seed), before)
        assert list(map(after.allows, subsets)) == list(map(before.allows, subsets))


def test_a_graph_is_taken_apart_at_its_cut_vertices():
    bow_tie = Graphic([(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 2), (2, 2)])
    assert len({end for edge in taken_apart(Random(0), bow_tie).edges for end in edge}) == 7


def test_no_written_rank_is_above_the_limit_on_k():
    examples = drawn("matroid", [(2, 2)] * 150, max_k=2)
    assert max(getattr(each.constraint, "k", 0) for each in examples) == 2
