"""The look that all figures share. The colours stay apart in grey and for colour-blind readers."""

from collections.abc import Iterable
from typing import Any

from matplotlib.figure import Figure

INK, MUTED, ROAD, ACCENT = "#1c2430", "#5b6573", "#c3c9d1", "#0b5cad"
SERIES = (ACCENT, "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", INK)
ALERT = "#a3201a"
WIDTH = 8.0  # inches
SMALL = 8.5  # points


def new_figure(height: float, doubts: Iterable[str] = ()) -> Figure:
    """A figure travels without its report, so it carries the labels of any doubts."""
    figure = Figure(figsize=(WIDTH, height), layout="constrained", facecolor="white")
    if warning := "; ".join(doubts):
        engine: Any = figure.get_layout_engine()
        engine.set(rect=(0, 0, 1, 1 - 0.3 / height))
        style: Any = {"ha": "center", "va": "top", "color": ALERT, "weight": "bold", "size": 9}
        figure.text(0.5, 1 - 0.06 / height, f"Warning: {warning}", in_layout=False, **style)
    return figure
