"""What the colours of a map mean, on the drawn maps and on the report's own."""

import numpy as np

from cndp_jax.model.arrays import Floats, Ints
from cndp_jax.model.network import Network
from cndp_jax.report.style import SERIES
from cndp_jax.results.assignment import Assignment
from cndp_jax.results.link_measures import congestion, has_real_capacity
from cndp_jax.results.solution import Solution

CANDIDATE, TOLL = "#7d8794", SERIES[1]
CONGESTION_COLOURS = ("#a9c4d8", "#f2b134", "#e0521f", "#6d0a2e")
CONGESTION_WEIGHTS = (0.8, 1.6, 2.2, 3.0)
FLOW_TO_CAPACITY_STEPS = (0.8, 1.0, 1.5)
SLOWDOWN_STEPS = (1.1, 1.5, 2.0)


def congestion_measures(solution: Solution) -> tuple[str, tuple[float, ...], list[Floats]]:
    """Its name, the steps between its levels, and its values before and after."""
    problem, before, after = solution.problem, solution.baseline, solution.equilibrium
    if has_real_capacity(problem.network).any():
        ratios = [congestion(problem, before), congestion(problem, after, solution.expansion)]
        return "Flow / capacity (v/c)", FLOW_TO_CAPACITY_STEPS, ratios
    return (
        "Time / free-flow time",
        SLOWDOWN_STEPS,
        [_slowdown(problem.network, at) for at in (before, after)],
    )


def levels(ratio: Floats, steps: tuple[float, ...]) -> Ints:
    """Of congestion; -1 where it is not known."""
    return np.where(np.isnan(ratio), -1, np.digitize(ratio, steps, right=True))


def ranges(steps: tuple[float, ...]) -> tuple[str, ...]:
    low, middle, high = (f"{step:g}" for step in steps)
    return f"up to {low}", f"{low} to {middle}", f"{middle} to {high}", f"above {high}"


def _slowdown(network: Network, assignment: Assignment) -> Floats:
    free_flow = np.where(network.is_open & (network.alpha > 0), network.alpha, np.nan)
    return np.where(np.isfinite(assignment.time), assignment.time, np.nan) / free_flow
