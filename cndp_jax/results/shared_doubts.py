"""The reasons not to act on a result that every kind of result can have."""

from typing import Protocol

import numpy as np

from cndp_jax.model.arrays import Floats

Doubts = dict[str, str]  # a sentence, by a label that is short enough for a plot

KNOWN_TO = 0.01  # of a benefit: the error that a conclusion may have
SLIGHT_LEEWAY = 1e-6  # of the travel time
UNFINISHED = {
    "equilibrium": "the equilibrium, which has the gap shown",
    "marginal_values": "the marginal values, which are left out",
    "leeway": "the check that equally dear routes leave Z no leeway",
    "designs": "some designs, which have a wider gap or no figures",
    "baseline": "the equilibrium of doing nothing, which has the gap shown",
    "bound": "the lower bound, which holds but is looser than it could be",
    "search": "the search",
    "calibration": "fitting the trips, which are the best so far",
    "ranking": "solving the design and its near rivals closely enough to compare them",
    "points": "the errors of some points, which have the search's own figures",
    "fresh_draws": "scoring the design on fresh draws, so its saving may be too hopeful",
    "caution": "the design that is best on average, so the cost of caution is left out",
    "questions": "the reasons for each project, the alternatives or the cost of forcing one",
    "appraisal": "the figures for some projects or levels of demand, which are left out",
}


class Worked(Protocol):
    @property
    def unfinished(self) -> tuple[str, ...]: ...
    @property
    def unreachable_trips(self) -> float: ...


class Split(Protocol):
    @property
    def leeway(self) -> float: ...
    @property
    def travel_time(self) -> Floats | float: ...


class Solved(Protocol):
    @property
    def gap_reached(self) -> bool: ...
    @property
    def relative_gap(self) -> float: ...


def missed_gap(result: Solved) -> Doubts:
    return {} if result.gap_reached else {"gap not reached": gap_doubt(result.relative_gap)}


def work_doubts(*results: Worked) -> Doubts:
    """The work that was cut short, and the trips that were left out."""
    found = {}
    if parts := dict.fromkeys(UNFINISHED[part] for each in results for part in each.unfinished):
        found["work cut short"] = f"Not finished: {'; '.join(parts)}."
    if trips := results[0].unreachable_trips:
        found["trips left out"] = (
            f"{trips:,.6g} trips have no route, and are left out of every figure."
        )
    return found


def split_doubts(*results: Split) -> Doubts:
    widest = max(results, key=lambda each: each.leeway)
    if not widest.leeway > SLIGHT_LEEWAY * (time := np.fmin.reduce(np.ravel(widest.travel_time))):
        return {}
    shown = f"{widest.leeway:,.0f}" if widest.leeway >= 100 else f"{widest.leeway:.2g}"
    return {
        "travel time not unique": f"Z or the travel time is open by up to {shown}, "
        f"which is {100 * widest.leeway / time:.2g}% of that time, and so is any comparison of "
        "designs. Some routes are equally dear but differ in time or length, and the equilibrium "
        "does not say who takes which. That matters where classes differ in weight / pce or in "
        "cost_per_distance / pce, or where such routes have no congestion."
    }


def gap_doubt(worst: float, wanted: float | None = None) -> str:
    asked = "asked for" if wanted is None else f"of {wanted:.1e}"
    shown = f" (the worst is {worst:.1e})" if np.isfinite(worst) else ""
    return f"The relative gap {asked} was not reached{shown}, so flows and totals are approximate."
