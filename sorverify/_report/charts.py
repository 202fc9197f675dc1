"""For one problem: ratios against the bound, and ratio and time against an axis, such as n."""

import math
from collections import Counter
from collections.abc import Collection, Mapping, Sequence

from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import FixedLocator, LogLocator, MaxNLocator, NullLocator

from .canvas import BLUE, INK, RED, label, look, styled
from .tally import Group, Trend

_WIDTH = 4.4


def ratio_chart(problem: str, groups: Mapping[str, Group]) -> Figure:
    """A row per solver: a dot per ratio, larger for more cases, and a bar at each claimed bound."""
    height, ceiling = 0.95 + 0.34 * len(groups), _ceiling(groups.values())
    with styled():
        figure = Figure(figsize=(_WIDTH, height))
        axes = figure.add_axes((0.31, 0.5 / height, 0.65, 1 - 0.85 / height))
        for row, group in enumerate(groups.values()):
            counts: Counter[tuple[bool, float]] = Counter()
            for (ratio, passed), count in group.ratios.items():
                counts[not passed, min(ratio, ceiling)] += count
            dots = sorted(counts)
            axes.scatter(
                [ratio for _, ratio in dots],
                [row] * len(dots),
                [30 + 18 * math.log2(counts[dot]) for dot in dots],
                facecolors=[(RED, 0.8) if faulty else (BLUE, 0.45) for faulty, _ in dots],
                linewidths=0,
            )
            bounds = [min(bound, ceiling) for bound in sorted(group.bounds)]
            axes.vlines(bounds, row - 0.36, row + 0.36, color=INK, lw=1.4)
        _ratio_ticks(axes.xaxis, ceiling)
        axes.set_yticks(range(len(groups)), [label(solver, 16) for solver in groups], color=INK)
        axes.set(ylim=(len(groups) - 0.5, -0.5), xlabel="cost / optimum")
        axes.grid(axis="y")
        figure.text(0.5, 1 - 0.22 / height, problem, weight="bold", ha="center")
    return figure


def trend_chart(problem: str, axis: str, trend: Trend, solvers: Sequence[str]) -> Figure:
    """The worst ratio above the typical time. A solver's place in `solvers` gives it its look."""
    legend = 0.1 + 0.21 * math.ceil(len(trend) / 2)
    height = 4.5 + legend
    ceiling = _ceiling([group for each in trend.values() for group in each.values()])
    with styled():
        figure = Figure(figsize=(_WIDTH, height))
        ratio, time = figure.subplots(2, sharex=True)
        figure.subplots_adjust(0.17, (legend + 0.45) / height, 0.96, 1 - 0.38 / height, hspace=0.22)
        figure.text(0.5, 1 - 0.22 / height, problem, weight="bold", ha="center")
        times = []
        for solver, by_place in trend.items():
            color, marker = look(solvers.index(solver))
            places, groups = zip(*sorted(by_place.items()), strict=True)
            worst = [_capped(group.worst_ratio, ceiling) for group in groups]
            typical = [1000 * group.typical_seconds for group in groups]
            for axes, values in ((ratio, worst), (time, typical)):
                axes.plot(places, values, color=color, marker=marker, ms=4.5, lw=1.3, alpha=0.9)
            times += typical
        for axes, name in ((ratio, "worst ratio"), (time, "time, ms")):
            axes.set_ylabel(name)
            axes.grid(axis="y")
        ticks = sorted({place for each in trend.values() for place in each})
        time.set(xlabel=axis, xscale=_scale(ticks), yscale=_scale(times))
        _ratio_ticks(ratio.yaxis, ceiling)
        _plain_ticks(time.yaxis, times)
        _plain_ticks(time.xaxis, ticks)
        if len(ticks) <= 4:
            time.xaxis.set_major_locator(FixedLocator(ticks))
        # A leading space, because matplotlib leaves out names that start with an underscore.
        names = [f" {label(solver, 20)}" for solver in trend]
        figure.legend(ratio.lines, names, loc="lower center", ncols=2, fontsize=9)
    return figure


def _ceiling(groups: Collection[Group]) -> float:
    """A power of ten above every claim, so that a failure is drawn beyond its bound."""
    claimed = max((bound for group in groups for bound in group.bounds), default=1.0)
    return 10.0 ** min(math.floor(math.log10(claimed)) + 1, 100)


def _capped(ratio: float | None, ceiling: float) -> float:
    """Larger ratios are drawn at the ceiling, or one would squeeze all others into a corner."""
    return math.nan if ratio is None else min(ratio, ceiling)


def _ratio_ticks(axis: Axis, ceiling: float) -> None:
    axis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
    axis.set_major_formatter(lambda ratio, _: f"{ratio:g}{'+' if ratio >= ceiling else ''}")


def _scale(values: Collection[float]) -> str:
    return "log" if max(values) > 12 * min(values) else "linear"


def _plain_ticks(axis: Axis, values: Collection[float]) -> None:
    if _scale(values) == "linear":
        whole = all(isinstance(value, int) for value in values)
        axis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10], integer=whole))
    elif max(values) < 200 * min(values):
        axis.set_major_locator(LogLocator(subs=(1, 3)))
    else:
        axis.set_major_locator(LogLocator(numticks=5))
    axis.set_minor_locator(NullLocator())
    axis.set_major_formatter("{x:g}")
