"""The randomized algorithms of Theorems 1 to 3."""

import random
from collections.abc import Iterator
from dataclasses import replace

from sorverify.model import Instance, Solution
from sorverify.model._numbers import whole_number

from ._covering import Guess
from ._exchange import exchange_for
from ._guess import cheapest_guess, one_pivot_guess, solution_of
from ._radius_grid import Accuracy, grid_intervals, in_slots, radius_at


def fpt_random(
    instance: Instance, epsilon: float = 0.5, *, seed: int = 0, rounds: int = 10_000
) -> Solution:
    """Keep the cheapest good guess of `rounds` random ones.

    A round draws two points, whose distance is the largest radius, then k - 1 radii from the grid
    below it, then the order in which the pivots get them, and which pivots are left out. The result
    is always feasible, but it is within the claimed ratio only with a probability that grows with
    `rounds`. If no round gives a good guess, the result is a single ball.
    """
    exchange = exchange_for(instance)
    accuracy = Accuracy.of(epsilon, exchange.factor)
    intervals = grid_intervals(instance.k, accuracy)
    rounds = whole_number(rounds, "rounds", minimum=1)
    draw = random.Random(whole_number(seed, "seed"))
    pivots = range(instance.k + min(instance.z, instance.n))

    def guesses() -> Iterator[Guess]:
        for _ in range(rounds):
            distance = exchange.neighborhoods.row(draw.randrange(instance.n))[
                draw.randrange(instance.n)
            ]
            largest = radius_at(instance, float(distance), accuracy)
            radii = [largest * (draw.randint(0, intervals) / intervals) for _ in range(instance.k)]
            radii[draw.randrange(instance.k)] = largest
            yield in_slots(radii, sorted(draw.sample(pivots, instance.k))) if instance.z else radii

    best = cheapest_guess(exchange, guesses()) or one_pivot_guess(exchange)
    return solution_of(exchange, replace(best, guesses=rounds))
