"""Where the content is at odds with a reading there is a question, and elsewhere there is none."""

import networkx as nx
import numpy as np
import pytest
from scipy.spatial.distance import cdist

from sorverify import InputError, Instance
from tests.io.support import pairs

KARATE = np.array(nx.karate_club_graph().edges)
TRIANGLES = np.array([[1, 2], [2, 3], [3, 4], [4, 5], [5, 6], [1, 3], [4, 6]])
HUBS = np.array(nx.barabasi_albert_graph(400, 3, seed=1).edges)
TRIPS = [[u, v, u + v] for u in (11, 12, 13) for v in (21, 22)]
RANDOM = np.random.default_rng(0)
GRAPHS = {
    "from 101": pairs(TRIANGLES + 100),
    "with gaps": pairs(TRIANGLES**3 + 7),
    "with lengths": pairs(np.c_[TRIANGLES * 10, range(2, 9)]),
    "with a loop": pairs([*TRIANGLES, [3, 3]]),
    "with times": pairs(np.c_[TRIANGLES + 9, [1] * 7, range(50, 57)]),
    "under their size": "6 7\n" + pairs(TRIANGLES),
    "after a letter": "".join(f"e {u} {v}\n" for u, v in TRIANGLES + 20),
    "under V1, V2": "V1 V2\n" + pairs(TRIANGLES + 20),
    "under id_1, id_2": "id_1 id_2\n" + pairs(TRIANGLES + 20),
    "with pandas' index": ",0,1\n" + pairs(np.c_[range(7), TRIANGLES + 20]).replace(" ", ","),
    "shuffled, with long ids": pairs(RANDOM.permuted(RANDOM.permutation(KARATE * 37 + 5), axis=1)),
    "shuffled, from 101": pairs(RANDOM.permuted(RANDOM.permutation(KARATE + 101), axis=1)),
    "both ways, with a stray part": pairs([*KARATE, *KARATE[:, ::-1], [90, 91], [91, 90], [4, 4]]),
    "hubs and loops": pairs([*RANDOM.permuted(RANDOM.permutation(HUBS), axis=1), [7, 7]]),
    "a matrix pair by pair": pairs([[i, j, abs(i - j)] for i in range(4) for j in range(4)]),
    "stores and tracts": "".join(f"s{i},{j}.5,{i + j}\n" for i in range(2) for j in range(3)),
    "origins and destinations": "origin_id dest_id time\n" + pairs(TRIPS),
    "the same without a header": "".join(f"{u} {v} {t}.5\n" for u, v, t in TRIPS),
    "sites and customers": "cost site customer\n"
    + pairs([[i + j, i, j] for i in range(1, 3) for j in range(1, 5)]),
}


@pytest.mark.parametrize("text", GRAPHS.values(), ids=GRAPHS)
def test_pairs_that_may_be_edges_are_asked_about(load, text):
    with pytest.raises(InputError, match="--format edges"):
        load(text)


def test_the_size_of_a_graph_is_no_edge(load):
    assert load(GRAPHS["under their size"], format="edges").n == 6


def test_sites_and_customers_with_the_same_numbers_stay_apart(load):
    instance = load(GRAPHS["sites and customers"], format="edges")
    assert instance.labels[:3] == ("site 1", "site 2", "customer 1")


@pytest.mark.parametrize("n", [8, 30, 100, 150, 300, 2000])
@pytest.mark.parametrize(("low", "high"), [(0, 100), (20, 80), (0, 1000), (-50, 50)])
@pytest.mark.parametrize("width", [2, 3])
def test_ordinary_integer_points_load_without_a_question(load, n, low, high, width):
    points = np.random.default_rng(n).integers(low, high, (n, width))
    assert (load(pairs(points)).points == points).all()


POINTS = {
    "a lattice": pairs([[x, y] for x in range(8) for y in range(8)]),
    "a lattice off the diagonal": pairs([[x, y] for x in range(5) for y in range(10, 15)]),
    "heights on a lattice": pairs([[x, y, x * y % 7] for x in range(5) for y in range(5)]),
    "a line": pairs([[0, y] for y in (0, 1, 2, 5, 7, 8, 9)]),
    "ages and weights": pairs(np.c_[RANDOM.integers(18, 70, 500), RANDOM.integers(50, 120, 500)]),
    "a path under x and y": "x y\n" + pairs(TRIANGLES),
    "trips": "distance fare vendor paid\n"
    + "".join(f"{i}.5 {i * i} v{i % 2} p{i % 3}\n" for i in range(12)),
    "times of day": "".join(f"{i}.5 {i * i} 1{i}:30\n" for i in range(5)),
}


