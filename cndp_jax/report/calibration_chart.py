"""What a calibration did, as one figure."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from cndp_jax.errors import require_kind
from cndp_jax.model.arrays import Floats
from cndp_jax.report.style import ACCENT, INK, MUTED, SERIES, SMALL, new_figure
from cndp_jax.report.wording import number
from cndp_jax.results.calibration import CalibratedTrips, calibration_doubts

FACTOR_BANDS = 40


def plot_calibration(result: CalibratedTrips) -> Figure:
    """The fit to the counts, and the change in the cells, the trip ends and the trip lengths.

    Args:
        result: From `calibrate`.
    """
    require_kind("result", result, CalibratedTrips, "`calibrate` returns one")
    figure = new_figure(6.8, calibration_doubts(result))
    panels = figure.subplots(2, 2).ravel()
    for axes, draw in zip(panels, (_counts, _cells, _trip_ends, _trip_lengths), strict=True):
        draw(axes, result)
        axes.spines[["top", "right"]].set_visible(False)
        axes.tick_params(which="both", labelsize=SMALL, colors=MUTED)
        axes.yaxis.set_major_formatter(lambda value, _: number(value, 9))
        if axes.get_legend_handles_labels()[0]:
            axes.legend(frameon=False, fontsize=SMALL)
    return figure


def _scatter(axes: Axes, *series: tuple[Floats, Floats, str, str, str]) -> None:
    """Each has its two coordinates, its marker, its colour and its label."""
    for x, y, marker, colour, label in series:
        if len(x):
            axes.plot(x, y, marker, color=colour, markersize=3.5, alpha=0.6, label=label)
    axes.axline((0, 0), slope=1, color=INK, lw=0.8)
    axes.locator_params(nbins=5)
    axes.xaxis.set_major_formatter(lambda value, _: number(value, 9))


def _counts(axes: Axes, result: CalibratedTrips) -> None:
    count, after, is_held = result.counts.value, result.flow_after, result.is_held_out
    _scatter(
        axes,
        (count, result.flow_before, "x", MUTED, "Given trips"),
        (count[~is_held], after[~is_held], "o", ACCENT, "New trips"),
        (count[is_held], after[is_held], "s", SERIES[1], "New trips, held out"),
    )
    axes.set(title="Counts", xlabel="Count (vehicles)", ylabel="Assigned (vehicles)")


def _cells(axes: Axes, result: CalibratedTrips) -> None:
    cells = result.cells
    doublings = np.log2(cells.after / cells.before)
    reach = max(np.ceil(abs(doublings).max()), 1)
    weights = cells.before * result.problem.scenario_weights[cells.scenario]
    axes.stairs(
        *np.histogram(doublings, FACTOR_BANDS, (-reach, reach), weights=weights),
        fill=True,
        color=ACCENT,
    )
    axes.locator_params(axis="x", integer=True, nbins=7)
    axes.xaxis.set_major_formatter(lambda value, _: f"{2**value:.3g}")
    axes.set(title="Cells", xlabel="The factor on a cell", ylabel="Given trips")


def _trip_ends(axes: Axes, result: CalibratedTrips) -> None:
    ends = result.trip_end_table()
    before, after, leaves = ends["before"], ends["after"], ends["end"] == "origin"
    _scatter(
        axes,
        (before[leaves], after[leaves], "o", ACCENT, "From a zone"),
        (before[~leaves], after[~leaves], "s", SERIES[1], "To a zone"),
    )
    axes.set(title="Trip ends", xlabel="Given trips", ylabel="New trips")


def _trip_lengths(axes: Axes, result: CalibratedTrips) -> None:
    bands = result.trip_length_table()
    edges = np.append(0, bands["cost_to"])
    axes.stairs(bands["before"], edges, color=MUTED, ls="--", label="Given trips")
    axes.stairs(bands["after"], edges, color=ACCENT, label="New trips")
    axes.set(title="Trip lengths", xlabel="A trip's cost under the given trips", ylabel="Trips")
