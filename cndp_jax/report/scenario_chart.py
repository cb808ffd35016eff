"""Each scenario's cost before and after the works."""

import numpy as np
from matplotlib.figure import Figure

from cndp_jax.report.axes import add_legend, new_chart
from cndp_jax.report.bad_days import cost_name
from cndp_jax.report.style import ACCENT, MUTED, ROAD, SERIES
from cndp_jax.report.units import heading, objective_unit
from cndp_jax.report.wording import printable
from cndp_jax.results.doubts import solution_doubts
from cndp_jax.results.solution import Solution, require_solutions

MOST_NAMED, LONGEST_NAME = 16, 24


def plot_scenarios(solution: Solution) -> Figure:
    """Each scenario's cost without the design and with it, the costliest first.

    Args:
        solution: From `solve` or `read_solution`. Any fresh draws are shown too.
    """
    require_solutions(solution)
    table, label = solution.scenario_table(), heading(cost_name(solution), objective_unit(solution))
    figure, axes = new_chart("Scenarios, the costliest first", label, solution_doubts(solution))
    order = np.argsort(-table["cost_after"], kind="stable")
    places, size = np.arange(len(order)) + 1, 6 if len(order) <= MOST_NAMED else 2.5
    before, after = table["cost_before"][order], table["cost_after"][order]
    axes.vlines(places, before, after, color=ROAD, lw=size / 4)
    axes.plot(places, before, "s", color=MUTED, markersize=size, label="Doing nothing")
    axes.plot(places, after, "o", color=ACCENT, markersize=size, label="This design")
    if solution.fresh:
        fresh = np.sort(solution.fresh.after.cost)[::-1]
        axes.plot(places, fresh, color=SERIES[1], lw=1, label="This design on fresh draws")
    if solution.problem.is_cautious:
        last = places[table["weight_in_z_after"][order] > 0].max()
        axes.axvspan(0.5, last + 0.5, color=ROAD, alpha=0.35, lw=0)
        axes.plot([], [], "s", color=ROAD, label="Those that Z counts")
    if len(order) <= MOST_NAMED:
        names = [printable(table["scenario"][at])[:LONGEST_NAME] for at in order]
        axes.set_xticks(places, names, rotation=30, ha="right", parse_math=False)
    axes.set_xlim(0.5, len(order) + 0.5)
    add_legend(figure, axes, columns=4)
    return figure
