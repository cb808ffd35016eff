"""The network with its new capacities and tolls, in the format that it came in."""

import os
import re
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from cndp_jax.formats.files import tntp
from cndp_jax.formats.problem.links import LinkLayout
from cndp_jax.formats.problem.source import GMNS_FILES, ReadSource, as_read
from cndp_jax.formats.tables.atomic import write_atomically
from cndp_jax.formats.tables.delimited import as_inert_text, write_delimited
from cndp_jax.formats.tables.headers import column_key
from cndp_jax.formats.tables.numerals import format_number
from cndp_jax.formats.tables.table import Table
from cndp_jax.model.arrays import Floats
from cndp_jax.model.network import Network
from cndp_jax.model.problem import Problem

STEM = "expanded_network"
EXPANDED_FILES = (
    *(f"{STEM}{ending}" for ending in (".tntp", ".csv", ".toml")),
    *(f"{STEM}_{table}.csv" for table in ("nodes", "demand", "turns", "link_changes")),
    *(f"{STEM}/{name}" for name in ("link.csv", *GMNS_FILES)),
)


def own_format(problem: Problem) -> ReadSource | None:
    """The source, if the network is still as it was read, from a format that is written too."""
    source = as_read(problem)
    if source.network is not problem.network:
        return None
    is_written = source.layout and source.layout.kind in ("tntp", "csv", "gmns")
    # A new link that stays unbuilt is closed by its time.
    can_close = source.layout and "free_flow_time" in source.layout.positions
    is_whole = source.classes is problem.classes and (
        can_close or not problem.network.planned.any()
    )
    # The folder would lose the classes of its mode_type.csv, whose demand files are not copied.
    is_whole &= "mode_type" not in source.files or [c.pce for c in problem.vehicle_classes] == [1]
    is_whole &= all(each.toll is None for each in problem.classes)
    if problem.has_tolls and source.layout and "toll" not in source.layout.positions:
        titles = map(column_key, source.layout.table.header)
        is_whole &= source.layout.kind != "tntp" and "toll" not in titles
    return source if is_written and is_whole else None


def write_expanded_network(
    problem: Problem,
    expansion_by_link: Floats,
    folder: str | os.PathLike[str],
    toll: Floats | float = 0.0,
) -> list[Path]:
    """Write from what was kept in memory, so the input files may have changed or gone."""
    folder, network, source = Path(folder), problem.network, own_format(problem)
    expansion = np.asarray(expansion_by_link, dtype=float)
    toll = toll + 0 * expansion
    if source is None or source.layout is None:
        return _write_from_model(problem, expansion, toll, folder)
    layout = source.layout
    table = _expanded_table(layout, network, expansion, toll, source.settings.decimal)
    if layout.kind == "tntp":
        path = folder / f"{STEM}.tntp"
        tntp.write_network(path, table)
        return [path]
    path = folder / STEM / "link.csv" if layout.kind == "gmns" else folder / f"{STEM}.csv"
    header = [as_inert_text(title) for title in table.header]
    rows = (map(as_inert_text, row) for row in zip(*table.cells, strict=True))
    write_delimited(path, header, rows, table.delimiter or ",")
    for name, content in source.gmns_files.items():
        write_atomically(path.parent / name, content)
    return [path, *(path.parent / name for name in source.gmns_files)]


def _expanded_table(
    layout: LinkLayout,
    network: Network,
    expansion: Floats,
    toll: Floats,
    decimal_setting: str | None,
) -> Table:
    table, positions = layout.table, layout.positions
    decimal = table.decimal_mark(decimal_setting) or "."
    header = list(table.header)
    source_rows = list(zip(*table.cells, strict=True))
    # A two-way row becomes two one-way rows where its directions now differ.
    is_split = np.zeros(table.row_count, dtype=bool)
    reverse = np.flatnonzero(layout.is_reverse)
    is_split[layout.row[reverse]] = (expansion[reverse] != expansion[reverse - 1]) | (
        toll[reverse] != toll[reverse - 1]
    )
    if toll.any() and "toll" not in positions:
        positions, header = positions | {"toll": len(header)}, [*header, "toll"]
        source_rows = [(*row, "0") for row in source_rows]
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
            if network.planned[link] and not layout.lanes[row] > 0 and "lanes" in positions:
                cells[positions["lanes"]], cells[positions["capacity"]] = (
                    "1",
                    format_number(capacity, decimal),
                )
            if "capacity" in positions and layout.lanes[row] > 0:
                cells[positions["capacity"]] = format_number(capacity / layout.lanes[row], decimal)
            if layout.kind != "gmns" and cells.get(positions.get("free_flow_time", -1)) == "":
                cells[positions["free_flow_time"]] = "inf"  # capacity 0 was what closed it
        elif network.planned[link]:
            cells[positions["free_flow_time"]] = "inf"
        if toll[link]:
            cells[positions["toll"]] = format_number(network.toll[link] + toll[link], decimal)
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


