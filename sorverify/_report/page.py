"""The HTML page: one file, with no script and nothing to fetch."""

import base64
import re
from collections.abc import Callable, Iterable
from itertools import islice

import jinja2

from .._text import brief, printable
from ..model import Instance
from .canvas import rendered
from .case import Case
from .charts import ratio_chart, trend_chart
from .picture import draw
from .summary import COLUMNS, figures, ratio_text, solver_notes, time_text
from .tally import Tally

#: Past these counts the page would be slow to make and to read. It says what it leaves out.
PICTURED_FAULTS = 50
_OPEN_FAULTS = 4
_LISTED_CASES = 300


def draw_charts(tally: Tally) -> dict[str, bytes]:
    """SVG images, by the name of their file. No chart holds more than one problem."""
    charts = {}
    for problem, groups in tally.problems.items():
        charts[_chart_name(tally, problem)] = rendered(ratio_chart(problem, groups))
        for axis, trend in tally.trends(problem).items():
            chart = trend_chart(problem, axis, trend, tally.solvers)
            charts[_chart_name(tally, problem, axis)] = rendered(chart)
    return charts


def _chart_name(tally: Tally, problem: str, axis: str | None = None) -> str:
    words = re.sub(r"\W+", "-", problem)
    if axis is None:
        return f"ratios-{words}"
    return f"by-{axis}" if len(tally.problems) == 1 else f"by-{axis}-{words}"


def render_page(
    name: str,
    tally: Tally,
    cases: Iterable[Case],
    *,
    charts: dict[str, bytes],
    instance_of: Callable[[str], Instance | None],
    replay: Callable[[Case], list[str]],
) -> str:
    def picture(case: Case) -> bytes | None:
        instance = instance_of(case.content)
        return None if instance is None else rendered(draw(instance, case))

    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: printable(value) if type(value) is str else value,
    )
    environment.filters |= {
        "ratio": ratio_text,
        "time": time_text,
        "number": lambda value: "-" if value is None else brief(value),
        "thousands": "{:,}".format,
        "figures": figures,
        "chart": lambda problem, axis=None: charts[_chart_name(tally, problem, axis)],
        "picture": picture,
        "replay": replay,
        "image": lambda svg: f"data:image/svg+xml;base64,{base64.b64encode(svg).decode()}",
    }
    return environment.get_template("page.html").render(
        name=name,
        tally=tally,
        columns=COLUMNS,
        notes=solver_notes(tally),
        trends={name: axes for name in tally.problems if (axes := list(tally.trends(name)))},
        faults=tally.faults(PICTURED_FAULTS),
        open_faults=_OPEN_FAULTS,
        cases=list(islice(cases, _LISTED_CASES)),
    )
