"""Freeze a solver's paths in a pure function."""

from dataclasses import replace
from typing import Any

import jax
import numpy as np

from cndp_jax.equilibrium.backends.layout import padded
from cndp_jax.equilibrium.engines.compiled import DeviceEngine
from cndp_jax.equilibrium.flows import PathFlows
from cndp_jax.equilibrium.placement import Workload
from cndp_jax.equilibrium.prepared import Objective
from cndp_jax.equilibrium.settings import SolverSettings
from cndp_jax.equilibrium.solver import Solver
from cndp_jax.runtime.devices import Hardware

PASSES = 8  # no host stands by to go on with a design


def freeze(solver: Solver, warm: PathFlows, work: Workload, settings: SolverSettings) -> Objective:
    hardware = Hardware.find(settings.device, settings.precision).at_most(1)
    problem, routes = solver.problem, warm.routes.with_room(0)
    engine = DeviceEngine(
        problem, solver.host, routes, hardware, work, settings.incidence, solver.clock
    )
    price = problem.cost_weight * problem.candidates.cost
    figures = (
        price,
        problem.cost_exponent,
        problem.cost_weight * problem.candidates.fixed_cost,
        padded(warm.shares[0], routes.padded_state_size),
    )
    arrays: Any = (
        engine.model,
        *(np.asarray(f, hardware.dtype) for f in figures),
    )
    # Left uncommitted to a device, the arrays follow the user's own.
    with hardware.scope(), jax.default_device(hardware.devices[0]):
        parts: Any = jax.device_put(arrays)
    model, price, exponent, set_up, warm = parts
    return Objective(
        model,
        price,
        exponent,
        set_up,
        warm,
        replace(engine.plan, passes=PASSES, keeps_width=False),
        engine.attainable(settings.gap),
        problem.network.link_count,
    )
