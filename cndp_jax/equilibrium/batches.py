"""Many given designs: start them near their equilibria, and solve them in portions that fit."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from cndp_jax.equilibrium.flows import PathFlows
from cndp_jax.equilibrium.footprint import Footprint
from cndp_jax.equilibrium.kernel.solve import Equilibria
from cndp_jax.equilibrium.paths.routes import Routes
from cndp_jax.equilibrium.placement import Workload, suits_devices
from cndp_jax.equilibrium.settings import SolverSettings
from cndp_jax.equilibrium.solver import FIRST_GAP, Solver
from cndp_jax.model.arrays import Floats

if TYPE_CHECKING:
    from cndp_jax.equilibrium.engines.compiled import DeviceEngine

START_GAP = 1e-4  # of the mean design, whose flows are only a start for the others
SAMPLES = 12
SAMPLE_GAP = 1e-6
LEAST_ROOM = 240  # rows; on a town, the other designs need about this many more
MOST_AT_ONCE = 1024
AHEAD = 64  # designs that go first on a CPU: the routes that they lack, most others would too


def sample_paths(solver: Solver, designs: Floats, start: PathFlows) -> PathFlows:
    """Size the devices' arrays from a few designs, which take far less time than a compile."""
    _, flows = solver.solve(designs[:SAMPLES], start[:1], SAMPLE_GAP, keep=start)
    return flows[len(start) :].mean().with_room(LEAST_ROOM)


def use_devices(
    solver: Solver,
    routes: Routes,
    work: Workload,
    settings: SolverSettings,
    in_float64: bool = False,
) -> "DeviceEngine":
    from cndp_jax.equilibrium.engines.compiled import DeviceEngine
    from cndp_jax.runtime.devices import Hardware

    hardware = Hardware.find(settings.device, settings.precision)
    hardware = hardware.in_float64() if in_float64 else hardware
    hardware = hardware.at_most(1) if work.is_whole_search else hardware
    solver.device = DeviceEngine(
        solver.problem, solver.host, routes, hardware, work, settings.incidence, solver.clock
    )
    return solver.device


def get_ready(
    solver: Solver, designs: Floats, work: Workload, settings: SolverSettings
) -> PathFlows:
    """A start for them all. It brings in the devices if they suit the work."""
    start = solver.first_flows(mean := designs.mean(axis=0))
    if len(designs) > 1:
        _, start = solver.solve_alone(mean, start, max(START_GAP, settings.gap))
    if suits_devices(start.routes, work, settings) and not solver.clock.reason():
        start = sample_paths(solver, designs, start)
        use_devices(solver, start.routes, work, settings)
    return start


def in_portions(
    solver: Solver, designs: Floats, work: Workload, settings: SolverSettings
) -> Iterator[tuple[Equilibria, PathFlows]]:
    """The designs' equilibria, in float64 and in order, until time runs out."""
    start = get_ready(solver, designs, work, settings)
    engines = [solver.device]
    if solver.device and settings.precision == "float32":
        engines.append(use_devices(solver, start.routes, work, settings, in_float64=True))
    footprint, done = Footprint.estimate(solver.problem), 0
    while done < len(designs) and not (done and solver.clock.reason()):
        at_once = solver.host.at_once(start.routes)
        if solver.device:
            # The rows may yet grow, so only half of what fits is used.
            spare = work.memory - footprint.total(members=0)
            fitting = spare / footprint.member(start.routes.sizes.paths) / 2
            at_once = int(np.clip(fitting, at_once, MOST_AT_ONCE))
            if not done and solver.device.hardware.card_bytes is None:
                at_once = min(at_once, AHEAD)
        portion, own = designs[done : done + at_once], start
        start = start[: len(designs) - len(portion)]
        # Once the known paths serve most designs, a first round may as well go all the way.
        first_gap = float(np.fmin(FIRST_GAP, solver.first_missing)) if done else FIRST_GAP
        for solver.device in engines:
            is_last = solver.device is engines[-1]
            solved, flows = solver.solve(
                portion, own, settings.gap, keep=start, error=is_last, first_gap=first_gap
            )
            start, own = flows[: len(start)], flows[len(start) :]
        if solver.device:
            start = own.mean()
        done += len(portion)
        solver.clock.report(assignments=done)
        yield solved, own
