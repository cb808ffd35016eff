"""What follows from what is given of a problem: its weights, projects, rules and spending."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self, TypeVar

import numpy as np

from cndp_jax.model.appraisal import Value
from cndp_jax.model.arrays import Bools, Floats, Ints
from cndp_jax.model.classes import Fleets
from cndp_jax.model.conflicts import cheapest_or_conflict
from cndp_jax.model.given import Given
from cndp_jax.model.labels import labels_at
from cndp_jax.model.projects import BUDGET_ROUNDING, Projects
from cndp_jax.model.risk import Risk
from cndp_jax.model.rulebook import Rulebook
from cndp_jax.model.stages import Programme, Stage
from cndp_jax.spending import spending


@dataclass(frozen=True, eq=False, repr=False)
class Definition(Given):
    """All of a `Problem` but its `replace`, which is built on this."""

    def _facts(self) -> dict[str, Any]:
        return {
            "name": self.name,
            "links": self.network.link_count,
            "trips": self.trips,
            "candidates": len(self.candidates.link),
            "budget": self.budget,
        }

    def _warnings(self) -> tuple[str, ...]:
        return self.source.warnings

    @cached_property
    def slots(self) -> Ints:
        """What each candidate adds to: a place among the edges' capacities and then their tolls."""
        return self.candidates.link + self.candidates.is_toll * len(self.network.wiring.tail)

    def _by_class(self, key: str, usual: float | None) -> Floats:
        own = (getattr(each, key) for each in self.vehicle_classes)
        return np.array([(usual or 0) if value is None else value for value in own], float)

    @property
    def elasticities(self) -> Floats:
        """By class."""
        return self._by_class("elasticity", self.elasticity)

    @property
    def is_elastic(self) -> bool:
        """Whether any trips respond to their cost."""
        return bool(self.elasticities.any())

    @property
    def money_per_distance(self) -> Floats:
        """By class."""
        return self._by_class("cost_per_distance", self.appraisal.cost_per_distance)

    @property
    def time_per_distance(self) -> Floats:
        """By class: the drivers' own distance term, as an elastic Z counts it."""
        return self._by_class("weight", 1) * self.route_weights[:, 1] * self.is_elastic

    @cached_property
    def distance_costs(self) -> Floats:
        """[scenarios, classes]: what a vehicle and unit of length add to Z, in units of time.

        Money keeps its value while that of time grows, so it counts for less in later years.
        """
        money, weights = self.appraisal, self.scenario_weights
        time_a_coin = 0 * weights
        if money.worth and money.periods_per_year:
            present = money.periods_per_year * (self.yearly_weights * money.discounts).sum(axis=1)
            time_a_coin = present / money.worth / np.where(weights > 0, weights, np.inf)
        return self.time_per_distance + time_a_coin[:, None] * self.money_per_distance

    @cached_property
    def has_other_costs(self) -> bool:
        """Whether Z counts more than time and investment."""
        return self.is_elastic or bool(self.distance_costs.any() and self.network.length.any())

    @cached_property
    def projects(self) -> Projects:
        return Projects.of(
            self.candidates, self.candidate_ids, self.cost_exponent, self.network.planned
        )

    @property
    def has_rules(self) -> bool:
        """Whether more than bounds, steps and one budget say what may be built."""
        return bool(self.rules) or self.stage_count > 1

    @property
    def stage_years(self) -> list[int]:
        """In which each opens. Without stages there is one; in year 1 if nothing dates it."""
        return [stage.year for stage in self.stages] or [
            self.appraisal.first_year(self.forecast_years)
        ]

    @cached_property
    def stage_prices(self) -> Floats:
        """By stage: the present cost of a unit of spending, over that in the first."""
        money, years = self.appraisal, self.stage_years
        later = [money.whole_life_cost_after(year - years[0]) for year in years[1:]]
        return np.append(1.0, np.array(later) / (money.whole_life_cost or 1))

    @cached_property
    def by_stage(self) -> tuple[Self, ...]:
        """Variants whose first terms of Z add up to this one's, each for one stage's years."""
        stages = range(self.stage_count)
        return tuple(replace(self, counted_stage=at) for at in stages) if stages[1:] else (self,)

    @cached_property
    def stage_parts(self) -> Floats:
        """[stages, scenarios]: the part of each scenario's weight that falls in each stage."""
        own, weights = (
            np.array([each.scenario_weights for each in self.by_stage]),
            self.scenario_weights,
        )
        return own / np.where(weights > 0, weights, np.inf)

    @cached_property
    def rulebook(self) -> Rulebook:
        projects, stages = self.projects, self.stages or (Stage(self.stage_years[0]),)
        capacity = self.network.capacity[self.candidates.link] * ~self.candidates.is_toll
        usual = np.minimum(projects.upper, np.where(capacity > 0, capacity, np.inf)[projects.lead])
        limits = self.rules, stages, self.budget, self.carry_over, self.appraisal.currency
        return Rulebook.of(self.candidates, projects, usual, *limits)

    @cached_property
    def cheapest_programme(self) -> Programme:
        """That the rules allow. Raises InputError if they conflict."""
        return cheapest_or_conflict(self.rulebook)

    @cached_property
    def is_barred(self) -> Bools:
        """By project: whether the rules alone leave it no stage."""
        book = self.rulebook
        return ~book.largest(book.rows_of_rules).any(axis=1) & (self.projects.upper > 0)

    @property
    def allows_nothing(self) -> bool:
        """Whether doing nothing keeps the rules."""
        return not self.rules or bool((self.rulebook.limit >= 0).all())

    def value(self, cost_saved: float | None, spending: Floats, stage: Ints) -> Value:
        """Of works that save so much user cost a period, with their spending and stages."""
        by_stage, years = 1.0 * np.bincount(stage, spending, self.stage_count), self.stage_years
        return self.appraisal.value(cost_saved, by_stage, [year - years[0] for year in years])

    def priced_spending(self, programme: Programme) -> Floats:
        """Its spending, with that of later stages counting for less."""
        return (self.projects.spending(programme.sizes) * self.stage_prices[programme.stage]).sum(
            axis=-1
        )

    def investment_in(self, programme: Programme) -> Floats:
        """The second term of its Z."""
        return self.cost_weight * self.priced_spending(programme)

    @property
    def spending_limit(self) -> float:
        """The budget, with room for rounding in a sum; infinite if there is none."""
        return math.inf if self.budget is None else self.budget * (1 + BUDGET_ROUNDING)

    @property
    def has_binding_budget(self) -> bool:
        """Whether the budget rules out any design."""
        most = self.projects.spending(self.projects.upper).sum()
        return self.budget is not None and bool(self.budget < most)

    @cached_property
    def fleets(self) -> Fleets:
        return Fleets.of(
            self.network,
            self.vehicle_classes,
            self.route_weights,
            self.elasticities,
            self.has_tolls,
        )

    @property
    def capacity_scales(self) -> Floats:
        """[scenarios, links]."""
        usual = self.network.capacity_scale
        return np.array([0 * usual + (each.capacity_scale or usual) for each in self.scenarios])

    @cached_property
    def capacities(self) -> Floats:
        """[scenarios, links], before any expansion."""
        return self._by_scenario("capacity", self.network.capacity)

    @cached_property
    def free_flow_times(self) -> Floats:
        """[scenarios, links]; infinite only on the links that the network itself closes."""
        return self._by_scenario("free_flow_time", self.network.alpha)

    def _by_scenario(self, name: str, usual: Floats) -> Floats:
        changes = (each.link_changes for each in self.scenarios)
        return np.array([own.applied(name, usual) if own else usual for own in changes])

    @property
    def time_factors(self) -> Floats:
        """[scenarios, links]: the free-flow times over the network's, or else 1."""
        alpha, ones = self.network.alpha, np.ones(self.free_flow_times.shape)
        return np.divide(
            self.free_flow_times, alpha, out=ones, where=(alpha > 0) & (alpha < np.inf)
        )

    @cached_property
    def closures(self) -> Bools:
        """[scenarios, links]: those that a scenario shuts."""
        links = np.arange(self.network.link_count)
        return np.array([np.isin(links, each.closed) for each in self.scenarios])

    @property
    def scenario_weights(self) -> Floats:
        """In Z. With forecast years, each also has its part of the present value."""
        if not self.forecast_years and self.counted_stage is None:
            return np.array([scenario.weight for scenario in self.scenarios], float)
        worth = self.appraisal.discounts * self.appraisal.growth
        return (self.yearly_weights * worth).sum(axis=1) / worth.sum()

    @property
    def risk(self) -> Risk:
        share = np.asarray(self.worst_share, float) if self.is_cautious else None
        return Risk(self.scenario_weights, share)

    @property
    def forecast_years(self) -> list[int]:
        """By scenario, or else empty."""
        return [int(each.year) for each in self.scenarios if each.year is not None]

    @property
    def counted_scenarios(self) -> Floats:
        """Their weights in a traffic count, which is of today, so of the earliest forecast year."""
        years = np.array(self.forecast_years or [0])
        today = np.array([each.weight for each in self.scenarios]) * (years == years.min())
        return today / today.sum()

    @property
    def yearly_weights(self) -> Floats:
        """[scenarios, years of the appraisal]: each scenario's weight in that year's period."""
        weights = np.array([[scenario.weight] for scenario in self.scenarios], float)
        if self.counted_stage is not None:
            stage = np.searchsorted(self.stage_years, self.appraisal.calendar(()), "right") - 1
            weights = weights * (stage == self.counted_stage)
        if not self.forecast_years:
            return weights * np.ones(len(self.appraisal.discounts))
        return weights * self.appraisal.interpolation(self.forecast_years)

    @cached_property
    def pair_keys(self) -> Ints:
        """Origin x nodes + destination, in rising order, of the pairs that have any trips."""
        nodes = self.network.node_count
        own = [(s.origin * nodes + s.destination)[s.volume > 0] for s in self.scenarios]
        return np.unique(np.concatenate(own))

    @property
    def pairs(self) -> dict[str, list[str]]:
        """The columns `origin` and `destination` of the pairs that have trips in any scenario."""
        ends = np.divmod(self.pair_keys, self.network.node_count)
        origin, destination = (labels_at(self.network.node_ids, nodes) for nodes in ends)
        return {"origin": origin, "destination": destination}

    @property
    def trips_by_class(self) -> Floats:
        """[scenarios, classes]."""
        count = len(self.vehicle_classes)
        return np.array(
            [np.bincount(s.vehicle + 0 * s.origin, s.volume, count) for s in self.scenarios]
        )

    @property
    def trips(self) -> float:
        """As given: vehicles, summed over the scenarios by their weights."""
        return float(self.scenario_weights @ self.trips_by_class.sum(axis=1))

    @property
    def unreachable_trips(self) -> float:
        """Left out of the demand, over all scenarios."""
        return sum(scenario.unreachable for scenario in self.scenarios)

    @property
    def fixed_cost(self) -> Floats:
        """What drivers see on each link besides time, unless their class has its own weights."""
        return self.toll_weight * self.network.toll + self.distance_weight * self.network.length

    def expansion(self, design: Floats) -> Floats:
        """The capacity added to every link, [..., links].

        Args:
            design: [..., candidates].
        """
        return self._by_link(design, ~self.candidates.is_toll)

    def toll(self, design: Floats) -> Floats:
        """The toll added to every link, [..., links].

        Args:
            design: [..., candidates].
        """
        return self._by_link(design, self.candidates.is_toll)

    def _by_link(self, design: Floats, rows: Bools) -> Floats:
        values = np.zeros((*design.shape[:-1], self.network.link_count))
        for own in (
            rows & (self.candidates.repeat == at) for at in np.unique(self.candidates.repeat)
        ):
            values[..., self.candidates.link[own]] += design[..., own]
        return values

    def spending(self, design: Floats) -> Floats:
        """What each candidate's expansion costs before cost_weight; the budget caps the sum.

        Args:
            design: [..., candidates].
        """
        rows = self.candidates
        return spending(design, rows.cost, self.cost_exponent, rows.fixed_cost)

    def investment(self, designs: Floats) -> Floats:
        """The second term of Z.

        Args:
            designs: [..., candidates].
        """
        return self.cost_weight * self.spending(designs).sum(axis=-1)

    def feasible(self, design: Floats) -> Floats:
        """One design, with any rounding past its bounds or the budget taken off.

        Args:
            design: [candidates].
        """
        rows = self.candidates
        whole = rows.step * (design / np.where(rows.step > 0, rows.step, 1)).round()
        design = np.clip(np.where(rows.step > 0, whole, design), 0, rows.upper)
        is_stepped = self.projects.step[self.projects.of_row] > 0
        spent = self.spending(design).sum()
        scalable = (rows.cost * design**self.cost_exponent)[~is_stepped].sum()
        if self.budget is None or spent <= self.budget or not scalable:
            return design
        part = max(1 - (spent - self.budget) / scalable - 1e-14 * spent / scalable, 0)
        shrinks = (self.projects.cost[self.projects.of_row] > 0) & ~is_stepped
        return np.where(shrinks, part ** (1 / self.cost_exponent) * design, design)


Defined = TypeVar("Defined", bound=Definition)
