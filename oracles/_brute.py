"""The optimum by enumeration, in exact arithmetic. It shares no code with the other oracles."""

import logging
import operator
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import lru_cache

import numpy as np

from sorverify.model import EffortLimitError, Instance, Optimum, Solution, Stop, handles
from sorverify.model._arrays import Floats
from sorverify.model._roots import root

MAX_POINTS = 100
MAX_STEPS = 20_000_000
_CACHED = 1 << 17
_progress = logging.getLogger("sorverify.progress")

#: How many more clients of each color may be left out.
_Spare = tuple[int, ...]


@handles("max", "power", "norm", "outliers", "colors", "facilities", "free", "diameter")
def brute(instance: Instance, stop: Stop | None = None) -> Optimum:
    """Try every choice of balls, or for `free` and `diameter` every partition, that could win.

    Exact on any distances. Raises EffortLimitError past 100 points or 20 million steps.
    """
    if instance.n > MAX_POINTS:
        raise _refusal(f"{instance.n:,} points are more than {MAX_POINTS}")
    search = (_Covers if instance.measure == "radius" else _Partitions)(instance, stop or Stop())
    try:
        lower = instance.objective.cost(search.least_total()).lower
    except TimeoutError:
        return Optimum(Fraction(0), search.solution(), oracle="brute", finished=False)
    return Optimum(lower, search.solution(), oracle="brute")


class _Enumeration:
    """A set of clients is a bit mask, in which bit i stands for `_clients[i]`."""

    def __init__(self, instance: Instance, stop: Stop) -> None:
        self._instance, self._stop, self._steps = instance, stop, 0
        # Clients far from the others come first, since they prune the most.
        self._clients: list[int] = []
        rest, gap = list(instance.clients), instance.distances.max(axis=0).tolist()
        while rest:
            rest.sort(key=gap.__getitem__)
            self._clients.append(rest.pop())
            gap = list(map(min, gap, instance.distances[self._clients[-1]].tolist()))
        bit = {client: 1 << i for i, client in enumerate(self._clients)}
        self._colors = [sum(bit[c] for c in each.clients.tolist()) for each in instance.demands]
        self._budgets = tuple(each.budget for each in instance.demands)
        self._everyone = sum(self._colors)
        self._power = instance.objective.power
        self._add = max if instance.objective == "max" else operator.add

    def _may_leave_out(self, clients: int, spare: _Spare) -> bool:
        pairs = zip(self._colors, spare, strict=True)
        return all((clients & color).bit_count() <= count for color, count in pairs)

    def _less(self, spare: _Spare, client: int) -> _Spare:
        return tuple(n - bool(color & client) for color, n in zip(self._colors, spare, strict=True))

    def _step(self) -> None:
        self._steps += 1
        if self._steps % 4096 == 0:
            _progress.info("brute: %s steps", f"{self._steps:,}")
            if self._stop.seconds_left == 0:
                raise TimeoutError
        if self._steps > MAX_STEPS:
            raise _refusal(f"it took more than {MAX_STEPS:,} steps")


class _Covers(_Enumeration):
    """The first uncovered client is in some ball, or is left out."""

    def __init__(self, instance: Instance, stop: Stop) -> None:
        super().__init__(instance, stop)
        rows, self._scale = _as_integers(instance.distances[:, self._clients])
        #: For each center, (price, radius, members), smallest first.
        self._balls: dict[int, list[tuple[int, int, int]]] = {}
        for center in instance.non_loops:
            within, members = {0: 0}, 0
            for radius, client in sorted((d, i) for i, d in enumerate(rows[center])):
                within[radius] = members = members | 1 << client
            self._balls[center] = [(r**self._power, r, held) for r, held in within.items()]
        (self._least, radius), center = min((b[-1][:2], c) for c, b in self._balls.items())
        self._best = {center: radius}

    def least_total(self) -> Fraction:
        self._extend({}, self._everyone, self._budgets, 0)
        return Fraction(self._least, self._scale**self._power)

    def _extend(self, chosen: dict[int, int], uncovered: int, spare: _Spare, total: int) -> None:
        may_skip = any(spare)
        if not uncovered or (may_skip and self._may_leave_out(uncovered, spare)):
            if total < self._least:
                self._best, self._least = chosen, total
            return
        if len(chosen) == self._instance.k:
            return
        first, is_last = uncovered & -uncovered, len(chosen) + 1 == self._instance.k
        needed = first if not is_last else 0 if may_skip else uncovered
        for center, balls in self._balls.items():
            self._step()
            if center in chosen or not self._instance.matroid.allows([*chosen, center]):
                continue
            tried = 0
            for price, radius, members in balls:
                if (more := self._add(total, price)) >= self._least:
                    break
                if members & needed == needed and members & uncovered != tried:
                    tried = members & uncovered
                    self._extend({**chosen, center: radius}, uncovered & ~members, spare, more)
        if not is_last and self._may_leave_out(first, spare):
            self._extend(chosen, uncovered ^ first, self._less(spare, first), total)

    def solution(self) -> Solution:
        radii = {c: float(Fraction(radius, self._scale)) for c, radius in self._best.items()}
        if self._instance.problem == "fair":
            for point in range(self._instance.n):
                if self._instance.is_independent([*radii, point]):
                    radii[point] = 0.0
        return Solution(radii.items()).on(self._instance)


