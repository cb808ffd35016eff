"""Where a job runs: on the host in NumPy, or compiled.

The host needs no compile, and the compiled engine is ten times as fast once it has one. The choice
rests on sizes alone, never on the clock or the number of cores, so a run repeats.
"""

import sys
from contextlib import suppress
from dataclasses import replace
from importlib.util import find_spec
from typing import TYPE_CHECKING, NamedTuple

from cndp_jax.equilibrium.flows import PathFlows
from cndp_jax.equilibrium.footprint import Footprint
from cndp_jax.equilibrium.paths.graph import LEAST_FOR_HIERARCHY, RoadGraph
from cndp_jax.equilibrium.paths.probes import probe_designs
from cndp_jax.equilibrium.paths.routes import Routes
from cndp_jax.equilibrium.settings import SolverSettings, Workload
from cndp_jax.equilibrium.solve import Plan
from cndp_jax.equilibrium.solver import Solver
from cndp_jax.errors import InputError
from cndp_jax.forks import has_lost_jax
from cndp_jax.model.arrays import Floats
from cndp_jax.model.problem import Problem
from cndp_jax.runtime.clock import Clock, Stopped
from cndp_jax.runtime.hosts import host_count
from cndp_jax.runtime.limits import core_count
from cndp_jax.runtime.memory import memory_budget

if TYPE_CHECKING:
    from cndp_jax.runtime.devices import Hardware

# The host's time, in units of what one entry of a design's path incidence adds to it:
HOST_A_DESIGN = 800  # for a design, on top of its entries
HOST_A_COMPILE = 240_000  # for as long as it takes to import JAX and compile
HOST_A_VISIT = 1 / 60  # on a region, for each origin and arc
REGIONAL_COMPILES = 2  # a region needs its trees compiled too
VISITS_A_COMPILE = 12e6  # over all assignments, for which compiled trees alone repay JAX's import
SECONDS_FOR_TREES = 5  # with less time left, they are not worth waiting for
MOST_VISITS = 600_000  # of a network with no hierarchy that the compiled engine can take
USUAL_DESCENT = 100  # assignments of a search that has gradients
NARROW = 16  # designs at a time, with which a search seldom goes on long enough to repay a compile
DESIGNS_A_CARD = 256
SAMPLES, SAMPLE_GAP = 12, 1e-6
FEW_PAIRS = 100
# A region's compiled arrays have room for this many times the rows of one design, and at least for
# this part of its pairs.
REGIONAL_GROWTH, ROWS_A_PAIR = 5, 0.35
REGIONAL_SPARE_ROWS = 8000
SPARE_ROWS = 240  # on a town, a population needs about this many more than its samples


def accelerator(settings: SolverSettings) -> "Hardware | None":
    """The devices that the settings ask for, unless they are plain CPU cores.

    JAX, which takes longer to import than a town takes to assign, is left alone where it can be.
    """
    is_possible = "jax" in sys.modules or find_spec("jax_plugins") or find_spec("libtpu")
    if settings.device == "cpu" or (settings.device == "auto" and not is_possible):
        return None
    hardware = _hardware(settings)
    return hardware if hardware.card_bytes else None


def designs_at_once(settings: SolverSettings, runs: int) -> int:
    """How many designs of each run are solved for the price of one."""
    hardware = accelerator(settings)
    return DESIGNS_A_CARD * len(hardware.devices) // runs if hardware else min(core_count(), NARROW)


def road_graph(solver: Solver, assignments: int = 1) -> RoadGraph:
    """The problem's, ready for about that many."""
    graph = RoadGraph(solver.problem, assignments)
    pays = assignments * len(graph.demand) * graph.visits >= VISITS_A_COMPILE
    if pays and _fits_compiled(solver, min(assignments, 2)):
        _compile_trees(graph, solver.clock)
    return graph


def expected_memory(problem: Problem, members: int = 1) -> float:
    """Bytes for one assignment, or for a search that keeps so many designs, given room for JAX."""
    size = Footprint.estimate(problem)
    visits = size.origins * size.links
    if members == 1:
        return size.total(1, size.scenarios * visits >= VISITS_A_COMPILE)
    return size.total(members, visits >= LEAST_FOR_HIERARCHY)


