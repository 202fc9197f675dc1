"""Exact optima. Installed as `sorverify_oracles`."""

from ._auto import auto
from ._brute import brute
from ._certified.oracle import certified
from ._ilp.oracle import ilp, ilp_cbc

__all__ = ["auto", "brute", "certified", "ilp", "ilp_cbc"]
