"""What a campaign file may say, and what is refused."""

import inspect
import math
import re
from itertools import product

import pytest

from sorverify import InputError, Instance, load
from sorverify._campaign.definition import read_campaign
from sorverify._campaign.instances import content_of
from tests.campaign.support import FILES
from tests.support import SAMPLES, two_clusters

FPT = 'solvers = ["fpt"]'
FAMILY = '[[instances]]\nfamily = "line"\nn = 5\nk = 2\n'


def instances_of(path):
    return [recipe() for recipe in read_campaign(path, lambda _: False).recipes()]


def test_the_first_version_of_the_format_opens():
    campaign = read_campaign(SAMPLES / "campaign-v1.toml", lambda _: False)
    trials = [(trial.solver, trial.epsilon) for trial in campaign.trials]
    assert trials == [("fpt", 0.5), ("fpt", 1), ("random", 0.5), ("random", 1)]
    assert campaign.setup.claim("random", 1).ratio == math.inf
    problems = [instance.problem for instance in instances_of(SAMPLES / "campaign-v1.toml")]
    assert problems == ["sor"] * 4 + ["fair"] * 2 + ["matroid"] * 2


def test_the_second_version_of_the_format_opens():
    campaign = read_campaign(SAMPLES / "campaign-v2.toml", lambda _: False)
    assert [trial.seed for trial in campaign.trials] == [None, None, 1, 2, None]
    assert campaign.setup.claim("repeated", 1).probability == 0.5
    posed = [(i.objective, i.measure, i.z) for i in instances_of(SAMPLES / "campaign-v2.toml")]
    crossed = product(["sum", "max"], ["radius", "free", "diameter"], [1])
    assert posed == [*crossed, ("power:2", "radius", 1)]


@pytest.mark.parametrize("keyword", list(inspect.signature(load).parameters)[1:])
def test_every_keyword_of_load_is_a_key_whose_type_is_checked(project, keyword):
    project.campaign(instances=f"{FILES}{keyword} = 1979-05-27")
    with pytest.raises(InputError, match=f"{keyword}: expected"):
        instances_of("campaign.toml")


def test_a_file_takes_roles_from_its_columns_and_lists_to_cross(project):
    project.write("t.csv", "x,y,c,site\n0,9,a,yes\n3,5,b,no\n7,1,b,no\n8,8,a,no\n")
    table = """
        [[instances]]
        file = "t.csv"
        k = 1
        color = "c"
        facilities = "site"
        objective = ["max", "norm:2"]
        outliers = [{ a = 0, b = 1 }, { a = 0, b = 2 }]
        """
    project.campaign(instances=table)
    found = [(i.objective, i.z, list(i.facilities)) for i in instances_of("campaign.toml")]
    assert found == [(o, z, [0]) for o in ("max", "norm:2") for z in (1, 2)]


def test_a_table_is_prepared_and_each_sample_is_an_instance(project):
    rows = "".join(f"{i},{i * i % 17},{'ab'[i % 2]},{'uuv'[i % 3]}\n" for i in range(40))
    project.write("t.csv", f"x,y,g,h\n1,?,a,u\n{rows}")
    table = """
        [[instances]]
        file = "t.csv"
        k = 4
        group = ["g", "h"]
        drop_missing = true
        standardize = true
        proportional = true
        sample = 20
        sample_seed = [1, 2]
        """
    project.campaign(instances=table)
    first, second = instances_of("campaign.toml")
    assert (second.name, second.n, second.problem) == ("t.csv, sample 20 (seed 2)", 20, "fair")
    assert second.points.std(axis=0) == pytest.approx(1)
    assert content_of(first) != content_of(second)


def test_paths_are_relative_to_the_campaign_file_and_take_the_instance_options(project):
    project.write("deep/data/t[1].csv", "x,y,g\n0,9,a\n3,5,b\n7,1,b\n")
    project.write("deep/m.json", '{"type": "uniform", "rank": 2}')
    project.write(
        "deep/c.toml",
        """
        solvers = "fpt"
        [[instances]]
        file = "data/t[1].csv"
        group = "g"
        quotas = { a = 1, b = 1 }
        metric = "manhattan"
        [[instances]]
        file = "**/*.csv"
        columns = ["x"]
        matroid = "m.json"
        """,
    )
    found = [(i.name, i.problem, i.distances[0, 1]) for i in instances_of("deep/c.toml")]
    assert found == [("data/t[1].csv", "fair", 7), ("data/t[1].csv", "matroid", 3)]


def test_content_ignores_names_and_nothing_else():
    plain = two_clusters()
    named = Instance(plain.metric, plain.constraint, name="other", labels=tuple("abcdef"))
    assert content_of(named) == content_of(plain)
    moved = Instance.from_points(plain.points * (1 + 2**-52), k=2)
    assert len({content_of(each) for each in (plain, moved, two_clusters(k=3))}) == 3


