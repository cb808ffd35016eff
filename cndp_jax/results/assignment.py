"""What `assign` returns."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from cndp_jax.model.arrays import Floats, Ints
from cndp_jax.model.display import Displayed
from cndp_jax.model.network import Network
from cndp_jax.results.shared_doubts import Doubts, missed_gap, split_doubts, work_doubts
from cndp_jax.results.validation import Validation, geh

CLASS_FLOW_NOTE = (
    "The total flow on a link is unique at equilibrium, but a class's own is not: "
    "this is one of several possible splits."
)


UNLIKE_CLASSES = (
    "Car units differ in what they count, by weight / pce or by cost_per_distance / pce. These "
    "flows are the best if all count alike, so the true system optimum may cost less, and the "
    "price of anarchy is at least the one shown."
)


@dataclass(frozen=True)
class Anarchy:
    """The user equilibrium that a system optimum is held against."""

    user_cost: float
    error: float
    relative_gap: float
    is_exact: bool  # whether the optimum is that of the user cost itself


@dataclass(frozen=True, eq=False, repr=False)
class Assignment(Displayed):
    """The user equilibrium of one design.

    With several scenarios, `flow` and `time` are weighted means, `travel_time`, `beckmann` and
    `marginal_value` are weighted sums, and `relative_gap` is the worst.

    Attributes:
        flow: By link, in car units and without the preload.
        time: By link; infinite on closed links.
        scenario_flow: [scenarios, links].
        marginal_value: By link, the user cost that a unit of capacity saves after re-routing.
        harmful_links: Positions of the links where more capacity makes travel time worse.
        travel_time: Of all vehicles, each by its class's weight.
        beckmann: The objective that the equilibrium minimises.
        relative_gap: The true one, on the whole network.
        gap_reached: Whether that is within the gap asked for.
        seconds: Wall time.
        unfinished: What a time limit or a signal cut short.
        unreachable_trips: Those left out by `unreachable = "skip"`.
        scenario_travel_time: By scenario.
        class_flow: [classes, links], in vehicles; one split of several possible.
        measure: The value of your own `objective`, if there is one.
        network: The one that was assigned.
        leeway: About the most by which another equilibrium's `user_cost` or `travel_time` differs,
            where routes that are equally dear differ in their time or length.
        travel_time_error: How far the exact equilibrium's `travel_time` may be from this one. None
            in the result of an earlier release.
        measure_error: The same for `measure`.
        other_costs: What Z counts besides time: costs by distance, less the worth of new trips.
        trips: Vehicles, once they have responded to their costs.
        trips_before: As given.
        demand_gap: The part of the trips that is out of balance with its cost. The relative gap is
            at least a tenth of it.
        revenue: From the design's tolls, a period.
        toll_paid: The mean of those tolls, for each entry of the scenarios' demand that has trips.
        entry_cost: For the same entries, their cost as drivers see it, if designs have tolls.
        entry_growth: For the same entries, their trips over those given, if demand is elastic.
        counted_flow: By link, the vehicles to hold against counts, if the network has any.
        existing_trips_cost: What the trips as given pay, in time, as drivers see it.
        new_trips_gain: What the trips that were drawn are worth beyond their cost. Deterred ones
            count too, by what they escape.
        scenario_distance: [scenarios, classes], in vehicles times length.
        scenario_new_trips_worth: By scenario. It and `existing_trips_cost` are None unless there
            are tolls or other costs.
        calibration_error: What elastic totals inherit from doing nothing, on top of their own
            error. It cancels in the difference between two designs.
        scenario_cost: By scenario, the user cost before its weight. None in the result of an
            earlier release.
        scenario_measure: The same for your own `objective`.
        worst_cost: With a `worst_share` below 1, the user cost as Z counts it. The other totals
            stay weighted sums over all the scenarios.
        worst_cost_error: The error in that.
        stage_costs: Of a programme with several stages: [stages, 2, scenarios], the user cost of
            each stage's network, in time and in money. The totals then count each network for its
            own years, while the figures by link and by scenario are the last network's.
        anarchy: If these flows are the system optimum, the `user_cost` of the equilibrium, with its
            `error` and `relative_gap`. See `price_of_anarchy`.
    """

    flow: Floats
    time: Floats
    scenario_flow: Floats
    marginal_value: Floats
    harmful_links: Ints
    travel_time: float
    beckmann: float
    relative_gap: float
    gap_reached: bool
    seconds: float
    unfinished: tuple[str, ...] = ()  # keys of shared_doubts.UNFINISHED
    unreachable_trips: float = 0.0
    scenario_travel_time: Floats | None = None
    class_flow: Floats | None = None
    measure: float | None = None
    network: Network | None = field(default=None, metadata={"stored": False})
    leeway: float = 0.0
    travel_time_error: float | None = None
    measure_error: float | None = None
    other_costs: float = 0.0
    trips: float = 0.0
    trips_before: float = 0.0
    demand_gap: float = 0.0
    revenue: float = 0.0
    toll_paid: Floats | None = None
    entry_cost: Floats | None = None
    entry_growth: Floats | None = None
    counted_flow: Floats | None = None
    existing_trips_cost: float | None = None
    new_trips_gain: float = 0.0
    scenario_distance: Floats | None = None
    scenario_new_trips_worth: Floats | None = None
    calibration_error: float = 0.0
    scenario_cost: Floats | None = None
    scenario_measure: Floats | None = None
    worst_cost: float | None = None
    worst_cost_error: float | None = None
    anarchy: Anarchy | None = field(default=None, metadata={"stored": False})
    stage_costs: Floats | None = None

    @property
    def price_of_anarchy(self) -> float | None:
        """Of a system optimum: the equilibrium's user cost over its own, if that is above 0."""
        if self.anarchy is None or not self.user_cost > 0:
            return None
        return self.anarchy.user_cost / self.user_cost

    @property
    def validation(self) -> Validation | None:
        """How well the flows match the network's counts, if it has any."""
        if self.network is None or self.network.count is None or self.counted_flow is None:
            return None
        return Validation.of(self.counted_flow, self.network.count, self.network.period_hours)

    @property
    def user_cost(self) -> float:
        """The travel time and `other_costs`. Its error is that of the travel time."""
        return self.travel_time + self.other_costs

    @property
    def objective_error(self) -> float | None:
        """The error in Z itself, and not only against another design's."""
        error = self.measured_error
        return None if error is None else error + self.calibration_error

    @property
    def measured_error(self) -> float | None:
        """The error in `measured`."""
        if self.measure is not None:
            return self.measure_error
        return self.travel_time_error if self.worst_cost is None else self.worst_cost_error

    @property
    def measured(self) -> float:
        """The first term of Z: your own objective, the worst scenarios' cost, or the user cost."""
        if self.measure is not None:
            return self.measure
        return self.user_cost if self.worst_cost is None else self.worst_cost

    def link_table(self) -> dict[str, Any]:
        """Columns with a row a link, for `pandas.DataFrame` or the like."""
        labels = link_labels(self.network) if self.network else {}
        columns = labels | {
            name: getattr(self, name) for name in ("flow", "time", "marginal_value")
        }
        if self.network is None or self.network.count is None or self.counted_flow is None:
            return columns
        return columns | {
            "count": self.network.count,
            "geh": geh(self.counted_flow, self.network.count, self.network.period_hours),
        }

    def _facts(self) -> dict[str, Any]:
        names = (
            "travel_time",
            "relative_gap",
            "gap_reached",
            *["price_of_anarchy"] * bool(self.anarchy),
        )
        return {"links": len(self.flow)} | {name: getattr(self, name) for name in names}

    def _warnings(self) -> Iterable[str]:
        return assignment_doubts(self).values()

    def _leading_rows(self) -> tuple[Mapping[str, Any], Iterable[int]]:
        return self.link_table(), np.argsort(-self.marginal_value, kind="stable")


