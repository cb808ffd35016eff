"""A design problem, as users hold it."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from cndp_jax.model.changes import changed
from cndp_jax.model.definition import Definition


@dataclass(frozen=True, eq=False, repr=False)
class Problem(Definition):
    """Minimise Z = weighted travel time + cost_weight * spending on the works.

    Make one with `load`, `read_problem` or `from_arrays`, and a variant with `replace`.

    Attributes:
        network: The links, with arrays such as `length` and `capacity` in the order of `link_ids`.
        scenarios: The trips of each.
        candidates: The links that may be widened or tolled, with their `cost` and `upper`.
        cost_exponent: Spending is the sum of cost * expansion ** cost_exponent, and fixed costs.
        cost_weight: Turns spending into travel time: the paper's rho.
        budget: Caps the spending, unless it is None.
        toll_weight: The time that drivers give for a unit of toll.
        distance_weight: The same for a unit of length.
        name: Shown in results.
        description: Shown in results.
        source: The files, and the `notes` and `warnings` from reading them.
        classes: The vehicle classes. Without any, all trips are cars.
        appraisal: What travel time is worth in money.
        elasticity: Of a pair's trips to its cost; 0 keeps them fixed.
        worst_share: Z counts the mean user cost of this costliest share of the scenarios.
        uncertainty: How the scenarios were drawn, and from which `given` ones; or None.
        stages: The funding periods, each with its `year` and `budget`. The budget of a single
            one is `budget`.
        carry_over: Whether what a stage leaves unspent passes on to the later ones.
        rules: The agency's, from the candidates' columns and [[limits]].
        counted_stage: For the package's own use.
    """

    def replace(
        self,
        *,
        demand_scale: float | None = None,
        demand: Any = None,
        scenario: str | None = None,
        cost: Any = None,
        upper: Any = None,
        step: Any = None,
        fixed_cost: Any = None,
        budget: float | None = None,
        cost_weight: float | None = None,
        cost_exponent: float | None = None,
        elasticity: float | None = None,
        worst_share: float | None = None,
        uncertainty: Mapping[str, Any] | None = None,
    ) -> "Problem":
        """A copy with other demand, costs or bounds. What is not given stays.

        Args:
            demand_scale: Multiplies the trips.
            demand: Trips by (origin, destination), as a mapping or a series; other pairs keep
                theirs. With several classes, each key ends with the class's name.
            scenario: The name of the one whose trips change; with several, `demand` needs it.
            cost: One number for all candidates, one for each, or a mapping or series by link id.
            upper: The most that may be added, given in the same ways.
            step: The unit in which capacity comes, given in the same ways.
            fixed_cost: Paid once by each row that adds anything, given in the same ways.
            budget: Caps the spending; `math.inf` lifts the cap.
            cost_weight: Turns spending into travel time.
            cost_exponent: The power of the expansion in the spending.
            elasticity: Of the trips whose class has none of its own.
            worst_share: The costliest share of the scenarios, for which to design; 1 for all.
            uncertainty: Keys of [uncertainty], which replace the problem's. Trips are changed as
                they were given, and then drawn again.
        """
        given = {k: v for k, v in locals().items() if v is not None and v is not self}
        return changed(self, given) if given else self
