"""Each format, written as the public files of its kind are, gives the same points or graph."""

import bz2
import csv
import lzma
import sys
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse
from sklearn.datasets import dump_svmlight_file

import sorverify
from sorverify import InputError
from tests.io.support import POINTS, geojson, point, rows, written

INPUTS = Path(__file__).parent / "inputs"
EXPECTED = list(csv.DictReader((INPUTS / "expected.csv").read_text().splitlines()))
ASKED = {
    "comment-as-header.dat": "--format edges",
    "adjacency.csv": "--format adjacency",
    "od-long.csv": "--format edges --columns name,DestinationName,distance",
}


@pytest.mark.parametrize("row", EXPECTED, ids=lambda row: row["file"])
def test_the_files_that_were_once_misread(load_by_flags, row):
    content, name, flags = (INPUTS / row["file"]).read_bytes(), row["file"], row["options"]
    if row["may_refuse"] == "must":
        with pytest.raises(InputError, match=r"'F/a' \(3\), 'M/b' \(2\), 'M/a' \(1\), 'F/b' \(1\)"):
            load_by_flags(content, flags, name)
        return
    if name in ASKED:
        assert row["may_refuse"] == "yes"
        with pytest.raises(InputError, match=ASKED[name]):
            load_by_flags(content, flags, name)
    instance = load_by_flags(content, f"{flags} {ASKED.get(name, '')}", name)
    cost = float(sorverify.optimum(instance, oracle="brute").upper)
    assert (instance.n, cost) == (int(row["n"]), pytest.approx(float(row["optimum"]), rel=1e-5))


ARFF = "@RELATION r\n@ATTRIBUTE x REAL\n@ATTRIBUTE y REAL\n@ATTRIBUTE CLASS {0,1}\n\n@DATA\n"
FRAME = pd.DataFrame(POINTS, columns=["a", "b"])
TSPLIB = "NAME : n\nTYPE : VRPTW\nDIMENSION : 4\nEDGE_WEIGHT_TYPE : EUC_2D\nNODE_COORD_SECTION\n"
PMEDCAP = " 1 713\n 4 2 120\n" + rows(" {i} {x} {y} 9")
SAME_POINTS = {
    "arff": ARFF + rows("{x},{y},{c}"),
    "arff, long comments": "% It's 1 2 3\n" * 2000 + ARFF + rows("{x}, {y}, {c} % a,b") + "%\n%",
    "arff, no relation, one name twice": ARFF[12:].replace(" y ", " x ") + rows("{x},{y},noise"),
    "arff, tabs": ARFF.lower().replace(" ", "\t") + rows("{x}\t{y}\t{c}"),
    "arff, spaces": ARFF.replace("CLASS ", "class") + rows("{x} {y} '{c}'"),
    "arff, quotes": (
        "@relation 'a b'\n@attribute 'the name' string\n@attribute \"real x\" numeric % cm\n"
        "@attribute 'y {z}' integer\n@attribute when date 'yyyy'\n@data\n"
    )
    + rows("'O\\'Neil, {i}%',{x},'{y}',\"2001\""),
    "arff, ids and numeric classes": (
        "@attribute IDNumber integer\n@attribute class real\n@attribute sex real\n"
        "@attribute size real\n@data\n"
    )
    + rows("84{i},{c},{x},{y}"),
    "arff, sparse": ARFF + rows("{{1 {y}, 0 {x}}}"),
    "arff, weights": ARFF.replace("{0,1}", "{0,\n 1}") + rows("{x},{y},{c}, {{2}}"),
    "arff, missing class": ARFF + rows("{x},{y},?,"),
    "keel": (
        "@relation r\n@attribute A real [0.0, 99.0]\n@attribute B integer[0,99]\n"
        "@attribute Out real [0, 1]\n@inputs A, B\n@outputs Out\n@data\n"
    )
    + rows("{x}, {y}, {c}"),
    "libsvm": rows("+{c} 1:{x} 2:{y} "),
    "libsvm, scikit-learn": written(
        lambda file: dump_svmlight_file(POINTS, [0, 1, 0, 1], file, comment="a", query_id=[1] * 4)
    ),
    "libsvm, several classes": rows("{c},7\t1:{x}\t2:{y} # row {i}"),
    "libsvm, no class": rows("1:{x} 2:{y}"),
    "libsvm, bzip2": bz2.compress(rows("-1 1:{x} 2:{y}").encode()),
    "libsvm, xz": lzma.compress(rows("-1 1:{x} 2:{y}").encode()),
    "npz": written(np.savez, POINTS),
    "npz, with classes": written(np.savez_compressed, y=[0, 1, 0, 1], X=POINTS, about="text"),
    "npz, sparse": written(scipy.sparse.save_npz, scipy.sparse.csr_array(POINTS)),
    "mtx, dense": written(scipy.io.mmwrite, np.array(POINTS)),
    "mtx, sparse": written(scipy.io.mmwrite, scipy.sparse.coo_array(POINTS)),
    "parquet": written(FRAME.to_parquet),
    "parquet, other columns": written(
        FRAME.assign(
            code=list("5193"), on=True, day=pd.Timestamp(0), raw=b"1", tags=[[1]] + [[]] * 3
        )
        .set_index(pd.Index([9, 4, 7, 1]))
        .to_parquet
    ),
    "parquet, embedding": written(pd.DataFrame({"at": POINTS}).to_parquet),
    "geojson, flat": geojson(
        *(point(*at) for at in POINTS), crs={"properties": {"name": "urn:ogc:def:crs:EPSG::27700"}}
    ),
    "cvrplib": TSPLIB + rows("{i}\t{x}\t{y}\t") + "TIME_WINDOW_SECTION\n1 0 9\nEOF",
    "cvrplib, no colons": TSPLIB.replace(" : ", " ") + rows("{i} {x} {y}"),
    "solomon": (
        "C101\n\nVEHICLE\nNUMBER CAPACITY\n 25 200\n\nCUSTOMER\n"
        "CUST NO.  XCOORD. YCOORD. DEMAND READY TIME DUE DATE SERVICE TIME\n \n"
    )
    + rows("  {i} {x} {y} 10 0 1236 90", first=0),
    "pmedcap": PMEDCAP,
    "pmedcap, no first line": PMEDCAP[7:],
    "size line": "4 2 0\n" + rows("{x} {y}"),
    "size line, over a header": "4 2\nx y\n" + rows("{x} {y}"),
    "size line, padded": "4,\n" + rows("{x},{y}"),
    "size line, columns first": "3 4\n" + rows("{i} {x} {y}"),
    "size lines": "4\n2\n" + rows("{x} {y}"),
}