def _fits_compiled(solver: Solver, members: int = 2) -> bool:
    """A region stays on the host where the budget has no room for more."""
    needed = Footprint.estimate(solver.problem).total(members, is_compiled=True)
    return needed <= memory_budget(solver.settings.memory)


def _compile_trees(graph: RoadGraph, clock: Clock) -> None:
    """Where it can. They give the same bits as NumPy's, so the clock may have a say."""
    is_possible = host_count() == 1 and not has_lost_jax() and clock.left >= SECONDS_FOR_TREES
    if is_possible and graph.hierarchy and not graph.has_compiled_trees:
        from cndp_jax.equilibrium.backends.trees import CompiledSweeps

        with suppress(Stopped, InputError):  # JAX may have been told to start no CPU
            graph.hierarchy.compiled = CompiledSweeps(graph, clock)


def placed(
    solver: Solver, flows: PathFlows, work: Workload, samples: Floats | None = None
) -> tuple[Solver, PathFlows]:
    """The solver for that work in float64, and the flows in the room that it needs.

    A single flow has about the paths of one design. Any `samples` are like the designs to come.
    """
    if solver.compiled or not is_compiled(solver, flows.routes, work):
        return solver, flows
    solver = compiled(solver, flows.routes, work, in_float64=True)
    return solver, with_room(solver, flows, samples)


def compiled(
    solver: Solver,
    routes: Routes,
    work: Workload,
    in_float64: bool = False,
    devices: int | None = None,
) -> Solver:
    """With the compiled engine, whatever the work."""
    from cndp_jax.equilibrium.backends.planning import Planner
    from cndp_jax.equilibrium.engines.compiled import CompiledEngine
    from cndp_jax.equilibrium.engines.regional import RegionalEngine

    hardware = _hardware(solver.settings)
    hardware = (hardware.in_float64() if in_float64 else hardware).at_most(devices)
    planner = Planner(hardware, routes.graph, work, solver.settings)
    used = hardware.devices[: planner.arrange(routes.sizes).devices]
    solver.tally.devices = tuple(each.device_kind for each in used)
    if not (_has_long_designs(routes.graph) and planner.in_turn and devices is None):
        return replace(solver, compiled=CompiledEngine(solver.host, planner, solver.clock))
    _compile_trees(routes.graph, solver.clock)
    planner = replace(planner, room=routes.with_ample_room(_rows_for(routes, work)).sizes)
    return replace(solver, compiled=RegionalEngine(solver.host, planner, solver.clock))


def _has_long_designs(graph: RoadGraph) -> bool:
    """Whether one design's work dwarfs the cost of a call: on a region, or with many scenarios."""
    is_town = graph.visits <= MOST_VISITS
    return bool(graph.hierarchy) or (is_town and len(graph.demand) > NARROW)


def _rows_for(routes: Routes, work: Workload) -> int:
    """Descents stay near one another, and so need fewer paths than random designs."""
    part = ROWS_A_PAIR / (2 if work.gradient else 1)
    return int(max(REGIONAL_GROWTH * routes.needed.paths, part * routes.graph.pair_count))


class Traits(NamedTuple):
    """What matters of a search for its place."""

    runs: int
    trials: int  # of a run, at a time
    generations: int  # at most
    needs_gradient: bool
    runs_on_numpy: bool

    @property
    def assignments(self) -> int:
        """That are to be expected."""
        most = self.trials * (self.generations + 1)
        return self.runs * (min(most, USUAL_DESCENT) if self.needs_gradient else most)


class SearchPlace(NamedTuple):
    solver: Solver  # for the trials that the steps leave open
    flows: PathFlows  # to start from
    steps_on: "Hardware | None"  # by default NumPy
    within_steps: Solver | None  # if the trials are solved in the same program as the steps
    team_size: int  # the runs that share their paths and their calls


def place_job(solver: Solver, flows: PathFlows, traits: Traits, memory: float) -> Solver:
    """Where designs are long, one compiled solver serves a search and all that follows it."""
    routes, batch = flows.routes, traits.runs * traits.trials
    work = Workload(batch, traits.assignments, memory, traits.needs_gradient)
    if not _has_long_designs(routes.graph) or _must_compile(solver.settings):
        return solver
    is_plain = not (traits.needs_gradient or traits.runs_on_numpy)
    if not (is_plain or is_compiled(solver, routes, work)):
        return solver
    solver = compiled(solver, routes, work)
    if solver.regional and not solver.clock.reason():
        plan = Plan(solver.kernel, traits.needs_gradient and not solver.measure)
        solver.regional.begin_compiling(routes, solver.problem.candidates.upper, plan)
    return solver


