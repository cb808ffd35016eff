"""Many given designs: start them near their equilibria, and solve them in portions that fit."""

from collections.abc import Iterator

import numpy as np

from cndp_jax.equilibrium.flows import PathFlows
from cndp_jax.equilibrium.footprint import Footprint
from cndp_jax.equilibrium.placement import compiled, placed, road_graph
from cndp_jax.equilibrium.settings import Workload
from cndp_jax.equilibrium.solve import Equilibria
from cndp_jax.equilibrium.solver import Solver
from cndp_jax.model.arrays import Floats

START_GAP = 1e-4  # of the mean design, whose flows are only a start for the others
MOST_AT_ONCE = 1024
# On a CPU the portions grow: the routes that the first designs lack, most others would too.
FIRST_PORTION, PORTION_GROWTH = 16, 3


def in_portions(
    solver: Solver, designs: Floats, memory: float, error: bool = True
) -> Iterator[tuple[Equilibria, PathFlows]]:
    """The designs' equilibria, in float64 and in order, until time runs out."""
    settings, clock, done = solver.settings, solver.clock, 0
    work = Workload(len(designs), len(designs), memory)
    start = solver.first_flows(designs.mean(axis=0), road_graph(solver, len(designs)))
    if len(designs) > 1:
        _, start = solver.solve_alone(designs.mean(axis=0), start, max(START_GAP, settings.gap))
    if not clock.reason():
        solver, start = placed(solver, start, work, designs)
    is_rough_first = solver.compiled and settings.precision == "float32"
    solvers = [compiled(solver, start.routes, work), solver] if is_rough_first else [solver]
    while done < len(designs) and not (done and clock.reason()):
        portion, own = designs[done : done + _portion(solver, start, done, memory)], start
        start = start[: len(designs) - done - len(portion)]
        # Once the known paths serve most designs, a first round may as well go all the way.
        missing = float(np.fmin(solver.tally.first_missing, np.inf)) if done else np.inf
        for each in solvers:
            solved, flows = each.solve(
                portion,
                own,
                settings.gap,
                keep=start,
                error=error and each is solver,
                missing=missing,
            )
            start, own = flows[: len(start)], flows[len(start) :]
        if solver.compiled:
            start = own.typical()
        done += len(portion)
        clock.report(assignments=done)
        yield solved, own


def _portion(solver: Solver, start: PathFlows, done: int, memory: float) -> int:
    least = solver.host.at_once(start.routes)
    if not solver.compiled or solver.regional:
        return (solver.compiled or solver.host).at_once(start.routes)
    footprint = Footprint.estimate(solver.problem)
    # The rows may yet grow, so only half of what fits is used.
    fitting = (memory - footprint.total(members=0)) / footprint.member(start.routes.sizes.paths) / 2
    most = int(np.clip(fitting, least, MOST_AT_ONCE))
    is_card = solver.compiled.hardware.card_bytes is not None
    return most if is_card else min(most, max(FIRST_PORTION, PORTION_GROWTH * done))
