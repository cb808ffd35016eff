"""Errors and designs on the tests' generated problems, against their independent solver."""

import sys
from itertools import product
from pathlib import Path

import numpy as np

import cndp_jax
from benchmarks.harness import CORES, Bench, in_processes, table

sys.path.append(str(Path(__file__).resolve().parents[1] / "tests"))

PROBLEMS = 100
GAPS = 1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8
OPTIMALITY_GAP, SECONDS = 1e-3, 10
ORACLE_ERROR = 1e-11  # relative


def _some(seeds: range) -> tuple[list[float], list[float], list[float], list[tuple[bool, bool]]]:
    """Stated errors over true ones, by engine; the parts of the best saving that were found; and
    whether each bound holds, and has its optimality gap.
    """
    from generated import as_problem, generate
    from oracle import Oracle

    ratios, shares, bounds = {"auto": [], "compact": []}, [], []
    for seed in seeds:
        case = generate(seed)
        oracle, problem = Oracle(case), as_problem(case)
        exact = oracle.objective(designs := oracle.random_designs(3))
        for gap, incidence in product(GAPS, ratios):
            result = cndp_jax.evaluate(problem, designs, gap=gap, cores=1, incidence=incidence)
            true = abs(result.objective - exact)
            is_known = true > ORACLE_ERROR * exact
            ratios[incidence] += list(result.objective_error[is_known] / true[is_known])
        design, best = cndp_jax.solve(problem, cores=1).design, oracle.best()
        nothing, found = oracle.objective([0 * design, design])
        shares.append((nothing - found) / (nothing - best) if nothing - best > 1e-9 * best else 1)
        # With no generations, it is branch and bound that has to find the design.
        keys = {"generations": 0, "optimality_gap": OPTIMALITY_GAP, "time_limit": SECONDS}
        proven = cndp_jax.solve(problem, cores=1, **keys)
        if (bound := proven.lower_bound) is not None:
            holds = bound - (proven.proof_tolerance or 0) <= best * (1 + ORACLE_ERROR)
            bounds.append((holds, bound >= (1 - OPTIMALITY_GAP) * proven.objective))
    return *ratios.values(), shares, bounds


def soundness(bench: Bench) -> str:
    parts = in_processes(_some, [(range(core, PROBLEMS, CORES),) for core in range(CORES)])
    *by_engine, shares, bounds = (np.concatenate(each) for each in zip(*parts, strict=True))
    rows = []
    for engine, ratios in zip(("on the host", "compiled"), by_engine, strict=True):
        covered, spread = (ratios >= 1).sum(), f"{ratios.min():.2f}, {np.median(ratios):.1f}"
        rows.append(
            [f"Errors that cover the true one, {engine}", f"{covered:,} of {len(ratios):,}"]
        )
        rows.append([f"Stated error over the true one, {engine}: least, median", spread])
    rows += [
        [
            "Default searches that get 99% of the best saving",
            f"{(shares >= 0.99).sum()} of {len(shares)}",
        ],
        ["Lower bounds that no design beats", f"{bounds[:, 0].sum()} of {len(bounds)}"],
        [
            f"Optimality gaps of {OPTIMALITY_GAP:.1%} that are reached in {SECONDS} s",
            f"{bounds[:, 1].sum()} of {len(bounds)}",
        ],
    ]
    return table([f"On {PROBLEMS} generated problems", "Result"], rows)
