import re

import numpy as np
import pandas as pd
import pytest

import sorverify
from sorverify import InputError, Instance
from sorverify._cli.main import main
from tests.io.support import geojson, point, written
from tests.io.test_tsplib import tsplib
from tests.support import ROOT


def adult(n=300):
    """Made up, in the layout of UCI's table."""
    random = np.random.default_rng(0)
    return "".join(
        f"{random.integers(17, 90)}, {random.choice(['Private'] * 9 + ['?'])}, "
        f"{random.integers(10**4, 10**6)}, 11th, {random.integers(1, 17)}, Divorced, Sales, Wife, "
        f"{random.choice(['White', 'White', 'Black'])}, {random.choice(['Male', 'Female'])}, "
        f"{random.choice([0, 0, 2174])}, 0, {random.integers(1, 99)}, Cuba, <=50K\n"
        for _ in range(n)
    )


def test_the_experiment_of_the_manual_is_what_pandas_would_prepare(load_by_flags, tmp_path):
    page = (ROOT / "docs" / "data.md").read_text("utf-8").replace("\\\n", "")
    [flags] = re.findall(r"\$ sorverify verify adult.data (.*)", page)
    instance = load_by_flags(adult(1500) + "\n", flags)
    table = pd.read_csv(tmp_path / "input", header=None, skipinitialspace=True, na_values="?")
    rows = table.dropna().sample(instance.n, random_state=0).sort_index()
    numbers = rows[[0, 2, 4, 10, 11, 12]]
    scores = ((numbers - numbers.mean()) / numbers.std(ddof=0)).fillna(0)
    assert instance.points == pytest.approx(scores.to_numpy())
    assert instance.labels == tuple(f"line {index + 1}" for index in rows.index)
    assert instance.groups == tuple(rows[9] + "/" + rows[8])
    steps = [notice.split()[0] for notice in instance.notices[-4:]]
    assert steps == ["dropped", "sampled", "standardized", "quotas"]


def test_a_table_like_bank_has_semicolons_and_quotes(load):
    text = '"age";"marital";"balance";"y"\n58;"married";2143;"no"\n44;"single";-29;"yes"\n'
    instance = load(text, k=2, group="marital", proportional=True, standardize=True)
    assert instance.points.tolist() == [[1, 1], [-1, -1]]
    assert instance.quotas == {"married": 1, "single": 1}


@pytest.mark.parametrize(
    ("sizes", "k", "quotas"),
    [
        ((5, 3, 2), 4, (2, 1, 1)),
        ((2, 6, 2), 2, (1, 1, 0)),
        ((1, 3), 2, (0, 2)),
        ((2, 2), 4, (2, 2)),
    ],
)
def test_quotas_go_by_the_largest_remainder(load, sizes, k, quotas):
    text = "x,g\n" + "".join(f"1.5,g{g}\n" * size for g, size in enumerate(sizes))
    instance = load(text, k=k, group="g", proportional=True)
    assert instance.quotas == {f"g{g}": quota for g, quota in enumerate(quotas)}


def test_a_blank_drops_a_row_only_where_it_is_needed(load):
    text = "id,x,g,note\n1,1.5,a,\n2,NA,a,\n3,2.5,,\n4,3.5,none,\n5,4.5,a,?\n"
    instance = load(text, group="g", quotas={"a": 1, "none": 0}, drop_missing=True)
    assert instance.labels == ("1", "4")
    assert "dropped 3 of 5 rows" in instance.notices[-1]


GAP = [[1.5, 2], [np.nan, 3], [4, 8]]


@pytest.mark.parametrize(
    ("content", "labels"),
    [
        (written(np.save, GAP), ("row 0", "row 2")),
        (written(pd.DataFrame(GAP, columns=["a", "b"]).to_parquet), ("row 0", "row 2")),
        (geojson(point(1, 2), None, point(3, 4)), ("feature 0", "feature 2")),
        ("@attribute x real\n@data\n1\n?\n% a\n4\n", ("line 3", "line 6")),
        ("from,to,km\na,b,1\nb,c,\n", ("a", "b")),
    ],
    ids=range(5),
)
def test_what_is_left_leads_back_to_the_file(load, content, labels):
    with pytest.raises(InputError, match="--drop-missing"):
        load(content)
    assert load(content, drop_missing=True).labels == labels


