"""Small values that the tests of the oracles' parts share."""

import numpy as np

from sorverify import Graphic
from sorverify_oracles._certified.relaxation import Balls, Fractional
from sorverify_oracles._certified.scale import Scale
from tests.support import two_clusters

GRAPHIC = two_clusters(constraint=Graphic([(0, 1), (1, 2), (2, 0), (2, 3), (3, 3), (0, 1)]))
FAIR = two_clusters(groups=list("abbbca"), quotas={"a": 1, "b": 2, "c": 0})
FAST = Scale(exponent=0, shift=37, top=7, exact=False)
WIDE = Scale(exponent=0, shift=20, top=70, exact=True)


def balls(*pairs, kind=np.int64):
    return Balls(np.array([c for c, _ in pairs], int), np.array([n for _, n in pairs], kind))


def listed(some):
    return list(zip(some.centers.tolist(), some.lengths.tolist(), strict=True))


def fractional(*used):
    shares = np.array([share for *_, share in used], dtype=float)
    return Fractional(balls(*(ball for *ball, _ in used)), shares, None, 0)
