"""Results as strict JSON values: what `--json` prints."""

import dataclasses
import math
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from cndp_jax.model.problem import Problem
from cndp_jax.results.assignment import CLASS_FLOW_NOTE, Assignment, assignment_doubts
from cndp_jax.results.calibration import FITS, CalibratedTrips, calibration_doubts
from cndp_jax.results.doubts import solution_doubts
from cndp_jax.results.evaluation import Evaluation, evaluation_doubts
from cndp_jax.results.programme_tables import programme_rows, stage_rows
from cndp_jax.results.project_tables import demand_rows, elasticity_row, project_rows
from cndp_jax.results.solution import Solution
from cndp_jax.results.years import payback_year

WORTH_KEYS = (
    *("proven_optimal", "share_of_best_saving", "minutes_saved_per_trip"),
    *("benefit", "net_present_value", "benefit_cost_ratio"),
    *("objective_error", "benefit_error", "proof_tolerance"),
    *("present_cost", "cost_saved", "revenue", "trips", "trips_before", "demand_gap"),
)


def stored_fields(owner: Any) -> dict[str, Any]:
    kept = (f.name for f in dataclasses.fields(owner) if f.metadata.get("stored", True))
    return {name: getattr(owner, name) for name in kept}


def to_json(value: Any) -> Any:
    """Plain lists, dicts and scalars. JSON has no infinity or NaN, so those become None."""
    if isinstance(value, np.ndarray) and value.dtype.kind in "biuf" and np.isfinite(value).all():
        return value.tolist()
    if isinstance(value, np.ndarray | np.generic):
        return to_json(value.tolist())
    if dataclasses.is_dataclass(value):
        return to_json(stored_fields(value))
    if isinstance(value, Mapping):
        return {key: to_json(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [to_json(item) for item in value]
    if isinstance(value, float) and not math.isfinite(value):
        return None
    return str(value) if isinstance(value, Path) else value


def solution_json(solution: Solution) -> dict[str, Any]:
    """The best run's design and equilibrium, doing nothing, and every run."""
    problem = solution.problem
    return to_json(
        {
            **problem_keys(problem),
            "warnings": (
                *problem.source.warnings,
                *solution_doubts(solution).values(),
                *solution.unwritten,
            ),
            "objective": solution.objective,
            "investment": solution.investment,
            "spending": solution.spending,
            "budget": problem.budget,
            "saving": solution.saving,
            "lower_bound": solution.lower_bound,
            "lower_bound_note": solution.lower_bound_note,
            "room_for_improvement": solution.room_for_improvement,
            **{key: getattr(solution, key) for key in WORTH_KEYS},
            "currency": problem.appraisal.currency,
            "time_unit": problem.appraisal.time_unit,
            "projects": project_rows(solution),
            "programme": programme_rows(solution),
            "stages": stage_rows(solution) or None,
            "alternatives": solution.alternatives,
            "forcing": solution.forcing,
            "demand_tests": demand_rows(solution),
            "elasticity_test": elasticity_row(solution),
            "share_of_fixed_demand_benefit": solution.share_of_fixed_demand_benefit,
            "trips_drawn": solution.trips - solution.trips_before,
            "gains": solution.gains,
            "worst_share": problem.worst_share,
            "scenario_costs": solution.scenario_table() if len(problem.scenarios) > 1 else None,
            "caution": solution.caution,
            "fresh_draws": solution.fresh_draws,
            "years": solution.year_table() or None,
            "payback_year": payback_year(solution),
            "nearby_objective": solution.nearby_objective,
            "assignments": solution.assignments,
            "converged": bool(solution.converged),
            "stop_reason": solution.stop_reason,
            "message": solution.message,
            "method": solution.method,
            "engine": solution.engine,
            "seed": solution.seed,
            "candidate_ids": problem.candidate_ids,
            "design": solution.design,
            "expansion": solution.expansion,
            "toll": solution.toll,
            **_equilibrium_keys(problem, solution.equilibrium),
            # These describe the whole solve, so they replace the last assignment's.
            "gap_reached": bool(solution.gap_reached),
            "seconds": solution.seconds,
            "unfinished": solution.unfinished,
            "no_expansion": {
                "objective": solution.baseline.measured,
                "objective_error": solution.baseline.objective_error,
                "relative_gap": solution.baseline.relative_gap,
            },
            **_validation(solution.baseline),
            "history": solution.history,
            "best_run": solution.best_run,
            "runs": [
                {
                    "objective": run.objective,
                    "objective_error": run.objective_error,
                    "relative_gap": run.relative_gap,
                    "assignments": run.assignments,
                    "generations": run.generations,
                    "stop_reason": run.stop_reason,
                    "design": run.design,
                    **({} if run.stage is None else {"stage": run.stage}),
                }
                for run in solution.runs
            ],
        }
    )


def assignment_json(problem: Problem, assignment: Assignment) -> dict[str, Any]:
    """One equilibrium, with lists by link in file order."""
    warnings = *problem.source.warnings, *assignment_doubts(assignment).values()
    keys = problem_keys(problem) | _equilibrium_keys(problem, assignment) | _validation(assignment)
    return to_json(keys | {"warnings": warnings})


def evaluation_json(problem: Problem, evaluation: Evaluation) -> dict[str, Any]:
    """Lists with one entry a design."""
    keys = (
        *("objective", "travel_time", "investment", "relative_gap", "rank", "over_budget", "names"),
        *("spending", "benefit", "net_present_value", "benefit_cost_ratio", "baseline_gap"),
        *("gap_reached", "seconds", "unfinished", "engine"),
        *("objective_error", "benefit_error", "too_close_to_call"),
        *("present_cost", "trips", "demand_gap", "revenue", "leeway", "broken_rules"),
    )
    warnings = *problem.source.warnings, *evaluation_doubts(evaluation).values()
    figures = {key: getattr(evaluation, key) for key in keys}
    figures["trips_before"] = problem.trips
    return to_json(problem_keys(problem) | figures | {"warnings": warnings})


def calibration_json(result: CalibratedTrips) -> dict[str, Any]:
    problem, keys = (
        result.problem,
        ("relative_gap", "gap_reached", "assignments", "seconds", "unfinished"),
    )
    warnings = *problem.source.warnings, *result.notes, *calibration_doubts(result).values()
    return to_json(
        {
            **problem_keys(problem),
            "warnings": warnings,
            **{name: fit for name in FITS if (fit := getattr(result, name))},
            **result.totals,
            "spreads": result.spreads,
            **{key: getattr(result, key) for key in keys},
            "counts": result.count_table(),
            "changes": result.change_table(),
            "trip_ends": result.trip_end_table(),
            "trip_lengths": result.trip_length_table(),
        }
    )


def _validation(today: Assignment) -> dict[str, Any]:
    return {"validation": fit} if (fit := today.validation) else {}


def selection_json(selections: Mapping[str, Mapping[str, Any]]) -> dict[str, Any]:
    """From `select_link`, with the pairs as rows."""
    return {
        link: {
            "flow": to_json(own["flow"]),
            "pairs": [
                dict(zip(own["pairs"], row, strict=True))
                for row in zip(*to_json(own["pairs"]).values(), strict=True)
            ],
        }
        for link, own in selections.items()
    }


def problem_keys(problem: Problem) -> dict[str, Any]:
    return {
        "problem": problem.name,
        "description": problem.description,
        "warnings": problem.source.warnings,
        "unreachable_trips": float(problem.unreachable_trips),
    }


def _equilibrium_keys(problem: Problem, assignment: Assignment) -> dict[str, Any]:
    link_ids = problem.network.link_ids
    keys: dict[str, Any] = {
        "travel_time": assignment.travel_time,
        "travel_time_error": assignment.travel_time_error,
        "beckmann": assignment.beckmann,
        **{
            key: getattr(assignment, key)
            for key in ("user_cost", "trips", "trips_before", "demand_gap", "revenue", "leeway")
        },
        "relative_gap": assignment.relative_gap,
        "gap_reached": assignment.gap_reached,
        "seconds": assignment.seconds,
        "unfinished": assignment.unfinished,
        "link_ids": link_ids,
        "flow": assignment.flow,
        "time": assignment.time,
        "marginal_value": assignment.marginal_value,
        "harmful_links": [link_ids[link] for link in assignment.harmful_links],
    }
    if assignment.measure is not None:
        keys["measure"] = assignment.measure
    if assignment.anarchy:
        keys["price_of_anarchy"] = assignment.price_of_anarchy
        keys["user_equilibrium"] = {
            key: getattr(assignment.anarchy, key) for key in ("user_cost", "error", "relative_gap")
        }
    if assignment.worst_cost is not None:
        keys["worst_cost"] = assignment.worst_cost
    if len(problem.scenarios) > 1:
        keys["scenarios"] = [
            {"name": demand.name, "weight": demand.weight, "year": demand.year, "flow": flow}
            for demand, flow in zip(problem.scenarios, assignment.scenario_flow, strict=True)
        ]
        costs = () if assignment.scenario_cost is None else assignment.scenario_cost
        for row, cost in zip(keys["scenarios"], costs, strict=False):
            row["user_cost"] = cost
    if assignment.class_flow is not None:
        keys["classes"] = [
            {"name": each.name, "pce": each.pce, "weight": each.weight, "flow": flow}
            for each, flow in zip(problem.classes, assignment.class_flow, strict=True)
        ]
        keys["class_flow_note"] = CLASS_FLOW_NOTE
    return keys
