"""The network with its new capacities, in the format that it came in."""

import os
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from cndp_jax.formats.files import tntp
from cndp_jax.formats.problem.cross_check import ReadSource
from cndp_jax.formats.problem.links import LinkLayout
from cndp_jax.formats.tables.atomic import write_atomically
from cndp_jax.formats.tables.delimited import as_spreadsheet_text, write_delimited
from cndp_jax.formats.tables.numerals import format_number
from cndp_jax.formats.tables.table import Table
from cndp_jax.model.arrays import Floats
from cndp_jax.model.network import Network
from cndp_jax.model.problem import Problem

STEM = "expanded_network"
EXPANDED_FILES = (
    *(f"{STEM}{ending}" for ending in (".tntp", ".csv", "_nodes.csv")),
    *(f"{STEM}/{table}.csv" for table in ("link", "node", "config", "demand")),
)


def write_expanded_network(
    problem: Problem, expansion_by_link: Floats, folder: str | os.PathLike[str]
) -> list[Path]:
    """Write from what was kept in memory, so the input files may have changed or gone."""
    folder = Path(folder)
    network, source = problem.network, problem.source
    expansion = np.asarray(expansion_by_link, dtype=float)
    if not (
        isinstance(source, ReadSource)
        and source.network is network
        and source.layout is not None
        and source.layout.kind != "arrays"
    ):
        return _write_from_model(network, expansion, folder)
    layout = source.layout
    table = _expanded_table(layout, network, expansion, source.settings.decimal)
    if layout.kind == "tntp":
        path = folder / f"{STEM}.tntp"
        tntp.write_network(path, table)
        return [path]
    path = folder / STEM / "link.csv" if layout.kind == "gmns" else folder / f"{STEM}.csv"
    header = [as_spreadsheet_text(title) for title in table.header]
    rows = (map(as_spreadsheet_text, row) for row in zip(*table.cells, strict=True))
    write_delimited(path, header, rows, table.delimiter or ",")
    for name, content in source.gmns_files.items():
        write_atomically(path.parent / name, content)
    return [path, *(path.parent / name for name in source.gmns_files)]


def _expanded_table(
    layout: LinkLayout, network: Network, expansion: Floats, decimal_setting: str | None
) -> Table:
    table, positions = layout.table, layout.positions
    decimal = table.decimal_mark(decimal_setting) or "."
    header = list(table.header)
    source_rows = list(zip(*table.cells, strict=True))
    # A two-way row becomes two one-way rows where its directions now differ.
    is_split = np.zeros(table.row_count, dtype=bool)
    reverse = np.flatnonzero(layout.is_reverse)
    is_split[layout.row[reverse]] = expansion[reverse] != expansion[reverse - 1]
    if is_split.any() and "link" not in positions:
        # Ids were row numbers, which the new rows would shift.
        positions = positions | {"link": len(header)}
        header.append("link_id")
    rows = []
    for link, row in enumerate(layout.row):
        if layout.is_reverse[link] and not is_split[row]:
            continue
        cells = dict(enumerate(source_rows[row]))
        if expansion[link]:
            capacity = network.capacity[link] + expansion[link]
            if "total_capacity" in positions:
                cells[positions["total_capacity"]] = format_number(capacity, decimal)
            if "capacity" in positions and layout.lanes[row] > 0:
                cells[positions["capacity"]] = format_number(capacity / layout.lanes[row], decimal)
            if layout.kind != "gmns" and cells.get(positions.get("free_flow_time", -1)) == "":
                cells[positions["free_flow_time"]] = "inf"  # capacity 0 was what closed it
        if is_split.any():
            cells[positions["link"]] = network.link_ids[link]
        if is_split[row]:
            cells[positions["directed"]] = "true"
        if layout.is_reverse[link]:
            start, end = positions["from"], positions["to"]
            cells[start], cells[end] = cells[end], cells[start]
            if (flag := positions.get("dir_flag")) is not None:
                cells[flag] = {"1": "-1", "-1": "1"}.get(cells[flag], cells[flag])
        rows.append(list(cells.values()))
    return replace(table, header=header, cells=list(zip(*rows, strict=True)), lines=None)


def _write_from_model(network: Network, expansion: Floats, folder: Path) -> list[Path]:
    nodes = np.array(network.node_ids, dtype=object)
    links = {
        "link": network.link_ids,
        "from": nodes[network.tail],
        "to": nodes[network.head],
        "alpha": network.alpha,
        "beta": network.beta,
        "theta": network.capacity + expansion,
        "power": network.power,
        "length": network.length,
        "toll": network.toll,
    }
    if network.link_names is not None:
        links["name"] = network.link_names
    paths = [_write_columns(folder / f"{STEM}.csv", links)]
    if network.coordinates is not None or not network.through.all():
        columns = {"node": nodes, "through": np.where(network.through, "true", "false")}
        if network.coordinates is not None:
            columns |= {"x": network.coordinates[:, 0], "y": network.coordinates[:, 1]}
        paths.append(_write_columns(folder / f"{STEM}_nodes.csv", columns))
    return paths


def _write_columns(path: Path, columns: Mapping[str, Any]) -> Path:
    def cell(value: str | float) -> str:
        if isinstance(value, str):
            return as_spreadsheet_text(value)
        return "" if np.isnan(value) else format_number(value)

    rows = (map(cell, row) for row in zip(*columns.values(), strict=True))
    write_delimited(path, list(columns), rows)
    return path
