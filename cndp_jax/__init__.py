"""Continuous network design at user equilibrium. This module is the whole public surface.

Names load on first use, so that the command line can answer without importing JAX.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from cndp_jax import forks as forks

__version__ = "0.1.0"

if TYPE_CHECKING:
    from cndp_jax.api.assignments import assign, evaluate, prepare, skims
    from cndp_jax.api.caching import use_cache
    from cndp_jax.api.calibration import calibrate
    from cndp_jax.api.comparisons import compare, comparison_table
    from cndp_jax.api.fronts import front
    from cndp_jax.api.reports import write_report
    from cndp_jax.api.routes import select_link, turning_volumes
    from cndp_jax.api.searches import solve, sweep
    from cndp_jax.errors import InputError
    from cndp_jax.formats.problem.load import load, read_problem
    from cndp_jax.formats.results.stored import read_solution
    from cndp_jax.model.build import from_arrays
    from cndp_jax.model.problem import Problem
    from cndp_jax.report.calibration_chart import plot_calibration
    from cndp_jax.report.charts import (
        plot_convergence,
        plot_counts,
        plot_sweep,
        plot_years,
    )
    from cndp_jax.report.comparison_chart import plot_comparison
    from cndp_jax.report.front_chart import plot_front
    from cndp_jax.report.maps import plot_congestion, plot_expansions
    from cndp_jax.report.programme_chart import plot_programme
    from cndp_jax.report.scenario_chart import plot_scenarios
    from cndp_jax.results.assignment import Assignment
    from cndp_jax.results.evaluation import Evaluation
    from cndp_jax.results.front import Front
    from cndp_jax.results.solution import Solution
    from cndp_jax.search.de import DE
    from cndp_jax.search.ga import GA
    from cndp_jax.search.memetic import Memetic
    from cndp_jax.search.method import Method
    from cndp_jax.search.mode import MODE
    from cndp_jax.search.sa import SA
    from cndp_jax.search.space import Space
    from cndp_jax.search.state import Members, Outcome, State, Trials

__all__ = [
    "DE",
    "GA",
    "MODE",
    "SA",
    "Assignment",
    "Evaluation",
    "Front",
    "InputError",
    "Members",
    "Memetic",
    "Method",
    "Outcome",
    "Problem",
    "Solution",
    "Space",
    "State",
    "Trials",
    "assign",
    "calibrate",
    "compare",
    "comparison_table",
    "evaluate",
    "from_arrays",
    "front",
    "load",
    "plot_calibration",
    "plot_comparison",
    "plot_congestion",
    "plot_convergence",
    "plot_counts",
    "plot_expansions",
    "plot_front",
    "plot_programme",
    "plot_scenarios",
    "plot_sweep",
    "plot_years",
    "prepare",
    "read_problem",
    "read_solution",
    "select_link",
    "skims",
    "solve",
    "sweep",
    "turning_volumes",
    "use_cache",
    "write_report",
]

_HOMES = {
    "api.assignments": ("assign", "evaluate", "prepare", "skims"),
    "api.caching": ("use_cache",),
    "api.calibration": ("calibrate",),
    "api.comparisons": ("compare", "comparison_table"),
    "api.fronts": ("front",),
    "api.reports": ("write_report",),
    "api.routes": ("select_link", "turning_volumes"),
    "api.searches": ("solve", "sweep"),
    "errors": ("InputError",),
    "formats.problem.load": ("load", "read_problem"),
    "formats.results.stored": ("read_solution",),
    "model.build": ("from_arrays",),
    "model.problem": ("Problem",),
    "report.scenario_chart": ("plot_scenarios",),
    "results.assignment": ("Assignment",),
    "results.evaluation": ("Evaluation",),
    "results.front": ("Front",),
    "results.solution": ("Solution",),
    "report.calibration_chart": ("plot_calibration",),
    "report.charts": (
        "plot_convergence",
        "plot_counts",
        "plot_sweep",
        "plot_years",
    ),
    "report.comparison_chart": ("plot_comparison",),
    "report.programme_chart": ("plot_programme",),
    "report.front_chart": ("plot_front",),
    "report.maps": ("plot_congestion", "plot_expansions"),
    "search.de": ("DE",),
    "search.ga": ("GA",),
    "search.memetic": ("Memetic",),
    "search.method": ("Method",),
    "search.mode": ("MODE",),
    "search.sa": ("SA",),
    "search.space": ("Space",),
    "search.state": ("Members", "Outcome", "State", "Trials"),
}


def __getattr__(name: str) -> Any:
    for home, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"{__name__}.{home}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
