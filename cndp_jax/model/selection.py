"""The best programme that a rulebook allows, if the values of its projects simply add up.

That is a mixed-integer linear program, which HiGHS solves. What it finds is checked by the
rulebook itself, since its tolerances are wider.
"""

import contextlib
import ctypes
import os
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from cndp_jax.model.arrays import Bools, Floats, Ints
from cndp_jax.model.rulebook import Rulebook
from cndp_jax.model.stages import Programme

MOST_LEVELS = 1000  # of a project with steps; one with more is taken as smooth, and then rounded
MOST_NODES = 500  # of a search that need not be exact. Unlike a time limit, it repeats.
RETRIES = 20
NUDGES = 1.0, 1 - 1e-10, 1 - 1e-6, 1 + 1e-6  # of the smooth sizes, to get within a limit

Inequality = tuple[Floats, float]  # by option, and the most that those chosen may add up to


class Options(NamedTuple):
    """The ways to build the projects. Each has a stage, and one size or a range of sizes."""

    project: Ints
    stage: Ints
    low: Floats
    high: Floats

    @classmethod
    def of(cls, sizes: Sequence[Floats], is_smooth: Bools, largest: Floats) -> "Options":
        """Each project's rising `sizes` are its options, or if smooth, the ends of their ranges."""
        found = [np.zeros((0, 4))]
        for (project, stage), most in np.ndenumerate(largest):
            own = sizes[project]
            low = high = own[own <= most]
            if is_smooth[project] and len(own) > 1:
                low, high = own[:-1][own[:-1] <= most], np.minimum(own[1:], most)[own[:-1] <= most]
            found.append(np.column_stack([0 * low + project, 0 * low + stage, low, high]))
        project, stage, low, high = np.concatenate(found).T
        return cls(project.astype(int), stage.astype(int), low, high)

    def changes(self, programme: Programme, by_size: Bools | bool = False) -> tuple[Floats, float]:
        """The number of projects that differ from that programme's: by option, and a constant."""
        is_same = self.stage == programme.opening[self.project]
        is_same &= np.logical_not(by_size) | (self.low == programme.sizes[self.project])
        is_built = programme.sizes > 0
        return 1.0 * ~is_built[self.project] - is_same, float(is_built.sum())


def best_programme(
    book: Rulebook,
    options: Options,
    costs: Floats,
    extra: Sequence[Inequality] = (),
    rows: Bools | slice = slice(None),
    is_exact: bool = False,
) -> Programme | None:
    """With the least `costs` [2, options], which are at each one's low and high size.

    Only those `rows` of the book apply.
    None if none is found. If it `is_exact`, there is none.
    """
    (project, stage, low, high), projects = options, book.projects
    nothing, extra = Programme.at_once(0 * projects.upper), list(extra)
    for _ in range(RETRIES):
        found = _solved(book, options, costs, extra, rows, is_exact)
        if found is None:
            return None
        chosen, part = found
        ends = np.array([low, high])[:, chosen] ** projects.exponent
        between = (ends[0] + part * (ends[1] - ends[0])) ** (1 / projects.exponent)
        for nudge in NUDGES:
            sizes = np.where(
                part < 1, np.clip(nudge * between, low[chosen], high[chosen]), high[chosen]
            )
            programme = nothing.changed(project[chosen], sizes, stage[chosen])
            for own in (programme.sizes, programme.sizes + projects.step * (1 - 1e-6)):
                rounded = programme._replace(
                    sizes=projects.floored(np.minimum(own, projects.upper))
                )
                if (book.totals(rounded) <= book.limit)[rows].all():
                    return rounded
        extra.append((2.0 * chosen - 1, chosen.sum() - 1.0))
    return None


def _solved(
    book: Rulebook,
    options: Options,
    costs: Floats,
    extra: Sequence[Inequality],
    rows: Bools | slice,
    is_exact: bool,
) -> tuple[Bools, Floats] | None:
    """Which options are chosen, and how far along its range each of those is."""
    from scipy import sparse
    from scipy.optimize import Bounds, LinearConstraint, milp

    (project, stage, low, high), count = options, len(options.low)
    if not count:
        is_allowed = (book.limit[rows] >= 0).all() and all(most >= 0 for _, most in extra)
        return (np.zeros(0, bool), np.zeros(0)) if is_allowed else None
    ranged, scale = np.flatnonzero(high > low), np.where(book.most, abs(book.most), 1)[rows]
    at_low, at_high = (book.usage(project, own, stage)[:, rows] / scale for own in (low, high))
    once = 1.0 * (project == np.unique(project)[:, None])
    on_choice = np.vstack([at_low.T, once, *(own for own, _ in extra)])
    on_part = np.zeros((len(on_choice), len(ranged)))
    on_part[: len(scale)] = (at_high - at_low)[ranged].T
    only_if_chosen = -sparse.identity(count, format="csr")[ranged], sparse.identity(len(ranged))
    both = sparse.csr_matrix(np.hstack([on_choice, on_part]))
    matrix = sparse.vstack([both, sparse.hstack(only_if_chosen)]) if len(ranged) else both
    most = book.most[rows] / scale, np.ones(len(once)), [own for _, own in extra], 0 * ranged
    objective = np.append(costs[0], (costs[1] - costs[0])[ranged])
    effort = {"mip_rel_gap": 1e-6} | ({} if is_exact else {"node_limit": MOST_NODES})
    with _without_output():
        result = milp(
            1e3 * objective / (abs(objective).max() or 1),
            integrality=np.arange(len(objective)) < count,
            bounds=Bounds(0, 1),
            constraints=LinearConstraint(matrix, -np.inf, np.concatenate(most)),
            options=effort | {"presolve": False},
        )
    if result.x is None:
        return None
    chosen, part = result.x[:count] > 0.5, np.zeros(count)
    part[ranged] = result.x[count:].clip(0, 1)
    return chosen, part[chosen]


@contextlib.contextmanager
def _without_output() -> Iterator[None]:
    """Some releases of HiGHS print a line of their own, which would spoil `--json`."""
    try:
        flush, kept = ctypes.CDLL(None).fflush, os.dup(1)
    except (OSError, TypeError):  # there is no such library on Windows
        yield
        return
    flush(None)
    with open(os.devnull, "wb") as nowhere:
        os.dup2(nowhere.fileno(), 1)
    try:
        yield
    finally:
        flush(None)
        os.dup2(kept, 1)
        os.close(kept)


def cheapest(
    book: Rulebook, rows: Bools | slice = slice(None), any_will_do: bool = False
) -> Programme | None:
    """The allowed programme that spends least, or None if those rows cannot all hold."""
    projects = book.projects
    if (book.limit[rows] >= 0).all():
        return Programme.at_once(0 * projects.upper)
    is_smooth = projects.upper > MOST_LEVELS * projects.step
    least = np.where(book.committed > 0, book.committed, np.inf)
    sizes = [
        np.unique([min(small, own) if own > 1e-300 and not step else small, most]).clip(max=most)
        if smooth
        else np.minimum(step * np.arange(1, round(most / (step or 1)) + 1), most)
        for smooth, small, own, step, most in zip(
            is_smooth, book.smallest, least, projects.step, projects.upper, strict=True
        )
    ]
    options = Options.of(sizes, is_smooth, book.largest(rows))
    costs = np.array([projects.spending_of(options.project, own) for own in options[2:]])
    costs = 0 * costs if any_will_do else costs + 1e-6 * (costs.max(initial=0) or 1)
    return best_programme(book, options, costs, rows=rows, is_exact=True)
