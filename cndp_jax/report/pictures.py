"""The reports' figures, as images that stand inside the page."""

import base64
import io
import warnings
from collections.abc import Callable
from typing import Any, NamedTuple

import matplotlib
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from cndp_jax.report.style import NARROW, SMALL


class Picture(NamedTuple):
    """Addresses of SVG images, in which no script can run and no id can clash."""

    wide: str
    narrow: str  # for a phone, on which the wide one's text would be too small; or empty


def picture(
    plot: Callable[[Any], Figure], shown: Any, for_phone: Callable[[Any], Figure] | bool
) -> Picture:
    """`for_phone` says whether the same figure can be narrowed, or else draws one that can."""
    figure = _without_warning(plot(shown))
    wide = _address(figure)
    if not for_phone:
        return Picture(wide, "")
    return Picture(
        wide,
        _address(_narrowed(figure if for_phone is True else _without_warning(for_phone(shown)))),
    )


def _without_warning(figure: Figure) -> Figure:
    """The page itself has the warnings, in full."""
    for text in figure.texts:
        text.set(visible=not text.get_text().startswith("Warning: "))
    return figure


def _narrowed(figure: Figure) -> Figure:
    height = figure.get_figheight()
    for text in figure.texts:
        text.set(wrap=True)
    for legend in list(figure.legends):
        labels = [text.get_text() for text in legend.get_texts()]
        keys: Any = legend.legend_handles
        legend.remove()
        upright = figure.legend(
            keys, ["-"] * len(keys), loc="outside lower center", frameon=False, fontsize=SMALL
        )
        for text, label in zip(upright.get_texts(), labels, strict=True):
            text.set(text=label, parse_math=False, usetex=False)
        height += 0.1 * len(labels)
    for axes in figure.axes:
        if isinstance(ticks := axes.xaxis.get_major_locator(), MaxNLocator):
            ticks.set_params(nbins=3)
    figure.set_size_inches(NARROW, height)
    return figure


def _address(figure: Figure) -> str:
    svg = io.BytesIO()
    # Text stays text, so the browser's fonts supply the glyphs that Matplotlib's lacks.
    # The salt and the missing date make a rebuilt report identical.
    with (
        matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "cndp"}),
        warnings.catch_warnings(),
    ):
        warnings.filterwarnings("ignore", "Glyph .* missing from|Matplotlib currently does not")
        warnings.filterwarnings("ignore", "constrained_layout not applied")
        figure.savefig(svg, format="svg", dpi=220, metadata={"Date": None})
    return "data:image/svg+xml;base64," + base64.b64encode(svg.getvalue()).decode()
