"""A programme's spending against its budgets, and its map by stage."""

import math

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import EngFormatter

from cndp_jax.errors import InputError
from cndp_jax.report.layout import lay_out
from cndp_jax.report.map_view import MapView
from cndp_jax.report.maps import finish_map, legend_key, windows_for, works_weight
from cndp_jax.report.style import (
    ACCENT,
    INK,
    LINKS_LABELLED,
    MUTED,
    NARROW,
    ROAD,
    SMALL,
    WIDTH,
    new_figure,
)
from cndp_jax.report.units import Units, heading
from cndp_jax.results.doubts import solution_doubts
from cndp_jax.results.programme_tables import stage_rows
from cndp_jax.results.solution import Solution, require_solutions

MAPS_A_ROW, BARS_HEIGHT = 3, 1.9


def plot_programme(solution: Solution) -> Figure:
    """Each stage's spending against its budget, and a map of the works that it opens.

    Args:
        solution: Of a problem with stages.
    """
    require_solutions(solution)
    return _draw(solution, WIDTH, MAPS_A_ROW)


def plot_programme_for_phone(solution: Solution) -> Figure:
    return _draw(solution, NARROW, 1)


def _draw(solution: Solution, width: float, maps_a_row: int) -> Figure:
    problem, rows = solution.problem, stage_rows(solution)
    if not rows:
        raise InputError(f"{problem.name} has no [[stages]], so there is no programme to draw")
    network, layout = problem.network, lay_out(problem.network)
    window, across = windows_for(solution, layout)[-1], min(len(rows), maps_a_row)
    down, height = math.ceil(len(rows) / across), min(4.5, width / across * window.aspect)
    figure = new_figure(BARS_HEIGHT + down * (height + 0.3) + 0.6, solution_doubts(solution))
    grid = figure.add_gridspec(1 + down, across, height_ratios=[BARS_HEIGHT, *[height] * down])
    bars, years = figure.add_subplot(grid[0, :]), [str(row["year"]) for row in rows]
    spent, most = np.array([[row["spending"], row["available"]] for row in rows], float).T
    bars.bar(years, spent, 0.6, color=ACCENT)
    bars.hlines(most, np.arange(len(rows)) - 0.4, np.arange(len(rows)) + 0.4, color=INK)
    title = heading("Spending", Units.of(problem).money).replace("$", r"\$")
    bars.set_title(f"{title} and budget (line)", loc="left", size=10, color=INK)
    bars.yaxis.set_major_formatter(EngFormatter(sep=""))
    bars.tick_params(labelsize=SMALL)
    bars.spines[["top", "right"]].set_visible(False)
    opening = np.where(solution.design > 0, solution.schedule.opening[problem.projects.of_row], -1)
    for at, year in enumerate(years):
        axes = figure.add_subplot(grid[1 + at // across, at % across])
        view = MapView(axes, network, layout, window, height / window.aspect)
        own = np.unique(problem.candidates.link[opening == at])
        view.draw(np.flatnonzero(network.is_usable()), ROAD, 0.8)
        earlier = problem.candidates.link[(opening >= 0) & (opening < at)]
        view.draw(earlier, MUTED, works_weight(view, 0.2), capstyle="round")
        view.draw(own, ACCENT, works_weight(view, 0.5), capstyle="round")
        view.name_nodes()
        view.name_links(own[:LINKS_LABELLED])
        axes.set_title(year, loc="left", size=10, color=INK)
    keys = ("Opens in this stage", ACCENT, 3), ("Open already", MUTED, 2), ("Other link", ROAD, 1)
    finish_map(figure, network, layout, [legend_key(*key) for key in keys])
    return figure
