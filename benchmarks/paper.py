"""Table 2 and Figures 3 and 4 of Baskan and Ceylan (2014), with statistics over many seeds."""

from collections.abc import Iterator

import cndp_jax
from benchmarks.harness import DOCS, Bench, in_processes, table
from cndp_jax.formats.results.studies import comparison_json

RUNS = 200
SCENARIOS = ("baskan-1", "baskan-2")
PUBLISHED = {  # Z and the number of assignments
    "baskan-1": {
        "MODE": (190.33, 396),
        "DE": (190.43, 860),
        "SA": (205.89, 15000),
        "GA": (191.26, 50000),
    },
    "baskan-2": {
        "MODE": (729.58, 759),
        "DE": (730.43, 1090),
        "SA": (739.54, 22500),
        "GA": (744.39, 50000),
    },
}
COLUMNS = ["Best Z", "Median Z", "Spread", "Within 0.1%", "Median NUE", "Worst gap"]


def _study(bench: Bench, name: str, ablation: bool) -> dict:
    from cndp_jax import DE, GA, MODE, SA, Memetic

    methods = {"MODE": MODE(), "DE": DE(), "SA": SA(), "GA": GA(), "Memetic": Memetic()}
    if ablation:
        methods = {
            "Neither (DE)": DE(),
            "Second mutation alone": MODE(local_search=False),
            **{f"Both, MSCR {mscr}": MODE(mscr=mscr) for mscr in (0.9, 0.925, 0.95, 0.975)},
            "Local search alone (MSCR 1)": MODE(mscr=1.0),
        }
    solutions = cndp_jax.compare(bench.load(name), methods, runs=RUNS, device=bench.device)
    if not ablation:
        drawn = {method: solutions[method] for method in ("MODE", "DE", "Memetic")}
        cndp_jax.plot_comparison(drawn).savefig(DOCS / "images" / f"{name}.png", dpi=110)
    return comparison_json(solutions, bench.best_known(name))["methods"]


def _figures(method: dict) -> list[str]:
    return [
        *(f"{method[key]:.2f}" for key in ("best", "median", "interquartile_range")),
        f"{method['success_rate']:.0%}",
        f"{method['median_assignments']:,.0f}",
        f"{method['relative_gap']:.0e}",
    ]


def table_2(bench: Bench) -> str:
    def rows() -> Iterator[list[object]]:
        for name in SCENARIOS:
            for label, method in in_processes(_study, [(bench, name, False)])[0].items():
                published = PUBLISHED[name].get(label)
                theirs = [f"{published[0]:.2f}", f"{published[1]:,}"] if published else ["", ""]
                yield [f"`{name}`", label, *theirs, *_figures(method)]

    return table(["Problem", "Method", "Published Z", "Published NUE", *COLUMNS], rows())


def ablation(bench: Bench) -> str:
    def rows() -> Iterator[list[object]]:
        for name in SCENARIOS:
            for label, method in in_processes(_study, [(bench, name, True)])[0].items():
                yield [f"`{name}`", label, *_figures(method)]

    return table(["Problem", "Improvements", *COLUMNS], rows())