@pytest.mark.parametrize("content", SAME_POINTS.values(), ids=SAME_POINTS)
def test_every_format_gives_the_same_points(load, content):
    assert load(content).points.tolist() == POINTS


@pytest.mark.parametrize(
    ("name", "column"),
    [("arff", "class"), ("libsvm", "class"), ("npz, with classes", "y"), ("keel", "Out")],
)
def test_the_classes_can_be_the_groups(load, name, column):
    instance = load(SAME_POINTS[name], group=column, quotas={0: 1, 1: 1})
    assert instance.points.tolist() == POINTS
    assert instance.groups[:2] == instance.groups[2:] != instance.groups[1:3]


def test_what_a_sparse_row_leaves_out_is_zero_or_the_first_class(load):
    instance = load(f"{ARFF}{{0 3, 2 1}}\n{{}}\n", group="class", quotas={0: 1, 1: 0})
    assert (instance.points.tolist(), instance.groups) == ([[3, 0], [0, 0]], ("1", "0"))
    assert load("1 3:5\n2\n1 1:4").points.tolist() == [[0, 0, 5], [0, 0, 0], [4, 0, 0]]


def test_geojson_has_the_longitude_first_and_its_properties_are_no_coordinates(load):
    towns = [{"name": "A", "lat": 1, "open": True}, {"name": "B", "lat": 2, "open": False}]
    instance = load(geojson(point(8, 47, 400), point(9, 48), properties=towns), facilities="open")
    assert (instance.points.tolist(), instance.labels) == ([[47, 8], [48, 9]], ("A", "B"))
    assert (instance.metric.name, instance.facilities) == ("haversine", [0])
    assert load('{"type": "MultiPoint", "coordinates": [[1, 2], [3, 4]]}').n == 2


def test_a_file_of_several_pmedcap_problems_gives_the_chosen_one_with_its_p(load):
    text = "2\n" + PMEDCAP + PMEDCAP.replace("4 2 120", "4 3 120")
    assert [load(text, k=None, sheet=sheet).k for sheet in "12"] == [2, 3]


@pytest.mark.parametrize("kind", ["EXACT_2D", "FLOOR_2D", "EXPLICIT"])
@pytest.mark.parametrize("problem", ["PDPTW", "ATSP"])
def test_any_tsplib_file_with_coordinates_is_read_under_a_metric(load, kind, problem):
    text = TSPLIB.replace("EUC_2D", kind).replace("VRPTW", problem) + rows("{i} {x} {y}")
    assert load(text, metric="manhattan").distances[0, 3] == 100.5


EDGES = [(1, 2, 3), (2, 3, 4), (3, 4, 1), (1, 3, 9)]
BOTH_WAYS = EDGES + [(v, u, length) for u, v, length in EDGES]
GRAPH = nx.Graph()
GRAPH.add_weighted_edges_from(EDGES)
ADJACENCY = nx.to_numpy_array(GRAPH)
DISTANCES = nx.floyd_warshall_numpy(GRAPH).tolist()


