"""The randomized algorithms of Theorems 1 to 3."""

import random
from collections.abc import Iterator
from dataclasses import replace

from sorverify.model import Instance, Solution
from sorverify.model._numbers import whole_number

from ._exchange import exchange_for
from ._guess import cheapest_guess, one_pivot_guess, solution_of
from ._radius_grid import Accuracy, grid_intervals


def fpt_random(
    instance: Instance, epsilon: float = 0.5, *, seed: int = 0, rounds: int = 10_000
) -> Solution:
    """Keep the cheapest good guess of `rounds` random ones.

    A round draws two points, whose distance is the largest radius, then k - 1 radii from the grid
    below it, then the order in which the pivots get them. The result is always feasible, but it is
    within the claimed ratio only with a probability that grows with `rounds`. If no round gives a
    good guess, the result is a single ball.
    """
    exchange = exchange_for(instance)
    accuracy = Accuracy.of(epsilon, exchange.factor)
    intervals = grid_intervals(instance.k, accuracy)
    rounds = whole_number(rounds, "rounds", minimum=1)
    draw = random.Random(whole_number(seed, "seed"))

    def guesses() -> Iterator[list[float]]:
        for _ in range(rounds):
            distance = exchange.neighborhoods.row(draw.randrange(instance.n))[
                draw.randrange(instance.n)
            ]
            largest = float(distance) * (1 + accuracy.widening)
            radii = [largest * (draw.randint(0, intervals) / intervals) for _ in range(instance.k)]
            radii[draw.randrange(instance.k)] = largest
            yield radii

    best = cheapest_guess(exchange, guesses()) or one_pivot_guess(exchange)
    return solution_of(exchange, replace(best, guesses=rounds))
