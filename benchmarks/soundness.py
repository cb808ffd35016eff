"""Errors, designs, bounds and proofs on the tests' hard cases, against their independent solver."""

import os
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any
from unittest.mock import patch

import numpy as np

from benchmarks.harness import CORES, Bench, in_processes, table

sys.path.append(str(Path(__file__).resolve().parents[1] / "tests"))

PROBLEMS = 500
COMPILED = 100  # the first of them, each of which needs a compile of its own
HEADING = f"On {PROBLEMS} generated problems"


Figures = dict[str, list[Any]]


def _errors(seed: int) -> Figures:
    import checks

    on_host = checks.errors(seed)
    compiled = (
        checks.errors(seed, incidence="compact") if seed < COMPILED else checks.Errors([], [])
    )
    leeways = on_host.leeways + compiled.leeways
    return {"on the host": on_host.ratios, "compiled": compiled.ratios, "leeways": leeways}


def _claims(seed: int) -> Figures:
    import checks

    share, bounds, proofs, is_closed = checks.claims(seed)
    gaps = [] if is_closed is None else [is_closed]
    return {"searches": [share >= 0.99], "bounds": bounds, "proofs": proofs, "gaps": gaps}


def _some(check: Callable[[int], Figures], seeds: range) -> list[Figures]:
    found = []
    for seed in seeds:
        found.append(check(seed))
        for name, values in found[-1].items():
            if not all(value >= 1 for value in values):
                print(f"seed {seed} falls short: {name}", flush=True)
    return found


def _on_all(check: Callable[[int], Figures]) -> dict[str, np.ndarray]:
    calls = [(check, range(core, PROBLEMS, CORES)) for core in range(CORES)]
    with patch.dict(os.environ, OMP_NUM_THREADS="1"):  # or the oracle's threads fight for the cores
        parts = in_processes(_some, calls)
    found = [each for part in parts for each in part]
    return {name: np.concatenate([each[name] for each in found]) for name in found[0]}


def _count(values: np.ndarray) -> str:
    return f"{(values >= 1).sum():,} of {len(values):,}"


def errors(bench: Bench) -> str:
    found, rows = _on_all(_errors), []
    for engine in ("on the host", "compiled"):
        spread = f"{found[engine].min():.2f}, {np.median(found[engine]):.1f}"
        rows += [
            [f"Errors that cover the true one, {engine}", _count(found[engine])],
            [f"Stated error over the true one, {engine}: least, median", spread],
        ]
    covered = "Where Z is not unique: leeways that cover the other solver's Z"
    return table([HEADING, "Result"], [*rows, [covered, _count(found["leeways"])]])


def soundness(bench: Bench) -> str:
    from checks import OPTIMALITY_GAP, SECONDS

    labels = {
        "searches": "Default searches that get 99% of the best saving",
        "bounds": "Lower bounds that no design beats",
        "proofs": "Proofs that hold",
        "gaps": f"Optimality gaps of {OPTIMALITY_GAP:.1%} that are reached in {SECONDS} s",
    }
    found = _on_all(_claims)
    return table([HEADING, "Result"], [[labels[name], _count(found[name])] for name in labels])
