"""The certified optimum for free centers and for diameters, by a tree of partial partitions."""

import numpy as np

from sorverify.model import Instance, Optimum, Solution, Stop

from ..answer import certified_answer
from .proof import proved_by
from .search import Search


def partition_optimum(instance: Instance, stop: Stop | None = None) -> Optimum:
    """Best-first search, in any dimension, and for diameters on any distances.

    The interval is a single value for diameters, and otherwise has a relative width below 1e-9.
    When stopped early, or at the limit of its memory, it returns the interval so far, still with a
    certificate.
    """
    stop = stop or Stop()
    search = Search(instance, stop)
    try:
        # A point that is very far from a very small cluster overflows, and is outside all the same.
        with np.errstate(over="ignore", under="ignore"):
            search.run()
    except TimeoutError:
        pass
    except KeyboardInterrupt:
        if not stop.interruptible:
            raise
    best = Solution.from_labels(instance, search.best.labels.tolist())
    lower, proof = proved_by(search.root, instance.objective, search.best.total)
    return certified_answer(instance, lower, best, proof)
