"""Errors, designs, bounds and proofs on the tests' hard cases, against their independent solver."""

import sys
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.harness import CORES, Bench, in_processes, table

sys.path.append(str(Path(__file__).resolve().parents[1] / "tests"))

PROBLEMS = 500
COMPILED = 100  # the first of them, each of which needs a compile of its own


def _some(seeds: range) -> dict[str, list[Any]]:
    import checks

    found: dict[str, list[Any]] = {}
    for seed in seeds:
        on_host, claims = checks.errors(seed), checks.claims(seed)
        compiled = checks.errors(seed, incidence="compact") if seed < COMPILED else None
        own = {
            "on the host": on_host.ratios,
            "compiled": compiled.ratios if compiled else [],
            "leeways": on_host.leeways + (compiled.leeways if compiled else []),
            "searches": [claims.share >= 0.99],
            "bounds": claims.bounds,
            "proofs": claims.proofs,
            "gaps": [] if claims.is_closed is None else [claims.is_closed],
        }
        for name, values in own.items():
            found.setdefault(name, []).extend(values)
            if not all(value >= 1 for value in values):
                print(f"seed {seed} falls short: {name}", flush=True)
    return found


def soundness(bench: Bench) -> str:
    from checks import OPTIMALITY_GAP, SECONDS

    parts = in_processes(_some, [(range(core, PROBLEMS, CORES),) for core in range(CORES)])
    found = {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}

    def count(name: str) -> str:
        return f"{(found[name] >= 1).sum():,} of {len(found[name]):,}"

    rows = []
    for engine in ("on the host", "compiled"):
        spread = f"{found[engine].min():.2f}, {np.median(found[engine]):.1f}"
        rows += [
            [f"Errors that cover the true one, {engine}", count(engine)],
            [f"Stated error over the true one, {engine}: least, median", spread],
        ]
    rows += [
        ["Where Z is not unique: leeways that cover the other solver's Z", count("leeways")],
        ["Default searches that get 99% of the best saving", count("searches")],
        ["Lower bounds that no design beats", count("bounds")],
        ["Proofs that hold", count("proofs")],
        [f"Optimality gaps of {OPTIMALITY_GAP:.1%} that are reached in {SECONDS} s", count("gaps")],
    ]
    return table([f"On {PROBLEMS} generated problems", "Result"], rows)