def count_doubts(today: Assignment) -> Doubts:
    if (fit := today.validation) is None or not fit.is_poor:
        return {}
    advice, network, flow = "", today.network, today.counted_flow
    if network and not network.two_way_counts and flow is not None and network.count is not None:
        summed = Validation.of(
            network.on_both_sides(flow), network.count_by_road, network.period_hours
        )
        if summed and not summed.is_poor:
            advice = (
                " They would fit if a road's count were of both its sides: two_way_counts = true."
            )
    return {
        "poor fit to counts": f"Today's flows are {fit.rmse_percent:.0f}% from the counts (RMSE), "
        "so the model may be misread, and any design with it. Check that the trips, capacities and "
        "counts are of one period, and see how the files were read with `cndp check`." + advice
    }


def assignment_doubts(assignment: Assignment) -> Doubts:
    found = missed_gap(assignment) | work_doubts(assignment) | split_doubts(assignment)
    if assignment.anarchy and not assignment.anarchy.is_exact:
        found["classes unlike"] = UNLIKE_CLASSES
    return found | count_doubts(assignment)


def link_labels(network: Network) -> dict[str, Any]:
    """The columns that say which link a row is about."""
    return {
        "link": network.link_ids,
        "name": network.link_names or ("",) * network.link_count,
        "from": [network.node_ids[node] for node in network.tail],
        "to": [network.node_ids[node] for node in network.head],
    }
