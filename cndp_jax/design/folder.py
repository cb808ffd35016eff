"""A run's folder: claimed before the work starts, checkpointed during it, filled at its end."""

import hashlib
import json
import os
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from cndp_jax.errors import InputError
from cndp_jax.formats.problem.expanded import EXPANDED_FILES, write_expanded_network
from cndp_jax.formats.problem.expanded_problem import write_expanded_problem
from cndp_jax.formats.results.checkpoint import CHECKPOINT_FILE, read_checkpoint, write_checkpoint
from cndp_jax.formats.results.folder import write_results
from cndp_jax.model.problem import Problem
from cndp_jax.model.results import Solution
from cndp_jax.runtime.hosts import agree, host_index

OUR_FILES = (
    CHECKPOINT_FILE,
    "result.json",
    "design.csv",
    "links.csv",
    "history.csv",
    "network.geojson",
    "network.gpkg",
    "report.html",
    *EXPANDED_FILES,
)


def claim_folder(folder: Path, names: tuple[str, ...], may_replace: bool) -> list[Path]:
    """Make sure that the folder can be written to, and return the files that would be replaced."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryFile(dir=folder) as probe:
            probe.write(b"probe")
        taken = [folder / name for name in names if (folder / name).is_file()]
    except OSError as error:
        raise InputError(f"{folder}: cannot write to this folder: {error.strerror}") from None
    if taken and not may_replace:
        resume = " or --resume to continue it" if taken[0].name == CHECKPOINT_FILE else ""
        raise InputError(
            f"{folder} already holds {taken[0].name}. "
            f"Choose another folder, or pass --overwrite to replace it{resume}"
        )
    return taken


def fingerprint(problem: Problem) -> dict[str, str]:
    """Hashes of the numbers that a search depends on, however they were read."""

    def digest(*parts: Any) -> str:
        hasher = hashlib.sha256()
        for part in parts:
            hasher.update(part.tobytes() if isinstance(part, np.ndarray) else repr(part).encode())
        return hasher.hexdigest()

    def values(owner: Any, names: str) -> list[Any]:
        return [getattr(owner, name) for name in names.split()]

    # These lists are part of the checkpoint format. A new field joins only where it is in use.
    network = "node_ids link_ids tail head alpha beta capacity power length toll through"
    demand = (values(each, "origin destination volume weight") for each in problem.scenarios)
    numbers = values(problem, "cost_exponent cost_weight budget toll_weight distance_weight")
    roads, scales = problem.network, problem.capacity_scales
    later: list[Any] = ["preload", roads.preload] if roads.preload.any() else []
    later += ["capacity_scale", scales] if (scales != 1).any() else []
    later += values(roads, "vdf vdf_alpha vdf_beta") if roads.vdf else []
    later += values(roads.turns, "from_link to_link penalty") if roads.turns else []
    classes = [
        *(
            part
            for c in problem.classes
            for part in values(c, "pce weight toll_weight distance_weight banned")
        ),
        *(each.vehicle for each in problem.scenarios if problem.classes),
    ]
    return {
        "network": digest(*values(roads, network), *later),
        "demand": digest(*(part for parts in demand for part in parts), *classes),
        "candidates": digest(*values(problem.candidates, "link cost upper")),
        "weights, exponent or budget": digest(*(None if n is None else float(n) for n in numbers)),
    }


def saved_settings(folder: Path) -> dict[str, Any]:
    """The settings of the run checkpointed in a folder; none if there is no checkpoint."""
    path = folder / CHECKPOINT_FILE
    return read_checkpoint(path)[0]["settings"] if os.path.exists(path) else {}


class RunFolder:
    """With several hosts, all read the folder and only the first writes to it."""

    def __init__(self, folder: Path, problem: Problem, resume: bool, overwrite: bool) -> None:
        if resume and overwrite:
            raise InputError("choose one of --resume and --overwrite")
        self.folder, self.path = folder, folder / CHECKPOINT_FILE
        self._inputs = fingerprint(problem)
        self.header: dict[str, Any] = {}
        self.arrays: dict[str, np.ndarray] = {}
        resuming = resume and os.path.exists(self.path)
        taken = claim_folder(folder, OUR_FILES, overwrite or resuming)
        inputs = {path.resolve() for path in problem.source.files.values()}
        for path in taken:
            if path.resolve() in inputs:
                raise InputError(f"{path} is an input of this problem; choose another folder")
        self._outdated = taken if overwrite else []
        if resuming:
            self.header, self.arrays = read_checkpoint(self.path)
            changed = [
                k for k, value in self._inputs.items() if self.header["inputs"].get(k) != value
            ]
            if changed:
                raise InputError(
                    f"{self.path}: the problem's {' and '.join(changed)} changed since this "
                    "checkpoint. Restore the inputs, or start again in another folder"
                )

    def begin(self, settings: Mapping[str, Any]) -> None:
        """Record a new run's settings, or check that a resumed one keeps its own."""
        settings = json.loads(json.dumps(settings))
        agree(0)  # every host has looked at the folder before the first writes to it
        if self.header:
            was = {"incidence": "auto"} | self.header["settings"]  # which version 1 had not
            changed = [
                "the starting designs differ" if k == "start" else f"{k} was {was.get(k)}, not {v}"
                for k, v in settings.items()
                if was.get(k) != v
            ]
            if changed:
                raise InputError(f"{self.path}: to resume, keep the settings: {'; '.join(changed)}")
            return
        self.header = {"inputs": self._inputs, "settings": settings}
        if host_index() == 0:
            for path in self._outdated:
                path.unlink()
        self.save({})

    def save(self, arrays: Mapping[str, np.ndarray]) -> None:
        if host_index() == 0:
            write_checkpoint(self.path, self.header, arrays)

    def finish(self, solution: Solution) -> None:
        if host_index() == 0:
            links, *_ = write_expanded_network(solution.problem, solution.expansion, self.folder)
            write_expanded_problem(solution.problem, links, self.folder)
            write_results(solution, self.folder)
