"""result.json: a whole Solution, readable without the input files."""

import json
import math
from dataclasses import fields, replace
from pathlib import Path
from typing import Any

import numpy as np

from cndp_jax.errors import InputError
from cndp_jax.formats.results.json_values import solution_json, to_json
from cndp_jax.model.agency_rules import Rule
from cndp_jax.model.appraisal import Appraisal
from cndp_jax.model.arrays import Floats, Ints
from cndp_jax.model.candidates import Candidates
from cndp_jax.model.classes import VehicleClass
from cndp_jax.model.demand import Demand
from cndp_jax.model.link_changes import LinkChanges
from cndp_jax.model.network import Network
from cndp_jax.model.problem import Problem
from cndp_jax.model.shapes import Shapes
from cndp_jax.model.source import Source
from cndp_jax.model.stages import Stage
from cndp_jax.model.turns import Turns
from cndp_jax.model.uncertainty import Uncertainty
from cndp_jax.results.assignment import Assignment
from cndp_jax.results.findings import (
    BY_THE_CLOCK,
    STOP_MESSAGES,
    DemandTest,
    History,
    Omission,
    Run,
)
from cndp_jax.results.programme_tables import KINDS
from cndp_jax.results.programmes import Board, Change, Rival
from cndp_jax.results.scores import FreshDraws, Score
from cndp_jax.results.shared_doubts import UNFINISHED
from cndp_jax.results.solution import Solution

RESULT_FILE = "result.json"
FORMAT_VERSION = 4
ACCOUNTS = "other_costs", "demand_gap", "revenue", "new_trips_gain", "calibration_error"
DEMAND_FIGURES = "scale", "before", "after", "relative_gap"  # a demand test may lack the others


def result_file(solution: Solution) -> bytes:
    # Only the model's own fields: a reader's subclass also holds the bytes of the input.
    source = Source(**{f.name: getattr(solution.problem.source, f.name) for f in fields(Source)})
    document = {
        "format_version": FORMAT_VERSION,
        **solution_json(solution),
        "settings": to_json(solution.settings),
        "environment": to_json(solution.environment),
        "input_hashes": to_json(solution.problem.source.hashes),
        "stored": {
            "problem": to_json(replace(solution.problem, source=source)),
            "equilibrium": to_json(solution.equilibrium),
            "baseline": to_json(solution.baseline),
            "omissions": to_json(solution.omissions),
            "demand_tests": to_json(solution.demand_tests),
            "elasticity_test": to_json(solution.elasticity_test),
            "histories": [to_json(run.history) for run in solution.runs],
            "unwritten": solution.unwritten,
            "best_on_average": to_json(solution.best_on_average),
            "fresh": to_json(solution.fresh),
            "board": to_json(solution.board),
        },
    }
    # One key a line: indenting would give every number of a city a line of its own.
    lines = (f'"{key}": {json.dumps(value, allow_nan=False)}' for key, value in document.items())
    return ("{\n" + ",\n".join(lines) + "\n}\n").encode()


def read_solution(folder: str | Path) -> Solution:
    """Rebuild a saved Solution. It needs none of the input files.

    Args:
        folder: The `out` of a solve, or the result.json in it.
    """
    path = Path(folder)
    try:
        if not path.is_file():
            path = path / RESULT_FILE
        document = json.loads(path.read_bytes())
        version = _typed(document["format_version"], int)
        if version <= FORMAT_VERSION:
            return _solution(_from_version_1(document) if version == 1 else document)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror or error}") from None
    except KeyError as error:
        raise InputError(f"{path} is damaged, or is not a result: it lacks {error}") from None
    except (ValueError, TypeError, IndexError, OverflowError, RecursionError) as error:
        cause = str(error).partition("\n")[0]
        raise InputError(f"{path} is damaged, or is not a result: {cause}") from None
    raise InputError(
        f"{path} has format version {version}, and this release reads up to {FORMAT_VERSION}; "
        "upgrade cndp-jax to open it"
    )