@pytest.mark.parametrize("drop_missing", [False, True])
def test_a_matrix_with_a_gap_never_loses_a_row(load, drop_missing):
    with pytest.raises(InputError, match=r"line 2, column 3: the value is missing$"):
        load("0,1,2,3\n1,0,,5\n2,4,0,6\n3,5,6,0\n", drop_missing=drop_missing)


def test_a_matrix_beside_its_groups_never_loses_a_row(load):
    text = ",a,b,c,g\na,0,1,2,l\nb,1,0,,l\nc,2,4,0,r\n"
    with pytest.raises(InputError, match=r"line 3, column c: the value is missing$"):
        load(text, group="g", proportional=True, drop_missing=True)


LINE = tsplib("EUC_2D", 9, "NODE_COORD_SECTION\n" + "".join(f"{i} {i} 0\n" for i in range(1, 10)))


def test_a_sample_depends_on_its_seed_and_names_the_nodes(load):
    first, again, other = (load(LINE, sample=4, sample_seed=seed) for seed in (None, 0, 1))
    assert first.labels == again.labels != other.labels
    assert first.labels == tuple(f"node {x:.0f}" for x in first.points[:, 0])
    assert load(LINE, sample=10).n == 9


def test_z_scores_are_not_rounded_as_tsplib_distances_are(load):
    assert load(LINE, standardize=True).distances[0, 1] == pytest.approx(1 / np.arange(9).std())


def test_z_scores_of_huge_numbers_do_not_overflow(load):
    assert load("x\n1e299\n-1e299\n", standardize=True).points.tolist() == [[1], [-1]]


def test_a_sample_of_a_graph_keeps_the_paths_through_the_rest(load):
    instance = load("from,to\n" + "".join(f"{i},{i + 1}\n" for i in range(9)), sample=3)
    nodes = np.array(list(map(int, instance.labels)))
    assert (instance.distances == np.abs(nodes - nodes[:, None])).all()


def test_a_sample_of_an_instance_file_keeps_each_point_its_roles(tmp_path):
    parity, quotas = [x % 2 for x in range(20)], {0: 1, 1: 1}
    roles = {"colors": parity, "outliers": quotas, "facilities": range(12)}
    whole = Instance.from_points(range(20), groups=parity, quotas=quotas, **roles)
    sorverify.save(whole, tmp_path / "whole.json")
    part = sorverify.load(tmp_path / "whole.json", sample=12)
    xs = part.points[:, 0]
    assert part.groups == part.colors == tuple(xs % 2)
    assert part.facilities == np.flatnonzero(xs < 12).tolist()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"sample": 0}, "sample"),
        ({"sample": 1, "sample_seed": 2**32}, "sample_seed"),
        ({"k": 9, "group": "g", "proportional": True}, "at most 2 points"),
        ({"facilities": [0]}, "a list numbers the points"),
        ({"k": None, "matroid": {"type": "bases", "bases": [[0]]}}, "a matroid is on all"),
        ({"columns": ["y"]}, "every row lacks a value"),
    ],
)
def test_what_cannot_be_prepared_is_refused(load, options, message):
    with pytest.raises(InputError, match=message):
        load("x,y,g\n1.5,,a\n,,a\n7,,b\n", **{"drop_missing": True, "columns": ["x"]} | options)


@pytest.mark.parametrize(
    "command",
    [
        "solve f -k 1 -k 2",
        "verify f --metric manhattan --metric euclidean",
        "optimum f --header --no-header",
        "check f --solution a --solution b",
        "fuzz --solver a --solver=b",
    ],
)
def test_an_option_given_twice_is_refused_in_every_command(command, capsys):
    assert main(command.split()) == 2
    assert "is given twice" in capsys.readouterr().err


def test_the_same_value_twice_loses_nothing(load_by_flags):
    assert load_by_flags("x\n1\n5\n", "-k 2 -k 2 --header --header").k == 2
