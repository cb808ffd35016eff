"""What `assign` returns."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from cndp_jax.model.arrays import Floats, Ints
from cndp_jax.model.display import Displayed
from cndp_jax.model.network import Network
from cndp_jax.results import doubts
from cndp_jax.results.link_measures import (
    link_labels,
)

CLASS_FLOW_NOTE = (
    "The total flow on a link is unique at equilibrium, but a class's own is not: "
    "this is one of several possible splits."
)


@dataclass(frozen=True, eq=False, repr=False)
class Assignment(Displayed):
    """The user equilibrium of one design.

    With several scenarios, `flow` and `time` are weighted means, `travel_time`, `beckmann` and
    `marginal_value` are weighted sums, and `relative_gap` is the worst.

    Attributes:
        flow: By link, in car units and without the preload.
        time: By link; infinite on closed links.
        scenario_flow: [scenarios, links].
        marginal_value: By link, the travel time that a unit of capacity saves after re-routing.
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
        leeway: About the most by which the classes' split among routes could change `travel_time`.
        travel_time_error: How far the exact equilibrium's `travel_time` may be from this one. None
            in the result of an earlier release.
        measure_error: The same for `measure`.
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
    unfinished: tuple[str, ...] = ()  # keys of doubts.UNFINISHED
    unreachable_trips: float = 0.0
    scenario_travel_time: Floats | None = None
    class_flow: Floats | None = None
    measure: float | None = None
    network: Network | None = field(default=None, metadata={"stored": False})
    leeway: float = 0.0
    travel_time_error: float | None = None
    measure_error: float | None = None

    @property
    def measured_error(self) -> float | None:
        """The error in `measured`, and so in Z."""
        return self.travel_time_error if self.measure is None else self.measure_error

    @property
    def measured(self) -> float:
        """The first term of Z: your own objective, or else the travel time."""
        return self.travel_time if self.measure is None else self.measure

    def link_table(self) -> dict[str, Any]:
        """Columns with a row a link, for `pandas.DataFrame` or the like."""
        labels = link_labels(self.network) if self.network else {}
        return labels | {name: getattr(self, name) for name in ("flow", "time", "marginal_value")}

    def _facts(self) -> dict[str, Any]:
        names = "travel_time", "relative_gap", "gap_reached"
        return {"links": len(self.flow)} | {name: getattr(self, name) for name in names}

    def _warnings(self) -> Iterable[str]:
        return doubts.assignment_doubts(self).values()

    def _leading_rows(self) -> tuple[Mapping[str, Any], Iterable[int]]:
        return self.link_table(), np.argsort(-self.marginal_value, kind="stable")