def edges(template="{} {} {}", listed=EDGES):
    return "".join(f"{template.format(*edge)}\n" for edge in listed)


GML = "\n".join(nx.generate_gml(GRAPH))
GEXF = "\n".join(nx.generate_gexf(GRAPH))
SAME_GRAPH = {
    "dimacs": "c 9th\nc\np sp 4 8\nc arcs\n" + edges("a {} {} {}", BOTH_WAYS),
    "dimacs, edges": "p edge 4 4\nn 1 7\n" + edges("e {} {} {}"),
    "dimacs, listed twice": "p\tcol\t4\t4\t\n" + edges("e {} {} {}", BOTH_WAYS),
    "pace": "c a\np tw 4 4\n" + edges(),
    "metis": "% a\n4 4 1\n2 3 3 9\n1 3 3 4\n2 4 4 1 1 9\n3 1\n",
    "metis, node weights": "4 4 011 2\n7 7 2 3 3 9\n7 7 1 3 3 4\n7 7 2 4 4 1 1 9\n7 7 3 1\n",
    "gml": GML,
    "gml, Newman": 'Creator "Zoë"\n' + GML.replace(" [", "\n[").replace("weight 3", "weight 30e-1"),
    "gml, an edge twice": GML[:-1] + "edge [ source 0 target 1 weight 8 ]\n]",
    "gexf": GEXF,
    "gexf 1.3": GEXF.replace("www.gexf.net/1.2draft", "gexf.net/1.3").encode("utf-16"),
    "gexf, saved again": f"<?xml version='1.0' encoding='utf-8'?>{GEXF}".encode("utf-16"),
    "pajek": "\n".join(nx.generate_pajek(nx.relabel_nodes(GRAPH, str))),
    "pajek, no vertex lines": "% a\n*Network n\n*Vertices 4\n*Arcs\n*Edges\n"
    + edges("{} {} {} c Red"),
    "pajek, arcs": '*vertices 4\n 1 "1" 0.1 0.2\n*arcs :1 "r"\n' + edges(listed=BOTH_WAYS),
    "pajek, lists": "*Vertices 4\n*Edgeslist\n3 4\n*Edges\n" + edges(listed=EDGES[:2]),
    "pajek, matrix": "*Vertices 4\n*Matrix\n" + edges("{} {} {} {}", ADJACENCY),
    "mtx": written(scipy.io.mmwrite, scipy.sparse.coo_array(ADJACENCY)),
    "mtx, general": "%MatrixMarket matrix coordinate real general\n4 4 8\n"
    + edges(listed=BOTH_WAYS),
    "npz": written(scipy.sparse.save_npz, scipy.sparse.csr_array(ADJACENCY)),
    "konect": "% sym posweighted\n% 4 4 4\n" + edges("{}\t{}\t{}\t1200000000"),
    "networkx": edges("{} {} {{'color': 'red', 'length': np.float64({})}}"),
    "parquet": written(pd.DataFrame(EDGES, columns=["from", "to", "km"]).to_parquet),
}


@pytest.mark.parametrize("content", SAME_GRAPH.values(), ids=SAME_GRAPH)
def test_every_format_gives_the_same_graph(load, content):
    instance = load(content)
    assert (instance.distances.tolist(), instance.labels) == (DISTANCES, tuple("1234"))


def test_the_two_sides_of_a_two_mode_network_are_different_points(load):
    instance = load("% bip unweighted\n1 1\n1 2\n2 2\n")
    assert instance.labels == ("left 1", "left 2", "right 1", "right 2")


def test_networkx_may_name_nodes_by_tuples(load):
    assert load("\n".join(nx.generate_edgelist(nx.grid_2d_graph(2, 3)))).distances.max() == 3


MATRIX = [[0, 2, 7, 9], [2, 0, 6, 8], [7, 6, 0, 3], [9, 8, 3, 0]]
NAMES = ("Homo sapie", "Pan", "Strain 7", "Gorilla")


def phylip(names, part, line="{:10}{}", gap=" "):
    cells = (gap.join(f"{value:.4f}" for value in part(row, i)) for i, row in enumerate(MATRIX))
    return "    4\n" + "".join(f"{line.format(*each)}\n" for each in zip(names, cells, strict=True))


PARTS = {
    "square": lambda row, i: row,
    "lower": lambda row, i: row[:i],
    "lower with diagonal": lambda row, i: row[: i + 1],
    "upper": lambda row, i: row[i + 1 :],
}
PHYLIP = {
    "strict": (NAMES, {}),
    "strict, wrapped": (NAMES, {"gap": "\n "}),
    "relaxed": (("a_very_long_name", "b", "2c", "d"), {"line": "{}\t{}"}),
    "numbered from 0": (tuple("0123"), {"line": "{} {}"}),
    "numbered": (("12", "7", "100", "3"), {}),
}


