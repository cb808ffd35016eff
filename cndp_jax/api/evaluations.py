"""The work of `evaluate`: given designs or programmes, from the networks that they have."""

from typing import NamedTuple

import numpy as np

from cndp_jax.api.arguments import NO_OBJECTIVE_IN_STAGES, usable_memory
from cndp_jax.equilibrium.analysis.accounts import revenues, stage_costs, trips
from cndp_jax.equilibrium.analysis.certificate import with_calibration
from cndp_jax.equilibrium.portions import in_portions
from cndp_jax.equilibrium.settings import SolverSettings
from cndp_jax.equilibrium.solver import Solver
from cndp_jax.errors import InputError
from cndp_jax.model.agency_rules import BUDGET
from cndp_jax.model.arrays import Floats, Ints
from cndp_jax.model.problem import Problem
from cndp_jax.model.projects import SLACK
from cndp_jax.model.stages import Programme, distinct_networks
from cndp_jax.results.evaluation import Evaluation
from cndp_jax.runtime.clock import Clock


class Totals(NamedTuple):
    """Each [networks, stages], for that stage's years, so that a programme's add up."""

    measured: Floats
    travel_time: Floats
    user_cost: Floats
    time_error: Floats
    error: Floats
    trips: Floats
    revenue: Floats


def evaluated(
    problem: Problem, designs: Floats, stage: Ints, settings: SolverSettings, clock: Clock
) -> Evaluation:
    """`stage` is [designs, projects]."""
    worth, stages = problem.appraisal.worth, np.arange(problem.stage_count)
    if len(stages) > 1 and settings.measure:
        raise InputError(NO_OBJECTIVE_IN_STAGES)
    table, own = _networks(problem, designs, stage)
    count, links = len(table), problem.network.link_count
    budget = usable_memory(problem, settings, min(count, 4), 8 * count * links + table.nbytes)
    solver = Solver.of(problem, settings, clock)
    totals, flow, reached, demand_gap, leeway = _solved(solver, table, budget)
    gap_reached = bool((reached <= settings.gap).all())
    is_cut_short = not gap_reached and clock.reason()
    given = Totals(*(each[own, stages].sum(axis=1) for each in totals))
    spending = priced = problem.spending(designs).sum(axis=1)
    programmes = Programme(designs[:, problem.projects.lead], stage)
    is_over = None if problem.budget is None else spending > problem.budget * (1 + SLACK)
    broken = benefit = benefit_error = None
    if problem.has_rules:
        priced = problem.priced_spending(programmes)
        clauses = [
            problem.rulebook.broken(Programme(*each)) for each in zip(*programmes, strict=True)
        ]
        broken = tuple(tuple(clause.text for clause in each) for each in clauses)
        if not problem.rulebook.rows_of_rules.all():
            is_over = np.array([any(clause.kind == BUDGET for clause in each) for each in clauses])
    capital = None
    if worth and problem.appraisal.ratio_over == "capital":
        both = zip(problem.spending(designs), stage[:, problem.projects.of_row], strict=True)
        capital = np.array([problem.value(None, *each).capital_cost for each in both])
    if worth:
        nothing, is_built = Totals(*(each[0].sum() for each in totals)), designs.any(axis=1)
        benefit = np.where(is_built, worth * (nothing.user_cost - given.user_cost), 0)
        benefit_error = np.where(is_built, worth * (nothing.time_error + given.time_error), 0)
    return Evaluation(
        objective=given.measured + problem.cost_weight * priced,
        measure=given.measured if settings.measure else None,
        travel_time=given.travel_time,
        investment=problem.cost_weight * priced,
        relative_gap=reached[own].max(axis=1),
        flow=flow[own[:, -1]],
        gap_reached=gap_reached,
        seconds=clock.seconds,
        unfinished=("designs",) * bool(is_cut_short) + ("leeway",) * bool(np.isnan(leeway).any()),
        unreachable_trips=problem.unreachable_trips,
        over_budget=is_over,
        spending=spending,
        benefit=benefit,
        leeway=float(np.nan_to_num(leeway).max()),
        baseline_gap=float(reached[0]) if worth else None,
        objective_error=given.error,
        benefit_error=benefit_error,
        engine=solver.tally.engine,
        present_cost=problem.appraisal.whole_life_cost * priced if worth else None,
        trips=given.trips if problem.is_elastic else None,
        demand_gap=demand_gap[own].max(axis=1) if problem.is_elastic else None,
        revenue=given.revenue if problem.has_tolls else None,
        broken_rules=broken,
        capital_cost=capital,
    )


def _networks(problem: Problem, designs: Floats, stage: Ints) -> tuple[Floats, Ints]:
    """Those to solve, and their places [designs, stages]. Benefits need doing nothing first."""
    if problem.stage_count > 1:
        by_row = Programme(designs, stage[:, problem.projects.of_row])
        return distinct_networks(by_row.networks(problem.stage_count))
    nothing = 0 * designs[: int(bool(problem.appraisal.worth))]
    return np.vstack([nothing, designs]), len(nothing) + np.arange(len(designs))[:, None]


def _solved(
    solver: Solver, table: Floats, memory: float
) -> tuple[Totals, Floats, Floats, Floats, Floats]:
    """With each network's mean flows, true gap, demand gap and leeway."""
    problem, count, done = solver.problem, len(table), 0
    links, weight = problem.network.link_count, problem.scenario_weights
    totals = Totals(*np.full((len(Totals._fields), count, problem.stage_count), np.nan))
    flow, demand_gap = np.full((count, links), np.nan), np.full(count, np.nan)
    reached, leeway = np.full(count, np.inf), np.zeros(count)
    parts = problem.stage_parts.max(axis=1)
    for solved, flows in in_portions(solver, table, memory):
        own, graph = slice(done, done := done + len(solved.gap)), flows.graph
        flow[own] = np.einsum("dsl,s->dl", solved.flow[..., :links], weight / weight.sum())
        costs = stage_costs(solver.host, problem, table[own], solved, flows)
        totals.measured[own], totals.travel_time[own] = costs
        totals.user_cost[own] = costs[0] if len(parts) > 1 else solved.user_cost[:, None]
        totals.time_error[own], totals.error[own] = solved.errors[..., None] * parts
        reached[own] = with_calibration(graph, solved.gap, solver.settings.gap)
        for at, during in enumerate(problem.by_stage):
            unsolved = 0 * solved.user_cost
            totals.revenue[own, at] = revenues(during, table[own], flows, solved.flow) + unsolved
            totals.trips[own, at] = trips(during, flows) + unsolved
        if graph.calibration:
            demand_gap[own] = solved.demand_gap
            totals.error[own] += problem.risk.emphasis * graph.calibration.error * parts
        leeway[own] = solver.leeways(table[own], solved, flows.routes)
    return totals, flow, reached, demand_gap, leeway
