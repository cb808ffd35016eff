"""Charts of a search's progress, a sweep, the years, and the fit to counts."""

from collections.abc import Collection, Sequence

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from cndp_jax.errors import InputError, require_kind
from cndp_jax.formats.tables.wording import counted
from cndp_jax.report.axes import add_legend, draw_bound, focus, new_chart
from cndp_jax.report.style import ACCENT, ALERT, INK, MUTED, ROAD, SERIES
from cndp_jax.report.units import Units, heading, objective_unit
from cndp_jax.report.wording import gap, printable, total
from cndp_jax.results.assignment import Assignment, count_doubts
from cndp_jax.results.doubts import cut_short, solution_doubts, study_doubts
from cndp_jax.results.solution import Solution, require_solutions
from cndp_jax.results.validation import GOOD_GEH
from cndp_jax.results.years import payback_year


def plot_convergence(solution: Solution) -> Figure:
    """The best and mean Z of the best run against assignments, any other runs, and the bound.

    Args:
        solution: From `solve` or `read_solution`.
    """
    require_solutions(solution)
    figure, axes = new_chart(
        "Equilibrium assignments",
        heading("Objective Z", objective_unit(solution)),
        solution_doubts(solution),
    )
    others = [run.history for index, run in enumerate(solution.runs) if index != solution.best_run]
    for index, other in enumerate(others):
        label = None if index else f"Best Z of {counted(len(others), 'other run')}"
        axes.step(other.assignments, other.best, where="post", color=ROAD, lw=0.7, label=label)
    history = solution.history
    axes.plot(history.assignments, history.mean, color=SERIES[1], lw=1, ls="-.", label="Mean Z")
    axes.step(history.assignments, history.best, where="post", color=ACCENT, label="Best Z")
    value = total(solution.objective, solution.objective_error)
    result = f"Result: {value} (gap {gap(solution.relative_gap)})"
    axes.plot(solution.assignments, solution.objective, "o", color=ACCENT, label=result)
    draw_bound(axes, solution.lower_bound)
    ends = [solution.objective, *(run.objective for run in solution.runs)]
    focus(axes, [history.best, history.mean], ends, solution.lower_bound)
    axes.set_xlim(left=0)
    axes.xaxis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))
    add_legend(figure, axes, columns=3)
    return figure


def plot_sweep(solutions: Sequence[Solution]) -> Figure:
    """Travel time against the budget that each solution's problem had.

    Args:
        solutions: As from `sweep`.
    """
    require_kind("solutions", solutions, Collection, "`sweep` returns one")
    require_solutions(*solutions)
    if not solutions or any(solution.problem.budget is None for solution in solutions):
        raise InputError("a sweep needs solutions whose problems each have a budget")
    units = Units.of(solutions[0].problem)
    name = "User cost" if solutions[0].problem.has_other_costs else "Travel time"
    name = name if solutions[0].measure is None else "Your own objective"
    labels = heading("Budget", units.money), heading(name, objective_unit(solutions[0]))
    figure, axes = new_chart(*labels, study_doubts(list(solutions)))
    budgets, times = np.array(
        sorted((s.problem.budget, s.equilibrium.measured) for s in solutions)
    ).T
    worst_gap = gap(max(solution.relative_gap for solution in solutions))
    axes.plot(budgets, times, "o-", color=ACCENT, label=f"Best design (gap at most {worst_gap})")
    if cut := cut_short(solutions):
        points = np.transpose([(s.problem.budget, s.equilibrium.measured) for s in cut])
        axes.plot(*points, "X", color=ALERT, markersize=9, label="Cut short")
    baseline = solutions[0].baseline
    label = f"Doing nothing (gap {gap(baseline.relative_gap)})"
    axes.axhline(baseline.measured, color=MUTED, lw=1, ls=":", label=label)
    add_legend(figure, axes, columns=2)
    return figure


def plot_years(solution: Solution) -> Figure:
    """Discounted benefits and costs by year, their running total, and the year of payback.

    Args:
        solution: Of a problem with an appraisal.
    """
    require_solutions(solution)
    if not (years := solution.year_table()):
        raise InputError("a chart of the years needs a problem with an [appraisal]")
    label = heading("Discounted", Units.of(solution.problem).money)
    figure, axes = new_chart(
        "Year", printable(label).replace("$", r"\$"), solution_doubts(solution)
    )
    year = years["year"]
    bars = (
        ("Benefit", years["discounted_benefit"], ACCENT),
        ("Cost", -years["discounted_cost"], SERIES[1]),
    )
    for name, values, colour in bars:
        axes.bar(year, values, color=colour, alpha=0.75)
        axes.plot([], [], "s", color=colour, label=name)
    axes.plot(year, years["cumulative_net"], color=INK, label="Net total so far")
    if (payback := payback_year(solution)) is not None and solution.spending:
        axes.axvline(payback, color=MUTED, lw=1, ls="--", label=f"Payback: {payback}")
    axes.axhline(0, color=MUTED, lw=0.6)
    axes.xaxis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))
    axes.xaxis.set_major_formatter(lambda value, _: f"{value:.0f}")
    add_legend(figure, axes, columns=4)
    return figure


def plot_counts(today: Assignment | Solution) -> Figure:
    """Assigned flows against traffic counts, with the band in which GEH is under 5.

    Args:
        today: An assignment of a network with counts; or a solution, for its doing nothing.
    """
    today = today.baseline if isinstance(today, Solution) else today
    require_kind("today", today, Assignment, "`assign` returns one")
    if (fit := today.validation) is None or today.counted_flow is None:
        raise InputError("this network has no counts; give its link table a column `count`")
    count, flow = today.link_table()["count"], today.counted_flow
    figure, axes = new_chart("Count (vehicles)", "Assigned (vehicles)", count_doubts(today))
    line = np.linspace(0, 1, 200) ** 2 * 1.05 * np.nanmax([count, flow + 0 * count])
    most = GOOD_GEH * (today.network.period_hours if today.network else 1) ** 0.5
    middle, half = line + most**2 / 4, most * np.sqrt(line + most**2 / 16)
    axes.fill_between(line, (middle - half).clip(0), middle + half, color=ROAD, alpha=0.5, lw=0)
    axes.plot([], [], "s", color=ROAD, label=f"GEH under 5: {fit.geh_under_5:.0%}")
    axes.plot(line, line, color=INK, lw=0.8, label="A perfect fit")
    label = f"{counted(fit.links, 'link')}, RMSE {fit.rmse_percent:.3g}%"
    axes.plot(
        count,
        flow,
        "o",
        color=ACCENT,
        markersize=3,
        alpha=0.6,
        label=label,
        rasterized=fit.links > 2000,
    )
    axes.set(xlim=(0, line[-1]), ylim=(0, line[-1]))
    add_legend(figure, axes, columns=3)
    return figure
