"""The look that all figures share. The colours stay apart in grey and for colour-blind readers."""

import io
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from matplotlib.figure import Figure

INK, MUTED, ROAD, ACCENT = "#1c2430", "#5b6573", "#c3c9d1", "#0b5cad"
SERIES = (ACCENT, "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", INK)
ALERT = "#a3201a"
WIDTH, NARROW = 8.0, 3.6  # inches; the second is for a phone
SMALL = 8.5  # points
LINKS_LABELLED = 10


def new_figure(height: float, doubts: Iterable[str] = ()) -> "Figure":
    """A figure travels without its report, so it carries the labels of any doubts."""
    from matplotlib.figure import Figure  # a report that has no time for figures imports none

    figure = Figure(figsize=(WIDTH, height), layout="constrained", facecolor="white")
    if warning := "; ".join(doubts):
        engine: Any = figure.get_layout_engine()
        engine.set(rect=(0, 0, 1, 1 - 0.3 / height))
        style: Any = {"ha": "center", "va": "top", "color": ALERT, "weight": "bold", "size": 9}
        figure.text(0.5, 1 - 0.06 / height, f"Warning: {warning}", in_layout=False, **style)
    return figure


def png(figure: "Figure") -> bytes:
    return as_file(figure, "png")


def as_file(figure: "Figure", kind: str) -> bytes:
    figure.savefig(picture := io.BytesIO(), format=kind, dpi=150)
    return picture.getvalue()
