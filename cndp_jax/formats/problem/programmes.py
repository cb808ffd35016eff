"""Tables of programmes: a row a project, with the year in which it opens."""

from collections.abc import Iterable

import numpy as np

from cndp_jax.formats.settings import Reading
from cndp_jax.formats.tables.columns import Columns
from cndp_jax.formats.tables.headers import column_key, match_labels
from cndp_jax.formats.tables.table import Table
from cndp_jax.formats.tables.wording import listing, quote, suggestion
from cndp_jax.model.arrays import Floats, Ints
from cndp_jax.model.labels import first_places
from cndp_jax.model.problem import Problem
from cndp_jax.model.projects import SLACK

ROLES: dict[str, tuple[str, ...]] = {
    role: (role,) for role in ("project", "year", "size", "spending")
}
ROLES["alternative"] = "alternative", "programme"


def is_programme(header: Iterable[object], problem: Problem) -> bool:
    """A table of designs may have a column `project` too, but it also names some links."""
    keys = {column_key(str(title)) for title in header}
    links = {"link", "linkid", *map(column_key, problem.candidate_ids)}
    return "project" in keys and ("year" in keys or keys.isdisjoint(links))


def read_programmes(
    table: Table, reading: Reading, problem: Problem
) -> tuple[Floats, Ints, tuple[str, ...] | None]:
    """Designs [programmes, candidates], their stages [programmes, projects], and any names.

    A project without a row or a year is not built. One without a size is built in full.
    """
    columns, projects, years = Columns(table, reading, ROLES), problem.projects, problem.stage_years
    columns.require("project", "year")
    position = {name: at for at, name in enumerate(projects.names)}
    names = match_labels(
        [" ".join(own.split()) for own in columns.labels("project")], list(position)
    )
    project = np.array([position.get(name, -1) for name in names])
    columns.refuse(
        (project < 0) & list(map(bool, names)),
        lambda row: f"there is no project {quote(names[row])}{suggestion(names[row], position)}",
    )
    labels = columns.labels("alternative", required="alternative" in columns)
    first = first_places(zip(labels, names, strict=True))
    columns.refuse(
        (first < np.arange(len(first))) & (project >= 0),
        lambda row: f"project {quote(names[row])} is already listed at {table.where(first[row])}",
    )
    year, size = columns.given_numbers("year"), columns.given_numbers("size")
    is_built = ~np.isnan(year) & (project >= 0)
    columns.refuse(
        is_built & ~np.isin(year, years) & bool(problem.stages),
        lambda row: (
            f"no stage opens in {year[row]:g}; they open in {listing(list(map(str, years)))}"
        ),
    )
    columns.refuse(
        is_built & (year != year[is_built.argmax()]) & (not problem.stages),
        "the problem has no [[stages]], so all the projects must have the same year",
    )
    most, step = projects.upper[project], projects.step[project]
    if columns.position("size") is None:
        paid = columns.given_numbers("spending") - projects.fixed_cost[project]
        with np.errstate(all="ignore"):
            size = (paid / projects.cost[project]) ** (1 / projects.exponent)
        size[~np.isfinite(size) | (size == 0)] = np.nan
    size = np.where(np.isnan(size), most, size)
    columns.refuse(
        is_built & ~((size > 0) & (size <= most * (1 + 1e3 * SLACK))),
        lambda row: (
            f"the size of {quote(names[row])} is {size[row]:.15g}; it must be above 0 and at most "
            f"{most[row]:.15g}. To leave the project out, clear its year"
        ),
    )
    steps = size / np.where(step > 0, step, np.inf)
    columns.refuse(
        is_built & (abs(steps - steps.round()) > 1e3 * SLACK),
        lambda row: (
            f"the size of {quote(names[row])} is {size[row]:g}, which is not a whole multiple of "
            f"its step, {step[row]:g}"
        ),
    )
    reading.stop_on_faults()
    listed = {label: at for at, label in enumerate(dict.fromkeys(labels))}
    cells = np.array([listed[label] for label in labels])[is_built], project[is_built]
    sizes, stage = (
        np.zeros((len(listed), len(position))),
        np.zeros((len(listed), len(position)), int),
    )
    sizes[cells] = np.minimum(np.where(step > 0, step * steps.round(), size), most)[is_built]
    stage[cells] = np.searchsorted(years[:-1], year[is_built])
    return projects.designs(sizes), stage, tuple(listed) if any(listed) else None
