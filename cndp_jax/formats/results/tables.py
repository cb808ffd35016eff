"""The design, the links and the search history as CSV that a spreadsheet opens safely."""

import csv
import io
from collections.abc import Mapping
from dataclasses import fields
from typing import Any

import numpy as np

from cndp_jax.formats.results.json_values import to_json
from cndp_jax.formats.results.link_measures import link_columns
from cndp_jax.formats.tables.delimited import as_spreadsheet_text
from cndp_jax.model.results import History, Solution


def design_table(solution: Solution) -> bytes:
    candidates = solution.problem.candidates
    by_link = link_columns(solution)
    columns = {
        name: [by_link[name][link] for link in candidates.link]
        for name in ("link", "name", "from", "to", "capacity", "expansion", "spending")
    }
    return _csv({**columns, "cost": candidates.cost, "upper": candidates.upper})


def links_table(solution: Solution) -> bytes:
    columns = link_columns(solution)
    if len(solution.problem.scenarios) > 1:
        for row, demand in enumerate(solution.problem.scenarios):
            # The number keeps two scenarios of one name apart.
            suffix = f"{row + 1}_{demand.name}"
            columns[f"flow_before_{suffix}"] = solution.baseline.scenario_flow[row]
            columns[f"flow_after_{suffix}"] = solution.equilibrium.scenario_flow[row]
    for when, assignment in (("before", solution.baseline), ("after", solution.equilibrium)):
        flows = () if assignment.class_flow is None else assignment.class_flow
        for each, flow in zip(solution.problem.classes, flows, strict=False):
            columns[f"vehicles_{when}_{each.name}"] = flow
    return _csv(columns)


def history_table(solution: Solution) -> bytes:
    histories = [run.history for run in solution.runs]
    lengths = [len(history.assignments) for history in histories]
    columns = {
        field.name: np.concatenate([getattr(history, field.name) for history in histories])
        for field in fields(History)
    }
    return _csv({"run": np.repeat(np.arange(len(histories)), lengths), **columns})


def _csv(columns: Mapping[str, Any]) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(columns)
    for row in zip(*to_json(columns).values(), strict=True):
        writer.writerow(
            as_spreadsheet_text(cell) if isinstance(cell, str) else cell for cell in row
        )
    # Without the byte-order mark, Excel reads UTF-8 as the local code page.
    return text.getvalue().encode("utf-8-sig", errors="backslashreplace")
