"""What is given of a design problem, and the checks on it."""

from dataclasses import dataclass, field

import numpy as np

from cndp_jax.errors import InputError
from cndp_jax.model.agency_rules import Rule
from cndp_jax.model.appraisal import Appraisal
from cndp_jax.model.arrays import Floats, amount_faults, describe_faults
from cndp_jax.model.candidates import Candidates, no_candidates
from cndp_jax.model.classes import VehicleClass
from cndp_jax.model.demand import Demand, year_faults
from cndp_jax.model.display import Displayed
from cndp_jax.model.network import Network
from cndp_jax.model.source import Source
from cndp_jax.model.stages import Stage, stage_faults
from cndp_jax.model.uncertainty import Uncertainty
from cndp_jax.ranges import LARGEST_RESULT, fields_of, range_faults

NO_VALUE_OF_TIME = "a class's cost_per_distance is money, so it needs an [appraisal]"
NO_RISK_IN_STAGES = (
    "several [[stages]] weigh the scenarios year by year, so they do not go with "
    "[uncertainty] or a worst_share below 1"
)
NO_TOLL_WEIGHT = (
    "a toll would change nothing, since toll_weight is 0 for all trips; "
    "set it to the time that drivers give for a unit of toll"
)


@dataclass(frozen=True, eq=False, repr=False)
class Given(Displayed):
    """`Problem` documents the fields."""

    network: Network
    scenarios: tuple[Demand, ...]
    candidates: Candidates = field(default_factory=no_candidates)
    cost_exponent: float = 1.0
    cost_weight: float = 1.0
    budget: float | None = None
    toll_weight: float = 0.0
    distance_weight: float = 0.0
    name: str = "problem"
    description: str = ""
    source: Source = field(default_factory=Source)
    classes: tuple[VehicleClass, ...] = ()
    appraisal: Appraisal = field(default_factory=Appraisal)
    elasticity: float = 0.0
    worst_share: float = 1.0
    uncertainty: Uncertainty | None = None
    stages: tuple[Stage, ...] = ()
    carry_over: bool = False
    rules: tuple[Rule, ...] = ()
    # Set in the variants of `by_stage`, whose Z counts the years of that stage alone.
    counted_stage: int | None = field(default=None, metadata={"stored": False})

    def __post_init__(self) -> None:
        faults = self._setting_faults() + self._candidate_faults() + self._demand_faults()
        if faults := faults or self._overflow_faults():
            raise InputError(*faults)

    @property
    def candidate_ids(self) -> tuple[str, ...]:
        """The columns of a design: link ids, each with ":toll" after it if it is a toll.

        A link that alternative projects list again has "#2" after it, and so on.
        """
        return self.candidates.ids(self.network.link_ids)

    @property
    def has_tolls(self) -> bool:
        """Whether designs set any."""
        return self.candidates.kind is not None

    @property
    def route_weights(self) -> Floats:
        """[classes, 2]: the time that drivers give for a unit of toll, and of length."""
        usual = self.toll_weight, self.distance_weight
        return np.array([each.route_weights(*usual) for each in self.vehicle_classes], float)

    @property
    def vehicle_classes(self) -> tuple[VehicleClass, ...]:
        return self.classes or (VehicleClass("car"),)

    @property
    def stage_count(self) -> int:
        return max(len(self.stages), 1)

    @property
    def is_cautious(self) -> bool:
        """Whether Z counts only the costliest scenarios."""
        return self.worst_share < 1 and len(self.scenarios) > 1

    def _setting_faults(self) -> list[str]:
        weights = "cost_weight", "toll_weight", "distance_weight"
        faults = range_faults(
            fields_of(self, *weights, "budget", "cost_exponent", "worst_share", "elasticity")
        )
        if self.appraisal.worth is None and any(c.cost_per_distance for c in self.classes):
            faults.append(NO_VALUE_OF_TIME)
        faults += stage_faults(self.stages, self.appraisal).values()
        if self.stage_count > 1 and (self.is_cautious or self.uncertainty):
            faults.append(NO_RISK_IN_STAGES)
        return faults

    def _candidate_faults(self) -> list[str]:
        link = self.candidates.link
        if ((link < 0) | (link >= self.network.link_count)).any():
            return ["a candidate is not a link of the network"]

        def where(row: int) -> str:
            return f"candidate link {self.candidate_ids[row]}"

        is_repeated = self.candidates.clashes(self.rules)
        return [
            *amount_faults("cost", self.candidates.cost, where),
            *amount_faults("upper", self.candidates.upper, where),
            *amount_faults("step", self.candidates.step, where),
            *amount_faults("fixed_cost", self.candidates.fixed_cost, where),
            *describe_faults(is_repeated >= 0, lambda row: f"{where(row)} is repeated"),
            *[NO_TOLL_WEIGHT] * (self.has_tolls and not self.route_weights[:, 0].any()),
        ]

    def _demand_faults(self) -> list[str]:
        if not self.scenarios:
            return ["the problem has no demand"]
        faults = year_faults(self.scenarios, self.appraisal)
        for demand in self.scenarios:
            ends = np.stack([demand.origin, demand.destination])
            if ((ends < 0) | (ends >= self.network.node_count)).any():
                faults.append(f"scenario {demand.name} has trips at an unknown node")
            if np.any((demand.vehicle < 0) | (demand.vehicle >= len(self.vehicle_classes))):
                faults.append(f"scenario {demand.name} has trips of an unknown class")
            faults += self._link_faults(demand)
        if (turns := self.network.turns) and len(turns.by_class) not in (1, len(self.classes)):
            faults.append("the turns need a penalty for each class")
        for each in self.classes:
            if each.toll is not None and len(each.toll) != self.network.link_count:
                faults.append(f"class {each.name} needs a toll for each link")
            if ((each.banned < 0) | (each.banned >= self.network.link_count)).any():
                faults.append(f"class {each.name} is banned from a link that the network lacks")
        return faults

    def _overflow_faults(self) -> list[str]:
        """Of numbers that are each in range, but too large together."""
        network, rows = self.network, self.candidates
        trips = max(float(each.volume.sum()) for each in self.scenarios)
        with np.errstate(all="ignore"):
            delay = network.delay(np.full(network.link_count, trips))
            spent = rows.cost * rows.upper**self.cost_exponent
        return describe_faults(
            network.is_usable() & (delay > LARGEST_RESULT),
            lambda link: (
                f"link {network.link_ids[link]}: with all {trips:,.6g} trips on it, its time would "
                f"be over {LARGEST_RESULT:g}; check its capacity of {network.capacity[link]:g} and "
                f"its power of {network.power[link]:g}"
            ),
        ) + describe_faults(
            spent > LARGEST_RESULT,
            lambda row: (
                f"candidate link {self.candidate_ids[row]}: at its upper bound it would cost over "
                f"{LARGEST_RESULT:g}; lower upper or cost_exponent"
            ),
        )

    def _link_faults(self, scenario: Demand) -> list[str]:
        changes, where = scenario.link_changes, f"scenario {scenario.name}"
        links = np.append(scenario.closed, changes.link if changes else ())
        if ((links < 0) | (links >= self.network.link_count)).any():
            return [f"{where} changes or closes a link that the network lacks"]
        return changes.faults(self.network, lambda _: where) if changes else []
