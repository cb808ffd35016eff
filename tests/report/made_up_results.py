"""Results built by hand on a small made-up town, so that no solver has to run."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from cndp_jax.model.candidates import Candidates
from cndp_jax.model.demand import Demand
from cndp_jax.model.network import Network
from cndp_jax.model.problem import Problem
from cndp_jax.model.source import Source
from cndp_jax.results.assignment import Assignment
from cndp_jax.results.findings import History, Run
from cndp_jax.results.solution import Solution

AWKWARD_TEXT = (
    "<script>document.title='ran'</script>",
    "[bold red]x[/oops] :smile:",
    r"$\broken{$",
    "\x1b]0;title\x07\x1b[2J\u202e",
    "=SUM(A1:A2)",
    'Straße "東京", 1',
)


def town(**changes):
    """Link f is closed, and link g is a connector with a dummy capacity."""
    network = Network(
        node_ids=("n1", "n2", "n3", "n4"),
        link_ids=tuple("abcdefg"),
        tail=[0, 0, 1, 2, 1, 3, 2],
        head=[1, 2, 3, 3, 2, 0, 0],
        alpha=[1, 2, 2, 1, 0.5, np.inf, 0],
        beta=[0.15, 0.3, 0.3, 0.15, 0.1, 0, 0],
        capacity=[10, 20, 20, 10, 15, 0, 999999],
        power=4,
        length=[1.1, 1.2, 1.2, 1.1, 1.6, 1.6, 0],
        toll=0,
        through=True,
        link_names=("High Street", "Mill Lane", "Quay", "Bridge", "Cut", "Ford", ""),
        coordinates=np.array([[10.0, 50.0], [10.015, 50.0], [10.0, 50.01], [10.015, 50.01]]),
    )
    return replace(network, **changes)


def town_problem(**changes):
    problem = Problem(
        town(),
        (Demand([0], [3], [40.0]),),
        Candidates([3, 0, 1], [2.0, 1.0, 1.0], 10.0),
        name="town",
        description="Links e and f are invented.",
        source=Source(
            "csv",
            {"links": Path("town/links.csv")},
            {"links": "ab" * 32},
            ("Lengths are in km.",),
            ("3 intrazonal trips were left out.",),
        ),
    )
    return replace(problem, **changes)


def two_scenarios():
    return (Demand([0], [3], [40.0], "morning", 0.75), Demand([0], [3], [20.0], "night", 0.25))


def awkward_problem():
    texts = (*AWKWARD_TEXT, "_last")
    return town_problem(
        network=town(link_ids=texts, link_names=texts[::-1], node_ids=AWKWARD_TEXT[:4]),
        scenarios=tuple(Demand([0], [3], [40.0], text) for text in AWKWARD_TEXT[:2]),
        candidates=Candidates(range(6), 1.0, 10.0),
        name=" ".join(AWKWARD_TEXT),
        description=" ".join(AWKWARD_TEXT),
        source=Source(notes=AWKWARD_TEXT, warnings=AWKWARD_TEXT),
    )


def assignment(problem, flow, expansion=0.0, relative_gap=2e-9):
    network, weights = problem.network, np.array([demand.weight for demand in problem.scenarios])
    flows = flow / np.arange(1, len(weights) + 1)[:, None]
    times = network.time(flows, expansion)
    travel_time = float(weights @ (flows * np.where(network.is_open, times, 0)).sum(axis=1))
    marginal_value = 4 * flow * network.delay(flow, expansion) / (network.capacity + expansion + 1)
    marginal_value[4] = -0.25
    return Assignment(
        flow=np.average(flows, axis=0, weights=weights),
        time=np.average(times, axis=0, weights=weights),
        scenario_flow=flows,
        marginal_value=marginal_value,
        harmful_links=np.array([4]),
        travel_time=travel_time,
        beckmann=0.8 * travel_time,
        relative_gap=relative_gap,
        gap_reached=relative_gap <= 1e-8,
        seconds=0.5,
    )


def solution(
    problem=None, design=None, flow=None, runs=1, stop_reason="converged", gap=3e-9, **changes
):
    problem = problem or town_problem()
    design = np.array([10 / 3, 8.0, 0.0] if design is None else design, dtype=float)
    flow = np.array([22.0, 18, 20, 20, 2, 0, 0]) if flow is None else flow
    after = assignment(problem, flow, problem.expansion(design), gap)
    objective = after.travel_time + problem.cost_weight * float(problem.spending(design).sum())

    def run(index):
        steps = np.arange(1, 21 + index)
        final = objective * (1 + 0.002 * index)
        excess = objective * 0.1 * 0.7**steps
        history = History(
            10 * steps, final + excess, final + 4 * excess, 0 * excess + gap, 0 * excess + gap
        )
        return Run(design, final, gap, int(10 * steps[-1]), len(steps), stop_reason, history)

    result = Solution(
        problem=problem,
        method="mode",
        seed=7,
        settings={"gap": 1e-8, "population": 10, "time_limit": None},
        environment={"cndp_jax": "0.1.0", "device": "cpu"},
        runs=tuple(run(index) for index in reversed(range(runs))),
        best_run=runs - 1,
        equilibrium=after,
        baseline=assignment(problem, flow),
        lower_bound=objective * (1 - 0.01201),
        lower_bound_note="",
        seconds=1.25,
    )
    return replace(result, **changes)


def awkward_solution():
    return solution(awkward_problem(), design=np.ones(6))
