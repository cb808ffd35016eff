"""The folder of result files."""

from pathlib import Path

from cndp_jax.formats.results.geography import is_geographic, network_geojson, network_geopackage
from cndp_jax.formats.results.stored import RESULT_FILE, result_file
from cndp_jax.formats.results.tables import as_csv, history_table, projects_table
from cndp_jax.formats.tables.atomic import write_atomically
from cndp_jax.model.results import Solution


def write_results(solution: Solution, folder: str | Path) -> list[Path]:
    """Write the tables, the files for a GIS, and result.json."""
    files = {
        "design.csv": as_csv(solution.design_table()),
        "links.csv": as_csv(solution.link_table()),
        "history.csv": history_table(solution),
    }
    if projects := projects_table(solution):
        files["projects.csv"] = projects
    if is_geographic(solution.problem.network):
        files["network.geojson"] = network_geojson(solution)
    if package := network_geopackage(solution):
        files["network.gpkg"] = package
    # Last, so that a folder with a result.json is complete.
    files[RESULT_FILE] = result_file(solution)
    for name, data in files.items():
        write_atomically(Path(folder, name), data)
    return [Path(folder, name) for name in files]
