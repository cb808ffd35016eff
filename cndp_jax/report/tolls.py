"""What the report says of tolls: their price and revenue in money, and who gains and pays."""

from typing import Any, NamedTuple

import numpy as np

from cndp_jax.formats.tables.wording import counted
from cndp_jax.model.appraisal import HOURS
from cndp_jax.model.arrays import Floats, Ints
from cndp_jax.model.problem import Problem
from cndp_jax.report.link_tables import LinkTable
from cndp_jax.report.units import Units, heading, with_unit
from cndp_jax.report.wording import known, percent, price
from cndp_jax.results.link_measures import tolled_links
from cndp_jax.results.solution import Solution

PAIRS_SHOWN = 10  # that gain most, and that lose most
ROADS_NAMED = 3
UNCHANGED = 1e-4  # of a trip's cost


class Payers(NamedTuple):
    """Of today's trips, with time and payments apart."""

    summary: str
    winners: LinkTable
    losers: LinkTable
    minutes_saved: float | None  # a trip, before it pays
    paid: float  # a trip


def prices(solution: Solution) -> str:
    """Such as "1 EUR", or "0.50 to 2 EUR"."""
    charged = solution.toll[tolled_links(solution)]
    ends = dict.fromkeys(map(price, (charged.min(), charged.max())))
    return with_unit(" to ".join(ends), Units.of(solution.problem).toll)


def charge(solution: Solution) -> str:
    """Such as "a toll of 1 EUR on Old Bridge"."""
    links, names = tolled_links(solution), solution.problem.network.link_names
    roads = list(dict.fromkeys(names[link] for link in links)) if names else [""]
    where = counted(len(links), "link")
    if all(roads) and len(roads) <= ROADS_NAMED:
        where = " and ".join(filter(None, (", ".join(roads[:-1]), roads[-1])))
    amount = prices(solution)
    return f"{'tolls' if ' to ' in amount else 'a toll'} of {amount} on {where}"


def revenue(solution: Solution) -> tuple[str, str]:
    """The amount, and the time in which it is taken: a year, if its periods are known."""
    problem = solution.problem
    units, periods = Units.of(problem), problem.appraisal.periods_per_year
    amount = units._replace(money=units.toll).sum(solution.revenue * (periods or 1))
    varies = problem.forecast_years or problem.stage_count > 1
    return amount, "a period" if not periods else "in an average year" if varies else "a year"


def who_pays(solution: Solution) -> Payers | None:
    """None if the design has no tolls."""
    problem, end = solution.problem, solution.equilibrium
    before, after, paid = solution.baseline.entry_cost, end.entry_cost, end.toll_paid
    if not len(tolled_links(solution)) or before is None or after is None or paid is None:
        return None
    scenario, vehicle, origin, destination, trips = _entries(problem)
    weighted, gain = trips * problem.scenario_weights[scenario], before - after
    saved, units = gain + paid * problem.route_weights[vehicle, 0], Units.of(problem)
    saved, gain = (np.where(abs(own) > UNCHANGED * before, own, 0) for own in (saved, gain))
    owners: Any = ("Scenario", problem.scenarios, scenario), ("Class", problem.classes, vehicle)
    figures: dict[str, Floats] = {
        "Trips": trips,
        heading("Time saved a trip", units.time): saved,
        heading("Toll paid a trip", units.toll): paid,
        heading("Gain once it is paid", units.time): gain,
    }

    def table(entries: Ints) -> LinkTable:
        order = np.argsort(-abs(weighted * gain)[entries], kind="stable")
        shown = entries[order[:PAIRS_SHOWN]]
        labels = {
            name: [problem.network.node_ids[at] for at in nodes[shown]]
            for name, nodes in (("Origin", origin), ("Destination", destination))
        } | {
            name: [listed[at].name for at in own[shown]]
            for name, listed, own in owners
            if len(listed) > 1
        }
        columns = labels | {
            name: [price(x) if own is paid else known(x, digits=3) for x in own[shown]]
            for name, own in figures.items()
        }
        rows = [list(row) for row in zip(*columns.values(), strict=True)]
        return LinkTable(list(columns), len(labels), rows, len(entries) - len(rows))

    winners, losers = np.flatnonzero(gain > 0), np.flatnonzero(gain < 0)
    better, worse = (percent(weighted[own].sum() / weighted.sum()) for own in (winners, losers))
    hours = HOURS.get(problem.appraisal.time_unit)
    return Payers(
        f"Once they have paid, {better} of today's trips are better off, and {worse} worse off.",
        table(winners),
        table(losers),
        hours and 60 * hours * float(np.average(saved, weights=weighted)),
        float(np.average(paid, weights=weighted)),
    )


def _entries(problem: Problem) -> list[Any]:
    """The scenario, class, origin, destination and trips of each entry that has trips."""
    parts = (
        [
            x[s.volume > 0]
            for x in np.broadcast_arrays(at, s.vehicle, s.origin, s.destination, s.volume)
        ]
        for at, s in enumerate(problem.scenarios)
    )
    return [np.concatenate(column) for column in zip(*parts, strict=True)]
