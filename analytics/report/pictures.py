"""Converting figures to PNG with Typst, for formats whose support of SVG is unreliable."""

import json
import re
from collections.abc import Sequence
from typing import cast

import typst

from analytics.report import pdf
from analytics.report.charts.canvas import WIDTH

PIXELS_AN_INCH = 240
BEYOND_MATPLOTLIBS_FONT = re.compile(r"[^\x00-\u024f\u0370-\u04ff\u2000-\u22ff]")
SOURCE = f"""
#set page(width: {WIDTH}in, height: auto, margin: 0pt)
#for svg in json(bytes(sys.inputs.drawings)) {{
  page(image(bytes(svg), format: "svg", width: 100%))
}}
"""


def as_png(drawings: Sequence[str], what: str) -> list[bytes]:
    """Convert SVG drawings to PNG. If a font is lacking, refuse and name `what` is being made."""
    if not drawings:
        return []
    inputs = {"drawings": json.dumps(drawings, ensure_ascii=False)}
    compiler = typst.Compiler(SOURCE.encode(), font_paths=pdf.fonts(), sys_inputs=inputs)
    if any(map(BEYOND_MATPLOTLIBS_FONT.search, drawings)):
        pdf.archival(compiler, what, timestamp=0)
    pages = compiler.compile(format="png", ppi=PIXELS_AN_INCH)
    return pages if isinstance(pages, list) else [cast(bytes, pages)]
