"""A run's folder: locked before the work starts, checkpointed during it, filled at its end."""

import contextlib
import json
import os
import warnings
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from cndp_jax.design.storing.fingerprint import fingerprint
from cndp_jax.design.storing.studies import set_aside_other_studies
from cndp_jax.equilibrium.analysis.skims import skim_columns
from cndp_jax.equilibrium.solver import WarmStart
from cndp_jax.errors import InputError
from cndp_jax.formats.results.checkpoint import CHECKPOINT_FILE, read_checkpoint, write_checkpoint
from cndp_jax.formats.results.folder import write_results
from cndp_jax.formats.results.stored import RESULT_FILE, result_file
from cndp_jax.formats.results.tables import as_csv
from cndp_jax.formats.tables.atomic import LockedError, write_atomically
from cndp_jax.formats.tables.outputs import Draft, claimed, keep_for_interrupted, present, replacing
from cndp_jax.formats.writing.expanded import EXPANDED_FILES, write_expanded_network
from cndp_jax.formats.writing.expanded_problem import write_expanded_problem
from cndp_jax.model.changes import with_growth
from cndp_jax.model.problem import Problem
from cndp_jax.results.findings import is_interrupted
from cndp_jax.results.solution import Solution
from cndp_jax.runtime.hosts import agree, host_index

RESULT_FILES = (
    RESULT_FILE,
    *(f"{table}.csv" for table in ("design", "links", "projects", "skims", "history", "years")),
    *("programme.csv", "alternatives.csv"),
    *("scenarios.csv", "network.geojson", "network.gpkg", "report.html"),
    *EXPANDED_FILES,
)


class Files(NamedTuple):
    """Those of one kind of job."""

    checkpoint: str = CHECKPOINT_FILE
    results: tuple[str, ...] = RESULT_FILES  # the first comes in last

    @property
    def pending(self) -> str:
        """The checkpoint of a run that will replace another, once it is complete."""
        return self.checkpoint.replace(".npz", ".new.npz")

    @property
    def checkpoints(self) -> tuple[str, str]:
        return self.pending, self.checkpoint


class Destination(NamedTuple):
    folder: Path
    resume: bool
    overwrite: bool
    write_more: Callable[[Solution, WarmStart, Draft], None] | None = None
    more_seconds: float = 0.0  # that a time limit leaves for it
    files: Files = Files()


def saved_header(folder: Path, files: Files | None = None) -> dict[str, Any]:
    """The `inputs` and `settings` of the run checkpointed in a folder; empty if there is none."""
    found = present(folder, (files or Files()).checkpoints)
    return read_checkpoint(found[0])[0] if found else {"inputs": {}, "settings": {}}


@contextlib.contextmanager
def run_folder(
    to: Destination, problem: Problem, objective: str | None, settings: Mapping[str, Any]
) -> Iterator["RunFolder"]:
    """With several hosts, all read the folder and only the first writes to it."""
    if to.resume and to.overwrite:
        raise InputError("choose one of --resume and --overwrite")
    saved, inputs = present(to.folder, to.files.checkpoints), problem.source.files.values()
    may_replace = to.overwrite or (to.resume and bool(saved))
    advice = " or --resume to continue it" * bool(saved)
    claim = claimed(
        to.folder, (*to.files.checkpoints, *to.files.results), inputs, may_replace, advice
    )
    with claim if host_index() == 0 else contextlib.nullcontext():
        folder = RunFolder(to, problem, objective)
        folder.begin(settings)
        yield folder


class RunFolder:
    def __init__(self, to: Destination, problem: Problem, objective: str | None) -> None:
        """`objective` is the fingerprint of a user's own."""
        self.to, self._inputs = to, {**fingerprint(problem), "objective": objective}
        self.header: dict[str, Any] = {}
        self.arrays: dict[str, np.ndarray] = {}
        folder, files = to.folder, to.files
        saved = present(folder, files.checkpoints)
        taken = saved or present(folder, files.results)
        resuming = to.resume and bool(saved)
        self.path = (
            saved[0] if resuming else folder / (files.pending if taken else files.checkpoint)
        )
        self._was_locked = False
        if resuming:
            self.header, self.arrays = read_checkpoint(self.path)
            was = self.header["inputs"]
            if changed := [key for key, value in self._inputs.items() if was.get(key) != value]:
                raise InputError(
                    f"{self.path}: the problem's {' and '.join(changed)} changed since this "
                    "checkpoint. Restore the inputs, or start again in another folder"
                )

    def begin(self, settings: Mapping[str, Any]) -> None:
        """Record a new run's settings, or check that a resumed one keeps its own."""
        settings = json.loads(json.dumps(settings))
        # Every host has also looked at the folder before the first writes to it.
        if all(agree(bool(self.header), not self.header)):
            raise InputError(f"{self.path}: to resume, every host must be able to read this file")
        if self.header:
            was = {"incidence": "auto"} | self.header["settings"]  # which version 1 had not
            changed = [
                "the starting designs differ" if k == "start" else f"{k} was {was.get(k)}, not {v}"
                for k, v in (dict.fromkeys(("assignments", "alternatives")) | settings).items()
                if was.get(k) != v and k != "optimality_gap"
            ]
            if changed:
                raise InputError(f"{self.path}: to resume, keep the settings: {'; '.join(changed)}")
            self.header["settings"] |= settings  # a run may go on to another optimality gap
            return
        self.header = {"inputs": self._inputs, "settings": settings}
        self.save({})

    def save(self, arrays: Mapping[str, np.ndarray]) -> None:
        try:
            if host_index() == 0:
                write_checkpoint(self.path, self.header, arrays)
        except LockedError as error:
            if not self._was_locked:
                warnings.warn(f"{error} The search goes on, and will try again", stacklevel=2)
            self._was_locked = True

    @contextlib.contextmanager
    def replacing(self, was_interrupted: bool) -> Iterator[Draft]:
        """Yields a draft for the results, which then take the place of any earlier run's."""
        folder, files = self.to.folder, self.to.files
        is_pending = self.path.name == files.pending
        advice = " To move them in, close it and run this again with --resume"
        outdated = *files.results, *files.checkpoints * is_pending
        if is_pending and was_interrupted:
            keep_for_interrupted(folder, (*files.results, files.checkpoint))
        with replacing(folder, outdated, (*files.results, files.checkpoint)[0], advice) as new:
            if is_pending and os.path.exists(self.path):
                write_atomically(new / files.checkpoint, self.path.read_bytes())
            new.outdated = files.results
            yield new

    def finish(self, solution: Solution, warm: WarmStart) -> Solution:
        """The solution, which then also says what could not be written."""
        if host_index() > 0:
            return solution
        folder, problem = self.to.folder, solution.problem
        with self.replacing(is_interrupted(solution)) as new:
            if not self.to.files.results:
                return solution
            write_results(solution, new.path, new.optional)
            ends = solution.baseline, solution.equilibrium
            with new.optional("the expanded network"):
                links, *_ = write_expanded_network(
                    problem, solution.expansion, new.path, solution.toll
                )
                grown = with_growth(problem, solution.equilibrium.entry_growth)
                write_expanded_problem(grown, links, new.path, solution.expansion)
            with new.optional("skims.csv"):
                skims = skim_columns(problem, solution.design, *ends, graph=warm.flows.graph)
                write_atomically(new / "skims.csv", as_csv(skims))
            if self.to.write_more:
                self.to.write_more(solution, warm, new)
            if left_out := new.left_out():
                solution = replace(solution, unwritten=left_out)
                write_atomically(new / RESULT_FILE, result_file(solution))
        set_aside_other_studies(folder, problem)
        return solution
