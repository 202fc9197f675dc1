"""An example of a given size: a hard core and a presentation of it, or a sample of real data."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from random import Random

from .._generate.cores import TRAPS, build_core
from .._generate.families import FAMILIES
from .._generate.metrics import MAX_CHECKED_POINTS, breaks_a_triangle
from .._generate.numbers import NUMBERS
from .._generate.pairs import Axis, Choices, Deck, Pair, usable
from .._generate.presentation import AXES, present
from .._generate.role_cores import ROLE_CORES
from .._generate.samples import Data, sample_of, shipped
from .._generate.shapes import SHAPES
from .._generate.spaces import TSPLIB
from ..model import InputError, Instance, MatrixMetric
from .scope import MATRIX_POINTS, SMALL_POINTS, Example, Scope, Size

_FAMILIES = {family: 3.0 if family in TRAPS else 1.0 for family in FAMILIES}
_FILLED = {name: weight**1.5 / 2 for name, weight in _FAMILIES.items()}
#: The cores of each kind of example, and how often each is drawn.
CORES: dict[str, Mapping[str, float]] = {
    "small": {**_FAMILIES, "chain": 1, "close-call": 2, "spokes": 2},
    "many points": {
        **_FILLED,
        **dict.fromkeys(SHAPES, 1),
        "blobs": 4,
        "coil": 2,
        "close-call": 3,
        "spokes": 1,
    },
    "close calls": {"close-call": 1},
    "rims": {"rims": 1},
    "strays": {"tangle": 1},
    "even": {"scatter": 4, "blobs": 2, "lattice": 1, "rings": 1},
    "chains": {"chain": 6, "duplicates": 1},
    "many clusters": {
        "close-call": 4,
        "satellites": 2,
        "spokes": 4,
        "planted": 2,
        "rims": 1,
        "contested": 2,
    },
}
#: Factors on the weights of some choices, toward those that keep these cores hard.
_FAVORED: dict[str, Mapping[str, float]] = {
    "close calls": {"tens": 3, "hundreds": 6, "branching": 4, "manhattan": 2, "chebyshev": 2},
    "strays": {"oblique": 0.2, "branching": 0.1, "haversine": 0.2},
}
_CONSTRAINTS_OF = {"sor": {"cardinality"}, "fair": {"fair"}}
#: What is left out above so many points, because it would take too long to make or to check.
_ONLY_UP_TO = {
    SMALL_POINTS: {"bases", "function"},
    MAX_CHECKED_POINTS: {*TSPLIB, "one-per-point"},
    MATRIX_POINTS: {"graph", "hundreds", "linear"},
    1400: {"tens"},
}
#: What is left out above this k, because a search is exponential in the clusters with a radius.
_ONLY_UP_TO_K = {
    5: {"specks", "clouds", "bridges", "noisy"},
    7: {"linear"},
    9: {"planted", "rims", "contested", "spokes", "tsplib-geo"},
}
_WEIGHT_OF_ROLE_CORES = 4.0
_SHARE_OF_SHIPPED = 0.03
_SHARE_UNPRESENTED = 0.2


def axes_for(problem: str, axes: Mapping[str, Axis]) -> dict[str, Axis]:
    """With the constraints of one problem."""
    others = axes["constraint"].weights.keys() - set().union(*_CONSTRAINTS_OF.values())
    constraints = axes["constraint"].only(_CONSTRAINTS_OF.get(problem, others))
    return usable({**axes, "constraint": constraints})


def _axes_in(scope: Scope) -> dict[str, Axis]:
    """The choices that the options leave."""
    metrics = [name for name in AXES["metric"].weights if scope.has_metric(name)]
    narrowed = {
        "metric": AXES["metric"]
        .only(metrics)
        .without({"haversine", *TSPLIB} if scope.exact else ()),
        "numbers": AXES["numbers"].only([n for n in NUMBERS if NUMBERS[n].group in scope.numbers]),
    }
    return axes_for(scope.problem, AXES | narrowed)


class Supply:
    """One stream of random choices. Each stage has its own, so that none changes the next."""

    def __init__(self, scope: Scope, rng: Random) -> None:
        self.scope, self.rng = scope, rng
        self._decks: dict[tuple[str, int, int], Deck] = {}

    @property
    def pairs(self) -> set[Pair]:
        """The pairs of choices that could have come up. A smaller size only adds to them."""
        firsts = {cores: deck for (cores, *_), deck in sorted(self._decks.items(), reverse=True)}
        return {pair for deck in firsts.values() for pair in deck.pairs}

    def example(self, size: Size, cores: str | None = None) -> Example:
        """`cores` is a key of CORES. By default it goes by the size."""
        while True:
            if example := self._posed(partial(self._drawn, size, cores)):
                return example

    def unpresented(self, rng: Random, family: str, size: Size) -> Example | None:
        """A family's own instance, if the options allow it."""
        if self.scope.around or "exact" not in self.scope.numbers or size.n > SMALL_POINTS:
            return None
        core = self._core(rng, family, self.scope.problem, size)
        return self._posed(lambda: Example(family, core, size.epsilon))

    def _posed(self, draw: Callable[[], Example | None]) -> Example | None:
        """With the run's objective and measure, if it is then within the options."""
        posing = self.scope.posing
        try:
            if (example := draw()) is None:
                return None
            instance = posing.with_cost(example.instance)
        except InputError:
            # Free centers need coordinates, and regrouping can leave a quota without facilities.
            if posing.measure == "free" or "facilities" in posing.features:
                return None
            raise
        return replace(example, instance=instance) if self.scope.admits(instance) else None

    def _drawn(self, size: Size, cores: str | None) -> Example | None:
        scope, rng = self.scope, self.rng
        if scope.around is not None:
            return self._sample("around", scope.around, size)
        if cores is None and not scope.exact and rng.random() < _SHARE_OF_SHIPPED:
            name, data = rng.choice(list(shipped().items()))
            return self._sample(name, data, size) if size.n <= data.metric.n else None
        if cores is None and rng.random() < _SHARE_UNPRESENTED:
            return self.unpresented(rng, Axis(_FAMILIES).draw(rng), size)
        cores = cores or ("small" if size.n <= SMALL_POINTS else "many points")
        choices = self._deck(cores, size).draw()
        family, n = choices["core"], size.n
        if family not in SHAPES and n > SMALL_POINTS:
            least, most = size.k + 2, max(SMALL_POINTS, 3 * size.k)
            n = min(n, rng.randint(least, most) if cores == "many points" else most)
        core = self._core(rng, family, self._kind(choices), replace(size, n=n))
        instance = present(rng, core, choices, size.n, exact=scope.exact)
        if choices["metric"] in TSPLIB and breaks_a_triangle(instance.metric):
            return None
        used = {axis: choice for axis, choice in choices.items() if axis != "filler" or n < size.n}
        return Example(family, instance, size.epsilon, used)

    def _core(self, rng: Random, family: str, kind: str, size: Size) -> Instance:
        return self.scope.posing.with_roles(rng, build_core(family, rng, kind, size.n, size.k))

    def _sample(self, name: str, data: Data, size: Size) -> Example:
        sample = sample_of(self.rng, data, self.scope.problem, size.n, size.k)
        instance = self.scope.posing.with_roles(self.rng, sample)
        if self.scope.space == "distances":
            instance = replace(instance, metric=MatrixMetric(instance.metric.matrix))
        return Example(name, instance, size.epsilon)

    def _kind(self, choices: Choices) -> str:
        is_a_type = self.scope.problem == "matroid" and choices["constraint"] != "function"
        return choices["constraint"] if is_a_type else self.scope.problem

    def _weights(self, cores: str) -> dict[str, float]:
        features = self.scope.posing.features if cores in ("small", "many points") else ()
        own = [name for name, (feature, _) in ROLE_CORES.items() if feature in features]
        return {**CORES[cores], **dict.fromkeys(own, _WEIGHT_OF_ROLE_CORES)}

    def _deck(self, cores: str, size: Size) -> Deck:
        n, passed_k = size.n, [most for most in _ONLY_UP_TO_K if size.k > most]
        passed = [most for most in _ONLY_UP_TO if n > most]
        if (key := (cores, len(passed), len(passed_k))) not in self._decks:
            dropped = {choice for most in passed for choice in _ONLY_UP_TO[most]}
            dropped.update(*(_ONLY_UP_TO_K[most] for most in passed_k))
            if n > MATRIX_POINTS and self.scope.space != "distances":
                dropped.add("matrix")
            weights = self._weights(cores)
            axes = {"core": Axis(weights), **_axes_in(self.scope)}
            filled = ("core", weights.keys() - SHAPES.keys() if passed else ())
            axes["filler"] = replace(axes["filler"], needs=filled)
            favored = _FAVORED.get(cores, {})
            narrowed = {name: axis.without(dropped).times(favored) for name, axis in axes.items()}
            self._decks[key] = Deck(narrowed, self.rng)
        return self._decks[key]
