"""What a problem holds, for `cndp check`."""

from cndp_jax.formats.tables.wording import counted
from cndp_jax.model.problem import Problem
from cndp_jax.report.wording import number


def inventory(problem: Problem) -> list[str]:
    network, upper = problem.network, problem.candidates.upper
    times, capacities = network.alpha[network.is_open], network.capacity[network.is_congestible]
    lines = [
        f"{problem.name}: {problem.description}" if problem.description else problem.name,
        *(f"Read: {note}" for note in problem.source.notes),
        f"Network: {counted(network.link_count, 'link')} ({(~network.is_open).sum()} closed), "
        f"{counted(network.node_count, 'node')} ({(~network.through).sum()} closed to through "
        f"traffic), {'no' if network.coordinates is None else 'with'} coordinates",
        f"Free-flow times: {number(times.min())} to {number(times.max())}",
    ]
    if len(capacities):
        lines.append(f"Capacities: {number(capacities.min())} to {number(capacities.max())}")
    if problem.toll_weight or problem.distance_weight:
        lines.append(
            f"Route choice: time + {problem.toll_weight:g} x toll "
            f"+ {problem.distance_weight:g} x length"
        )
    for demand in problem.scenarios:
        label = f" {demand.name} (weight {demand.weight:g})" if len(problem.scenarios) > 1 else ""
        pairs = counted(demand.pair_count, "pair")
        lines.append(f"Demand{label}: {number(demand.volume.sum(), 7)} trips, {pairs}")
    if not len(upper):
        return [*lines, "Candidates: none, so this can be assigned but not solved"]
    budget = "no budget" if problem.budget is None else f"budget {number(problem.budget, 7)}"
    return [
        *lines,
        f"Candidates: {len(upper):,} ({(upper == 0).sum()} fixed), {budget}",
        f"Investment: {problem.cost_weight:g} x the sum of cost x y^{problem.cost_exponent:g}",
    ]