@pytest.mark.parametrize(
    ("head", "instances", "message"),
    [
        ("", "", "solvers: missing"),
        (FPT, "", "instances: missing"),
        (FPT, "instances = []", "instances: the list is empty"),
        ("solvers = []", FILES, "solvers: the list is empty"),
        ("solvers = [", "", "not readable as TOML"),
        (f"{FPT}\nversion = 3", FILES, "upgrade sorverify"),
        (f"{FPT}\nepsilon = 1", FILES, "did you mean 'epsilons'"),
        (f"{FPT}\nepsilons = []", FILES, "epsilons: the list is empty"),
        (f"{FPT}\nepsilons = [1, 1.0]", FILES, "given twice"),
        (f"{FPT}\nepsilons = [nan]", FILES, "epsilon: must be a finite number"),
        (f"{FPT}\ntime_limit = 0", FILES, "time_limit: must be"),
        (f"{FPT}\ntolerance = 2", FILES, "tolerance: must be"),
        (f"{FPT}\noracle = 'certifed'", FILES, "did you mean 'certified'"),
        ("solvers = ['fpt', {solver = 'one-ball', name = 'fpt'}]", FILES, "2 are called 'fpt'"),
        ("solvers = [{solver = 'fpt', ratio = 0.5}]", FILES, "solvers[0]: ratio: must be"),
        ("solvers = ['gone.py:solve']", FILES, "there is no file gone.py"),
        ("solvers = ['ftp']", FILES, "unknown solver 'ftp'"),
        (FPT, '[[instances]]\nfile = "*.tsp"', "instances[0]: no file matches '*.tsp'"),
        (FPT, f"{FILES}k = []", "k: the list is empty"),
        (FPT, f"{FILES}k = true", "k: expected a whole number"),
        (FPT, f"{FILES}{FILES}k = 0", "instances[1]: "),
        (FPT, f"{FILES}closure = 'no'", "closure: expected true or false"),
        (FPT, f"{FILES}color = 'a'\ncolors = 'b'", "colors: given twice"),
        (FPT, f"{FAMILY}objective = ['sum', 'mean']", "objective: expected sum, max"),
        (FPT, f"{FAMILY}problem = 'fair'\nmeasure = 'diameter'", "not with quotas"),
        ("solvers = [{name = 'x'}]", FILES, "exactly one of solver, command and clusterer"),
        ("solvers = [{solver = 'fpt', command = 'true'}]", FILES, "exactly one of"),
        ("solvers = [{command = './gone'}]", FILES, "'./gone' is not found"),
        ("solvers = [{command = 'true', parameters = {a = 1}}]", FILES, "takes no parameters"),
        ("solvers = [{command = 'true', seeds = 2}]", FILES, "write {seed} in the command"),
        ("solvers = [{command = 'true', input = 'text'}]", FILES, "input: "),
        ("solvers = [{solver = 'fpt', space = 'matrix'}]", FILES, "unknown space"),
        ("solvers = [{solver = 'fpt', parameters = {a = 1}}]", FILES, "no such keyword"),
        ("solvers = [{solver = 'fpt', parameters = {a = 1979-05-27}}]", FILES, "parameters.a: "),
        ("solvers = [{solver = 'fpt', seed = 1, seeds = 2}]", FILES, "not both"),
        ("solvers = [{solver = 'fpt', seeds = [-1]}]", FILES, "seeds: "),
        ("solvers = [{solver = 'fpt', probability = 2}]", FILES, "probability: must be"),
        ("solvers = [{solver = 'fpt', ratio = '1 + q'}]", FILES, "solvers[0]: ratio"),
        ("solvers = [{solver = 'fpt', ratio = '1 / (n - 5)'}]", FILES, "fpt on b.json: ratio"),
        (FPT, f"{FAMILY}seeds = 0", "seeds: expected"),
        (FPT, f"{FAMILY}problem = 'fare'", "did you mean 'fair'"),
        (FPT, f"{FAMILY}file = 'a.json'", "file: unknown key"),
    ],
)
def test_bad_input_is_refused_before_anything_is_written(project, inline, head, instances, message):
    project.campaign(head, instances)
    with pytest.raises(InputError, match=re.escape(message)):
        project.run()
    assert not (project.folder / "out").exists()


@pytest.mark.parametrize("options", [["--jobs", 0], ["--jobs", 2, "--scheduler", "127.0.0.1:1"]])
def test_bad_options_are_bad_input(project, cli, options):
    project.campaign()
    finished = cli("run", "campaign.toml", "--out", "out", *options)
    assert (finished.status, "--jobs" in finished.err) == (2, True)
