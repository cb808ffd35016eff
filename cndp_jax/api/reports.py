"""`write_report`: work out the figures that no result holds, and hand them to the report."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from cndp_jax.design.forecast import assignment_seconds, is_large
from cndp_jax.formats.tables.atomic import write_atomically
from cndp_jax.report.html import slow_parts, solution_report
from cndp_jax.report.users import SLIGHT, ProjectTraffic
from cndp_jax.results.project_tables import project_rows
from cndp_jax.results.solution import Solution, require_solutions

if TYPE_CHECKING:
    from cndp_jax.equilibrium.solver import WarmStart

PROJECTS = 3  # whose traffic is shown
BRIEF_ASSIGNMENT = 0.02  # seconds; even a run that was cut short can wait for two


def write_report(solution: Solution, path: str | Path) -> None:
    """Write the report, as one HTML file that needs no network.

    Args:
        solution: From `solve` or `read_solution`.
        path: The file to write or replace.
    """
    require_solutions(solution)
    parts = {name: make() for name, make in report_parts(solution).items()}
    write_atomically(path, solution_report(solution, parts))


def report_parts(
    solution: Solution, warm: "WarmStart | None" = None
) -> dict[str, Callable[[], Any]]:
    return slow_parts(solution) | {"traffic": partial(_project_traffic, solution, warm)}


def _project_traffic(solution: Solution, warm: "WarmStart | None") -> list[ProjectTraffic] | None:
    """Of the costliest works. None on a large network or a run cut short, which cannot wait."""
    problem, rows = solution.problem, [row for row in project_rows(solution) if row["expansion"]]
    is_hurried = bool(solution.unfinished) and assignment_seconds(problem) > BRIEF_ASSIGNMENT
    if not rows or is_large(problem) or is_hurried:
        return None if rows else []
    from cndp_jax.api.routes import route_splits

    ends = (0 * solution.design, solution.baseline), (solution.design, solution.equilibrium)
    (before, after), found = route_splits(problem, *ends, warm=warm), []
    doubt = after.doubt() or before.doubt()
    for row in rows[:PROJECTS]:
        links = [problem.network.link_ids.index(link) for link in row["links"]]
        earlier, trips = before.select(links).trips, after.select(links).trips
        if trips.any():
            is_drawn = trips > (1 + SLIGHT) * earlier
            change = after.flow_of(is_drawn) - before.flow_of(is_drawn)
            totals = float(earlier.sum()), float(trips.sum())
            found.append(ProjectTraffic(row, *totals, change, after.pair_columns(trips), doubt))
    return found
