"""What all figures share: the page's width, the palette, and text that stays text."""

import io
import warnings
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from analytics.report.wording import printable

if TYPE_CHECKING:
    from matplotlib.figure import Figure

WIDTH = 6.85
"""Inches, as are all lengths here: the text width of the printed page."""

INK, MUTED, BRAND, RULE = "#16232b", "#45555f", "#0b4f6c", "#c9d3d9"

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


def svg(height: float, draw: Callable[["Figure"], None]) -> str:
    """The drawing as SVG. Whatever shows it picks the fonts, so any script is legible."""
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    text = io.StringIO()
    with rc_context(STYLE), warnings.catch_warnings():
        # matplotlib only measures the text, so letters that its own font lacks do no harm.
        warnings.filterwarnings(
            "ignore", "Glyph .* missing from font|Matplotlib currently does not"
        )
        figure = Figure(figsize=(WIDTH, height))
        draw(figure)
        bare = dict.fromkeys(("Date", "Creator", "Format", "Type"))
        figure.savefig(text, format="svg", metadata=bare)
    drawing = text.getvalue()
    return printable(drawing[drawing.index("<svg") :])
