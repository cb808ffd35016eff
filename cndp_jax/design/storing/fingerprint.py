"""What identifies a problem in a checkpoint or a study."""

import hashlib
from typing import Any

import numpy as np

from cndp_jax.model.problem import Problem


def fingerprint(problem: Problem) -> dict[str, str]:
    """Hashes of the numbers that a search depends on, however they were read."""

    def digest(*parts: object) -> str:
        hasher = hashlib.sha256()
        for part in parts:
            hasher.update(part.tobytes() if isinstance(part, np.ndarray) else repr(part).encode())
        return hasher.hexdigest()

    def values(owner: object, names: str) -> list[Any]:
        return [getattr(owner, name) for name in names.split()]

    # These lists are part of the checkpoint format. A new field joins only where it is in use.
    network = "node_ids link_ids tail head alpha beta capacity power length toll through"
    demand = (values(each, "origin destination volume weight") for each in problem.scenarios)
    numbers = values(problem, "cost_exponent cost_weight budget toll_weight distance_weight")
    numbers += [problem.worst_share] * problem.is_cautious
    roads, scales = problem.network, problem.capacity_scales
    later: list[Any] = ["preload", roads.preload] if roads.preload.any() else []
    later += ["capacity_scale", scales] if (scales != 1).any() else []
    later += values(roads, "vdf vdf_alpha vdf_beta") if roads.vdf else []
    later += values(roads.turns, "from_link to_link by_class") if roads.turns else []
    if any(each.link_changes or len(each.closed) for each in problem.scenarios):
        later += [problem.capacities, problem.free_flow_times, problem.closures]
    rows = problem.candidates
    has_rules = rows.step.any() or rows.fixed_cost.any() or rows.project or roads.planned.any()
    rules = [*values(rows, "step fixed_cost project"), roads.planned] if has_rules else []
    classes = [
        *(
            part
            for c in problem.classes
            for part in values(c, "pce weight toll_weight distance_weight banned")
        ),
        *(each.toll for each in problem.classes if each.toll is not None),
        *(each.vehicle for each in problem.scenarios if problem.classes),
    ]
    rules += [rows.kind] if problem.has_tolls else []
    rules += [values(each, "kind rows value") for each in problem.rules]
    if problem.stage_count > 1:
        rules += [problem.stages, problem.carry_over, problem.stage_prices, problem.stage_parts]
    economics = [problem.scenario_weights] if problem.forecast_years else []
    economics += [problem.elasticities, problem.distance_costs] if problem.has_other_costs else []
    return {
        "network": digest(*values(roads, network), *later),
        "demand": digest(*(part for parts in demand for part in parts), *classes, *economics),
        "candidates": digest(*values(rows, "link cost upper"), *rules),
        "weights, exponent or budget": digest(*(None if n is None else float(n) for n in numbers)),
    }
