"""What `calibrate` returns."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from cndp_jax.model.arrays import Bools, Floats, Ints
from cndp_jax.model.counts import Counts
from cndp_jax.model.display import Displayed
from cndp_jax.model.labels import first_places, labels_at
from cndp_jax.model.problem import Problem
from cndp_jax.results.shared_doubts import Doubts, missed_gap, work_doubts
from cndp_jax.results.validation import Validation, geh

LENGTH_BANDS = 12
CHANGE_BANDS = 0, 0.5, 0.8, 0.95, 1.05, 1.25, 2, np.inf


class Cells(NamedTuple):
    """The pairs of nodes that have trips, in each scenario and class."""

    scenario: Ints
    vehicle: Ints
    origin: np.ndarray  # the zones' ids
    destination: np.ndarray
    before: Floats
    after: Floats
    cost: Floats  # as drivers see it under the given trips


@dataclass(frozen=True, eq=False, repr=False)
class CalibratedTrips(Displayed):
    """Trips that were adjusted to fit traffic counts, and how well they do.

    Attributes:
        problem: With the new trips.
        counts: Each with the standard deviation that was stated, or else estimated.
        is_held_out: By count.
        flow_before: By count, what the given trips put there at their equilibrium.
        flow_after: The same for the new trips.
        cells: For `cell_table`.
        spreads: The estimated errors in the given trips and in the counts.
        relative_gap: The true one; the worse of those two equilibria's.
        gap_reached: Whether that is within the gap asked for.
        assignments: That it took.
        seconds: Wall time.
        unfinished: What a time limit or a signal cut short.
        notes: Warnings from reading the counts and from writing the files.
    """

    problem: Problem
    counts: Counts
    is_held_out: Bools
    flow_before: Floats
    flow_after: Floats
    cells: Cells
    spreads: Mapping[str, float]
    relative_gap: float
    gap_reached: bool
    assignments: int
    seconds: float
    unfinished: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()

    @property
    def before(self) -> Validation | None:
        """The fit of the given trips to all the counts."""
        return self._fit(self.flow_before)

    @property
    def after(self) -> Validation | None:
        """That of the new trips."""
        return self._fit(self.flow_after)

    @property
    def holdout_before(self) -> Validation | None:
        """The fit of the given trips to the counts that were held out, if any were."""
        return self._fit(self.flow_before, self.is_held_out)

    @property
    def holdout_after(self) -> Validation | None:
        """That of the new trips."""
        return self._fit(self.flow_after, self.is_held_out)

    def _fit(self, flow: Floats, among: Bools | slice = slice(None)) -> Validation | None:
        hours = self.problem.network.period_hours
        return Validation.of(flow[among], self.counts.value[among], hours)

    @property
    def unreachable_trips(self) -> float:
        return self.problem.unreachable_trips

    def count_table(self) -> dict[str, Any]:
        """Columns with a row a count."""
        value, hours = self.counts.value, self.problem.network.period_hours
        return {
            "name": self.counts.name.tolist(),
            "count": value,
            "count_error": self.counts.error,
            "held_out": self.is_held_out,
            "before": self.flow_before,
            "after": self.flow_after,
            "geh_before": geh(self.flow_before, value, hours),
            "geh_after": geh(self.flow_after, value, hours),
        }

    def cell_table(self) -> dict[str, Any]:
        """The trips `before` and `after` between each pair of zones."""
        return self._summed(origin=self.cells.origin, destination=self.cells.destination)

    def trip_end_table(self) -> dict[str, Any]:
        """The same for each `zone`, as an `origin` and then as a `destination`."""
        ends = "origin", "destination"
        tables = [
            self._summed(end=np.full(len(self.cells.cost), end), zone=getattr(self.cells, end))
            for end in ends
        ]
        return {key: np.concatenate([each[key] for each in tables]) for key in tables[0]}

    def trip_length_table(self) -> dict[str, Any]:
        """The same by bands of a trip's cost, as drivers see it under the given trips."""
        edges = np.linspace(0, self.cells.cost.max() or 1, LENGTH_BANDS + 1)
        return {"cost_from": edges[:-1], "cost_to": edges[1:]} | self._banded(
            self.cells.cost, edges
        )

    def change_table(self) -> dict[str, Any]:
        """The same by bands of the factor by which a cell changed."""
        edges, factor = np.array(CHANGE_BANDS), self.cells.after / self.cells.before
        return {"factor_from": edges[:-1], "factor_to": edges[1:]} | self._banded(factor, edges)

    @property
    def totals(self) -> dict[str, float]:
        """The `trips` and their `mean_cost`, before and after, over the weighted scenarios."""
        weight = self.problem.scenario_weights[self.cells.scenario]
        both = {when: weight * getattr(self.cells, when) for when in ("before", "after")}
        costs = {
            f"mean_cost_{k}": np.average(self.cells.cost, weights=own) for k, own in both.items()
        }
        return {
            k: float(v)
            for k, v in ({f"trips_{k}": own.sum() for k, own in both.items()} | costs).items()
        }

    def _banded(self, values: Floats, edges: Floats) -> dict[str, Floats]:
        weight = self.problem.scenario_weights[self.cells.scenario]
        return {
            when: np.histogram(values, edges, weights=weight * getattr(self.cells, when))[0]
            for when in ("before", "after")
        }

    def _summed(self, **keys: np.ndarray) -> dict[str, Any]:
        cells, problem, columns = self.cells, self.problem, dict[str, Any]()
        if len(problem.scenarios) > 1:
            columns["scenario"] = labels_at([s.name for s in problem.scenarios], cells.scenario)
        if problem.classes:
            columns["class"] = labels_at([each.name for each in problem.classes], cells.vehicle)
        columns |= {name: own.tolist() for name, own in keys.items()}
        first, row = np.unique(
            first_places(zip(*columns.values(), strict=True)), return_inverse=True
        )
        before, after = np.bincount(row, cells.before), np.bincount(row, cells.after)
        labels = {name: labels_at(own, first) for name, own in columns.items()}
        return labels | {"before": before, "after": after, "factor": after / before}

    def _facts(self) -> dict[str, Any]:
        fits = {name: getattr(self, name) for name in FITS}
        errors = {f"rmse_percent_{k}": fit.rmse_percent for k, fit in fits.items() if fit}
        return {"counts": len(self.is_held_out), **errors, "relative_gap": self.relative_gap}

    def _warnings(self) -> Iterable[str]:
        return *self.notes, *calibration_doubts(self).values()

    def _leading_rows(self) -> tuple[Mapping[str, Any], Iterable[int]]:
        columns = self.count_table()
        return columns, np.argsort(-columns["geh_after"], kind="stable")


FITS = "before", "after", "holdout_before", "holdout_after"


def calibration_doubts(result: CalibratedTrips) -> Doubts:
    found = missed_gap(result) | work_doubts(result)
    before, after = result.holdout_before, result.holdout_after
    if before and after and after.rmse_percent >= before.rmse_percent:
        found["held-out fit no better"] = (
            f"The held-out counts are fitted no better: their RMSE goes from "
            f"{before.rmse_percent:.1f}% to {after.rmse_percent:.1f}%. The misfit may lie in the "
            "network or in the counts, so prefer the trips as given."
        )
    is_unused = (result.flow_after == 0) & (result.counts.value > 0)
    if is_unused.any() and result.gap_reached:  # or else their routes may only be unfound
        found["counts without routes"] = (
            f"No trip passes {is_unused.sum():,} of the counts, such as "
            f"{result.counts.name[is_unused.argmax()]}, so no factor on the trips can fit them. "
            "Check the network there, and the empty cells."
        )
    return found
