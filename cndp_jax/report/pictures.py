"""The reports' figures, as images that stand inside the page."""

import base64
import io
import warnings
from collections.abc import Callable
from typing import Any

import matplotlib
from matplotlib.figure import Figure


def picture(plot: Callable[[Any], Figure], shown: Any) -> str:
    """The address of a plot as an SVG image, in which no script can run and no id can clash."""
    svg, figure = io.BytesIO(), plot(shown)
    # Text stays text, so the browser's fonts supply the glyphs that Matplotlib's lacks.
    # The salt and the missing date make a rebuilt report identical.
    with (
        matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "cndp"}),
        warnings.catch_warnings(),
    ):
        warnings.filterwarnings("ignore", "Glyph .* missing from|Matplotlib currently does not")
        figure.savefig(svg, format="svg", dpi=220, metadata={"Date": None})
    return "data:image/svg+xml;base64," + base64.b64encode(svg.getvalue()).decode()
