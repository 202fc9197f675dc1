"""The look that every figure shares. Uses no pyplot, so it needs no display."""

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

import matplotlib
import matplotlib.style
from matplotlib.figure import Figure

from .._text import printable

INK, MUTED, RULE = "#1c2430", "#5d6b7c", "#dde3ea"
BLUE, GREEN, RED = "#2563c9", "#12855f", "#d12f2f"
_COLORS = (BLUE, "#e08214", GREEN, "#8e4fc4", "#c2417f", "#2aa7c4", MUTED)
_MARKERS = "os^DvP"
_STYLE = {
    "font.size": 10,
    "font.sans-serif": ["DejaVu Sans", "Verdana", "Helvetica", "Arial"],
    "text.color": INK,
    "text.parse_math": False,
    "axes.edgecolor": RULE,
    "axes.labelcolor": MUTED,
    "axes.axisbelow": True,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "grid.color": RULE,
    "xtick.color": RULE,
    "ytick.color": RULE,
    "xtick.labelcolor": MUTED,
    "ytick.labelcolor": MUTED,
    "legend.frameon": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "sorverify",
    "pdf.fonttype": 42,
}


@contextmanager
def styled() -> Iterator[None]:
    """Whatever the user's own matplotlib settings are: with TeX on, names would be run as code."""
    with matplotlib.style.context(["default", _STYLE]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        yield


def rendered(figure: Figure, format: str = "svg") -> bytes:
    buffer = io.BytesIO()
    unstamped = {"svg": ("Creator", "Date", "Format", "Type"), "png": ("Software",)}
    with styled():
        figure.savefig(
            buffer, format=format, dpi=160, metadata=dict.fromkeys(unstamped.get(format, ()))
        )
    return buffer.getvalue()


def look(index: int) -> tuple[str, str]:
    """A color and a marker, for one of several series."""
    return _COLORS[index % len(_COLORS)], _MARKERS[index % len(_MARKERS)]


def label(text: str, width: int) -> str:
    """Users' text, cut in the middle to fit."""
    text, half = printable(text), (width - 1) // 2
    return text if len(text) <= width else f"{text[:half]}…{text[-half:]}"
