"""A design's figures by project and by level of demand, as tables of plain values."""

from typing import Any

import numpy as np

from cndp_jax.model.candidates import TOLL_SUFFIX
from cndp_jax.model.network import Network
from cndp_jax.results.findings import DemandTest
from cndp_jax.results.link_measures import chosen_rows
from cndp_jax.results.solution import Solution


def _in_money(
    solution: Solution,
    time_saved: float | None,
    cost_saved: float | None,
    project: int | None = None,
) -> dict[str, Any]:
    value = solution.value_of(cost_saved, project)
    return {
        "time_saved": time_saved,
        "benefit": value.benefit,
        "net_present_value": value.net_present_value,
        "benefit_cost_ratio": value.benefit_cost_ratio,
        "cost_saved": cost_saved,
        "present_cost": value.present_cost,
    }


def _errors(solution: Solution, *parts: float | None) -> dict[str, Any]:
    """Of a time saved whose error has these parts."""
    worth, error = solution.problem.appraisal.worth, None
    if None not in parts:
        error = sum(part or 0.0 for part in parts)
    return {
        "time_saved_error": error,
        "benefit_error": None if error is None or worth is None else worth * error,
    }


def _roads(network: Network, links: list[int], project: str) -> str:
    """Their names; or, for a project that is called after its link, that link's ends."""
    names = dict.fromkeys(network.link_names[link] for link in links) if network.link_names else {}
    if (
        any(names)
        or project.removeprefix("link ").removesuffix(TOLL_SUFFIX) != network.link_ids[links[0]]
    ):
        return ", ".join(filter(None, names))
    return " to ".join(network.node_ids[end[links[0]]] for end in (network.tail, network.head))


def project_rows(solution: Solution) -> list[dict[str, Any]]:
    """Those that are built, the costliest first. Each saves what leaving it out would lose."""
    problem, projects = solution.problem, solution.problem.projects
    sizes, omitted = (
        solution.design[projects.lead],
        {each.project: each for each in solution.omissions},
    )
    spending, rows = projects.spending(sizes), []
    built = np.unique(projects.of_row[chosen_rows(solution)])
    for project in built[np.argsort(-spending[built], kind="stable")].tolist():
        own, without = (
            np.flatnonzero((projects.of_row == project) & (projects.ratio > 0)),
            omitted.get(project),
        )
        links, step = problem.candidates.link[own], problem.candidates.step[projects.lead[project]]
        saved = None if without is None else without.travel_time - solution.travel_time
        net = None if without is None else without.user_cost - solution.equilibrium.user_cost
        is_toll, sized = problem.candidates.is_toll[own], solution.design[own]
        rows.append(
            {
                "project": projects.names[project],
                "name": _roads(problem.network, links.tolist(), projects.names[project]),
                "links": [problem.network.link_ids[link] for link in dict.fromkeys(links.tolist())],
                "new": bool(projects.is_new[project]),
                "expansion": float(sized[~is_toll].max(initial=0)),
                **({"toll": float(sized[is_toll].max(initial=0))} if problem.has_tolls else {}),
                "steps": round(sizes[project] / step) if step else None,
                "spending": float(spending[project]),
                **_in_money(solution, saved, net, project),
                "relative_gap": without and without.relative_gap,
                **_errors(
                    solution,
                    without.error if without else None,
                    solution.equilibrium.travel_time_error,
                ),
            }
        )
    return rows


def demand_rows(solution: Solution) -> list[dict[str, Any]]:
    """The same design under each level of demand that was tried, the given one included."""
    before, after, tests = solution.baseline, solution.equilibrium, solution.demand_tests
    gap = max(before.relative_gap, after.relative_gap)
    given = DemandTest(
        1.0,
        before.travel_time,
        after.travel_time,
        gap,
        before.measured,
        after.measured,
        solution.time_saved_error,
        solution.gain_error,
        before.other_costs,
        after.other_costs,
    )
    ordered = sorted([*tests, given] if tests else [], key=lambda test: test.scale)
    return [_demand_row(solution, test) for test in ordered]


def elasticity_row(solution: Solution) -> dict[str, Any] | None:
    test = solution.elasticity_test
    return None if test is None else {"elasticity": test.elasticity} | _demand_row(solution, test)


def _demand_row(solution: Solution, test: DemandTest) -> dict[str, Any]:
    return {
        "demand_scale": test.scale,
        "travel_time_before": test.before,
        "travel_time": test.after,
        "objective_before": test.measured[0],
        "objective": test.measured[1] + solution.investment,
        **_in_money(solution, test.before - test.after, test.cost_saved),
        "relative_gap": test.relative_gap,
        **_errors(solution, test.error),
        "objective_error": test.objective_error,
    }