class _Partitions(_Enumeration):
    """Each next client opens a cluster, joins one, or is left out."""

    def __init__(self, instance: Instance, stop: Stop) -> None:
        super().__init__(instance, stop)
        if instance.measure == "free":
            assert instance.points is not None
            places, self._scale = _as_integers(instance.points[self._clients])
            self._squares = [
                [sum((x - y) ** 2 for x, y in zip(p, q, strict=True)) for q in places]
                for p in places
            ]
        self._rows = instance.distances[np.ix_(self._clients, self._clients)].tolist()
        self._ball = lru_cache(_CACHED)(self._smallest_ball)
        self._width = lru_cache(_CACHED)(self._diameter)
        self._price = lru_cache(_CACHED)(self._price_of)
        self._best: Sequence[int] = [self._everyone]
        self._least: Fraction | None = None

    def least_total(self) -> Fraction:
        self._extend((), self._everyone, self._budgets, Fraction(0))
        assert self._least is not None
        return self._least

    def _extend(self, clusters: Sequence[int], rest: int, spare: _Spare, total: Fraction) -> None:
        self._step()
        if self._least is not None and total >= self._least:
            return
        if self._may_leave_out(rest, spare):
            self._best, self._least = clusters, total
            return
        first = rest & -rest
        if len(clusters) < self._instance.k:
            self._extend([*clusters, first], rest ^ first, spare, total)
        for i, cluster in enumerate(clusters):
            before, after = self._size(cluster), self._size(cluster | first)
            if after == before:
                more = total
            elif self._add is max:
                more = max(total, self._price(after))
            else:
                more = total - self._price(before) + self._price(after)
            joined = [*clusters[:i], cluster | first, *clusters[i + 1 :]]
            self._extend(joined, rest ^ first, spare, more)
        if self._may_leave_out(first, spare):
            self._extend(clusters, rest ^ first, self._less(spare, first), total)

    def _size(self, cluster: int) -> tuple[int, int]:
        """Its diameter or its squared radius, as a numerator and a denominator."""
        if self._instance.measure == "free":
            return self._ball(cluster, 0)[0]
        return self._width(cluster).as_integer_ratio()

    def _price_of(self, size: tuple[int, int]) -> Fraction:
        """An irrational radius is rounded down, so that the least total is a lower bound."""
        degree = 2 if self._instance.measure == "free" else 1
        return Fraction(root(Fraction(*size), degree).lower) ** self._power

    def _diameter(self, cluster: int) -> float:
        *others, last = _bits(cluster)
        widths = [self._rows[last][other] for other in others]
        return max([self._width(cluster ^ 1 << last), *widths]) if others else 0.0

    def _smallest_ball(self, inside: int, rim: int) -> tuple[tuple[int, int], int]:
        """Welzl's recursion: (squared radius, members) of the least ball with `rim` on its rim."""
        self._step()
        if not inside:
            return self._circumscribed(*_bits(rim)) if rim else ((0, 1), 0)
        last = 1 << inside.bit_length() - 1
        ball = self._ball(inside ^ last, rim)
        return ball if ball[1] & last else self._ball(inside ^ last, rim | last)

    def _circumscribed(self, origin: int, *others: int) -> tuple[tuple[int, int], int]:
        """The center is the origin plus a share of the arm to each other point."""
        out = self._squares[origin]
        # Twice the inner product of each arm with the arm to every client.
        dots = [[out[p] + out[q] - d for q, d in enumerate(self._squares[p])] for p in others]
        rows = [[*(dot[q] for q in others), out[p]] for p, dot in zip(others, dots, strict=True)]
        divisor = 1
        for i, pivot in enumerate(rows):
            # Bareiss's elimination, in which every division is exact.
            for row in rows[:i] + rows[i + 1 :]:
                pairs = zip(row, pivot, strict=True)
                row[:] = [(x * pivot[i] - y * row[i]) // divisor for x, y in pairs]
            divisor = pivot[i]
        shares = [(row[-1], p, dot) for row, p, dot in zip(rows, others, dots, strict=True)]
        members = sum(
            (square * divisor <= sum(share * dot[q] for share, _, dot in shares)) << q
            for q, square in enumerate(out)
        )
        twice = sum(share * out[p] for share, p, _ in shares)
        return (twice, 2 * divisor * self._scale**2), members

    def solution(self) -> Solution:
        labels = {self._clients[i]: n for n, each in enumerate(self._best) for i in _bits(each)}
        instance = self._instance
        return Solution.from_labels(instance, [labels.get(p, -1) for p in range(instance.n)])


def _bits(mask: int) -> Iterator[int]:
    return (i for i in range(mask.bit_length()) if mask >> i & 1)


def _as_integers(array: Floats) -> tuple[list[list[int]], int]:
    """The rows times a scale that makes them whole, and that scale."""
    rows = [[x.as_integer_ratio() for x in row] for row in array.tolist()]
    # Every denominator is a power of two, so the largest is a multiple of them all.
    scale = max((bottom for row in rows for _, bottom in row), default=1)
    return [[top * (scale // bottom) for top, bottom in row] for row in rows], scale


def _refusal(reason: str) -> EffortLimitError:
    return EffortLimitError(
        f"the oracle `brute` cannot enumerate this instance: {reason}; use `auto`"
    )
