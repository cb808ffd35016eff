"""What a scenario puts on the paths, in car units. What a problem does not use is None."""

from typing import NamedTuple

from cndp_jax.equilibrium.kernel.demand import Curves
from cndp_jax.equilibrium.kernel.incidence import Incidence
from cndp_jax.runtime.backend import Array, divide, dot, total


class Weights(NamedTuple):
    """What a car unit counts in some total over the links."""

    by_path: Array  # the mean over each path's group
    base_flow: Array | None  # [links], on the reference paths, if demand is fixed
    by_pair: Array | None  # if it is elastic


class PairTrips(NamedTuple):
    """What each pair's trips amount to, [pairs], under the names that `Loading` has for it."""

    demand: Array  # in car units
    counted: Array | None = None
    payers: Array | None = None
    running: Array | None = None


class Census(NamedTuple):
    """One car unit for each pair that has trips, on its reference path.

    It sums what missing routes would gain with every pair counted alike, however few its trips.
    """

    by_pair: Array  # 1 or 0
    by_path: Array  # the pairs of each group, on the row of its reference path
    by_link: Array
    surcharge: Array  # in all
    payers: Array | None  # [links], the time that they give for a unit of a design's toll


class Loading(NamedTuple):
    demand: Array  # [paths], of each path's group
    base_flow: Array  # [links], with all demand on the reference paths
    trips: Array  # in all
    by_pair: Array | None = None  # [pairs], the same
    surcharge: Array | None = None  # [paths], what its fleet pays on top, less the reference's
    base_surcharge: Array | None = None  # in all, on the reference paths
    counted: Weights | None = None  # for the time in Z; None stands for 1
    payers: Weights | None = None  # the time that it gives for a unit of a design's toll
    running: Weights | None = None  # what a unit of its distance adds to Z
    length: Array | None = None  # [links], for that
    curves: Curves | None = None
    census: Census | None = None  # compiled, where the pairs' own paths are not at hand

    def with_trips(
        self, incidence: Incidence, trips: PairTrips, surcharge: Array | None
    ) -> "Loading":
        """The same paths under other demand. `surcharge` is that of each pair's reference path."""
        demand, base_flow = incidence.load(trips.demand)

        def weights(amount: Array | None) -> Weights | None:
            if amount is None:
                return None
            if self.curves is not None:
                by_pair = divide(amount, trips.demand)
                return Weights(divide(incidence.pair_total(amount), demand), None, by_pair)
            by_path, by_link = incidence.load(amount)
            return Weights(divide(by_path, demand), by_link, None)

        return self._replace(
            demand=demand,
            base_flow=base_flow,
            trips=total(trips.demand),
            by_pair=trips.demand,
            base_surcharge=None if surcharge is None else dot(trips.demand, surcharge),
            counted=weights(trips.counted),
            payers=weights(trips.payers),
            running=weights(trips.running),
            curves=self.curves and self.curves._replace(demand=trips.demand),
        )

    def with_tolls(self, incidence: Incidence, toll: Array) -> "Loading":
        """A design's tolls, by link, are one more surcharge."""
        payers, curves, census = self.payers, self.curves, self.census
        assert payers is not None
        census = census and census._replace(surcharge=census.surcharge + dot(census.payers, toll))
        surcharge = _plus(self.surcharge, payers.by_path * incidence.path_cost(toll))
        if curves is None:
            base = _plus(self.base_surcharge, dot(payers.base_flow, toll))
            return self._replace(surcharge=surcharge, base_surcharge=base, census=census)
        by_pair = _plus(curves.surcharge, payers.by_pair * incidence.reference_cost(toll))
        curves = curves._replace(surcharge=by_pair)
        return self._replace(surcharge=surcharge, curves=curves, census=census)


def _plus(known: Array | None, more: Array) -> Array:
    return more if known is None else known + more
