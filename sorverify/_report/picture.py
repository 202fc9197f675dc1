"""A solver's balls beside the optimal ones."""

import math
import os
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Polygon

from .._io.atomic import write_atomically
from .._verify.result import Result
from ..check import Verdict
from ..model import Ball, InputError, Instance
from ..model._arrays import Floats
from .canvas import BLUE, GREEN, INK, MUTED, RED, RULE, label, rendered, styled
from .case import Balls, Case, solution_of
from .layout import Layout, lay_out

_FORMATS = ("png", "svg", "pdf")
_WIDTH, _HEAD, _FOOT, _GAP = 5.6, 0.56, 0.3, 0.08
_VECTOR_POINTS = 1000


def plot(result: Result, path: str | os.PathLike[str] | None = None) -> Figure:
    """Draw the result's balls beside the optimal ones, and mark the uncovered points.

    Returns a matplotlib figure, and saves it if given a .png, .svg or .pdf path. Data that is not
    planar is projected, and the picture says so.
    """
    figure = draw(result.instance, Case.of(result, content=""))
    if path is not None:
        write_atomically(path, rendered(figure, picture_format(path)))
    return figure


def picture_format(path: str | os.PathLike[str]) -> str:
    format = Path(path).suffix.lower().removeprefix(".")
    if format not in _FORMATS:
        raise InputError(f"{os.fspath(path)}: a picture's name must end in .png, .svg or .pdf")
    if not Path(path).parent.is_dir():
        raise InputError(f"{os.fspath(path)}: cannot be written: its folder does not exist")
    return format


@dataclass(frozen=True)
class _Panel:
    title: str
    subtitle: str
    color: str
    balls: list[Ball]
    uncovered: list[int]


def draw(instance: Instance, case: Case) -> Figure:
    layout = lay_out(instance)
    panels = [_solver_panel(instance, case), _optimum_panel(instance, case)]
    outlines = [[layout.outline(ball) for ball in panel.balls] for panel in panels]
    low, high = _view(layout.places, [outline for each in outlines for outline in each])
    side = (_WIDTH - 3 * _GAP) / 2
    tall = side * (high[1] - low[1]) / (high[0] - low[0])
    foot = _FOOT if layout.note else _GAP
    height = _HEAD + tall + foot
    with styled():
        figure = Figure(figsize=(_WIDTH, height))
        for column, (panel, shapes) in enumerate(zip(panels, outlines, strict=True)):
            left = (_GAP + column * (side + _GAP)) / _WIDTH
            axes = figure.add_axes((left, foot / height, side / _WIDTH, tall / height))
            axes.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]))
            _draw_panel(axes, layout, panel, shapes)
            figure.text(left, 1 - 0.24 / height, panel.title, color=panel.color, weight="bold")
            figure.text(left, 1 - 0.45 / height, panel.subtitle, color=MUTED, size=9)
        figure.text(_GAP / _WIDTH, 0.09 / height, layout.note, color=MUTED, size=8.5)
    return figure


def _solver_panel(instance: Instance, case: Case) -> _Panel:
    balls = _drawable(instance, case.balls)
    covered = np.full(instance.n, case.check != "coverage")
    for center, radius in balls:
        covered |= instance.row(center) <= radius
    uncovered = np.flatnonzero(~covered).tolist()
    facts = ["no solution" if case.check == "solver" else "invalid radii"]
    if case.cost is not None:
        facts = [f"cost {case.cost:.6g}"]
    if case.measured_ratio is not None:
        side = {Verdict.PASS: "\u2264", Verdict.FAIL: ">"}.get(case.verdict)
        claim = f" {side} {case.bound:g}" if side and case.bound else ""
        facts.append(f"ratio {case.measured_ratio:.4g}{claim}")
    if case.check in ("coverage", "feasibility"):
        facts.append(f"{len(uncovered):,} uncovered (\u00d7)" if uncovered else "infeasible")
    return _Panel(label(case.solver or "solution", 26), ", ".join(facts), BLUE, balls, uncovered)


def _optimum_panel(instance: Instance, case: Case) -> _Panel:
    if case.lower is None or case.upper is None:
        return _Panel("optimum", "not computed", GREEN, [], [])
    title, subtitle = "optimum", f"cost {case.upper:.6g}{', certified' if case.certified else ''}"
    if case.upper - case.lower > 1e-6 * case.upper:
        title, subtitle = "best known", f"cost {case.upper:.6g}, optimum \u2265 {case.lower:.6g}"
    return _Panel(title, subtitle, GREEN, _drawable(instance, case.optimal_balls), [])


def _drawable(instance: Instance, balls: Balls) -> list[Ball]:
    return [b for b in solution_of(balls) if 0 <= b.center < instance.n and b.radius >= 0]


def _view(places: Floats, outlines: list[Floats]) -> tuple[Floats, Floats]:
    """All points and some of the room that the balls take, in a frame of a pleasant shape."""
    low, high = places.min(axis=0), places.max(axis=0)
    shown = np.concatenate([places, *outlines]).clip(low - 0.4, high + 0.4)
    low, high = shown.min(axis=0) - 0.05, shown.max(axis=0) + 0.05
    width, height = high - low
    half = np.array([max(width, height), max(height, 0.6 * width)]) / 2
    return (low + high) / 2 - half, (low + high) / 2 + half


def _draw_panel(axes: Axes, layout: Layout, panel: _Panel, outlines: list[Floats]) -> None:
    axes.set_axis_off()
    frame = [(0, 0), (1, 0), (1, 1), (0, 1)]
    axes.add_artist(Polygon(frame, transform=axes.transAxes, fc="#fafbfd", ec=RULE))
    for outline in outlines:
        axes.add_artist(Polygon(outline, fc=(panel.color, 0.11), ec=panel.color, lw=1.1))
    places = layout.places
    size = min(4.5, max(0.8, 32 / math.sqrt(len(places))))
    dense = len(places) > _VECTOR_POINTS
    axes.plot(*places.T, "o", ms=size, mew=0, color=INK, alpha=0.65, rasterized=dense)
    centers = places[[ball.center for ball in panel.balls]]
    axes.plot(*centers.T, "o", ms=7.5, color=panel.color, mec="white", mew=1)
    missed = places[panel.uncovered]
    cross = 8 if len(missed) < 50 else 1.5 * size
    axes.plot(*missed.T, "x", ms=cross, mew=cross / 4, color=RED, rasterized=dense)