def _from_version_1(document: dict[str, Any]) -> dict[str, Any]:
    """Every value of its history had passed the search's one gap, and only a search was cut."""
    stored, settings = document["stored"], _typed(document["settings"], dict)
    for history in stored["histories"]:
        gaps = [settings.get("search_gap", settings["gap"])] * len(history["best"])
        history |= {"best_gap": gaps, "mean_gap": gaps}
    for name in ("equilibrium", "baseline"):
        stored[name]["unfinished"] = []
    is_cut = any(run["stop_reason"] in BY_THE_CLOCK for run in document["runs"])
    return document | {"unfinished": ["search"] if is_cut else []}


def _solution(document: dict[str, Any]) -> Solution:
    stored = document["stored"]
    problem = _problem(stored["problem"])
    runs = zip(document["runs"], stored["histories"], strict=True)
    bound, fresh = document["lower_bound"], stored.get("fresh")
    solution = Solution(
        problem=problem,
        method=_typed(document["method"], str),
        seed=_typed(document["seed"], int),
        settings=_typed(document["settings"], dict),
        environment=_typed(document["environment"], dict),
        runs=tuple(_run(run, history, problem) for run, history in runs),
        best_run=_typed(document["best_run"], int),
        equilibrium=_assignment(stored["equilibrium"], problem),
        baseline=_assignment(stored["baseline"], problem),
        lower_bound=None if bound is None else float(bound),
        lower_bound_note=_typed(document["lower_bound_note"], str),
        seconds=float(document["seconds"]),
        unfinished=_unfinished(document["unfinished"]),
        proven_optimal=_typed(document.get("proven_optimal", False), bool),
        omissions=tuple(
            Omission(
                range(len(problem.projects.names))[each["project"]],
                _number(each["travel_time"]),
                _number(each["relative_gap"]),
                _optional(each, "error"),
                float(each.get("other_costs", 0)),
            )
            for each in stored.get("omissions", ())
        ),
        demand_tests=tuple(map(_demand_test, stored.get("demand_tests", ()))),
        elasticity_test=stored.get("elasticity_test") and _demand_test(stored["elasticity_test"]),
        nearby_objective=_optional(document, "nearby_objective"),
        proof_tolerance=_optional(document, "proof_tolerance"),
        engine=_typed(document.get("engine"), str | None),
        unwritten=_texts(stored.get("unwritten", [])),
        best_on_average=_score(stored.get("best_on_average"), problem),
        board=stored.get("board") and _board(stored["board"], problem),
        fresh=fresh
        and FreshDraws(**{k: _score(v, problem) for k, v in _typed(fresh, dict).items()}),
    )
    _typed(solution.settings["gap"], int | float)
    if not math.isclose(solution.objective, _number(document["objective"]), rel_tol=1e-9):
        raise ValueError("its objective does not match its design")
    return solution


def _score(stored: dict[str, Any] | None, problem: Problem) -> Any:
    if stored is None:
        return None
    design = _floats(stored["design"], len(problem.candidates.link))
    figures = (_number(stored[field.name]) for field in fields(Score)[2:])
    return Score(design, _floats(stored["cost"], len(problem.scenarios)), *figures)


def _board(stored: dict[str, Any], problem: Problem) -> Board:
    def change(own: dict[str, Any]) -> Change:
        project, stage = range(count)[own["project"]], range(problem.stage_count)[own["stage"]]
        figures = {key: _number(own[key]) for key in ("size", "gain", "error", "relative_gap")}
        kind, breaks, replaces = KINDS[KINDS.index(own["kind"])], own["breaks"], own["replaces"]
        return Change(
            project, kind, stage, **figures, breaks=_texts(breaks), replaces=_texts(replaces)
        )

    def rival(own: dict[str, Any]) -> Rival:
        figures = (_number(own[key]) for key in ("objective", "error", "relative_gap"))
        return Rival(_floats(own["sizes"], count), _stages(own["stage"], problem), *figures)

    count, unforced = len(problem.projects.names), stored["unforced"]
    changes, others = map(change, stored["changes"]), map(rival, stored["alternatives"])
    return Board(tuple(changes), tuple(others), unforced and rival(unforced))


