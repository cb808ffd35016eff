"""Many given designs: start them near their equilibria, and solve them in portions that fit."""

from collections.abc import Iterator

import numpy as np

from cndp_jax.equilibrium.footprint import Footprint
from cndp_jax.equilibrium.kernel.solve import Equilibria
from cndp_jax.equilibrium.placement import Workload, suits_devices
from cndp_jax.equilibrium.settings import SolverSettings
from cndp_jax.equilibrium.solver import FIRST_GAP, Solver
from cndp_jax.model.arrays import Floats

START_GAP = 1e-4  # of the mean design, whose flows are only a start for the others
SAMPLES = 12
SAMPLE_GAP = 1e-6
CHEAP_ROWS = 8000  # rows times designs of padding that cost less than a recompile
LEAST_ROOM = 240  # rows; on a town, the other designs need about this many more
MOST_AT_ONCE = 1024
AHEAD = 64  # designs that go first on a CPU: the routes that they lack, most others would too


def sample_paths(solver: Solver, designs: Floats, batch: int) -> None:
    """Size the devices' arrays from a few designs, which take far less time than a compile."""
    solved = solver.solve(designs[:SAMPLES], solver.kept[:1], SAMPLE_GAP)
    solver.kept = solved.shares.mean(axis=0, keepdims=True)
    solver.routes = solver.routes.with_room(max(CHEAP_ROWS // batch, LEAST_ROOM))


def use_devices(
    solver: Solver, work: Workload, settings: SolverSettings, in_float64: bool = False
) -> None:
    from cndp_jax.equilibrium.device.engine import DeviceEngine
    from cndp_jax.runtime.devices import Hardware

    hardware = Hardware.find(settings.device, settings.precision)
    hardware = hardware.in_float64() if in_float64 else hardware
    solver.device = DeviceEngine(
        solver.problem, solver.routes, hardware, work, settings.incidence, solver.clock
    )


def get_ready(solver: Solver, designs: Floats, work: Workload, settings: SolverSettings) -> None:
    """Solve the mean design, and bring in the devices if they suit the work."""
    if len(designs) > 1:
        solver.solve_alone(designs.mean(axis=0), max(START_GAP, settings.gap))
    if suits_devices(solver.routes, work, settings) and not solver.clock.reason():
        sample_paths(solver, designs, work.batch)
        use_devices(solver, work, settings)


def in_portions(
    solver: Solver, designs: Floats, work: Workload, settings: SolverSettings
) -> Iterator[Equilibria]:
    """The designs' equilibria, in float64 and in order, until time runs out."""
    get_ready(solver, designs, work, settings)
    engines = [solver.device]
    if solver.device and settings.precision == "float32":
        use_devices(solver, work, settings, in_float64=True)
        engines.append(solver.device)
    footprint, done = Footprint.estimate(solver.problem), 0
    while done < len(designs) and not (done and solver.clock.reason()):
        at_once = solver.host_batch
        if solver.device:
            # The rows may yet grow, so only half of what fits is used.
            spare = work.memory - footprint.total(members=0)
            fitting = spare / footprint.member(solver.routes.sizes.paths) / 2
            at_once = int(np.clip(fitting, at_once, MOST_AT_ONCE))
            if not done and solver.device.hardware.card_bytes is None:
                at_once = min(at_once, AHEAD)
        portion, shares = designs[done : done + at_once], solver.kept
        solver.kept = solver.kept[: len(designs) - len(portion)]
        # Once the known paths serve most designs, a first round may as well go all the way.
        first_gap = float(np.fmin(FIRST_GAP, solver.first_missing)) if done else FIRST_GAP
        for solver.device in engines:
            is_last = solver.device is engines[-1]
            solved = solver.solve(portion, shares, settings.gap, error=is_last, first_gap=first_gap)
            shares = solved.shares
        if solver.device:
            solver.kept = shares.mean(axis=0, keepdims=True)
        done += len(portion)
        solver.clock.report(assignments=done)
        yield solved
