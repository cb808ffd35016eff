"""Programmes over the years, against ranking by benefit-cost ratio."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import cndp_jax
from benchmarks.harness import Bench, import_seconds, run_command, table
from cndp_jax import Problem
from cndp_jax.formats.files.problem_file import toml_value
from cndp_jax.formats.writing.expanded import write_columns

PROJECTS, LANE, YEARS = 50, 1800.0, (2030, 2035, 2040)
MONEY = {"time_unit": "minute", "value_of_time": 18, "periods_per_year": 500, "years": 30}
MONEY |= {"discount_rate": 0.035, "maintenance": 0.01, "residual_value": 0.2}
# Today's demand, its growth by 2050, a project's mean cost, and its most lanes:
CASES = (1.0, 1.4, 2e6, 1), (1.5, 1.3, 10e6, 1), (1.5, 1.3, 10e6, 2), (3.0, 1.3, 100e6, 1)
BUDGET_PART = 0.12  # of the cost of a lane for every project, in each stage
REFERENCES = {  # the best net present values, of every schedule
    ("sioux-falls", ""): 5_246_209_972,
    ("sioux-falls", "G"): 4_721_123_006,
    ("sioux-falls-rules", ""): 4_631_073_497,
    ("sioux-falls-rules", "D"): 4_548_511_311,
}


def _anaheim(bench: Bench, folder: Path, seed: int) -> Path:
    """Lanes on the links with the most delay, at random costs."""
    (links, demand), (scale, growth, cost, lanes) = bench.data.network("Anaheim"), CASES[seed]
    today = cndp_jax.read_problem(links, demand, demand_scale=scale)
    traffic, network = cndp_jax.assign(today), today.network
    chosen = np.argsort(-traffic.flow * (traffic.time - network.alpha), kind="stable")[:PROJECTS]
    costs = cost * np.random.default_rng(seed).uniform(0.3, 1.7, PROJECTS)
    columns = {"link": [network.link_ids[link] for link in chosen], "cost": list(costs / LANE)}
    columns |= {"step": [LANE] * PROJECTS, "upper": [lanes * LANE] * PROJECTS}
    sections = [
        ("[network]", {"links": str(links), "demand": str(demand), "demand_scale": scale}),
        ("[design]", {"candidates": str(write_columns(folder / "works.csv", columns))}),
        ("[appraisal]", MONEY),
        ("[[scenarios]]", {"year": 2030}),
        ("[[scenarios]]", {"year": 2050, "demand_scale": growth}),
        *(("[[stages]]", {"year": year, "budget": BUDGET_PART * costs.sum()}) for year in YEARS),
    ]
    lines = (
        line
        for heading, keys in sections
        for line in (heading, *(f"{key} = {toml_value(value)}" for key, value in keys.items()))
    )
    (path := folder / "problem.toml").write_text("\n".join(lines))
    return path


def by_ratio(problem: Problem) -> float:
    """The net present value of filling each budget in turn, the best ratios above 1 first.

    Each project is appraised alone, at the size with its best ratio.
    """
    step, most = problem.candidates.step, problem.candidates.upper
    sizes = [np.minimum(count * step, most) for count in range(1, round((most / step).max()) + 1)]
    ratios = np.array([cndp_jax.evaluate(problem, np.diag(s)).benefit_cost_ratio for s in sizes])
    size, ratio = np.choose(ratios.argmax(axis=0), sizes), ratios.max(axis=0)
    cost, year = problem.spending(size), np.full(len(size), np.nan)
    for stage in problem.stages:
        left = stage.budget or 0.0
        for at in np.argsort(-ratio):
            if np.isnan(year[at]) and ratio[at] > 1 and cost[at] <= left:
                year[at], left = stage.year, left - cost[at]
    found = cndp_jax.evaluate(
        problem, {"project": problem.projects.names, "year": year, "size": size}
    )
    assert found.is_allowed.all() and found.net_present_value is not None
    return float(found.net_present_value[0])


def _against_ranking(bench: Bench, unit: float) -> Iterator[list[str]]:
    for seed, (scale, growth, _, lanes) in enumerate(CASES):
        with tempfile.TemporaryDirectory() as folder:
            path = _anaheim(bench, Path(folder), seed)
            run, ranked = run_command("solve", path), by_ratio(cndp_jax.load(path))
        value = run.output["net_present_value"]
        assert run.output["stop_reason"] == "converged"
        yield [
            f"{scale:g} to {scale * growth:g}",
            str(lanes),
            *(f"{own / 1e6:,.2f}" for own in (ranked, value)),
            f"{value / ranked - 1:+z.1%}",
            f"{run.output['assignments']:,}",
            f"{run.seconds:.0f} s, {run.seconds / unit:.0f} imports",
        ]


def _references(folder: Path) -> Iterator[list[str]]:
    for (name, forced), best in REFERENCES.items():
        run = run_command("solve", folder / f"{name}.toml", *["--force", forced] * bool(forced))
        yield [
            f"`{name}`" + f", forcing {forced}" * bool(forced),
            *(f"{own:,.0f}" for own in (best, run.output["net_present_value"])),
            "yes" if run.output["proven_optimal"] else "no",
            f"{run.seconds:.0f} s",
        ]


def programmes(bench: Bench) -> str:
    headings = ["Anaheim's demand", "Most lanes", "NPV by ranking (millions)", "NPV by `solve`"]
    headings += ["Gain", "Networks solved", "Whole process"]
    text = table(headings, _against_ranking(bench, import_seconds()))
    if bench.data.local and (folder := bench.data.local / "programmes").is_dir():
        headings = ["Ten new links", "Best NPV", "NPV by `solve`", "Proven", "Whole process"]
        text += f"\n\n{table(headings, _references(folder))}"
    return text
