"""Small metrics, and every type of constraint, for properties that hold on all instances."""

from itertools import combinations

import numpy as np
from hypothesis import assume
from hypothesis import strategies as st

from sorverify import model

MATROID_TYPES = [
    "uniform",
    "partition",
    "laminar",
    "graphic",
    "linear",
    "transversal",
    "bases",
    "function",
]
OBJECTIVES = ["sum", "max", "power:2", "power:3", "norm:2", "norm:5"]
MEASURES = ["radius", "free", "diameter"]
EPSILONS = st.sampled_from([0.01, 0.1, 0.5, 1.0, 5.0])
SCALES = st.sampled_from([1.0, 1.0, 0.1, 1e-7, 1e21, 2.0**-900, 1e250])


def _each(n, element):
    return st.lists(element, min_size=n, max_size=n)


@st.composite
def metrics(draw, n):
    kind = draw(st.sampled_from(["grid", "floats", "clusters", "graph", "near ties"]))
    if kind in ("graph", "near ties"):
        base = 0 if kind == "graph" else draw(st.sampled_from([20, 10**6, 10**12]))
        edges = [(u, v, base + draw(st.integers(0, 20))) for u, v in combinations(range(n), 2)]
        return model.GraphMetric(edges, n)
    coordinate = {
        "grid": st.integers(0, 6),
        "floats": st.floats(-10, 10),
        "clusters": st.builds(
            int.__add__, st.sampled_from([0, 100, 10**4, 10**12]), st.integers(0, 4)
        ),
    }[kind]
    points = np.array(draw(_each(n, _each(draw(st.integers(1, 2)), coordinate))), dtype=float)
    name = draw(st.sampled_from(["euclidean", "manhattan", "chebyshev"]))
    return model.PointMetric(points * draw(SCALES), name)


@st.composite
def fair_constraints(draw, n, max_k=3):
    groups = draw(_each(n, st.sampled_from("abc")))
    seats = draw(st.lists(st.integers(0, n - 1), min_size=1, max_size=max_k, unique=True))
    return model.Fair(groups, {g: sum(groups[seat] == g for seat in seats) for g in groups})


@st.composite
def matroids(draw, n, max_k=3, kind=None):
    kind = kind or draw(st.sampled_from(MATROID_TYPES))
    rank = draw(st.integers(1, max_k))
    if kind == "uniform":
        return model.Uniform(rank)
    if kind == "partition":
        fair = draw(fair_constraints(n, max_k))
        return model.Partition(fair.groups, fair.quotas)
    if kind == "laminar":
        order, cut = draw(st.permutations(range(n))), draw(st.integers(0, n))
        sets = [order, order[:cut], order[cut:], order[: cut // 2]]
        matroid = model.Laminar(sets, [rank, *draw(_each(3, st.integers(0, 2)))])
    elif kind == "graphic":
        matroid = model.Graphic(draw(_each(n, _each(2, st.integers(0, rank)))))
    elif kind == "linear":
        vectors = draw(_each(n, _each(rank, st.integers(-2, 2))))
        matroid = model.Linear(vectors, draw(st.sampled_from([0, 2, 3, 5])))
    elif kind == "transversal":
        matroid = model.Transversal(draw(_each(n, st.lists(st.integers(1, rank), unique=True))))
    else:
        inner = draw(matroids(n, max_k, draw(st.sampled_from(["linear", "transversal"]))))
        matroid = model.FunctionMatroid(lambda points: inner.allows(sorted(points)))
        if kind == "bases":
            matroid = model.Bases(matroid.to_spec(n)["bases"])
    assume(matroid.rank(n) > 0)
    return matroid


@st.composite
def instances(draw, problem, max_n=8, max_k=3, min_n=1):
    """`problem` is sor, fair, matroid, or one matroid type."""
    n = max_n + 1 - draw(st.integers(1, max_n + 1 - min_n))
    if problem == "sor":
        constraint = model.Cardinality(draw(st.integers(1, max_k)))
    elif problem == "fair":
        constraint = draw(fair_constraints(n, max_k))
    else:
        constraint = draw(matroids(n, max_k, None if problem == "matroid" else problem))
    return model.Instance(draw(metrics(n)), constraint)


@st.composite
def non_metric_instances(draw, problem):
    instance = draw(instances(problem, max_n=7))
    upper = np.triu(draw(_each(instance.n, _each(instance.n, st.sampled_from([0, 1, 2, 50])))), 1)
    return model.Instance(model.MatrixMetric(upper + upper.T), instance.constraint)


@st.composite
def variants(draw, measure=None, problem=None, *, min_n=1, max_n=8, max_k=3, max_z=3, **fixed):
    """Any combination of objective, outliers, colors, facilities, clients, constraint and measure.

    `fixed` pins keywords of Instance, such as objective="max". Some have nothing to cover.
    """
    measure = measure or draw(st.sampled_from(MEASURES if problem in (None, "sor") else ["radius"]))
    problems = ["sor", "fair", "matroid"] if measure == "radius" else ["sor"]
    plain = draw(instances(problem or draw(st.sampled_from(problems)), max_n, max_k, min_n))
    n, metric = plain.n, plain.metric
    if measure == "free":
        points = metric.points
        if points is None:
            points = draw(_each(n, _each(draw(st.integers(1, 4)), st.integers(0, 3))))
        metric = model.PointMetric(points)

    def some_points():
        return {p for p, keep in enumerate(draw(_each(n, st.integers(0, 2)))) if keep < 2}

    options = {"objective": draw(st.sampled_from(OBJECTIVES)), "measure": measure}
    budget = draw(st.sampled_from(["none", "count", "colors"] * 3 + ["all"]))
    if budget == "colors" and not {"outliers", "colors"} & set(fixed):
        options["colors"] = colors = draw(_each(n, st.sampled_from("rgb")))
        spared = draw(st.lists(st.sampled_from(colors), max_size=max_z))
        options["outliers"] = {color: spared.count(color) for color in sorted(set(colors))}
    elif budget != "none":
        options["outliers"] = n if budget == "all" else draw(st.integers(0, max_z))
    roles = draw(st.sampled_from(["all"] * 5 + ["apart", "overlapping"] * 3 + ["no clients"]))
    if roles != "all":
        options["clients"] = clients = [] if roles == "no clients" else sorted(some_points())
        if measure == "radius":
            facilities = set(range(n)) - set(clients) if roles == "apart" else some_points()
            # Quotas need a whole basis among the facilities, and the others one center.
            order = sorted(range(n), key=lambda point: point not in facilities)
            needed = plain.constraint.greedy(order, plain.k if plain.problem == "fair" else 1)
            options["facilities"] = sorted(facilities.union(needed))
    return model.Instance(metric, plain.constraint, **options | fixed)
