"""Every message of the readers that names a flag is drawn here, and its advice is followed."""

import ast
import json
import re

import networkx as nx
import numpy as np
import pytest

from sorverify import InputError
from tests.io.support import pairs, written
from tests.io.test_formats import ARFF, PMEDCAP, TSPLIB
from tests.io.test_workbooks import ROWS, workbook
from tests.support import ROOT

GROUPED = "x,g\n1.5,a\n2.5,b\n4,a\n"
PLACES = TSPLIB + "1 0 0\n2 3 4\n3 5 5\n4 9 1\n"
PATH = "0 1 0 0\n1 0 1 0\n0 1 0 1\n0 0 1 0\n"
SQUARE = "0 2 3\n2 0 4\n3 4 0\n"
CLASSES = "".join(f"{i / 7},{i * i / 9},{i % 2}\n" for i in range(1, 13))
TWO_LENGTHS = "\n".join(nx.generate_gml(nx.Graph([(1, 2, {"cost": 1, "length": 2})])))
PARTITION = {"type": "partition", "groups": list("aabb"), "capacities": {"a": 1, "b": 1}}

# (content, flags, the flags of each way to go on). All have -k 1, unless they begin with a dot.
REFUSALS = [
    (GROUPED, ".", "-k 1", ". --group g --quota a=1 b=0"),
    (GROUPED, ". --group g", ". --group g --quota a=1 b=0", "--group g --proportional"),
    (GROUPED, ". --quota a=1 b=0", ". --quota a=1 b=0 --group g"),
    (GROUPED, "--proportional", "--proportional --group g"),
    (GROUPED, "--proportional --group g --quota a=1 b=0", "--proportional --group g"),
    (GROUPED, "--sample-seed 3", "--sample-seed 3 --sample 2"),
    (GROUPED, "--columns x,x", "--columns x"),
    ("x,f\n1.5,yes\n4,yes\n", "--facilities f", "--facilities f --clients all"),
    (PLACES, ". --group g --quota a=1", ". --matroid {partition}"),
    (PLACES, "--facilities f", "--facilities 0,2-3"),
    (PLACES, "--clients f", "--clients 0,2-3"),
    (PLACES, "--format edges", ""),
    (PLACES.replace("EUC_2D", "EXACT_2D"), "", "--metric euclidean"),
    (PLACES.replace("VRPTW", "ATSP"), "", "--metric euclidean"),
    (SQUARE, "--standardize", ""),
    (SQUARE, "--metric manhattan", "", "--metric manhattan --format points"),
    (SQUARE.replace("4 0", "5 0"), "", "--format points"),
    ("0,5\n5,0\n", "", "--format points", "--format matrix"),
    (PATH, "", "--format adjacency", "--format matrix", "--format points"),
    (PATH.replace("1 0 1 0", "0 0 1 0"), "", "--format adjacency --undirected"),
    ("lat,lon\n1,2\n3,4\n", "--standardize", "--standardize --metric euclidean"),
    ("lat,lon\n1,2\n300,4\n", "", "--metric euclidean"),
    ("lat a,lon a,lat b,lon b\n1,2,3,4\n", "", "--columns 1,2"),
    ("id,class\n4,0\n9,1\n", "", "--columns id,class"),
    ("3 200\n1 2 3\n4 5 6.5\n", "", "--skip-lines 1"),
    ("4 2\n10 20\n13 24\n7 16\n60 70\n", "", "--no-header", "--header"),
    ("0,1,2\n5,5,7\n", "", "--no-header", "--header"),
    ("x,y,2020\n1,2,3\n", "", "--header"),
    ("a b\n7 5 6\n3 7 8\n", "", "--no-header", "--header"),
    ("Points\n7,5\n2,5\n", "", "--decimal ,", "--no-header"),
    ('x,y\n"1,234",5\n', "", "--decimal ,", "--decimal ."),
    ("x;y\n1.5;2.5\n", "--decimal ,", "--decimal ."),
    ("1,5\n2,7\n3,9\n", "", "--columns 2", "--columns 1,2"),
    ('n,"a,b"\n1,5\n2,7\n3,9\n', "", "--columns 2", "--columns n,2"),
    (CLASSES, "", "--columns 1,2", ". --group 3 --quota 0=1 1=1"),
    ("".join(f"{i * i},.{i},.5,.1,.2,.3\n" for i in range(7)), "", "--columns 2-6"),
    ("1.5 7 1:0.5\n2.5 9 2:0.5\n", "", "--columns 1,2"),
    ("x,y\n1,2\n3,?\n", "", "--drop-missing"),
    (GROUPED + "5,\n", "--group g --proportional", "--group g --proportional --drop-missing"),
    (ARFF + "?,1,0\n2,3,1\n", "", "--drop-missing"),
    ("11 12\n12 13\n13 15\n", "", "--format points", "--format edges"),
    ("e 11 12\ne 12 13\ne 13 15\n", "", "--format points", "--format edges --columns 2,3"),
    ("from,to,km,minutes\na,b,1,2\n", "", "--columns from,to,km"),
    ("100 200 5\n1 2 30\n2 3 46\n3 4 1\n4 100 1\n", "", "--format points", "--format edges"),
    ("3 3 1\n1 2 1\n1 4 4\n3 4 1\n", "", "--format points", "--format edges"),
    ("p sp 2 1\na 1 2 5\n", "", "--undirected"),
    (TWO_LENGTHS, "", "--columns cost"),
    (TWO_LENGTHS, "--columns cost,length", "--columns length"),
    ("2\n" + PMEDCAP * 2, "", "--sheet 1"),
    (written(np.savez, a=[[1.5, 2]], b=[[3.5, 4]]), "", "--sheet b"),
    (workbook(a=ROWS, b=ROWS), "", "--sheet b"),
    ("город,x\nШилд,1\n".encode("cp1251"), "", "--encoding cp1251"),
]
# (content, the flags that a notice offers). Each has to change what is read.
OFFERS = [
    (SQUARE, "--format points"),
    ("0 1 1\n1 0 0\n1 0 0\n", "--format adjacency"),
    (pairs([[1.5], [2], [3], [4], [5], [6]]), "--format matrix"),
    ("id,2019\n7,1.5\n4,2\n".replace("7", "a").replace("4", "b"), "--no-header"),
    ("0,1\n5,7\n9,4\n", "--header"),
    ("id,lat,lon\n7,1,2\n3,3,4\n", "--metric euclidean"),
    ("id,lat,lon\n7,1,2\n3,3,4\n", "--columns id,lat"),
    ("x;y\n1.234;5\n7;8\n", "--decimal ,"),
    ("é,1\nb,2\n".encode("cp1252"), "--encoding cp1251"),
    ("1 2 {'minutes': 5}\n", "--columns minutes"),
]


