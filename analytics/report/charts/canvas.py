"""What all figures share: the page's width, the palette, and measuring and saving text."""

import io
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import lru_cache
from typing import Any, Literal

from matplotlib import rc_context
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

from analytics.report.wording import printable, shortened, width_of

WIDTH = 6.85
"""Inches, as are all lengths here: the text width of the printed page."""

INK, MUTED, BRAND, RULE = "#16232b", "#45555f", "#0b4f6c", "#c9d3d9"

LONGEST_TEXT = 100
LACKING_LETTERS = "Glyph .* missing from font|Matplotlib currently does not support"
"""matplotlib only measures the text, so letters that its own font lacks do no harm."""

STYLE: dict[Any, Any] = {
    "font.family": "sans-serif",
    "font.sans-serif": ["Liberation Sans", "Arial", "Helvetica", "DejaVu Sans"],
    "font.size": 7,
    "text.color": INK,
    "text.parse_math": False,
    "axes.edgecolor": RULE,
    "axes.labelcolor": MUTED,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "xtick.color": RULE,
    "ytick.color": RULE,
    "xtick.labelcolor": MUTED,
    "ytick.labelcolor": MUTED,
    "xtick.major.size": 2,
    "ytick.major.size": 0,
    "xtick.major.pad": 2,
    "ytick.major.pad": 3,
    "grid.color": "#e6ecef",
    "grid.linewidth": 0.5,
    "svg.fonttype": "none",
    "svg.hashsalt": "candor",
}


@contextmanager
def _styled() -> Iterator[None]:
    with rc_context(STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", LACKING_LETTERS)
        yield


@lru_cache(maxsize=4096)
def length(text: str, weight: Literal["normal", "bold"] = "normal") -> float:
    """Measure text in inches, with a margin for a viewer whose font is wider."""
    with _styled():
        font = FontProperties(weight=weight)
        points, _, _ = text_to_path.get_text_width_height_descent(text, font, ismath=False)
    return float(1.04 * points / 72)


def fitted(text: str, room: float, weight: Literal["normal", "bold"] = "normal") -> str:
    text = shortened(text, LONGEST_TEXT)
    while len(text) > 2 and (needed := length(text, weight)) > room:
        text = shortened(text, int(width_of(text) * room / needed))
    return text


def wrapped(text: str, room: float) -> list[str]:
    lines: list[str] = []
    for word in text.split():
        if lines and length(f"{lines[-1]} {word}") <= room:
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return lines or [""]


def svg(height: float, draw: Callable[[Figure], None]) -> str:
    """Draw a figure as SVG. Text is kept as text, so the viewer's fonts can show any script."""
    text = io.StringIO()
    with _styled():
        figure = Figure(figsize=(WIDTH, height))
        draw(figure)
        bare = dict.fromkeys(("Date", "Creator", "Format", "Type"))
        figure.savefig(text, format="svg", metadata=bare)
    drawing = text.getvalue()
    return printable(drawing[drawing.index("<svg") :])
