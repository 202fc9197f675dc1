"""Searching for the worst ratio: across the families, then round the worst examples so far."""

from collections.abc import Sequence
from random import Random

import hypothesis
from hypothesis import strategies as st

from .._generate.families import FAMILIES
from .._generate.hypothesis_choices import DrawnChoices
from .ledger import Ledger, Stage
from .nudging import can_climb, nudged
from .scope import Example, Scope, Size
from .supply import Supply


def steer(ledger: Ledger, stage: Stage, supply: Supply, sizes: Sequence[Size], seed: int) -> None:
    """Let Hypothesis choose the examples, with the ratio as its target."""

    @st.composite
    def examples(draw: st.DrawFn) -> Example | None:
        rng = DrawnChoices(draw)
        return supply.unpresented(rng, rng.choice(FAMILIES), rng.choice(sizes))

    @hypothesis.seed(seed)
    @hypothesis.settings(
        hypothesis.settings.get_profile("default"),
        max_examples=max(stage.count, 1),
        database=None,
        deadline=None,
        phases=[hypothesis.Phase.generate, hypothesis.Phase.target],
        suppress_health_check=list(hypothesis.HealthCheck),
        verbosity=hypothesis.Verbosity.quiet,
    )
    @hypothesis.given(examples())
    def attempt(example: Example | None) -> None:
        if example is not None and ledger.has_room(stage):
            hypothesis.target(ledger.try_example(example), label="ratio / bound")

    attempt()


def refine(
    ledger: Ledger, stage: Stage, scope: Scope, rng: Random, *, points: range, steps: int
) -> None:
    """Hill climbing, from the worst example of each core that has so many points."""
    worst: dict[str, tuple[float, Example]] = {}
    for closeness, example in sorted(ledger.leads, key=lambda each: each[0]):
        if example.instance.n in points and can_climb(example.instance):
            worst[example.family] = closeness, example
    ranked = sorted(worst.values(), key=lambda each: -each[0])
    # With few cores, as round the user's data, each is climbed several times.
    for closeness, example in ranked * (stage.count // steps + 1):
        for _ in range(steps):
            if not ledger.has_room(stage):
                return
            instance = nudged(rng, example.instance)
            if can_climb(instance) and scope.admits(instance):
                step = Example("refined", instance, example.epsilon)
                if (reached := ledger.try_example(step)) >= closeness:
                    closeness, example = reached, step
