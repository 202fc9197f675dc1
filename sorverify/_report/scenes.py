"""One panel of a picture: balls in the plane, or intervals on a line, with a scale."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Polygon, Rectangle

from ..model import Instance
from ..model._arrays import Floats, Indices
from .canvas import MUTED, RULE
from .layout import Layout
from .marks import draw_points, number_points
from .panels import Panel

#: The lower left and the upper right corner.
View = tuple[Floats, Floats]
#: On a line: the heights of the axis and of the top, where the points are at 0.
_AXIS, _TOP = -0.85, 1.0
_CHARACTERS_PER_INCH = 12


@dataclass(frozen=True)
class Scene:
    layout: Layout
    panel: Panel

    @cached_property
    def outlines(self) -> list[Floats]:
        layout, panel = self.layout, self.panel
        return [*map(layout.outline, panel.balls), *map(layout.hull, panel.clusters)]

    @cached_property
    def centers(self) -> Floats:
        places = np.reshape([self.layout.place_of(c) for c, _ in self.panel.balls], (-1, 2))
        return places * (1, 0) if self.layout.is_line else places

    @property
    def extent(self) -> View:
        """Of every point and every whole ball."""
        shown = np.concatenate([self.layout.places, self.centers, *self.outlines])
        return shown.min(axis=0), shown.max(axis=0)

    def draw(self, axes: Axes, view: View) -> list[Line2D]:
        """Returns the marks that need a place in the legend."""
        layout, panel, (low, high) = self.layout, self.panel, view
        axes.set_axis_off()
        axes.add_patch(
            Rectangle((0, 0), 1, 1, transform=axes.transAxes, fc="#fafbfd", ec=RULE, clip_on=False)
        )
        if layout.is_line:
            axes.set(xlim=(low[0], high[0]), ylim=(_AXIS, _TOP))
            named = self._draw_intervals(axes, high[0] - low[0])
            _draw_axis(axes, low[0], high[0], layout.scale)
        else:
            axes.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), aspect="equal")
            named = self._draw_shapes(axes)
            _draw_scale_bar(axes, high[0] - low[0], layout)
        named += draw_points(axes, layout.instance, layout.places, panel)
        number_points(axes, layout.places, panel, below=layout.is_line)
        return named

    def _draw_shapes(self, axes: Axes) -> list[Line2D]:
        color, named = self.panel.color, []
        for outline in self.outlines:
            axes.add_patch(Polygon(outline, fc=(color, 0.1), ec=color, lw=1, zorder=2))
        for members in self.panel.clusters:
            ends = self.layout.places[_farthest_pair(self.layout.instance, members)]
            named += axes.plot(*ends.T, color=color, lw=1, ls="--", label="diameter", zorder=2)
        return named + self._draw_centers(axes, self.centers)

    def _draw_intervals(self, axes: Axes, width: float) -> list[Line2D]:
        """Intervals that overlap get different heights."""
        color, spans = self.panel.color, [outline[:, 0] for outline in self.outlines]
        lanes, reached = [0] * len(spans), dict[int, float]()
        for index in sorted(range(len(spans)), key=lambda i: spans[i][0]):
            start, end = spans[index]
            free = (lane for lane in reached if reached[lane] + 0.015 * width < start)
            lanes[index] = next(free, len(reached))
            reached[lanes[index]] = end
        heights = (np.array(lanes) + 1.3) / (len(reached) + 1.3) * _TOP
        axes.axhline(0, color=RULE, lw=0.8, zorder=1)
        for (start, end), height in zip(spans, heights, strict=True):
            axes.fill_between([start, end], -0.1, height, fc=(color, 0.1), ec=(color, 0.3), lw=0.5)
            axes.plot([start, end], [height, height], "|-", color=color, lw=1.4, ms=5, mew=1.2)
        if not len(self.centers):
            return []
        axes.vlines(self.centers[:, 0], 0, heights, color=color, lw=0.7, ls=":")
        return self._draw_centers(axes, self.centers)

    def _draw_centers(self, axes: Axes, places: Floats) -> list[Line2D]:
        """Thin, so that they hide neither a small ball nor its points."""
        if not len(places):
            return []
        color = self.panel.color
        return axes.plot(*places.T, "+", ms=9, mew=0.9, color=color, label="center", zorder=2.5)


def _farthest_pair(instance: Instance, members: Indices) -> list[int]:
    rows = ((point, instance.metric.block([point], members)[0]) for point in members)
    point, row = max(rows, key=lambda each: each[1].max())
    return [point, members[row.argmax()]]


def _round_step(most: float, scale: float) -> tuple[float, int, int]:
    """The longest round length up to `most`: as drawn, and as its digit and its power of ten."""
    # By logarithms, since the true length may be too large or too small for a float.
    power, fraction = divmod(math.log10(most) + math.log10(scale), 1)
    digit = max(each for each in (1, 2, 5) if each <= 10**fraction)
    return most * digit / 10**fraction, digit, int(power)


def _number(digits: int, power: int) -> str:
    if not digits:
        return "0"
    return (
        f"{digits * 10.0**power:,.{max(0, -power)}f}" if -6 <= power <= 6 else f"{digits}e{power}"
    )


def _draw_scale_bar(axes: Axes, width: float, layout: Layout) -> None:
    step, digit, power = _round_step(width / 4, layout.scale)
    ends = [0.03, 0.03 + step / width]
    axes.plot(ends, [0.035, 0.035], "|-", transform=axes.transAxes, color=MUTED, lw=1, ms=4)
    about = "\u2248 " * (layout.unit_ball is None and not layout.unit)
    text = f"{about}{_number(digit, power)}{layout.unit}"
    axes.text(
        ends[1] + 0.02, 0.035, text, transform=axes.transAxes, size=8, color=MUTED, va="center"
    )


def _draw_axis(axes: Axes, low: float, high: float, scale: float) -> None:
    step, digit, power = _round_step((high - low) / 3.5, scale)
    counts = range(math.ceil(low / step + 0.15), math.floor(high / step - 0.15) + 1)
    characters = sum(len(_number(count * digit, power)) + 2 for count in counts)
    room = _CHARACTERS_PER_INCH * axes.bbox.width / axes.figure.dpi
    for count in counts[:: math.ceil(characters / room)]:
        axes.plot(count * step, _AXIS, "|", color=MUTED, ms=6, mew=0.8, clip_on=False)
        axes.annotate(
            _number(count * digit, power),
            (count * step, _AXIS),
            (0, -5),
            textcoords="offset points",
            ha="center",
            va="top",
            size=8,
            color=MUTED,
            annotation_clip=False,
        )