def _stages(values: Any, problem: Problem) -> Ints:
    # Indexing rejects a position that is no stage.
    return np.arange(problem.stage_count)[_floats(values, len(problem.projects.names)).astype(int)]


def _rule(stored: dict[str, Any]) -> Rule:
    rule = Rule(
        **_typed(stored, dict) | {"rows": tuple(_typed(row, int) for row in stored["rows"])}
    )
    rule.describe([""])  # which only a known kind can
    return rule


def _demand_test(stored: dict[str, Any]) -> DemandTest:
    figures = _typed(stored, dict).items()
    return DemandTest(**{k: _number(v) for k, v in figures if v is not None or k in DEMAND_FIGURES})


def _problem(stored: dict[str, Any]) -> Problem:
    source, drawn = stored["source"], stored.get("uncertainty")
    return Problem(
        **{
            **stored,
            "name": _typed(stored["name"], str),
            "description": _typed(stored["description"], str),
            "network": _network(stored["network"]),
            "scenarios": tuple(map(_scenario, stored["scenarios"])),
            "uncertainty": drawn
            and Uncertainty(**drawn | {"given": tuple(map(_scenario, drawn["given"]))}),
            "candidates": Candidates(**stored["candidates"]),
            "stages": tuple(Stage(**each) for each in stored.get("stages", ())),
            "rules": tuple(map(_rule, stored.get("rules", ()))),
            "classes": tuple(VehicleClass(**each) for each in stored.get("classes", ())),
            "appraisal": Appraisal(**stored.get("appraisal", {})),
            "source": Source(
                link_format=source["link_format"],
                files={role: Path(file) for role, file in _typed(source["files"], dict).items()},
                hashes=_typed(source["hashes"], dict),
                notes=_texts(source["notes"]),
                warnings=_texts(source["warnings"]),
                unused=_texts(source.get("unused", [])),
            ),
        }
    )


def _scenario(stored: dict[str, Any]) -> Demand:
    if changes := _typed(stored, dict).get("link_changes"):
        stored = stored | {"link_changes": LinkChanges(**changes)}
    return Demand(**stored)


def _network(stored: dict[str, Any]) -> Network:
    node_ids, link_ids = _texts(stored["node_ids"]), _texts(stored["link_ids"])
    names, coordinates = stored["link_names"], stored["coordinates"]
    turns = stored.get("turns")
    if names is not None and len(names) != len(link_ids):
        raise ValueError("its link names do not match its links")
    if coordinates is not None:
        coordinates = _floats(coordinates, len(node_ids), 2, null=math.nan)
    return Network(
        **{
            **stored,
            "node_ids": node_ids,
            "link_ids": link_ids,
            "alpha": _floats(stored["alpha"], len(link_ids)),
            "link_names": None if names is None else _texts(names),
            "coordinates": coordinates,
            "vdf": stored.get("vdf") and _texts(stored["vdf"]),
            "turns": turns and _turns(turns),
            "shapes": stored.get("shapes") and Shapes(**stored["shapes"]),
        }
    )


def _turns(stored: dict[str, Any]) -> Turns:
    count, by_class = len(stored["penalty"]), stored.get("class_penalty")
    by_class = by_class and _floats(by_class, len(by_class), count)
    return Turns(
        stored["from_link"], stored["to_link"], _floats(stored["penalty"], count), by_class
    )


