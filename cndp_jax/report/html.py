"""report.html: one offline file that leads with the decision."""

import base64
import hashlib
import json
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

import jinja2
from markupsafe import Markup

from cndp_jax.formats.results.json_values import to_json
from cndp_jax.formats.tables.wording import counted
from cndp_jax.report import bad_days, findings, first_screen, programme, responses, tolls, wording
from cndp_jax.report.appraisal import (
    class_rows,
    demand_table,
    project_table,
    purchase_table,
    sweep_table,
    year_table,
)
from cndp_jax.report.counts import fit_to_counts
from cndp_jax.report.explorer import map_data
from cndp_jax.report.link_lists import link_lists, trivia_note, trivial_links
from cndp_jax.report.page_tables import page_parts
from cndp_jax.report.paths import without_folders
from cndp_jax.report.units import Units
from cndp_jax.report.users import project_users
from cndp_jax.results.doubts import solution_doubts, study_doubts
from cndp_jax.results.link_measures import chosen_rows, widened_links
from cndp_jax.results.solution import Solution

if TYPE_CHECKING:
    from cndp_jax.report.pictures import Picture

UNDRAWN = Markup(
    '<p class="note">The time limit left no time to draw this. '
    "Run <code>cndp report FOLDER</code> to add it.</p>"
)
PROJECTS_SHOWN = 100
SCRIPTS = "tables.js", "explore.js", "finder.js"


def slow_parts(solution: Solution) -> dict[str, Callable[[], Any]]:
    """What makes each part that the report can do without, the most useful first."""
    plots = {
        "expansions": "maps.plot_expansions",
        "congestion": "maps.plot_congestion",
        "convergence": "charts.plot_convergence",
    }
    plots |= {"programme": "programme_chart.plot_programme"} if solution.problem.stages else {}
    plots |= {"years": "charts.plot_years"} if year_table(solution) else {}
    plots |= {"counts": "charts.plot_counts"} if solution.baseline.validation else {}
    plots |= (
        {"scenarios": "scenario_chart.plot_scenarios"} if solution.problem.scenarios[1:] else {}
    )
    pictures = {name: partial(_picture, plot, solution) for name, plot in plots.items()}
    return {"map": partial(_map, solution), **pictures}


def _map(solution: Solution) -> Markup:
    return Markup(json.dumps(map_data(solution), separators=(",", ":")).replace("<", "\\u003c"))


def _picture(plot: str, shown: Any) -> "Picture":
    """Matplotlib is imported only now, since that takes longer than all the rest of a report."""
    from cndp_jax.report.pictures import picture

    file, name = plot.split(".")
    module = import_module(f"cndp_jax.report.{file}")
    # A phone has the map that the script draws, in place of the still ones.
    return picture(
        getattr(module, name), shown, getattr(module, f"{name}_for_phone", file != "maps")
    )


def solution_report(solution: Solution, parts: Mapping[str, Any]) -> bytes:
    """With any of the `slow_parts`, and the "traffic" of its projects. It says which it lacks."""
    traffic = parts.get("traffic")
    return _page(
        "report.html",
        kind="Network design report",
        problem=solution.problem,
        doubts=solution_doubts(solution),
        solution=solution,
        units=Units.of(solution.problem),
        widened_count=len(widened_links(solution)),
        is_changed=chosen_rows(solution).any(),
        users=None if traffic is None else project_users(solution, traffic),
        fit=fit_to_counts(solution.baseline),
        who_pays=tolls.who_pays(solution),
        years=year_table(solution),
        reasons=programme.reasons(solution, PROJECTS_SHOWN),
        tables=link_lists(solution),
        trivia=trivia_note(solution),
        projects=project_table(solution, PROJECTS_SHOWN, trivial_links(solution).tolist()),
        demand=demand_table(solution),
        classes=class_rows(solution.problem),
        scenarios=bad_days.scenario_table(solution, PROJECTS_SHOWN),
        appraisal=_as_text(
            {k: v for k, v in vars(solution.problem.appraisal).items() if v is not None}
        ),
        settings=_as_text(solution.settings),
        versions=_as_text(solution.environment),
        parts=parts,
        undrawn=UNDRAWN,
    )


def sweep_report(solutions: Sequence[Solution]) -> bytes:
    return _page(
        "sweep.html",
        kind="Budget sweep",
        problem=solutions[0].problem,
        doubts=study_doubts(list(solutions)),
        period=first_screen.period(solutions[0]),
        totals=sweep_table(solutions),
        bought=purchase_table(solutions),
        chart=_picture("charts.plot_sweep", solutions),
    )


def _page(template: str, **values: Any) -> bytes:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("cndp_jax.report"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        finalize=_printable,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["short"] = partial(without_folders, source=values["problem"].source)
    # The page's policy lets this one script run, by its hash, and no other.
    folder = Path(__file__).with_name("templates")
    script = "".join((folder / name).read_text(encoding="utf-8") for name in SCRIPTS)
    page = environment.get_template(template).render(
        **values,
        bad_days=bad_days,
        findings=findings,
        first_screen=first_screen,
        programme=programme,
        responses=responses,
        tolls=tolls,
        wording=wording,
        counted=counted,
        page_parts=page_parts,
        script=Markup(script),
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )
    return page.encode()


def _printable(value: Any) -> Any:
    # Exactly str: Markup, its subclass, is the template's own HTML.
    return wording.printable(value) if type(value) is str else value


def _as_text(values: Any) -> dict[str, str]:
    return {
        name: value if isinstance(value, str) else json.dumps(value)
        for name, value in to_json(values).items()
    }