@pytest.mark.parametrize("part", PARTS.values(), ids=PARTS)
@pytest.mark.parametrize(("names", "style"), PHYLIP.values(), ids=PHYLIP)
def test_every_kind_of_phylip_matrix(load, part, names, style):
    instance = load(phylip(names, part, **style))
    assert (instance.distances.tolist(), instance.labels) == (MATRIX, names)


@pytest.mark.parametrize(
    "content",
    [
        "4\n0\n2 0\n7 6 0\n9 8 3 0\n",
        "4\n2\n7 6\n9 8 3\n",
        "4 4\na 0 2\n 7 9\nb 2 0\n 6 8\nc 7 6\n 0 3\nd 9 8\n 3 0\n",
        '"","x"\n"1",2\n"2",7\n"3",9\n"4",6\n"5",8\n"6",3\n',
        "4\n0\n1,2\n2,7,6\n3,9,8,3\n",
        "4 2\n" + edges("{} {} {} {}", MATRIX),
        written(scipy.io.mmwrite, np.array(MATRIX)),
        written(scipy.io.mmwrite, scipy.sparse.coo_array(MATRIX)),
        written(pd.DataFrame(MATRIX, list("abcd"), list("abcd")).to_parquet),
    ],
    ids=range(9),
)
def test_other_ways_to_write_the_matrix(load, content):
    format = "matrix" if '"x"' in str(content) else None
    assert load(content, format=format).distances.tolist() == MATRIX


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("2 3\n50 75.\n50 75.\n 4\n 1.5 2.5\n 8\n 3.5 4.5\n 6\n 5.5 6.5\n", "OR-Library cap"),
        ("DL n=3\nformat = edgelist1\ndata:\n1 2\n2 3\n", "UCINET DL"),
        ("dl\nN=2\nDATA:\n0 1\n1 0\n", "UCINET DL"),
        ("#NEXUS\nbegin distances;\n1 2\n", "NEXUS"),
        ("p cnf 3 2\n1 -3 0\n2 3 0\n", "p cnf"),
        ("p edge 4 9\n" + edges("e {} {}"), "says 9 edges, but 4 follow"),
        ("p edge 3 4\n" + edges("e {} {}"), r"line 4: expected nodes in 1\.\.3"),
        (ARFF + "1,2,0\n1,2\n", "line 8: expected 3 value"),
        (ARFF + "1,2,0\n1,x,0\n", "line 8, column y: 'x'"),
        (ARFF + "{3 1}\n", r"line 7: expected .* indices in 0\.\.2"),
        (ARFF.replace("y REAL", "y relational") + "1,2,0", "line 3: expected an ARFF attribute"),
        (ARFF.replace("@DATA", "1,2,0"), "line 6: expected ARFF's @attribute or @data"),
        ("1 1:2 1:3\n", "line 1: expected libsvm"),
        ("1 1:2\n2 1:nan\n", "line 2: 'nan'"),
        ("*Vertices 2\n*Edges\n1 2\n*Partition\n1\n", "line 4: expected one network"),
        ("%%MatrixMarket matrix coordinate real general\n2 2 3\n1 2 1\n", "1 entries follow"),
        ("%%MatrixMarket matrix coordinate real symmetric\n2 2 1\n2 1 -1\n", "negative"),
        ("%%MatrixMarket matrix coordinate complex general\n2 2 1\n2 1 1 1\n", "complex"),
        (PMEDCAP.replace(" 4 2 ", " 5 2 "), "pmedcap problem of 5 rows has 4"),
        (phylip(NAMES, PARTS["square"]).replace("3.0000 0", "4.0000 0"), r"'Strain 7' \(line 4\)"),
        (GML[:-1], "not readable as GML"),
        ('<!DOCTYPE g [<!ENTITY a "a">]>' + GEXF, "entities"),
        (geojson({"type": "Polygon", "coordinates": [[[0, 0]]]}), "feature 0: .*'Polygon'"),
        (geojson(point(1, True)), "feature 0, column latitude"),
        (written(np.savez, np.array([{}])), "pickle"),
        (SAME_POINTS["parquet"][:-20], "not readable as Parquet"),
    ],
    ids=lambda value: str(value)[:24],
)
def test_what_is_not_read_is_refused_by_name_or_place(load, content, message):
    with pytest.raises(InputError, match=message):
        load(content)


def test_a_damaged_metis_file_is_known_by_its_suffix(load):
    with pytest.raises(InputError, match="METIS"):
        load("3 2\n2\n1 3\n1\n", name="road.graph")


def test_parquet_without_pyarrow_says_how_to_get_it(load, monkeypatch):
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    with pytest.raises(InputError, match=r"sorverify\[parquet\]"):
        load(SAME_POINTS["parquet"])
