"""Sound solvers, written as a newcomer would write them. They share no code with `fpt`."""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations, product

from sorverify import EffortLimitError, Instance

Balls = list[tuple[int, float]]
#: A pivot, and the radius guessed for it.
Guess = tuple[int, float]


class Paper:
    """The paper's enumeration, one step to a method, so that a subclass can get one step wrong."""

    def __call__(self, instance: Instance, epsilon: float) -> Balls:
        if instance.n > 30:
            raise EffortLimitError("the enumeration is for up to 30 points")
        self.instance, self.epsilon = instance, epsilon
        self.d: list[list[float]] = instance.distances.tolist()
        self.factor = 2 if instance.problem == "sor" else 3
        self.least, best = math.inf, []
        for largest in self.largest_radii():
            for guesses in self.coverings(self.grid(largest), [], list(range(instance.n))):
                if (centers := self.exchange(guesses)) is not None:
                    best = self.padded(self.merged(self.balls(centers, guesses)))
                    self.improved(sum(radius for _, radius in guesses))
        return best

    def largest_radii(self) -> list[float]:
        widening = 1 if self.obeys_triangles() else 1 + 1e-9
        return sorted({distance * widening for row in self.d for distance in row})

    def obeys_triangles(self) -> bool:
        """Decimals may not, by an ulp. A ball of twice the radius then misses its far rim."""
        d, triples = self.d, product(range(len(self.d)), repeat=3)
        return all(math.fsum([d[a][b], d[b][c], -d[a][c]]) >= 0 for a, b, c in triples if a < c)

    def steps(self) -> int:
        return math.ceil(self.instance.k * self.factor / self.epsilon)

    def grid(self, largest: float) -> list[float]:
        steps = self.steps()
        if steps ** (self.instance.k - 1) > 50_000:
            raise EffortLimitError("the grid is too fine to enumerate")
        if self.instance.k == 1 or largest == 0:
            return [largest]
        return [largest * (step / steps) for step in range(steps + 1)]

    def coverings(
        self, grid: list[float], guesses: list[Guess], left: list[int]
    ) -> Iterator[list[Guess]]:
        if not left:
            yield guesses
        elif len(guesses) < self.instance.k:
            spent, pivot, previous = sum(radius for _, radius in guesses), left[0], None
            for radius in self.choices(grid, guesses):
                if spent + radius >= self.least:
                    break
                # A radius that reaches no further point or center is no better than the last.
                reach = len(rest := self.uncovered(left, pivot, radius)), self.near(pivot, radius)
                if reach != previous:
                    previous = reach
                    yield from self.coverings(grid, [*guesses, (pivot, radius)], rest)

    def choices(self, grid: list[float], guesses: list[Guess]) -> list[float]:
        return grid

    def uncovered(self, left: list[int], pivot: int, radius: float) -> list[int]:
        return [point for point in left if self.d[pivot][point] > 2 * radius]

    def near(self, pivot: int, radius: float) -> list[int]:
        if self.instance.problem == "sor":
            return [pivot]
        row = self.d[pivot]
        return sorted((p for p in range(len(row)) if row[p] <= radius), key=row.__getitem__)

    def exchange(self, guesses: list[Guess]) -> Sequence[int] | None:
        offers = [self.near(*guess) for guess in guesses]
        return next((pick for pick in product(*offers) if self.allowed(pick)), None)

    def allowed(self, centers: Sequence[int]) -> bool:
        return self.instance.is_independent(set(centers))

    def balls(self, centers: Sequence[int], guesses: list[Guess]) -> Balls:
        return [(c, self.factor * radius) for c, (_, radius) in zip(centers, guesses, strict=True)]

    def merged(self, balls: Balls) -> Balls:
        return list(dict(sorted(balls)).items())

    def padded(self, balls: Balls) -> Balls:
        return padded(self.instance, balls)

    def improved(self, total: float) -> None:
        self.least = total


def brute_force(instance: Instance, epsilon: float) -> Balls:
    """Every basis, with every choice of radii. Optimal, up to the rounding of its sums."""
    d, points = instance.distances.tolist(), range(instance.n)
    least, best = math.inf, []
    for centers in filter(instance.is_independent, combinations(points, instance.k)):
        for radii in product(*(d[center] for center in centers)):
            balls = list(zip(centers, radii, strict=True))
            if sum(radii) < least and all(any(d[c][p] <= r for c, r in balls) for p in points):
                least, best = sum(radii), balls
    return best


def padded(instance: Instance, balls: Balls) -> Balls:
    """With the quotas of a FairSoR instance filled at radius 0."""
    radii = dict(balls)
    for point in range(instance.n if instance.problem == "fair" else 0):
        if len(radii) < instance.k and instance.is_independent([*radii, point]):
            radii[point] = 0.0
    return [*balls, *((point, 0.0) for point in list(radii)[len(dict(balls)) :])]
