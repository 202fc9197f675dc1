"""The paper's algorithms, each with one step wrong."""

import math
from collections.abc import Sequence
from itertools import combinations

from .plain import Balls, Guess, Paper


class OverwritesItsBalls(Paper):
    """Line 4 of Algorithm 1 as printed: each ball replaces the ones before it."""

    def merged(self, balls: Balls) -> Balls:
        return balls[-1:]


class StopsAtTheFirstGoodGuess(Paper):
    """Returns the first guess that covers, not the cheapest."""

    def improved(self, total: float) -> None:
        self.least = -math.inf


class DividesByKMinusOne(Paper):
    """Lemma 1 as printed: the grid step has k - 1 below the line."""

    def steps(self) -> int:
        return math.ceil(1 / (self.epsilon / self.factor / (self.instance.k - 1)))


class SpendsAllOfEpsilon(Paper):
    """Gives the grid epsilon, where it may have only a half or a third of it."""

    def steps(self) -> int:
        return max(1, math.ceil((self.instance.k - 1) / self.epsilon))


class GridIgnoresK(Paper):
    """Allows each radius the rounding error that all of them together may have."""

    def steps(self) -> int:
        return math.ceil(self.factor / self.epsilon)


class NeverGuessesZero(Paper):
    """Starts the grid at its first step, so that no ball has the radius 0."""

    def largest_radii(self) -> list[float]:
        return super().largest_radii()[1:] or [0.0]

    def grid(self, largest: float) -> list[float]:
        return super().grid(largest)[1:] or [largest]


class LargestRadiusFirst(Paper):
    """Hands out the radii in falling order only."""

    def choices(self, grid: list[float], guesses: list[Guess]) -> list[float]:
        return [radius for radius in grid if not guesses or radius <= guesses[-1][1]]


class CoversWithTheGuessedRadius(Paper):
    """Removes the ball of radius r, not 2r, and still returns 2r."""

    def uncovered(self, left: list[int], pivot: int, radius: float) -> list[int]:
        return [point for point in left if self.d[pivot][point] > radius]


class OpenBalls(Paper):
    """Looks for a center at less than r from the pivot, not at r or less."""

    def near(self, pivot: int, radius: float) -> list[int]:
        return [p for p in super().near(pivot, radius) if p == pivot or self.d[pivot][p] < radius]


class QuotasAsUpperBounds(Paper):
    """Does not fill the quotas."""

    def padded(self, balls: Balls) -> Balls:
        return balls


class DoesNotMerge(Paper):
    """Lists a center twice when two pivots are exchanged for it."""

    def merged(self, balls: Balls) -> Balls:
        return balls


class MergesToTheSmallerRadius(Paper):
    """Keeps the wrong radius when two pivots are exchanged for one center."""

    def merged(self, balls: Balls) -> Balls:
        return list(dict(sorted(balls, reverse=True)).items())


class KeepsTheRadiusAfterTheExchange(Paper):
    """Moves the center, and returns 2r where 3r is needed."""

    def balls(self, centers: Sequence[int], guesses: list[Guess]) -> Balls:
        return [(c, 2 * radius) for c, (_, radius) in zip(centers, guesses, strict=True)]


class GreedyExchange(Paper):
    """Gives each pivot its nearest center that is still allowed, and never goes back."""

    def exchange(self, guesses: list[Guess]) -> Sequence[int] | None:
        centers: list[int] = []
        for guess in guesses:
            free = [point for point in self.near(*guess) if self.allowed([*centers, point])]
            if not free:
                return None
            centers.append(free[0])
        return centers


class ShortAugmentingPaths(Paper):
    """Moves at most one earlier pivot to make room for the next."""

    def exchange(self, guesses: list[Guess]) -> Sequence[int] | None:
        centers: list[int] = []
        for guess in guesses:
            moved = [
                [*centers[:i], other, *centers[i + 1 :]]
                for i in range(len(centers))
                for other in self.near(*guesses[i])
            ]
            picks = ([*rest, point] for rest in [centers, *moved] for point in self.near(*guess))
            if not (centers := next(filter(self.allowed, picks), [])):
                return None
        return centers


class ZeroQuotaMeansNoLimit(Paper):
    """Tests `if quota and ...`, so a group with the quota 0 is free."""

    def allowed(self, centers: Sequence[int]) -> bool:
        groups, quotas = self.instance.groups or (), self.instance.quotas or {}
        return super().allowed([center for center in centers if quotas[groups[center]]])


class PairwiseIndependence(Paper):
    """Takes a set to be independent if all of its pairs are."""

    def allowed(self, centers: Sequence[int]) -> bool:
        pairs = combinations([*centers, centers[0]], 2)
        return all(self.instance.is_independent(set(pair)) for pair in pairs)


class OneCenterIsAlwaysAllowed(Paper):
    """Forgets that a matroid can have loops."""

    def allowed(self, centers: Sequence[int]) -> bool:
        return len(centers) == 1 or super().allowed(centers)


class Algorithm3AsPrinted(Paper):
    """Takes a maximum set that is independent and has at most one point in each ball.

    The paper concludes that it has exactly one in each, but points outside every ball are free.
    """

    def exchange(self, guesses: list[Guess]) -> Sequence[int] | None:
        balls = [set(self.near(*guess)) for guess in guesses]
        for size in range(self.instance.k, len(balls) - 1, -1):
            for chosen in combinations(range(self.instance.n), size):
                if all(len(ball.intersection(chosen)) <= 1 for ball in balls) and self.allowed(
                    chosen
                ):
                    return [min(chosen, key=self.d[pivot].__getitem__) for pivot, _ in guesses]
        return None