def _assignment(stored: dict[str, Any], problem: Problem) -> Assignment:
    links = problem.network.link_count
    by_scenario, by_class = stored.get("scenario_travel_time"), stored.get("class_flow")
    return Assignment(
        flow=_floats(stored["flow"], links),
        time=_floats(stored["time"], links),
        scenario_flow=_floats(stored["scenario_flow"], len(problem.scenarios), links),
        marginal_value=_floats(stored["marginal_value"], links, null=math.nan),
        # Indexing rejects a position that is no link.
        harmful_links=np.arange(links)[[_typed(link, int) for link in stored["harmful_links"]]],
        travel_time=_number(stored["travel_time"]),
        beckmann=_number(stored["beckmann"]),
        relative_gap=_number(stored["relative_gap"]),
        gap_reached=_typed(stored["gap_reached"], bool),
        seconds=float(stored["seconds"]),
        unfinished=_unfinished(stored["unfinished"]),
        unreachable_trips=problem.unreachable_trips,
        measure=_optional(stored, "measure"),
        travel_time_error=_optional(stored, "travel_time_error"),
        measure_error=_optional(stored, "measure_error"),
        network=problem.network,
        leeway=float(stored.get("leeway", 0)),
        scenario_travel_time=by_scenario and _floats(by_scenario, len(problem.scenarios)),
        class_flow=by_class and _floats(by_class, len(problem.classes), links),
        existing_trips_cost=_optional(stored, "existing_trips_cost"),
        worst_cost=_optional(stored, "worst_cost"),
        worst_cost_error=_optional(stored, "worst_cost_error"),
        **_accounts(stored, problem),
    )


def _accounts(stored: dict[str, Any], problem: Problem) -> dict[str, Any]:
    """Results before version 3 have none, and had fixed demand and no tolls."""
    scenarios, entries = len(problem.scenarios), sum(s.pair_count for s in problem.scenarios)
    usual = dict.fromkeys(("trips", "trips_before"), problem.trips) | dict.fromkeys(ACCOUNTS, 0.0)
    shapes = {
        "toll_paid": (entries,),
        "entry_cost": (entries,),
        "entry_growth": (entries,),
        "stage_costs": (problem.stage_count, 2, scenarios),
        "counted_flow": (problem.network.link_count,),
        "scenario_distance": (scenarios, len(problem.vehicle_classes)),
        **{f"scenario_{key}": (scenarios,) for key in ("new_trips_worth", "cost", "measure")},
    }
    arrays = {key: stored.get(key) and _floats(stored[key], *own) for key, own in shapes.items()}
    return {key: _number(stored.get(key, value)) for key, value in usual.items()} | arrays


def _run(stored: dict[str, Any], history: dict[str, Any], problem: Problem) -> Run:
    if stored["stop_reason"] not in STOP_MESSAGES:
        raise ValueError(f"unknown stop reason {stored['stop_reason']!r}")
    counts = np.array([_typed(count, int) for count in history["assignments"]], dtype=np.int64)
    return Run(
        design=_floats(stored["design"], len(problem.candidates.link)),
        objective=_number(stored["objective"]),
        relative_gap=_number(stored["relative_gap"]),
        assignments=_typed(stored["assignments"], int),
        generations=_typed(stored["generations"], int),
        stop_reason=stored["stop_reason"],
        objective_error=_optional(stored, "objective_error"),
        stage=stored.get("stage") and _stages(stored["stage"], problem),
        history=History(
            counts, *(_floats(history[field.name], len(counts)) for field in fields(History)[1:])
        ),
    )


def _unfinished(values: Any) -> tuple[str, ...]:
    if unknown := set(_texts(values)) - set(UNFINISHED):
        raise ValueError(f"unknown unfinished work {min(unknown)!r}")
    return tuple(values)


def _typed(value: Any, kind: Any) -> Any:
    if not isinstance(value, kind):
        raise TypeError(f"unexpected value {value!r:.40}")
    return value


def _texts(values: Any) -> tuple[str, ...]:
    return tuple(_typed(value, str) for value in _typed(values, list))


def _optional(stored: dict[str, Any], key: str) -> float | None:
    """A figure that some results lack, as those before version 3 do their errors."""
    return None if stored.get(key) is None else float(stored[key])


def _number(value: Any) -> float:
    return math.inf if value is None else float(value)


def _floats(values: Any, *shape: int, null: float = math.inf) -> Floats:
    array = np.array(values, dtype=np.float64)
    if array.shape != shape:
        raise ValueError(f"a list has shape {array.shape} instead of {shape}")
    return np.where(np.isnan(array), null, array)