def flags_in(text):
    return set(re.findall(r"(?<![\w-])--?[a-z][a-z-]*", text))


@pytest.fixture
def run(load_by_flags, tmp_path):
    (partition := tmp_path / "partition.json").write_text(json.dumps(PARTITION))

    def with_flags(content, flags):
        flags = flags[1:] if flags.startswith(".") else f"-k 1 {flags}"
        return load_by_flags(content, flags.format(partition=partition))

    return with_flags


def refusal(run, content, flags):
    with pytest.raises(InputError) as refused:
        run(content, flags)
    return str(refused.value)


@pytest.mark.parametrize("case", REFUSALS, ids=range(len(REFUSALS)))
def test_the_advice_of_a_refusal_works(run, case):
    content, flags, *ways = case
    message = refusal(run, content, flags)
    for way in ways:
        assert flags_in(way) - flags_in(flags) - {"--quota"} <= flags_in(message)
        assert run(content, way).n > 0


@pytest.mark.parametrize(("content", "flags"), OFFERS, ids=range(len(OFFERS)))
def test_the_offer_of_a_notice_works(run, content, flags):
    before, after = run(content, ""), run(content, flags)
    assert flags_in(flags) <= flags_in(" ".join(before.notices))
    assert (before.distances.tolist(), before.labels) != (after.distances.tolist(), after.labels)


def texts_naming_a_flag():
    model = [ROOT / "sorverify" / "model" / name for name in ("_specs.py", "_graphs.py")]
    for path in [*(ROOT / "sorverify" / "_io").rglob("*.py"), *model]:
        nodes = list(ast.walk(ast.parse(path.read_text("utf-8"))))
        docstrings = [node.value for node in nodes if isinstance(node, ast.Expr)]
        for node in nodes:
            is_text = isinstance(node, ast.Constant) and isinstance(node.value, str)
            if is_text and node not in docstrings and re.search("--[a-z]", node.value):
                yield node.value


def test_no_message_that_names_a_flag_is_left_untried(run):
    drawn = [refusal(run, *case[:2]) for case in REFUSALS]
    drawn += [notice for content, _ in OFFERS for notice in run(content, "").notices]
    texts = list(texts_naming_a_flag())
    assert len(texts) > 50
    assert [text for text in texts if text not in "\n".join(drawn)] == []
