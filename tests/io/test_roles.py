import networkx as nx
import pytest

import sorverify
from sorverify import InputError

SITES = "x,y,open,team\n0,0,1,7\n3,4,0,7\n9,9,0,8\n6,1,1,8\n"


def test_a_facility_column_leaves_the_other_rows_as_clients(load):
    instance = load(SITES, facilities="open", colors="team", outliers={"7": 1, "8": 0})
    assert (instance.facilities, instance.clients) == ([0, 3], [1, 2])
    assert instance.points.tolist() == [[0, 0], [3, 4], [9, 9], [6, 1]]
    assert (instance.colors, instance.outliers) == (("7", "7", "8", "8"), {"7": 1, "8": 0})


@pytest.mark.parametrize("facilities", [[0, 2, 3], "0,2-3"])
def test_a_list_of_facilities_leaves_every_point_a_client(load, facilities):
    instance = load(SITES, facilities=facilities)
    assert (instance.facilities, instance.clients) == ([0, 2, 3], [0, 1, 2, 3])


def test_clients_may_overlap_the_facilities(load):
    assert load(SITES, facilities="open", clients="all").clients == [0, 1, 2, 3]
    assert load(SITES, facilities=3, clients="open").clients == [0, 3]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"facilities": "team"}, "expected yes/no.*point 0 has '7'"),
        ({"facilities": "2-4"}, "not within the points 0..3"),
        ({"facilities": "open", "columns": ["x", "open"]}, "not the group, color or role column"),
        ({"colors": "teams"}, "did you mean 'team'"),
    ],
)
def test_bad_roles_are_refused(load, options, message):
    with pytest.raises(InputError, match=message):
        load(SITES, **options)


def test_a_graph_gives_roles_by_node_attributes(tmp_path):
    graph = nx.path_graph(3)
    nx.set_node_attributes(graph, {0: False, 1: True, 2: False}, "depot")
    nx.write_graphml(graph, path := tmp_path / "path.graphml")
    assert sorverify.load(path, 1, facilities="depot").clients == [0, 2]


def test_keywords_replace_the_problem_of_an_instance_file(load, tmp_path):
    stored = load(SITES, objective="max", colors="team", outliers={"7": 1, "8": 0}, clients=[1, 2])
    sorverify.save(stored, path := tmp_path / "stored.json")
    assert sorverify.load(path).variant == stored.variant
    replaced = sorverify.load(path, objective="sum", outliers=1)
    assert replaced.variant == {"outliers": 1, "clients": [1, 2]}


def test_the_flags_pose_the_problem(load_by_flags):
    flags = "-k 1 --facilities open --color team --outliers 7=0 8=1 --objective power:2"
    assert load_by_flags(SITES, flags).features == {"power", "outliers", "colors", "facilities"}
    assert load_by_flags(SITES, "-k 1 --measure free --outliers 2").z == 2
    with pytest.raises(InputError, match="expected one count"):
        load_by_flags(SITES, "-k 1 --outliers 1 --outliers 2")
