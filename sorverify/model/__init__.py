"""Metrics, matroids, instances and solutions. Only the names listed here are public."""

from ._axioms import AxiomViolation, check_matroid_axioms
from ._clusters import Ball
from ._constraints import Cardinality, Constraint, Fair, Partition, Uniform
from ._errors import EffortLimitError, InputError, NotApplicable, OracleError
from ._graphs import GraphMetric
from ._instance import Instance
from ._linear import Linear
from ._matroids import Bases, FunctionMatroid, Graphic, Laminar, Transversal
from ._metrics import MatrixMetric, Metric, PointMetric
from ._optimum import Optimum, Stop, handles
from ._solution import Solution, Trace

__all__ = [
    "AxiomViolation",
    "Ball",
    "Bases",
    "Cardinality",
    "Constraint",
    "EffortLimitError",
    "Fair",
    "FunctionMatroid",
    "GraphMetric",
    "Graphic",
    "InputError",
    "Instance",
    "Laminar",
    "Linear",
    "MatrixMetric",
    "Metric",
    "NotApplicable",
    "Optimum",
    "OracleError",
    "Partition",
    "PointMetric",
    "Solution",
    "Stop",
    "Trace",
    "Transversal",
    "Uniform",
    "check_matroid_axioms",
    "handles",
]