@pytest.mark.parametrize("text", POINTS.values(), ids=POINTS)
def test_points_with_a_pattern_load_without_a_question(load, text):
    assert load(text).points is not None


@pytest.mark.parametrize(
    "top", ["3 200\n", "1 99\n9 2\n", "@problem x\n", "25 200 1 7\n", "7\n", "Title\n\n5 2\n"]
)
def test_a_line_that_could_carry_meaning_is_never_skipped_unasked(load, top):
    text, count = top + "1.5 2 3\n4 5.5 6\n7 8 9.5\n1 1 1\n", top.count("\n")
    with pytest.raises(InputError, match=f"--skip-lines {count}"):
        load(text)
    assert load(text, skip_lines=count).n == 4


def test_whole_numbers_over_measurements_are_the_size_if_they_fit(load):
    instance = load("3 2\n1.5 2.5\n4.5 5.5\n7.5 8.5\n")
    assert (instance.n, instance.notices[0][-15:]) == (3, "giving its size")


@pytest.mark.parametrize("weight", [None, "weight"])
@pytest.mark.parametrize("part", [np.array, np.triu, lambda square: square + np.eye(34)])
def test_an_adjacency_matrix_is_not_taken_for_distances(load, weight, part):
    graph = nx.karate_club_graph()
    text = pairs(part(nx.to_numpy_array(graph, weight=weight)))
    with pytest.raises(InputError, match="--format adjacency"):
        load(text)
    expected = nx.floyd_warshall_numpy(graph, weight=weight)
    assert (load(text, format="adjacency").distances == expected).all()


def test_zeros_between_copies_of_a_point_are_distances(load):
    assert load("0 0 1\n0 0 1\n1 1 0\n").distances[0].tolist() == [0, 0, 1]


@pytest.mark.parametrize(
    ("kind", "offset", "spread"),
    [(np.float32, 0, 1), (np.float32, 30, 5), (np.float64, 5e6, 2000), (np.float64, 5e6, 30)],
)
def test_the_dot_product_formula_is_mended(load, kind, offset, spread):
    points = np.random.default_rng(1).normal(offset, spread, (60, 3)).astype(kind)
    norms = (points**2).sum(axis=1)
    given = np.sqrt(np.maximum(norms[:, None] - 2 * points @ points.T + norms, 0))
    assert given.diagonal().max() > 4e-6 * given.max()
    for instance in (Instance.from_distances(given, k=1), load(pairs(given))):
        assert instance.distances == pytest.approx(cdist(points, points), abs=spread / 100)
        assert "diagonal" in " ".join(instance.notices)


@pytest.mark.parametrize("fault", [0.03, 0.5, 1])
def test_a_diagonal_that_no_rounding_leaves_is_refused(fault):
    points = np.random.default_rng(1).normal(size=(9, 2))
    (given := cdist(points, points))[2, 2] = fault
    with pytest.raises(InputError, match="diagonal"):
        Instance.from_distances(given, k=1)


@pytest.mark.parametrize(
    ("page", "names"),
    [
        ("cp1251", "Москва Новосибирск Екатеринбург Казань Челябинск Самара Волгоград Краснодар"),
        (
            "cp932",
            "東京 さいたま 横浜 名古屋 札幌 ひたちなか 京都 福岡 つくば "
            "大阪 神戸 川崎 広島 仙台 千葉 北九州",
        ),
        ("cp949", "서울 부산 인천 대구 대전 광주 수원 울산 고양 용인 창원 성남 청주 부천 화성"),
    ],
)
def test_a_code_page_is_told_from_enough_text(load, page, names):
    text = "".join(f"{name},{i}.5\n" for i, name in enumerate(names.split()))
    instance = load(text.encode(page))
    assert (instance.labels, page in instance.notices[0]) == (tuple(names.split()), True)


def test_a_column_with_repeats_does_not_name_the_points(load):
    assert load("country,x\nA,1.5\nB,2\nA,7\n").labels is None
    assert load("country,code,x\nA,p,1.5\nB,q,2\nA,r,7\n").labels == tuple("pqr")
