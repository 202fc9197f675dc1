"""A solver's answer beside the optimal one."""

import math
import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any, Protocol

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from .._io.atomic import write_atomically
from .._verify.result import Result
from ..model import InputError, Instance
from .canvas import MUTED, rendered, styled
from .case import Case
from .layout import lay_out
from .panels import panels_of
from .scenes import Scene, View

_FORMATS = ("png", "svg", "pdf")
#: In inches.
_WIDTH, _GAP, _ROW, _LINE_HEIGHT, _TICKS = 5.6, 0.08, 0.2, 0.95, 0.22
#: A panel has a scale of its own if the other's would shrink it by more than this.
_MOST_SHRINKAGE = 2
_LEGEND_COLUMNS = 5


class _HasFinding(Protocol):
    @property
    def finding(self) -> Result | None: ...


class _Picture(Figure):
    """A notebook shows it, whether or not pyplot was ever imported."""

    def _repr_png_(self) -> bytes:
        return rendered(self, "png")


def plot(
    result: Result | _HasFinding,
    path: str | os.PathLike[str] | None = None,
    *,
    axes: Axes | Sequence[Axes] | None = None,
) -> Figure:
    """Draw the answer beside the optimal one: of a verified result, or of what `fuzz` found.

    Returns a matplotlib figure, and saves it if given a .png, .svg or .pdf path. Given two `axes`
    it draws into those, and given one it draws only the solver's answer. Data that is not planar
    is projected, and the picture says so.
    """
    format = None if path is None else picture_format(path)
    shown = getattr(result, "finding", result)
    if shown is None:
        raise InputError("plot: fuzz found no counterexample, so there is nothing to draw")
    if not isinstance(shown, Result):
        raise InputError(
            f"plot: expected what verify, check_solution or fuzz returns, got {shown!r:.60}"
        )
    case = Case.of(shown, content="")
    figure = draw(shown.instance, case) if axes is None else _draw_into(axes, shown.instance, case)
    if path is not None and format is not None:
        write_atomically(path, rendered(figure, format))
    return figure


def picture_format(path: str | os.PathLike[str]) -> str:
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"plot: expected a path, got {path!r:.60}; axes are given as axes=")
    format = Path(path).suffix.lower().removeprefix(".")
    if format not in _FORMATS:
        raise InputError(f"{os.fspath(path)}: a picture's name must end in .png, .svg or .pdf")
    if not Path(path).parent.is_dir():
        raise InputError(f"{os.fspath(path)}: cannot be written: its folder does not exist")
    return format


def draw(instance: Instance, case: Case) -> Figure:
    """Panels side by side, or for a line one above the other."""
    scenes = _scenes(instance, case)
    views, layout = _views(scenes), scenes[0].layout
    if layout.is_line:
        wide, tall, head = _WIDTH - 2 * _GAP, _LINE_HEIGHT, 0.52
        corners = [(_GAP, _TICKS + tall + head + _TICKS), (_GAP, _TICKS)]
    else:
        (across, up), wide, head = views[0][1] - views[0][0], (_WIDTH - 3 * _GAP) / 2, 0.54
        tall, corners = wide * up / across, [(_GAP, 0.0), (2 * _GAP + wide, 0.0)]
    height = corners[0][1] + tall + head
    with styled():
        figure = _Picture(figsize=(_WIDTH, height))
        axes = [
            figure.add_axes((x / _WIDTH, y / height, wide / _WIDTH, tall / height))
            for x, y in corners
        ]
        foot = _GAP + _draw_scenes(axes, scenes, views, footed=1 if layout.is_line else 0)
        # Only now is it known how much room the legend takes.
        figure.set_figheight(height := height + foot)
        for each, (x, y) in zip(axes, corners, strict=True):
            each.set_position((x / _WIDTH, (y + foot) / height, wide / _WIDTH, tall / height))
    return figure


