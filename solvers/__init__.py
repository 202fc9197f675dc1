"""The algorithms of Chen, Xu, Xu and Zhang, and two baselines. Installed as `sorverify_solvers`."""

from ._anytime import fpt_anytime
from ._baselines import farthest_first, one_ball
from ._exhaustive import fpt_exhaustive
from ._pruned import fpt, fpt_polished
from ._random import fpt_random

__all__ = [
    "farthest_first",
    "fpt",
    "fpt_anytime",
    "fpt_exhaustive",
    "fpt_polished",
    "fpt_random",
    "one_ball",
]
