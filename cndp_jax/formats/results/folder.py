"""The folder of result files."""

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path

from cndp_jax.formats.results.geography import is_geographic, network_geojson, network_geopackage
from cndp_jax.formats.results.stored import RESULT_FILE, result_file
from cndp_jax.formats.results.tables import as_csv, history_table, projects_table
from cndp_jax.formats.tables.atomic import write_atomically
from cndp_jax.results.programme_tables import alternative_columns
from cndp_jax.results.solution import Solution


def write_results(
    solution: Solution,
    folder: str | Path,
    optional: Callable[[str], AbstractContextManager[object]] = nullcontext,
) -> list[Path]:
    """Write the tables and result.json; and then each file for a GIS, within `optional`."""
    files = {
        "design.csv": as_csv(solution.design_table()),
        "links.csv": as_csv(solution.link_table()),
        "history.csv": history_table(solution),
    }
    if projects := projects_table(solution):
        files["projects.csv"] = projects
    if solution.board or solution.problem.stages:
        files["programme.csv"] = as_csv(solution.programme_table())
    if alternatives := alternative_columns(solution):
        files["alternatives.csv"] = as_csv(alternatives)
    if years := solution.year_table():
        files["years.csv"] = as_csv(years)
    if len(solution.problem.scenarios) > 1:
        files["scenarios.csv"] = as_csv(solution.scenario_table())
    files[RESULT_FILE] = result_file(solution)
    for name, data in files.items():
        write_atomically(Path(folder, name), data)
    writers = {"network.gpkg": network_geopackage}
    if is_geographic(solution.problem.network):
        writers["network.geojson"] = network_geojson
    for name, writer in writers.items():
        with optional(name):
            if layer := writer(solution):
                write_atomically(Path(folder, name), layer)
                files[name] = layer
    return [Path(folder, name) for name in files]
