"""Roughly how long work takes, from the size of its problem.

The rates are fitted to docs/performance.md. Congestion, which is not known yet, moves them by a
factor of three either way.
"""

import math

from cndp_jax.equilibrium.footprint import Footprint
from cndp_jax.model.problem import Problem

LARGE = 1.5  # seconds an assignment, from which users are told what to expect
LOOSE_GAP = 1e-4
START_UP_SECONDS = 1.2
LEAST_SECONDS, WARM_PART = 0.005, 0.5  # an assignment in a search; the part is of one from nothing
SEARCH_ASSIGNMENTS = 60  # a default search takes as long as this many from nothing
MOST_KEPT = 1 / 3  # of the limit; if the extras need more, the search has that time instead


def assignment_seconds(problem: Problem, gap: float = LOOSE_GAP) -> float:
    size = Footprint.estimate(problem)
    work = size.scenarios * (size.origins * size.links + size.pairs * size.nodes**0.5)
    return 2.2e-7 * work * max(0.5, math.log(gap, LOOSE_GAP))


def certificate_seconds(problem: Problem) -> float:
    """For a design's final figures, which no time limit may cut short."""
    return 0.03 + 0.3 * assignment_seconds(problem)


def writing_seconds(problem: Problem) -> float:
    """For the result files, which a time limit must leave room for."""
    pairs = sum(scenario.pair_count for scenario in problem.scenarios)
    return 1.5e-4 * problem.network.link_count + 1.5e-5 * pairs


def page_seconds(problem: Problem) -> float:
    """For a report without its figures, and for the command to end."""
    return 0.6 + 3e-5 * problem.network.link_count


def drawing_seconds(problem: Problem | None = None) -> float:
    """For the figures of a problem's report, or for one chart. Half of it goes on imports."""
    return 1.8 if problem is None else 2.5 + 3e-4 * problem.network.link_count


def kept_for(seconds: float, time_limit: float | None) -> float:
    """The time that the search leaves for extras which are expected to take so long."""
    return seconds if time_limit and seconds <= MOST_KEPT * time_limit else 0.0


def spare_assignments(problem: Problem, searched: int) -> int:
    """Those that would add a tenth to the time of a solve whose search took so many."""
    seconds = LEAST_SECONDS + WARM_PART * assignment_seconds(problem)
    return int((searched + START_UP_SECONDS / seconds) / 10)


def is_large(problem: Problem) -> bool:
    return assignment_seconds(problem) >= LARGE


def forecast(problem: Problem, gap: float = 1e-8) -> list[str]:
    """What to expect of a large network, and which gap is sensible. Nothing for a small one."""
    if not is_large(problem):
        return []
    sensible = 1e-6 if assignment_seconds(problem) < 30 else 1e-5
    one = assignment_seconds(problem, gap)
    lines = [
        f"This is a large network. On two cores, expect roughly {_duration(one)} for an "
        f"assignment at gap {gap:g}, and {_duration(SEARCH_ASSIGNMENTS * one)} for a search, "
        "which --time-limit can cut short."
    ]
    if gap < sensible:
        lines.append(
            f"--gap {sensible:g} is sensible here: it is sooner, and a solve goes on to "
            "tighter gaps where its conclusions need them."
        )
    return lines


def _duration(seconds: float) -> str:
    size, unit = (3600, "h") if seconds > 5400 else (60, "min") if seconds > 90 else (1, "s")
    return f"{float(f'{seconds / size:.1g}'):g} {unit}"
