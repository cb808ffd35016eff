"""The look that all figures share. The colours stay apart in grey and for colour-blind readers."""

from matplotlib.figure import Figure

INK, MUTED, ROAD, ACCENT = "#1c2430", "#5b6573", "#c3c9d1", "#0b5cad"
SERIES = (ACCENT, "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", INK)
WIDTH = 8.0  # inches
SMALL = 8.5  # points


def new_figure(height: float) -> Figure:
    return Figure(figsize=(WIDTH, height), layout="constrained", facecolor="white")
