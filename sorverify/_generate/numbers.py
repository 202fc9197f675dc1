"""The same points in the numbers that people have, and in some that they should survive."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from ..model._arrays import Floats

# Whole numbers below this, and sums of up to 32 of them, are exact in float64.
EXACT_BITS = 48
_MAX_DECIMALS = 12


@dataclass(frozen=True)
class NumberKind:
    #: What `--numbers` calls it: ordinary, exact or extreme.
    group: str
    weight: float
    #: From whole numbers.
    write: Callable[[Generator, Floats], Floats]


def on_a_grid(points: Floats, finest: float) -> Floats:
    """Whole numbers, scaled so that rounding is small beside the `finest` distance."""
    if not (points % 1).any():
        return points
    columns = points.shape[1]
    most = 2.0 ** (EXACT_BITS - 2) / columns / np.abs(points).max()
    return np.round(points * float(min(100 * columns / finest, most)))


def within(whole: Floats, most: float) -> Floats:
    """Whole numbers from 0, coarsened if they would pass `most`."""
    moved: Floats = whole - whole.min(axis=0)
    return np.round(moved * float(most / max(most, moved.max())))


def decimals_of(numbers: Floats) -> int | None:
    """How many decimals these are written with, if not too many."""
    fitting = (d for d in range(_MAX_DECIMALS + 1) if (np.round(numbers, d) == numbers).all())
    return next(fitting, None) if np.abs(numbers).max() < 2**53 else 0


def written_like(numbers: Floats, model: Floats) -> Floats:
    decimals = decimals_of(model)
    return numbers if decimals is None else np.round(numbers, decimals)


def is_binary(numbers: Floats) -> bool:
    """Whether they are whole numbers times one power of two, small enough to add exactly."""
    return not (np.ldexp(numbers, EXACT_BITS + 1 - np.frexp(np.abs(numbers).max())[1]) % 1).any()


def with_long_digits(whole: Floats, axes: int) -> Floats:
    """Values that neither float32 nor a few decimals can hold. Sums over `axes` stay exact."""
    bits = min(spare_bits(whole, axes), 30)
    return whole if bits < 2 else np.ldexp(whole * (int(2**bits * 0.6180339887) | 1), -bits)


def spare_bits(whole: Floats, axes: int) -> int:
    return EXACT_BITS - int(2 * axes * np.abs(whole).max()).bit_length()


def _signed(rng: Generator, whole: Floats) -> Floats:
    """As they are, or with one of the points at the origin."""
    return whole - whole[rng.integers(len(whole))] if rng.random() < 0.3 else whole


def _decimals(rng: Generator, whole: Floats) -> Floats:
    moved: Floats = within(whole, rng.choice([100, 1000, 10**6])) + rng.integers(
        0, 30, whole.shape[1]
    )
    return moved / 10


def _measurements(rng: Generator, whole: Floats) -> Floats:
    measured: Floats = _signed(rng, within(whole, 10**8)) / 10.0 ** rng.integers(2, 7)
    return measured


def _full_precision(rng: Generator, whole: Floats) -> Floats:
    scaled: Floats = _signed(rng, whole) / max(1, np.ptp(whole)) * 10 ** rng.uniform(0, 3)
    return scaled


def _small_units(rng: Generator, whole: Floats) -> Floats:
    small: Floats = within(whole, 10**6) / 10.0 ** rng.integers(7, 10)
    return small


def _ticks(rng: Generator, whole: Floats) -> Floats:
    """Some gap becomes a few units: small enough to be lost beside a large offset."""
    gaps = np.abs(whole - whole[rng.integers(len(whole))]).max(axis=1)
    gap = rng.choice(gaps[gaps > 0], 2).min() if gaps.any() else 1
    return within(whole * float(rng.choice([2, 5, 10, 30, 1000]) / gap), 10**7)


def _utm(rng: Generator, whole: Floats) -> Floats:
    centimeters = _ticks(rng, whole)
    centimeters += np.resize([541_230_000, 48_760_000], whole.shape[1])
    return centimeters / 100


def _unix_times(rng: Generator, whole: Floats) -> Floats:
    """Seconds, whole or to the millisecond, in every column or in the widest."""
    per_second = rng.choice([1, 1, 1000])
    ticks = _ticks(rng, whole)
    is_time = (np.arange(whole.shape[1]) == ticks.max(axis=0).argmax()) | (rng.random() < 0.5)
    times: Floats = (ticks + 1.7e9 * per_second * is_time) / per_second
    return times


def _times_a_power_of_two(*exponents: int) -> Callable[[Generator, Floats], Floats]:
    return lambda rng, whole: np.ldexp(_signed(rng, whole), rng.choice(exponents))


def _far_off(rng: Generator, whole: Floats) -> Floats:
    near = _ticks(rng, whole) if rng.integers(2) else whole
    moved: Floats = near + rng.choice([-(2**31 + 1), 2**40 + 1])
    return moved


NUMBERS = {
    "integers": NumberKind("exact", 8, _signed),
    "binary-fractions": NumberKind("exact", 1, _times_a_power_of_two(-1, -2, -4, -8)),
    "one-decimal": NumberKind("ordinary", 3, _decimals),
    "measurements": NumberKind("ordinary", 2, _measurements),
    "full-precision": NumberKind("ordinary", 2, _full_precision),
    "small-units": NumberKind("ordinary", 1, _small_units),
    "utm": NumberKind("ordinary", 2.5, _utm),
    "unix-times": NumberKind("ordinary", 2.5, _unix_times),
    "long-digits": NumberKind("extreme", 1, lambda _, w: with_long_digits(w, w.shape[1])),
    "far-off": NumberKind("extreme", 0.7, _far_off),
    # Past float32 in both directions, yet the square of a distance stays within float64.
    "huge": NumberKind("extreme", 1, _times_a_power_of_two(30, 70, 150)),
    "tiny": NumberKind("extreme", 1, _times_a_power_of_two(-30, -60, -220)),
}
