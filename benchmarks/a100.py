"""Compile the product's programs for an A100 with no card present, and inspect them.

This needs the `a100` extra and JAX_PLATFORMS=cpu. Nothing is run.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from functools import cache
from typing import Any, NamedTuple
from unittest.mock import patch

import jax
import numpy as np
from jax import lax

import cndp_jax
from cndp_jax.design.searching import steps
from cndp_jax.design.searching.driver import Driver
from cndp_jax.design.searching.search import Search
from cndp_jax.design.searching.team import Team
from cndp_jax.design.settings import SearchSettings
from cndp_jax.design.stakes import Stakes
from cndp_jax.design.storing.checkpoints import Checkpoints
from cndp_jax.equilibrium.flows import PathFlows
from cndp_jax.equilibrium.paths.probes import probe_designs
from cndp_jax.equilibrium.placement import SAMPLES, compiled, with_room
from cndp_jax.equilibrium.settings import Workload
from cndp_jax.equilibrium.solve import Plan
from cndp_jax.equilibrium.solver import Solver
from cndp_jax.model.problem import Problem
from cndp_jax.runtime.clock import Clock
from cndp_jax.runtime.devices import JAXS_PART, Hardware
from cndp_jax.runtime.programs import Program
from cndp_jax.search.method import Method

MEMORY = 42_298_834_944
FIGURES = {  # of the 40 GB card, under the names of XLA's GpuDeviceInfoProto
    "threads_per_block_limit": 1024,
    "threads_per_warp": 32,
    "shared_memory_per_block": 49_152,
    "shared_memory_per_block_optin": 166_912,
    "shared_memory_per_core": 167_936,
    "threads_per_core_limit": 2048,
    "core_count": 108,
    "fpus_per_core": 64,
    "block_dim_limit_x": 2**31 - 1,
    "block_dim_limit_y": 2**16 - 1,
    "block_dim_limit_z": 2**16 - 1,
    "memory_bandwidth": 1_555_200_000_000,
    "l2_cache_size": 40 * 2**20,
    "clock_rate_ghz": 1.41,
    "device_memory_size": MEMORY,
    "registers_per_core_limit": 2**16,
    "registers_per_block_limit": 2**16,
    "cuda_compute_capability": "{ major: 8 }",
}
LAUNCH_NOTHING = {"parameter", "constant", "tuple", "get-tuple-element", "bitcast", "opt-barrier"}
CONTROL = {"while", "conditional", "call"}
NEWTON_LOOP = "iterate"  # of fixed length, but its late turns do nothing
INSTRUCTION = re.compile(r"^\s+(?:ROOT )?%?\S+ = (\(.*?\)|\S+) ([a-z][\w-]*)\((.*)$")


@cache
def card() -> Hardware:
    from jax.experimental.topologies import get_topology_desc

    figures = " ".join(f"{name}: {value}" for name, value in FIGURES.items())
    described = f'gpu_device_info {{ {figures} }} platform_name: "CUDA"'
    topology = get_topology_desc("a100", "cuda", target_config=described, topology="1x1x1")
    return Hardware(tuple(topology.devices), "float64", JAXS_PART * MEMORY)


def _doing_nothing(problem: Problem, **settings: Any) -> tuple[Solver, PathFlows]:
    nothing = np.zeros(len(problem.candidates.link))
    solver = Solver.of(problem, SearchSettings(**settings), Clock(None, None))
    return solver, solver.solve_alone(nothing, solver.first_flows(nothing), 1e-6)[1]


def engine_on(
    hardware: Hardware, problem: Problem, batch: int, gradient: bool, incidence: str
) -> tuple[Solver, PathFlows]:
    """A solver with its first paths, as a search would set it up on this hardware."""
    solver, flows = _doing_nothing(problem, incidence=incidence)
    with patch.object(Hardware, "find", lambda *_: hardware):
        solver = compiled(solver, flows.routes, Workload(batch, batch, MEMORY, gradient))
    return solver, with_room(solver, flows, probe_designs(problem.candidates.upper, SAMPLES))


def population_program(solver: Solver, flows: PathFlows) -> Program:
    engine = solver.compiled
    parameters = solver.host.roads.parameters(solver.problem.candidates.upper[None])
    return engine.program(flows.routes, parameters, Plan(gradient=engine.planner.work.gradient))


class Instruction(NamedTuple):
    shape: str
    operation: str
    rest: str

    @property
    def source(self) -> str:
        """The JAX operation that it came from, inside its named scopes."""
        return "".join(re.findall(r'op_name="([^"]*)"', self.rest)[:1])

    def is_loop(self, name: str) -> bool:
        return self.source.endswith(f"{name}/while")

    def calls(self, role: str) -> list[str]:
        listed = "".join(re.findall(rf"\b{role}=(\{{.*?\}}|[%\w.-]+)", self.rest))
        return re.findall(r"[\w.-]+", listed)


class Compiled:
    """The text of an optimised HLO module."""

    def __init__(self, text: str) -> None:
        self.computations: dict[str, list[Instruction]] = {}
        for line in text.splitlines():
            if heading := re.match(r"(ENTRY )?%?([\w.-]+) \(.*\{$", line):
                own = self.computations["entry" if heading[1] else heading[2]] = []
            elif self.computations and (instruction := INSTRUCTION.match(line)):
                own.append(Instruction(*instruction.groups()))

    def named(self, operation: str) -> list[Instruction]:
        every = (each for own in self.computations.values() for each in own)
        return [each for each in every if each.operation == operation]

    def faults(self) -> Iterator[str]:
        """What would make it slow on a card, or not repeatable."""
        library_sorts = [call for call in self.named("custom-call") if "Sort" in call.rest]
        yield from (f"a sort, from {each.source}" for each in self.named("sort") + library_sorts)
        for scatter in self.named("scatter"):
            (combiner,) = scatter.calls("to_apply")
            adds = any(each.operation == "add" for each in self.computations[combiner])
            if adds and re.match(r"\(?b?f\d", scatter.shape):
                yield f"a floating-point scatter-add, from {scatter.source}"
        for loop in self.named("while"):
            if not loop.source.endswith("while"):  # XLA made it, to take elements one by one
                yield f"a serial loop, from {loop.source}"

    def kernels(self, computation: str) -> int:
        """In one pass, with its dearest branches, outside the loops whose turns are not known."""
        count = 0
        for each in self.computations[computation]:
            turns = re.search(r'known_trip_count":\{"n":"(\d+)', each.rest)
            if each.operation == "while" and turns and not each.is_loop(NEWTON_LOOP):
                count += int(turns[1]) * self.kernels(*each.calls("body"))
            elif each.operation in ("conditional", "call"):
                inner = each.calls(r"(?:branch_computations|\w+_computation|to_apply)")
                count += max(map(self.kernels, inner))
            count += each.operation not in LAUNCH_NOTHING | CONTROL
        return count

    def kernels_a_turn(self, name: str) -> list[int]:
        loops = (each for each in self.named("while") if each.is_loop(name))
        return [self.kernels(*loop.calls("body")) for loop in loops]

    def kernels_in(self, turns: Mapping[str, int]) -> int:
        """Given the turns of the loops whose lengths the compiler does not know, by name."""
        return sum(
            count * self.kernels(*loop.calls("body"))
            for name, count in turns.items()
            for loop in self.named("while")
            if loop.is_loop(name) and (name == NEWTON_LOOP or "known_trip_count" not in loop.rest)
        )


def search_on(
    hardware: Hardware, problem: Problem, method: Method, incidence: str = "auto"
) -> tuple[Driver, Team]:
    """One run, begun."""
    solver, flows = _doing_nothing(problem, incidence=incidence, precision=hardware.precision)
    stakes = Stakes.of(solver, cndp_jax.assign(problem))
    search = Search(solver, method, solver.settings, MEMORY, Checkpoints(None, solver.clock))
    with patch.object(Hardware, "find", lambda *_: hardware):
        driver = search.driver([problem], flows, stakes)
    return driver, driver.begun(range(1), np.zeros((1, 0, len(problem.projects.upper))), stakes)


def search_program(driver: Driver, team: Team) -> tuple[Program, Any]:
    """With its arguments, which stay on the host."""
    with patch.object(Hardware, "put", lambda _, tree: tree):
        _, (arguments, *_) = driver.arguments(team)
    return driver.program(steps.take_steps, arguments), arguments


def compiled_search(driver: Driver, team: Team) -> Compiled:
    return Compiled(search_program(driver, team)[0].compile().as_text())


def run_to_end(driver: Driver, team: Team) -> Team:
    while driver.is_running(team):
        team, _ = driver.land(driver.launch(team))
    return team


@contextmanager
def counted_decisions() -> Iterator[Counter[str]]:
    """In what is traced inside: the decisions that a card would wait for, and the loops' turns."""
    turns: Counter[str] = Counter()
    cond, switch, while_loop, fori_loop = lax.cond, lax.switch, lax.while_loop, lax.fori_loop

    def noted(step: Callable[..., Any], holds: Any) -> Any:
        name = getattr(step, "__name__", "")
        if type(holds).__name__ != "BatchTracer":  # or `vmap` makes a selection of it
            jax.debug.callback(lambda go: turns.update({"waits": 1, name: int(go)}), holds)
        return holds

    def counted_fori(low: int, high: Any, step: Callable[..., Any], carry: Any) -> Any:
        if not isinstance(high, int):
            name = step.__name__
            jax.debug.callback(lambda n: turns.update({"waits": int(n) + 1, name: int(n)}), high)
        return fori_loop(low, high, step, carry)

    jax.clear_caches()
    with patch.multiple(
        lax,
        cond=lambda holds, then, other: cond(noted(then, holds), then, other),
        switch=lambda index, branches: switch(noted(switch, index), branches),
        while_loop=lambda go, step, x: while_loop(lambda x: noted(step, go(x)), step, x),
        fori_loop=counted_fori,
    ):
        yield turns
        jax.effects_barrier()
    jax.clear_caches()  # or later programs would hold these callbacks


def compiled_bytes(program: Any) -> int:
    sizes = program.memory_analysis()
    return sizes.argument_size_in_bytes + sizes.output_size_in_bytes + sizes.temp_size_in_bytes


def estimated_bytes(solver: Solver, flows: PathFlows) -> float:
    planner, sizes = solver.compiled.planner, flows.routes.sizes
    return planner.bytes_needed(sizes, planner.arrange(sizes))


def card_plan_on_cpu() -> Hardware:
    return replace(Hardware.find("cpu").at_most(1), card_bytes=JAXS_PART * MEMORY)
