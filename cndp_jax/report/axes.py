"""The axes and legends that all charts share."""

from collections.abc import Iterable

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from cndp_jax.model.arrays import Floats
from cndp_jax.report.style import INK, MUTED, ROAD, SMALL, new_figure
from cndp_jax.report.wording import number, printable, total
from cndp_jax.results.shared_doubts import Doubts


def new_chart(x_label: str, y_label: str, doubts: Doubts) -> tuple[Figure, Axes]:
    figure = new_figure(3.6, doubts)
    return figure, labelled(figure.subplots(), x_label, y_label)


def labelled(axes: Axes, x_label: str, y_label: str) -> Axes:
    axes.set_xlabel(printable(x_label), size=9, color=INK, parse_math=False)
    axes.set_ylabel(y_label, size=9, color=INK)
    axes.spines[["top", "right"]].set_visible(False)
    axes.tick_params(which="both", labelsize=SMALL, colors=MUTED)
    axes.grid(axis="y", color=ROAD, lw=0.4)
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter(lambda value, _: number(value, 9))
    return axes


def draw_bound(axes: Axes, bound: float | None) -> None:
    if bound is not None:
        axes.axhline(bound, color=INK, lw=1, ls="--", label=f"Lower bound: {total(bound)}")


def focus(axes: Axes, curves: Iterable[Floats], ends: list[float], bound: float | None) -> None:
    """Cut off the top: first designs can be so bad that they would flatten all that follows."""
    values = np.concatenate([*curves, ends])
    values = values[np.isfinite(values)]
    if not len(values):
        return
    low = values.min() if bound is None else min(bound, values.min())
    typical = max([np.quantile(values, 0.6), *filter(np.isfinite, ends)])
    span = min(values.max() - low, 4 * (typical - low))
    if span > 1e-9 * abs(low):
        axes.set_ylim(low - 0.05 * span, low + 1.05 * span)


def add_legend(figure: Figure, axes: Axes, columns: int) -> None:
    # Matplotlib would hide a label that starts with "_", and typeset one with "$" in it.
    lines = [line for line in axes.lines if not str(line.get_label()).startswith("_child")]
    legend = figure.legend(
        lines,
        ["-"] * len(lines),
        loc="outside lower center",
        ncols=columns,
        frameon=False,
        fontsize=SMALL,
    )
    for text, line in zip(legend.get_texts(), lines, strict=True):
        text.set(text=printable(str(line.get_label())), parse_math=False, usetex=False)