def _write_from_model(
    problem: Problem, expansion: Floats, toll: Floats, folder: Path
) -> list[Path]:
    network = problem.network
    nodes = np.array(network.node_ids, dtype=object)
    links = {
        "link": network.link_ids,
        "from": nodes[network.tail],
        "to": nodes[network.head],
        "alpha": np.where(network.is_usable(expansion), network.alpha, np.inf),
        "beta": network.beta,
        "theta": network.capacity + expansion,
        "power": network.power,
        "length": network.length,
        "toll": network.toll + toll,
    }
    for title, each in zip(class_toll_titles(problem), problem.classes, strict=True):
        links |= {} if title is None else {title: each.toll + toll}  # type: ignore[operator]
    if network.link_names is not None:
        links["name"] = network.link_names
    if network.preload.any():
        links["preload"] = network.preload
    if (network.capacity_scale != 1).any():
        links["load_factor"] = network.capacity_scale
    if network.vdf:
        is_bpr, parameters = np.array(network.vdf) == "bpr", ("vdf_alpha", "vdf_beta")
        links["vdf"] = network.vdf
        links |= {name: np.where(is_bpr, np.nan, getattr(network, name)) for name in parameters}
    if any(len(each.banned) for each in problem.classes):
        allowed = np.ones((network.link_count, len(problem.classes)), bool)
        for number, each in enumerate(problem.classes):
            allowed[each.banned, number] = False
        uses = np.array(written_uses(problem))
        links["allowed_uses"] = [
            "" if own.all() else ";".join(uses[own]) or "none" for own in allowed
        ]
    if network.shapes:
        points = (
            ", ".join(f"{x!r} {y!r}" for x, y in line.tolist()) for line in network.shapes.lines()
        )
        links["geometry"] = [text and f"LINESTRING ({text})" for text in points]
    paths = [write_columns(folder / f"{STEM}.csv", links)]
    if network.coordinates is not None or not network.through.all():
        paths.append(write_nodes(network, folder))
    return paths


def class_toll_titles(problem: Problem) -> list[str | None]:
    """For each class that has tolls of its own."""
    return [
        None if each.toll is None else f"charge_{n}" for n, each in enumerate(problem.classes, 1)
    ]


def written_uses(problem: Problem) -> list[str]:
    """A use for each class, that no reader could take for a list or a group."""
    return [
        f"{re.sub(r'[^0-9A-Za-z]+', '_', c.name)}_{n}" for n, c in enumerate(problem.classes, 1)
    ]


def write_nodes(network: Network, folder: Path) -> Path:
    columns: dict[str, Any] = {
        "node": network.node_ids,
        "through": np.where(network.through, "true", "false"),
    }
    if network.coordinates is not None:
        columns |= {"x": network.coordinates[:, 0], "y": network.coordinates[:, 1]}
    return write_columns(folder / f"{STEM}_nodes.csv", columns)


def write_columns(path: Path, columns: Mapping[str, Any]) -> Path:
    def cells(values: Any) -> list[str]:
        values = values.tolist() if isinstance(values, np.ndarray) else values
        known = {
            v: as_inert_text(v) if isinstance(v, str) else format_number(v)
            for v in set(values)
            if v == v
        }
        return [known.get(value, "") for value in values]

    write_delimited(path, list(columns), zip(*map(cells, columns.values()), strict=True))
    return path
