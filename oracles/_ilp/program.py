"""What the integer programs share: sets of targets to choose from, and targets to leave out."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence

import numpy as np

from sorverify.model import Ball, Instance, Stop
from sorverify.model._arrays import Floats, Mask

#: At most this many of these centers may be open.
RankRow = tuple[frozenset[int], int]


class Program(ABC):
    """A binary variable for each of `balls`, and after those one for each possible outlier."""

    def __init__(
        self,
        instance: Instance,
        targets: Sequence[int],
        balls: Mapping[tuple[int, int], Ball],
        stop: Stop,
    ) -> None:
        """The key of a ball is its class, and the positions of the targets in it, as bits."""
        kept = _undominated(balls, instance.objective == "max", stop)
        self.balls = [balls[key] for key in kept]
        self.covering_rows = [
            [j for j, (_, held) in enumerate(kept) if held >> target & 1]
            for target in range(len(targets))
        ]
        self.variables = len(kept)
        self.budget_rows: list[tuple[list[int], int]] = []
        for _, clients, budget in instance.demands:
            if budget:
                first = self.variables
                for position in np.flatnonzero(np.isin(targets, clients)):
                    self.covering_rows[position].append(self.variables)
                    self.variables += 1
                if self.variables - first > budget:
                    self.budget_rows.append((list(range(first, self.variables)), budget))

    @abstractmethod
    def packing_rows(self, rank_rows: Sequence[RankRow]) -> list[tuple[list[int], int]]:
        """(variables, how many of them may be 1), for the constraint on the centers."""


def _undominated(
    balls: Mapping[tuple[int, int], Ball], at_one_price: bool, stop: Stop
) -> list[tuple[int, int]]:
    """The keys of the balls for which no other of their class holds as much at no more cost."""

    def merit(key: tuple[int, int]) -> tuple[float, int]:
        return 0 if at_one_price else balls[key].radius, -key[1].bit_count()

    kept: dict[int, list[int]] = {}
    for kind, held in sorted(balls, key=merit):
        require_time(stop)
        earlier = kept.setdefault(kind, [])
        if not any(held & other == held for other in reversed(earlier)):
            earlier.append(held)
    return [(kind, held) for kind, sets in kept.items() for held in sets]


def to_be_covered(instance: Instance, gap: Floats) -> Mask:
    """The clients that remain when each budget is spent on those with the largest gap."""
    kept = instance.clients.mask
    for _, clients, budget in instance.demands:
        kept[clients[np.argsort(-gap[clients], kind="stable")[:budget]]] = False
    return kept


def require_time(stop: Stop) -> None:
    if stop.seconds_left == 0:
        raise TimeoutError
