import io
import pickle

import numpy as np
import pandas as pd
import pytest
from scipy.spatial.distance import squareform

from sorverify import InputError

MATRIX = [[0, 1.5, 2, 3], [1.5, 0, 4, 5], [2, 4, 0, 6], [3, 5, 6, 0]]
FULL = "0,1.5,2,3\n1.5,0,4,5\n2,4,0,6\n3,5,6,0\n"
ABCD = tuple("abcd")
FRAME = pd.DataFrame(MATRIX, ABCD, ABCD)

SAME_MATRIX = {
    "bare": (FULL, None),
    "title": (f"Distances in km\n\n{FULL}", None),
    "count": ("4\n" + FULL.replace(",", " "), None),
    "decimal commas": (FULL.replace(",", ";").replace(".", ","), None),
    "blank diagonal": (FULL.replace("0", ""), None),
    "dashed diagonal": (FULL.replace("0", "-"), None),
    "labels": (FRAME.to_csv(), ABCD),
    "labels and a corner": (FRAME.to_csv(index_label="from"), ABCD),
    "labels, R": (FRAME.to_csv(sep=" ", index_label=False), ABCD),
    "columns in another order": (FRAME[list("cadb")].to_csv(), ABCD),
    "labels last": (FRAME[list("dcba")].assign(name=ABCD).to_csv(index=False), ABCD),
    "column labels": (FRAME.to_csv(index=False), ABCD),
    "row labels": (FRAME.to_csv(header=False), ABCD),
    "numbered": (pd.DataFrame(MATRIX).to_csv(), tuple("0123")),
    "numbered columns": (pd.DataFrame(MATRIX).to_csv(index=False), tuple("0123")),
    "numbered, R": ("1 2 3 4\n1 0 1.5 2 3\n2 1.5 0 4 5\n3 2 4 0 6\n4 3 5 6 0", tuple("1234")),
    "lower": ("0\n1.5 0\n2 4 0\n3 5 6 0", None),
    "lower, no diagonal": ("1.5\n2 4\n3 5 6", None),
    "upper": ("0,1.5,2,3\n,0,4,5\n,,0,6\n,,,0", None),
    "upper, no diagonal": ("1.5 2 3\n4 5\n6", None),
    "upper, zeros below": ("0,1.5,2,3\n0,0,4,5\n0,0,0,6\n0,0,0,0", None),
    "lower, labels": (",a,b,c,d\na,,,,\nb,1.5,,,\nc,2,4,,\nd,3,5,6,", ABCD),
    "upper, labels": (",a,b,c,d\na,-,1.5,2,3\nb,,-,4,5\nc,,,-,6\nd,,,,-", ABCD),
    "R's dist": ("  a b c\nb 1.5\nc 2 4\nd 3 5 6", ABCD),
    "R's dist, numbered": ("  1 2 3\n2 1.5\n3 2 4\n4 3 5 6", tuple("1234")),
    "PHYLIP": ("4\na\nb 1.5\nc 2 4\nd 3 5 6", ABCD),
}


def npy(array):
    file = io.BytesIO()
    np.save(file, array)
    return file.getvalue()


@pytest.mark.parametrize(("text", "labels"), SAME_MATRIX.values(), ids=SAME_MATRIX)
@pytest.mark.parametrize("format", [None, "matrix"])
def test_every_layout_gives_the_same_matrix(load, text, labels, format):
    instance = load(text, format=format)
    assert (instance.distances.tolist(), instance.labels) == (MATRIX, labels)
    assert "distance matrix" in "\n".join(instance.notices)


@pytest.mark.parametrize(
    "array",
    [np.array(MATRIX), np.array(MATRIX, ">f4", order="F"), squareform(MATRIX), np.tril(MATRIX)],
)
def test_an_array_may_be_square_condensed_or_a_triangle(load, array):
    assert load(npy(array)).distances.tolist() == MATRIX


@pytest.mark.parametrize("text", ["1.5 2 3 4 5 6", "1.5\n2\n3\n4\n5\n6"])
def test_condensed_text_is_read_on_request(load, text):
    assert load(text, format="matrix").distances.tolist() == MATRIX


@pytest.mark.parametrize("content", [FULL, npy(MATRIX), npy(squareform(MATRIX))])
def test_what_could_be_points_says_so_and_can_be_read_as_points(load, content):
    assert "--format points" in load(content).notices[0]
    assert load(content, format="points").points is not None


