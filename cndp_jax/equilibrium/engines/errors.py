"""The errors of solved designs, where an engine could not estimate them on its known paths."""

from typing import TYPE_CHECKING, Any

import numpy as np

from cndp_jax.equilibrium.analysis.arguments import Loaded
from cndp_jax.equilibrium.analysis.enclosure import wide_error
from cndp_jax.equilibrium.engines.host import HostEngine
from cndp_jax.equilibrium.flows import PathFlows
from cndp_jax.equilibrium.kernel.error import FURTHER
from cndp_jax.equilibrium.paths.routes import Finds, Margins, Routes
from cndp_jax.equilibrium.solve import Equilibria, Plan
from cndp_jax.model.arrays import Floats
from cndp_jax.model.problem import Problem
from cndp_jax.runtime.clock import Clock, Stopped

if TYPE_CHECKING:
    from cndp_jax.equilibrium.engines.compiled import CompiledEngine
    from cndp_jax.equilibrium.measure import Measure

LEAST_KNOWN = 0.01  # of the true gap, that the gap on the known paths is taken to be


def with_errors(
    host: HostEngine,
    stepper: "CompiledEngine | None",
    problem: Problem,
    measure: "Measure | None",
    clock: Clock,
    known: Routes,
    designs: Floats,
    solved: Equilibria,
    lacking: dict[int, list[Finds]],
) -> Equilibria:
    """Each takes a step with the routes that it lacks, of which some are known by position.

    A compiled `stepper` takes them in place of the host. Where time runs out, the error is the far
    wider bound.
    """
    parameters, errors = host.roads.parameters, np.full((2, len(designs)), np.nan)
    errors[0] = np.nan if measure else solved.error
    open_ = np.flatnonzero(np.isnan(errors[0]) & np.isfinite(solved.gap))
    at_once = (stepper or host).at_once(known)
    for some in np.split(open_, range(at_once, len(open_), at_once)):
        if not len(some) or clock.reason():
            break
        routes, shares, gap = known, solved.shares[some], solved.gap
        items = [
            (
                parameters(designs[at]),
                solved.flow[at],
                Margins.for_error(known.graph, gap[at]),
            )
            for at in some
            if at not in lacking
        ]
        found = [*host.map(HostEngine.find, routes, items), *(lacking.get(at, []) for at in some)]
        if finds := [each.routes for own in found for each in own if each.route_count]:
            routes, carry = routes.joined(finds)
            shares = carry(shares)
        ahead: Any = [None] * len(some)
        if stepper:
            # New routes only widen a gap on the known paths, so at least one step is taken.
            target = FURTHER * np.maximum(solved.restricted_gap, LEAST_KNOWN * gap)[some]
            try:
                ahead = stepper.solve(
                    routes, parameters(designs[some]), shares, target, Plan(), is_thorough=True
                ).shares
            except Stopped:
                break
        starts = list(zip(map(parameters, designs[some]), shares, gap[some], ahead, strict=True))
        steps = host.map(HostEngine.look_ahead, routes, starts)
        for at, own, step in zip(some, shares, steps, strict=True):
            errors[0, at] = step.error
            if measure and np.isfinite(step.error):
                before, after = (
                    Loaded(problem, host, designs[at], flow.clip(0), PathFlows(routes, state[None]))
                    for flow, state in ((solved.flow[at], own), (step.flow, step.shares))
                )
                errors[1, at] = measure.at(before).error(after, step.gap, gap[at])
    if len(late := np.flatnonzero(np.isnan(errors[0]) & np.isfinite(solved.gap))):
        figures = designs[late], solved.flow[late], solved.gap[late]
        errors[0, late] = wide_error(host, known.graph, *figures)
    if not measure:
        errors[1] = host.roads.risk.emphasis * errors[0]
    return solved._replace(error=errors[0], measure_error=errors[1])
