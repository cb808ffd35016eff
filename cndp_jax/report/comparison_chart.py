"""Methods side by side: how fast each gains, and how far apart they end."""

from collections.abc import Mapping
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from cndp_jax.formats.tables.wording import counted
from cndp_jax.model.arrays import Floats
from cndp_jax.report.axes import add_legend, draw_bound, focus, labelled
from cndp_jax.report.style import INK, SERIES, new_figure
from cndp_jax.report.units import heading, objective_unit
from cndp_jax.report.wording import gap, number, printable
from cndp_jax.results.comparison import Contender, Curve, contenders
from cndp_jax.results.doubts import study_doubts

MOST_STEPS_DRAWN = 500
DASHES = "-", "--", "-.", (0, (1, 1)), (0, (5, 1, 1, 1, 1, 1))
DECADES = 6  # at most, of the final differences


def plot_comparison(solutions: Mapping[str, Any]) -> Figure:
    """Each method's best Z so far, as a median and quartiles; and each run's end above the best.

    The figure's `savefig` writes PDF and SVG too.

    Args:
        solutions: By name, as from `compare`; or histories, as `comparison_table` takes them.
    """
    methods = contenders(solutions)
    known = [each.solution for each in methods.values() if each.solution]
    doubts, unit = (study_doubts(known), objective_unit(known[0])) if known else ({}, "")
    figure = new_figure(3.8, doubts)
    axes, beside = figure.subplots(1, 2, width_ratios=[2, 1])
    labelled(axes, "Equilibrium assignments", heading("Best Z: median and quartiles", unit))
    medians, ends = [], []
    for (name, each), colour, dashes in zip(methods.items(), cycle(SERIES), cycle(DASHES)):
        grid, (low, median, high) = _quartiles(each.curves)
        facts = [counted(len(each.curves), "run")]
        if each.solution:
            facts += [f"final gap at most {gap(max(r.relative_gap for r in each.solution.runs))}"]
        label = f"{name} ({', '.join(facts)})"
        axes.fill_between(grid, low, high, step="post", color=colour, alpha=0.18, lw=0)
        axes.step(grid, median, where="post", color=colour, ls=dashes, label=label)
        axes.plot(grid[-1:], median[-1:], "o", color=colour, markersize=4)
        medians.append(median)
        ends += [*low[-1:], *high[-1:]]
    bound = max((each.lower_bound for each in known if each.lower_bound is not None), default=None)
    draw_bound(axes, bound)
    focus(axes, medians, ends, bound)
    if ends:
        axes.set_xscale("log")  # methods differ by orders of magnitude
    axes.xaxis.set_major_formatter(lambda value, _: number(value))
    axes.xaxis.set_minor_formatter(lambda *_: "")
    _draw_differences(labelled(beside, "", "Final Z above the best of all runs"), methods)
    add_legend(figure, axes, columns=2)
    return figure


def _draw_differences(axes: Axes, methods: Mapping[str, Contender]) -> None:
    """On a scale that is logarithmic above the errors, so that near misses show too."""
    best = min(each.objective.min() for each in methods.values())
    every = np.concatenate([each.objective for each in methods.values()]) - best
    error = max(each.error.max() for each in methods.values())
    for at, (each, colour) in enumerate(zip(methods.values(), cycle(SERIES))):
        above = each.objective - best
        places = at + 0.5 * ((np.arange(len(above)) + 0.5) / len(above) - 0.5)
        axes.plot(places, above, "o", color=colour, markersize=3, alpha=0.7, clip_on=False)
        axes.hlines(np.median(above), at - 0.35, at + 0.35, color=INK, lw=1.2)
    least = max(error, every.max() / 10**DECADES, every[every > 0].min() if every.any() else 1)
    axes.set_yscale("symlog", linthresh=10 ** np.ceil(np.log10(least)))
    axes.yaxis.set_major_formatter(lambda value, _: number(value))
    axes.set_ylim(0, 1.5 * max(every.max(), least))
    names = list(map(printable, methods))
    axes.set_xticks(range(len(names)), names, rotation=30, ha="right", parse_math=False)


def _quartiles(curves: list[Curve]) -> tuple[Floats, Floats]:
    """From where every run has a value; a run that has stopped keeps its last."""
    curves = [each for each in curves if len(each.assignments)]
    if not curves:
        return np.zeros(0), np.zeros((3, 0))
    grid = np.unique(np.concatenate([each.assignments for each in curves]))
    grid = grid[grid >= max(each.assignments[0] for each in curves)]
    if len(grid) > MOST_STEPS_DRAWN:
        grid = np.unique(np.geomspace(max(grid[0], 1), grid[-1], MOST_STEPS_DRAWN).round())
    best = [own[np.searchsorted(counts, grid, side="right") - 1] for counts, own in curves]
    return grid, np.quantile(np.where(np.isfinite(best), best, np.nan), [0.25, 0.5, 0.75], axis=0)
