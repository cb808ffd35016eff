"""`assign`, `evaluate` and `prepare`: the equilibria of given designs."""

import time
from dataclasses import replace

import jax
import numpy as np
from numpy.typing import ArrayLike

from cndp_jax.api.arguments import checked_designs, require_candidates
from cndp_jax.equilibrium.device.objective import Objective
from cndp_jax.equilibrium.host.layout import lay_out_investment
from cndp_jax.equilibrium.host.probes import probe_designs
from cndp_jax.equilibrium.settings import SolverSettings
from cndp_jax.equilibrium.solver import Solved, Solver, finish
from cndp_jax.errors import InputError
from cndp_jax.model.problem import Problem
from cndp_jax.model.results import Assignment, Evaluation

PROBE_DESIGNS = 256


def assign(
    problem: Problem,
    design: ArrayLike | None = None,
    *,
    gap: float = 1e-8,
    kernel: str = "newton",
    device: str = "auto",
    precision: str = "float64",
    memory: float | None = None,
) -> Assignment:
    """The user equilibrium with one design's expansions, by default none."""
    began = time.perf_counter()
    none = np.zeros(len(problem.candidates.link))
    designs = checked_designs(problem, none if design is None else design)
    if len(designs) > 1:
        raise InputError(f"assign takes one design, not {len(designs)}; evaluate takes several")
    solver = Solver.open(problem, SolverSettings(gap, kernel, device, precision, memory))
    rough = solver.solve_few(designs, solver.routes.first_shares(designs[0]), gap, cold=True)
    (assignment,), _ = finish(solver, designs, rough.shares, gap)
    return replace(assignment, seconds=time.perf_counter() - began)


def evaluate(
    problem: Problem,
    designs: ArrayLike,
    *,
    gap: float = 1e-8,
    kernel: str = "newton",
    device: str = "auto",
    precision: str = "float64",
    memory: float | None = None,
) -> Evaluation:
    """Z at user equilibrium for designs [designs, candidates], each with its true gap."""
    began = time.perf_counter()
    table = checked_designs(problem, designs)
    flow = np.empty((len(table), problem.network.link_count))
    solver = Solver.open(
        problem,
        SolverSettings(gap, kernel, device, precision, memory),
        together=len(table),
        result_bytes=flow.nbytes + table.nbytes,
    )
    precise = solver.in_float64()
    weight = problem.scenario_weights
    travel_time, reached = np.empty((2, len(table)))
    start, done = solver.routes.first_shares(table.mean(axis=0)), 0
    while done < len(table):
        call_size, at_once = solver.portions(len(table))
        part = slice(done, done + at_once)
        solved = solver.solve(table[part], start, gap, call_size=call_size, cold=not done)
        if precise is not solver:
            solved = precise.solve(table[part], solved.shares, gap, call_size=call_size)
        flow[part] = np.einsum("dsl,s->dl", solved.flow, weight / weight.sum())
        travel_time[part], reached[part] = solved.travel_time, solved.gap
        start, done = solved.shares.mean(axis=0), part.stop
    investment = problem.cost_weight * problem.spending(table).sum(axis=1)
    return Evaluation(
        objective=travel_time + investment,
        travel_time=travel_time,
        investment=investment,
        relative_gap=reached,
        flow=flow,
        gap_reached=bool((reached <= gap).all()),
        seconds=time.perf_counter() - began,
    )


def prepare(
    problem: Problem,
    designs: ArrayLike | None = None,
    *,
    gap: float = 1e-8,
    kernel: str = "newton",
    device: str = "auto",
    precision: str = "float64",
    memory: float | None = None,
) -> Objective:
    """Z as a pure JAX function, on the paths that `designs` need.

    By default those are a fixed sample of the whole box, its corners and faces included.
    """
    require_candidates(problem)
    table = (
        probe_designs(problem.candidates.upper, PROBE_DESIGNS)
        if designs is None
        else checked_designs(problem, designs)
    )
    solver = Solver.open(
        problem,
        SolverSettings(gap, kernel, device, precision, memory),
        together=len(table),
        members=len(table),
    )
    start = solver.routes.first_shares(table.mean(axis=0))
    call_size, _ = solver.portions(len(table))
    solved: Solved = solver.solve(table, start, gap, call_size=call_size, cold=True)
    investment = lay_out_investment(problem, solver.hardware.dtype)
    # Left uncommitted to a device, the arrays follow the user's own.
    arrays = jax.device_get((solver.model, investment, solved.shares.mean(axis=0)))
    with (
        solver.hardware.scope(),
        jax.default_device(jax.local_devices(backend=solver.hardware.platform)[0]),
    ):
        model, prices, warm = jax.device_put(arrays)
    plan = replace(solver.plan(PROBE_DESIGNS), mesh=None)
    return Objective(model, prices, warm, plan, solver.attainable(gap))