def _draw_into(given: Any, instance: Instance, case: Case) -> Figure:
    axes = np.ravel(np.array(given, dtype=object)).tolist()
    if len(axes) not in (1, 2) or not all(isinstance(each, Axes) for each in axes):
        raise InputError(f"axes: expected one or two matplotlib axes, got {given!r:.60}")
    scenes = _scenes(instance, case)[: len(axes)]
    is_line = scenes[0].layout.is_line
    for each in axes if is_line else ():
        each.set_box_aspect(min(_LINE_HEIGHT * each.figure.dpi, each.bbox.height) / each.bbox.width)
    with styled():
        _draw_scenes(axes, scenes, _views(scenes), footed=-1 if is_line else 0)
    # Axes in a subfigure have that as their figure.
    figure: Figure = axes[0].figure.figure
    return figure


def _scenes(instance: Instance, case: Case) -> list[Scene]:
    layout = lay_out(instance)
    return [Scene(layout.fitted_to(panel.balls), panel) for panel in panels_of(instance, case)]


def _views(scenes: list[Scene]) -> list[View]:
    """Frames of one shape that cut nothing off. They are the same unless one ball is huge."""
    extents = [scene.extent for scene in scenes]
    sizes = [(high - low).max() for low, high in extents]
    one_scale = len({scene.layout.scale for scene in scenes}) == 1
    if one_scale and not 0 < _MOST_SHRINKAGE * min(sizes) < max(sizes):
        corners = np.concatenate(extents)
        extents = [(corners.min(axis=0), corners.max(axis=0))] * len(scenes)
    spans = [high - low if (high > low).any() else np.maximum(abs(low), 1) for low, high in extents]
    shape = max(0.6, *(up / max(across, up) for across, up in spans))
    views = []
    for (low, high), (across, up) in zip(extents, spans, strict=True):
        width = max(across, up / shape)
        # The margin is for the points' numbers, and below for the scale.
        half, middle = width * (np.array([1, shape]) / 2 + 0.07), (low + high) / 2
        views.append((middle - half - (0, 0.05 * width), middle + half))
    return views


def _draw_scenes(axes: list[Axes], scenes: list[Scene], views: list[View], footed: int) -> float:
    """The legend and the note go below `axes[footed]`. Returns their height, in inches."""
    marks: dict[object, Line2D] = {}
    for each, scene, view in zip(axes, scenes, views, strict=True):
        for mark in scene.draw(each, view):
            marks.setdefault(mark.get_label(), mark)
        _write(each, 1, 0.3, scene.panel.title, color=scene.panel.color, weight="bold")
        _write(each, 1, 0.1, scene.panel.subtitle, color=MUTED, size=9)
    layout, below = scenes[0].layout, axes[footed]
    ticks, foot = _TICKS * layout.is_line, _ROW * math.ceil(len(marks) / _LEGEND_COLUMNS)
    if marks:
        legend = below.legend(
            handles=list(marks.values()),
            loc="upper left",
            bbox_to_anchor=(0, -(ticks + 0.05) * below.figure.dpi / below.bbox.height),
            ncols=_LEGEND_COLUMNS,
            fontsize=8,
            labelcolor=MUTED,
            borderpad=0,
            borderaxespad=0,
            handlelength=1.3,
            handletextpad=0.3,
            columnspacing=1.2,
        )
        for handle in legend.get_lines():
            handle.set_markersize(max(handle.get_markersize(), 4.5))
    if layout.note:
        foot += _ROW
        _write(below, 0, 0.03 - ticks - foot, layout.note, color=MUTED, size=8)
    return foot


def _write(axes: Axes, side: int, inches: float, text: str, **style: Any) -> None:
    """At the left, so far above the frame's bottom (0) or its top (1)."""
    place: dict[str, Any] = {"xycoords": "axes fraction", "textcoords": "offset points"}
    axes.annotate(text, (0, side), (0, 72 * inches), **place, **style)