@pytest.mark.parametrize(
    "content", ["5,2,3\n4,5,6\n7,8,10", npy([[5, 2, 3], [4, 5, 6], [7, 8, 10]])]
)
def test_a_square_table_of_points_says_so(load, content):
    instance = load(content)
    assert instance.points[2].tolist() == [7, 8, 10]
    assert "square" in instance.notices[-1]


def test_headings_of_axes_make_a_square_table_points(load):
    assert load("x,y,z\n0,1,2\n1,0,1\n2,1,0\n").points is not None


def test_a_matrix_may_have_a_group_column(load):
    text = FRAME.assign(side=list("llrr")).to_csv()
    instance = load(text, group="side", quotas={"l": 1, "r": 1})
    assert (instance.distances.tolist(), instance.labels) == (MATRIX, ABCD)
    assert instance.groups == tuple("llrr")


def test_rounding_in_a_file_is_mended_with_a_notice(load):
    instance = load(FULL.replace("0,1.5,2", "1e-9,1.5000001,2"))
    assert instance.distances.tolist() == MATRIX
    assert ["diagonal" in instance.notices[1], "1e-07" in instance.notices[2]] == [True, True]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (FULL.replace("0,4,5", "0,4.1,5"), "line 2, column 3: 4.1 differs from 4.0 at line 3, col"),
        (FULL.replace("4", "-4"), "line 2, column 3: -4.0 is negative"),
        (FULL.replace("0", "1"), "line 1, column 1: 1.0 is on the diagonal"),
        (FULL.replace("0,4,5", "0,,5"), "line 2, column 3: the value is missing"),
        (FRAME.to_csv().replace("0.0,4,", "0.0,4o,"), "line 3, column 4: '4o'"),
        (FULL.replace("0", "NaN", 1), "line 1, column 1"),
        (FULL.replace("0", "", 1), "line 1, column 1"),
        ("NA,5,7\n5,0,3\n7,3,0\n", "line 1, column 1"),
        (",a,b,c\na,1\nb,.5,1\nc,.3,.2,1\n", "line 2, column 2: 1.0 is on the diagonal"),
        ("a,b,c\n,1,\n2,,3\n4,5,6\n", "line 2, column a: the value is missing"),
        ("x,y,z\n1,,\n2,3,\n4,5,6\n", "line 2"),
        ("1.5\n2 -4\n3 5 6", "line 2, column 2: -4.0 is negative"),
        ("0,1.5,2,3\n1.5,0,4,5\n2,4,0,6\n", "has 3 rows of 4"),
    ],
)
def test_a_faulty_matrix_is_refused_with_the_entry(load, text, message):
    with pytest.raises(InputError, match=message):
        load(text)


def test_what_is_said_to_be_a_matrix_must_be_square(load):
    with pytest.raises(InputError, match="square"):
        load("1,5\n7,4\n5,6\n", format="matrix")


def test_an_array_of_points_takes_the_options_of_a_table(load):
    data = npy([[1, 0.1, 7, 0], [2, 0.3, 8, 1], [3, 0.2, 5, 1]])
    assert load(data).points.shape == (3, 3)
    instance = load(data, columns=[2], group=4, quotas={0: 1, 1: 0})
    assert instance.points.tolist() == [[0.1], [0.3], [0.2]]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (npy(np.zeros((2, 2, 2))), "shape"),
        (npy(np.zeros((0, 2))), "shape"),
        (npy(np.array([1j, 2])), "real numbers"),
        (npy([[0, np.nan]]), r"array\[0\]\[1\]"),
        (npy([2**53 + 1, 0]), "cannot hold"),
        (npy(MATRIX)[:-1], "cut short"),
        (npy(MATRIX)[:30], "damaged"),
    ],
)
def test_a_bad_array_is_refused(load, data, message):
    with pytest.raises(InputError, match=message):
        load(data)


class Touch:
    """Creates a file if it is ever unpickled."""

    def __init__(self, path):
        self.path = path

    def __reduce__(self):
        return open, (str(self.path), "w")


@pytest.mark.parametrize("dump", [pickle.dumps, lambda value: npy(np.array([value]))])
def test_no_pickle_is_loaded(load, tmp_path, dump):
    with pytest.raises(InputError, match="pickle"):
        load(dump(Touch(tmp_path / "touched")))
    assert not (tmp_path / "touched").exists()


@pytest.mark.parametrize("place", [0, 1, 3])
def test_an_empty_column_leaves_a_matrix_as_it_is(load, place):
    matrix = [[0, 2, 5], [2, 0, 4], [5, 4, 0]]
    rows = [[*row[:place], "", *row[place:]] for row in matrix]
    text = "".join(",".join(map(str, row)) + "\n" for row in rows)
    assert load(text).distances.tolist() == matrix
