"""`front`: the designs that trade Z against a second measure."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from os import PathLike
from typing import Any

from numpy.typing import ArrayLike

from cndp_jax.api.keywords import with_shared_keywords
from cndp_jax.api.resources import with_resources
from cndp_jax.api.searches import checked_job, destination
from cndp_jax.design.forecast import drawing_seconds, kept_for
from cndp_jax.design.searching.methods import build_method, with_saved_defaults
from cndp_jax.design.second_measures import Second, fingerprint_of
from cndp_jax.design.settings import SearchSettings
from cndp_jax.design.storing.folder import Destination, Files, RunFolder, run_folder, saved_header
from cndp_jax.design.tracing import traced_front
from cndp_jax.formats.results import front as files
from cndp_jax.formats.tables.atomic import write_atomically
from cndp_jax.model.problem import Problem
from cndp_jax.ranges import require_ranges
from cndp_jax.report.style import png
from cndp_jax.results.front import Front
from cndp_jax.runtime.clock import Clock, Status, Stopped, warn_each_time
from cndp_jax.runtime.hosts import host_index
from cndp_jax.search.tradeoff import TradeOff

FILES = Files("front.checkpoint.npz", files.FILES)
KEPT_A_POINT = 2  # at least, so that the last ones can be chosen evenly


@with_resources
@with_shared_keywords
def front(
    problem: Problem,
    measure: Second,
    points: int = 20,
    *,
    objective: Callable[..., Any] | None = None,
    seed: int = 0,
    population: int | None = None,
    generations: int | None = None,
    time_limit: float | None = None,
    start: ArrayLike | None = None,
    gap: float = 1e-8,
    kernel: str = "newton",
    device: str = "auto",
    precision: str = "float64",
    incidence: str = "auto",
    memory: float | None = None,
    cores: int | None = None,
    out: str | PathLike[str] | None = None,
    resume: bool = False,
    overwrite: bool = False,
    progress: Callable[[Status], None] | None = None,
) -> Front:
    """Designs among which none can lower both Z and a second measure, from one search.

    They reach from the best Z to the least measure of any design that is no worse in Z than doing
    nothing. Ctrl-C returns the front so far, with a warning.

    Args:
        measure: A function like `objective`'s, which is summed over the scenarios by their weights.
            Or "distance", for vehicle distance; or "worst-rise", for the most by which any pair's
            cost rises.
        points: At most this many are returned; fewer if the front has no more.
        out: A folder for checkpoints, the table, the designs and a plot.
        resume: Continue the search that is saved there.
        overwrite: Replace the front that is there, once the new one is complete.
    """
    settings = SearchSettings(**SearchSettings.among(locals()))
    result = front_to(destination(out, resume, overwrite), problem, measure, points, settings, {})
    for sentence in result.unwritten:
        warn_each_time(sentence)
    return result


def front_to(
    to: Destination | None,
    problem: Problem,
    measure: Second,
    points: int,
    settings: SearchSettings,
    tuning: Mapping[str, Any],
) -> Front:
    """`tuning` holds settings of the method."""
    require_ranges("front", points=points)
    population = max(TradeOff.population, KEPT_A_POINT * int(points))
    method = build_method(TradeOff(population=population), **tuning)
    if to and to.resume:
        method = with_saved_defaults(method, saved_header(to.folder, FILES)["settings"])
    job = checked_job([problem], method, settings)
    functions = settings.measure and settings.measure.fingerprint(problem)
    functions = f"{functions} and {fingerprint_of(measure, problem)}"
    with job.clock.taking_signals():
        if to is None:
            return traced_front(job, measure, int(points))
        kept = kept_for(drawing_seconds(), job.clock.left)
        job.clock.limit -= kept
        with run_folder(to._replace(files=FILES), problem, functions, job.lasting) as job.folder:
            result = traced_front(job, measure, int(points))
            job.clock.limit += kept
            return _written(result, job.folder, job.clock) if host_index() == 0 else result


def _written(result: Front, folder: RunFolder, clock: Clock) -> Front:
    with folder.replacing(result.stop_reason == "interrupted") as new:
        with new.optional(files.PLOT):
            write_atomically(new / files.PLOT, _picture(result, clock))
        for name, content in files.front_files(result).items():
            write_atomically(new / name, content)
        if left_out := new.left_out():
            result = replace(result, unwritten=left_out)
            write_atomically(new / files.SUMMARY, files.front_files(result)[files.SUMMARY])
    return result


def _picture(result: Front, clock: Clock) -> bytes:
    def draw() -> bytes:
        from cndp_jax.report.front_chart import plot_front

        return png(plot_front(result))

    if clock.limit == float("inf"):
        return draw()
    with clock.stage("plot", clock.left), suppress(Stopped):
        return clock.wait_for(draw)
    raise TimeoutError("there was no time for it")