def place_search(solver: Solver, flows: PathFlows, traits: Traits, memory: float) -> SearchPlace:
    """Where that costs little, a run has paths of its own, and no other run can change it."""
    settings, routes, batch = solver.settings, flows.routes, traits.runs * traits.trials
    gradient = traits.needs_gradient and not solver.measure  # whose slopes the host finds
    work = Workload(batch, batch * (traits.generations + 1), memory, gradient)
    is_forced, card = _must_compile(settings), accelerator(settings)
    is_town = not _has_long_designs(routes.graph) and routes.graph.visits <= MOST_VISITS
    samples = probe_designs(solver.problem.candidates.upper, SAMPLES)
    # One program runs on one device, and has no part for gradients or a user's objective.
    is_plain = not (traits.needs_gradient or traits.runs_on_numpy or solver.measure)
    suits_one = host_count() == 1 and not (card and card.devices[1:] and batch > DESIGNS_A_CARD)
    if is_plain and suits_one and (is_town or is_forced):
        team_size = traits.runs if card else 1
        own = compiled(solver, routes, work._replace(batch=team_size * traits.trials), devices=1)
        if not card and routes.graph.pair_count <= FEW_PAIRS:
            flows = _sampled(solver, flows, samples)  # or each run would find the same few routes
        flows = with_room(own, flows, samples)
        return SearchPlace(solver, flows, _hardware(settings).at_most(1), own, team_size)
    if (is_town or is_forced) and is_compiled(solver, routes, work):
        solver = compiled(solver, routes, work)
    if solver.compiled:
        flows = with_room(solver, flows, samples)
    on_numpy = traits.runs_on_numpy and not solver.is_wide
    steps_on = None if on_numpy else _hardware(settings).at_most(1)
    team_size = 1 if is_town and not solver.compiled else traits.runs
    return SearchPlace(solver, flows, steps_on, None, team_size)


def _hardware(settings: SolverSettings) -> "Hardware":
    from cndp_jax.runtime.devices import Hardware

    return Hardware.find(settings.device, settings.precision)


def _must_compile(settings: SolverSettings) -> bool:
    """Whether populations are compiled however small they are."""
    is_asked_for = settings.precision == "float32" or settings.incidence != "auto"
    return is_asked_for or host_count() > 1 or accelerator(settings) is not None


def is_compiled(solver: Solver, routes: Routes, work: Workload) -> bool:
    """Whether the work would take the host longer than a compile, or else has to be compiled."""
    if work.total > 1 and _must_compile(solver.settings):
        return True
    graph, each = routes.graph, HOST_A_DESIGN + routes.groups.by_path.nnz
    count = work.total * len(graph.demand)
    if graph.hierarchy:
        pays = count * (each + HOST_A_VISIT * graph.visits) >= REGIONAL_COMPILES * HOST_A_COMPILE
        pays = pays and _fits_compiled(solver)
    else:
        is_wide = max(work.batch, len(graph.demand)) > NARROW
        pays = count * each >= HOST_A_COMPILE and is_wide and graph.visits <= MOST_VISITS
    return pays and not has_lost_jax()


def with_room(solver: Solver, flows: PathFlows, samples: Floats | None = None) -> PathFlows:
    """New sizes cost a compile. Spare room slows loops only a little, so they get plenty.

    A batch works on all of it, so its size comes from some samples, which the host solves.
    """
    if solver.compiled and (planner := solver.compiled.planner).in_turn:
        if planner.room:
            return flows.with_room(REGIONAL_SPARE_ROWS)
        if len(flows) > 1:  # a population has most of its paths already
            return flows.with_room(max(flows.routes.needed.paths, SPARE_ROWS))
        return replace(flows, routes=flows.routes.with_ample_room())
    return (flows if samples is None else _sampled(solver, flows, samples)).with_room(SPARE_ROWS)


def _sampled(solver: Solver, flows: PathFlows, samples: Floats) -> PathFlows:
    """The mean flows of some designs, on all their paths."""
    start = flows[:1].with_room(SPARE_ROWS)
    return solver.on_host.solve(samples[:SAMPLES], start, SAMPLE_GAP, keep=start)[1][1:].mean()
