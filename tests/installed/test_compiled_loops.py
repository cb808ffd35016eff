"""What XLA makes of the CPU's loops. CI repeats this on the newest JAX."""

import math
import re

import jax
import numpy as np
import pytest
from small_problems import solver_for, town

from cndp_jax.equilibrium.backends.loops import at, loop, put
from cndp_jax.equilibrium.placement import compiled
from cndp_jax.equilibrium.settings import Workload
from cndp_jax.equilibrium.solve import Plan
from cndp_jax.runtime.programs import Program

LONG = 60  # entries; the origins' distances to one node are fewer
INNER_LOOPS = (
    *("add_chunk", "fold_row", "list_path", "add_swap", "merge", "take_swap", "read_chunk"),
    *("write_chunk", "book_swap", "relax", "take_offers"),
)


def long_copies(text):
    """By the name of each loop, the shapes of the long arrays that a turn of it copies."""
    bodies = dict(re.findall(r"^%?([\w.-]+) \(.*\{\n((?:  .*\n)+)", text, re.M))
    found = {}
    for body, name in re.findall(
        r' while\(.*body=%?([\w.-]+).*op_name="[^"]*?(\w+)\)*/while"', text
    ):
        shapes = re.findall(r"= \w+\[([\d,]+)\]\S* copy\(", bodies[body])
        long = [each for each in shapes if math.prod(map(int, each.split(","))) >= LONG]
        found[name] = found.get(name, []) + long
    return found


@pytest.mark.parametrize("plan", [Plan(error=True), Plan(gradient=True)], ids=["error", "gradient"])
def test_no_inner_loop_copies_a_long_array(plan):
    solver, flows = solver_for(problem := town(10, 20))
    routes = flows.routes.with_ample_room()
    engine = compiled(solver, routes, Workload(64, 64, 1e10)).compiled
    parameters = solver.host.roads.parameters(problem.candidates.upper[None])
    found = long_copies(engine.program(routes, parameters, plan).compile().as_text())
    assert {name: found[name] for name in INNER_LOOPS} == {name: [] for name in INNER_LOOPS}
    batch = f"{engine.planner.arrange(routes.sizes).members},"
    assert not [
        each for each in found["each_design"] + found["if_active"] if each.startswith(batch)
    ]


def test_nor_does_one_of_a_regions(monkeypatch):
    monkeypatch.setattr("cndp_jax.equilibrium.paths.graph.LEAST_FOR_HIERARCHY", 0)
    monkeypatch.setattr("cndp_jax.equilibrium.paths.graph.VISITS_A_DETOUR", 1e-6)
    programs, found = [], {}
    monkeypatch.setattr(Program, "ready", lambda own, _: programs.append(own) or print)
    solver, flows = solver_for(problem := town(10, 20))
    engine = compiled(solver, flows.routes, Workload(4, 64, 1e10)).regional
    parameters = solver.host.roads.parameters(problem.candidates.upper)
    for program in [*programs, engine._for_slopes(engine.model(flows.routes), parameters)]:
        found |= long_copies(program.compile().as_text())
    names = "enter_node", "find_least", "find_rank", "step_back", "trace_route"
    names += "list_row", "spread_row", "spread_chunk", "take_swap", "write_chunk"
    assert {name: found[name] for name in names} == {name: [] for name in names}


def test_such_a_copy_would_be_found():
    def careless(values):
        def with_old(index, now):
            return put(now[0], index, at(now[1], index) + 1), now[0]

        return loop(0, 99, with_old, (values, values + 1))

    text = jax.jit(careless).lower(np.ones(100, "f")).compile().as_text()
    assert long_copies(text)["with_old"]
