"""The figures by link that the tables, the maps and the terminal all show."""

from typing import Any

import numpy as np

from cndp_jax.model.arrays import Bools, Floats, Ints
from cndp_jax.model.network import Network
from cndp_jax.model.problem import Problem
from cndp_jax.results.assignment import Assignment, link_labels
from cndp_jax.results.findings import Findings

UNLIMITED_CAPACITY = 99_999  # planners type a row of nines for "never congested"
NEGLIGIBLE_SHARE = 1e-6  # of a link's capacity and of its bound: a search's rounding, not works


def has_real_capacity(network: Network) -> Bools:
    """False on closed and uncongestible links, and where the capacity is a placeholder."""
    capacity = network.capacity
    if (
        capacity[network.is_congestible & ~network.planned] == 1
    ).all():  # the real capacities are folded into beta
        return np.zeros(network.link_count, dtype=bool)
    is_nines = (capacity >= UNLIMITED_CAPACITY) & (np.log10(capacity + 1) % 1 == 0)
    return network.is_congestible & ~is_nines


def congestion(problem: Problem, assignment: Assignment, expansion: Floats | float = 0.0) -> Floats:
    """Flow and preload over the period's capacity; NaN where the link has no real capacity.

    It is the mean over the scenarios in which the link is open.
    """
    network, weight = problem.network, problem.scenario_weights[:, None] * ~problem.closures
    is_real = has_real_capacity(network) & network.is_usable(expansion) & weight.any(axis=0)
    capacity = np.where(is_real, problem.capacities + expansion, np.nan) * problem.capacity_scales
    ratio = (assignment.scenario_flow + network.preload) / capacity
    return (weight * ratio).sum(axis=0) / weight.sum(axis=0)


def spending_by_link(solution: Findings) -> Floats:
    problem = solution.problem
    spending = problem.spending(solution.design)
    return np.bincount(problem.candidates.link, spending, problem.network.link_count).astype(float)


def chosen_rows(solution: Findings) -> Bools:
    """The candidates that the design makes use of."""
    rows = solution.problem.candidates
    scale = np.minimum(rows.upper, solution.problem.network.capacity[rows.link])
    scale = np.where(rows.is_toll, rows.upper, scale)
    scale *= rows.fixed_cost == 0  # then any amount is paid for
    return solution.design > NEGLIGIBLE_SHARE * scale


def widened_links(solution: Findings) -> Ints:
    """Positions of the links to widen, the costliest first."""
    rows = solution.problem.candidates
    links = rows.link[chosen_rows(solution) & ~rows.is_toll]
    return links[np.lexsort((-solution.expansion[links], -spending_by_link(solution)[links]))]


def tolled_links(solution: Findings) -> Ints:
    """Positions of the links to toll, those that take the most first."""
    rows = solution.problem.candidates
    links = rows.link[chosen_rows(solution) & rows.is_toll]
    return links[np.argsort(-(solution.toll * solution.flow)[links], kind="stable")]


def link_columns(solution: Findings) -> dict[str, Any]:
    """Every link before and after the works, by column name."""
    network, expansion = solution.problem.network, solution.expansion
    before, after = solution.baseline, solution.equilibrium
    return {
        **link_labels(network),
        "capacity": network.capacity,
        "expansion": expansion,
        "spending": spending_by_link(solution),
        "flow_before": before.flow,
        "flow_after": after.flow,
        "time_before": before.time,
        "time_after": after.time,
        "congestion_before": congestion(solution.problem, before),
        "congestion_after": congestion(solution.problem, after, expansion),
        "marginal_value": after.marginal_value,
        "harmful": np.isin(np.arange(network.link_count), after.harmful_links),
        "closed": ~network.is_usable(expansion),
        **({"toll": solution.toll} if solution.problem.has_tolls else {}),
    }


def split_flow_columns(solution: Findings) -> dict[str, Floats]:
    """The flows by scenario, if there are several, and by class."""
    problem, columns = solution.problem, {}
    assignments = {"before": solution.baseline, "after": solution.equilibrium}
    for row, demand in enumerate(problem.scenarios if len(problem.scenarios) > 1 else ()):
        for when, assignment in assignments.items():
            # The number keeps two scenarios of one name apart.
            columns[f"flow_{when}_{row + 1}_{demand.name}"] = assignment.scenario_flow[row]
    for when, assignment in assignments.items():
        flows = () if assignment.class_flow is None else assignment.class_flow
        for each, flow in zip(problem.classes, flows, strict=False):
            columns[f"vehicles_{when}_{each.name}"] = flow
    return columns


def design_columns(solution: Findings) -> dict[str, Any]:
    problem, rows = solution.problem, solution.problem.candidates
    labels = {
        name: [own[at] for at in rows.link] for name, own in link_labels(problem.network).items()
    }
    rules = {"step": rows.step, "fixed_cost": rows.fixed_cost, "project": rows.project or ()}
    tolls = {"kind": rows.kind, "toll": solution.design * rows.is_toll} if rows.kind else {}
    return {
        **labels,
        "capacity": problem.network.capacity[rows.link],
        "expansion": solution.design * ~rows.is_toll,
        **tolls,
        "spending": problem.spending(solution.design),
        "cost": rows.cost,
        "upper": rows.upper,
        **{name: values for name, values in rules.items() if any(values)},
    }
