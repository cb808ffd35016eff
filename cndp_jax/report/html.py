"""report.html: one offline file that leads with the decision."""

import base64
import io
import json
import warnings
from pathlib import Path
from typing import Any

import jinja2
import matplotlib
import numpy as np
from matplotlib.figure import Figure

from cndp_jax.formats.results.json_values import to_json
from cndp_jax.formats.results.link_measures import link_columns, widened_links
from cndp_jax.formats.tables.atomic import write_atomically
from cndp_jax.formats.tables.wording import counted
from cndp_jax.model.arrays import Floats
from cndp_jax.model.network import Network
from cndp_jax.model.results import Assignment, Solution
from cndp_jax.report import findings, wording
from cndp_jax.report.charts import plot_convergence
from cndp_jax.report.link_tables import WORKS, LinkTable, by_congestion, link_table
from cndp_jax.report.maps import LINKS_LABELLED, plot_congestion, plot_expansions

OTHER_LINKS_SHOWN = 25
HARMFUL_LINKS_SHOWN = 10
TRAFFIC = (
    "flow_before",
    "flow_after",
    "time_before",
    "time_after",
    "congestion_before",
    "congestion_after",
    "marginal_value",
)


def write_report(solution: Solution, path: str | Path) -> None:
    """Write the report to the file `path`."""
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("cndp_jax.report"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        finalize=_printable,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    page = environment.get_template("report.html").render(
        solution=solution,
        problem=solution.problem,
        findings=findings,
        wording=wording,
        counted=counted,
        widened_count=len(widened_links(solution)),
        tables=_link_tables(solution),
        scenarios=_scenario_rows(solution),
        settings=_as_text(solution.settings),
        versions=_as_text(solution.environment),
        expansions=_data_address(plot_expansions(solution)),
        congestion=_data_address(plot_congestion(solution)),
        convergence=_data_address(plot_convergence(solution)),
    )
    write_atomically(path, page.encode())


def _printable(value: Any) -> Any:
    # Exactly str: Markup, its subclass, is the template's own HTML.
    return wording.printable(value) if type(value) is str else value


def _as_text(values: Any) -> dict[str, str]:
    return {
        name: value if isinstance(value, str) else json.dumps(value)
        for name, value in to_json(values).items()
    }


def _link_tables(solution: Solution) -> dict[str, LinkTable]:
    columns, widened = link_columns(solution), widened_links(solution)
    others = by_congestion(solution.problem, solution.equilibrium, solution.expansion)
    others = others[~np.isin(others, widened)]
    harmful = solution.equilibrium.harmful_links
    harmful = harmful[np.argsort(columns["marginal_value"][harmful], kind="stable")]
    figures = ("capacity", *TRAFFIC)
    return {
        "decision": link_table(columns, widened, WORKS, LINKS_LABELLED),
        "widened": link_table(columns, widened, ("capacity", "expansion", "spending", *TRAFFIC)),
        "others": link_table(columns, others, figures, OTHER_LINKS_SHOWN),
        "harmful": link_table(columns, harmful, figures, HARMFUL_LINKS_SHOWN),
    }


def _scenario_rows(solution: Solution) -> list[tuple[str, ...]]:
    problem = solution.problem
    before = _scenario_times(problem.network, solution.baseline, 0.0)
    after = _scenario_times(problem.network, solution.equilibrium, solution.expansion)
    return [
        (
            demand.name,
            *map(wording.number, (demand.weight, demand.volume.sum())),
            *map(wording.total, times),
        )
        for demand, *times in zip(problem.scenarios, before, after, strict=True)
    ]


def _scenario_times(network: Network, assignment: Assignment, expansion: Floats | float) -> Floats:
    if assignment.scenario_travel_time is not None:
        return assignment.scenario_travel_time
    flow = assignment.scenario_flow  # a result of version 1, which had one class and no turns
    return (flow * np.where(network.is_open, network.time(flow, expansion), 0)).sum(axis=1)


def _data_address(figure: Figure) -> str:
    """The figure as an SVG image, in which no script can run and no id can clash."""
    svg = io.BytesIO()
    # Text stays text, so the browser's fonts supply the glyphs that Matplotlib's lacks.
    # The salt and the missing date make a rebuilt report identical.
    with (
        matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "cndp"}),
        warnings.catch_warnings(),
    ):
        warnings.filterwarnings("ignore", "Glyph .* missing from|Matplotlib currently does not")
        figure.savefig(svg, format="svg", dpi=220, metadata={"Date": None})
    return "data:image/svg+xml;base64," + base64.b64encode(svg.getvalue()).decode()
