"""The points of a picture: their roles, their numbers, and the legend that explains them."""

import math
from collections.abc import Hashable, Iterator, Sequence
from itertools import groupby
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.transforms import Bbox

from ..model import Instance
from ..model._arrays import Floats, Indices
from .canvas import INK, MUTED, RED, label
from .panels import Panel

#: None is like a panel's own color, or like the red of an uncovered point.
_KINDS = (("#e08214", "o"), ("#8e4fc4", "^"), ("#1d8fab", "D"), ("#c2417f", "v"), ("#7a5c2e", "p"))
#: Past this many, points are drawn as an image, and beneath the balls that they would bury.
_VECTOR_POINTS = 1000
_NUMBERED_POINTS = 30
_NUMBER_SIZE = 7.5
_SIDES = ((0, 1), (1, 1), (-1, 1), (1, 0), (-1, 0), (1, -1), (-1, -1), (0, -1))


def draw_points(axes: Axes, instance: Instance, places: Floats, panel: Panel) -> list[Line2D]:
    """Returns the marks that need a place in the legend."""
    size = min(4.0, max(0.8, 32 / math.sqrt(len(places))))
    dense = len(places) > _VECTOR_POINTS
    layer = 1.5 if dense else 3
    named: list[Line2D] = []

    def mark(points: Any, name: str, marker: str, **style: Any) -> None:
        if len(points):
            (line,) = axes.plot(*places[points].T, marker, rasterized=dense, zorder=layer, **style)
            line.set_label(name)
            named.extend([line] if name else [])

    def ring(points: Any) -> float:
        return size + 4 if len(points) < 50 else 2 * size

    clients = np.asarray(instance.clients)
    for (name, points), (color, marker) in _by_kind(instance, clients):
        mark(points, name, marker, ms=size * (1.2 if name else 1), mew=0, color=color, alpha=0.8)
    if "facilities" in instance.features:
        sites = np.asarray(instance.facilities)
        for (_, points), (color, _) in _by_kind(instance, sites):
            edge = color if instance.groups and not instance.colors else MUTED
            mark(points, "facility", "s", ms=0.85 * ring(sites), mfc="none", mec=edge, mew=0.8)
        idle = ~(instance.clients.mask | instance.facilities.mask)
        mark(np.flatnonzero(idle), "no role", ".", ms=size, mew=0, color=MUTED, alpha=0.5)
    mark(panel.outliers, "outlier", "o", ms=ring(panel.outliers) + 1, mfc="none", mec=INK, mew=0.9)
    cross = ring(panel.uncovered)
    mark(panel.uncovered, "uncovered", "x", ms=cross, mew=cross / 5, color=RED)
    return named


def _by_kind(
    instance: Instance, points: Indices
) -> Iterator[tuple[tuple[str, Any], tuple[str, str]]]:
    """(name, points) and (color, marker), for each color of the instance, or else each group."""
    kinds: Sequence[Hashable] | None = instance.colors or instance.groups
    if kinds is None:
        yield ("", points), (INK, "o")
        return
    noun, rest = "color" if instance.colors else "group", points.tolist()
    for kind, look in zip(sorted(set(kinds), key=str), _KINDS, strict=False):
        yield (f"{noun} {label(str(kind), 12)}", [p for p in rest if kinds[p] == kind]), look
        rest = [point for point in rest if kinds[point] != kind]
    yield (f"other {noun}s", rest), (MUTED, "o")


def number_points(axes: Axes, places: Floats, panel: Panel, below: bool) -> None:
    """All of a small instance, or else a few uncovered ones. Points that touch share a label."""
    points = range(len(places)) if len(places) <= _NUMBERED_POINTS else panel.uncovered[:5]
    axes.apply_aspect()
    # In typographic points, as the labels' sizes are.
    spots = axes.transData.transform(places[list(points)]) * 72 / axes.figure.dpi
    crowds: dict[int, list[int]] = {}
    for index, point in enumerate(points):
        near = (first for first in crowds if math.dist(spots[first], spots[index]) < 3)
        crowds.setdefault(next(near, index), []).append(point)
    taken = [Bbox([spot - 2.5, spot + 2.5]) for spot in spots]
    frame = Bbox(axes.bbox.get_points() * 72 / axes.figure.dpi)
    for first, crowd in crowds.items():
        text = _ranges(crowd)
        half = np.array([0.32 * len(text), 0.45]) * _NUMBER_SIZE
        offsets = [side * (half + 4.5) for side in np.array(_SIDES)]
        if below:
            offsets = [np.array([0, -2 - 9.0 * row]) for row in (1, 2, 3)]
        boxes = [Bbox([spots[first] + each - half, spots[first] + each + half]) for each in offsets]
        clashes = [
            box.count_overlaps(taken) + 2 * (box.x0 < frame.x0 or box.x1 > frame.x1)
            for box in boxes
        ]
        best = int(np.argmin(clashes))
        taken.append(boxes[best].padded(1))
        axes.annotate(
            text,
            tuple(places[crowd[0]]),
            tuple(offsets[best]),
            textcoords="offset points",
            ha="center",
            va="center",
            size=_NUMBER_SIZE,
            zorder=5,
        )


def _ranges(points: Sequence[int]) -> str:
    """Such as 0-3,7."""
    runs = ([p for _, p in run] for _, run in groupby(enumerate(points), lambda e: e[1] - e[0]))
    return ",".join(
        f"{run[0]}\u2013{run[-1]}" if len(run) > 2 else ",".join(map(str, run)) for run in runs
    )
