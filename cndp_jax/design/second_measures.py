"""The measures that a front can trade Z against, by name or as a user's own function."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np

from cndp_jax.equilibrium.analysis.arguments import Arguments, Loaded
from cndp_jax.errors import InputError
from cndp_jax.model.problem import Problem
from cndp_jax.results.front import MEASURES

if TYPE_CHECKING:
    from cndp_jax.equilibrium.measure import Measure

Second = str | Callable[..., Any]


def fingerprint_of(second: Second, problem: Problem) -> str:
    """It also refuses what is no measure of this problem."""
    if callable(second):
        return _measure(second).fingerprint(problem)
    if not (isinstance(second, str) and second in MEASURES):
        raise InputError(
            f"measure is {second!r}; it must be {' or '.join(map(repr, MEASURES))}, "
            "or in Python a function of (flow, time, expansion)"
        )
    if second == "distance" and not problem.network.length.any():
        raise InputError(f"{problem.name}: vehicle distance needs lengths, and no link has one")
    return second


def second_measure(second: Second, today: Loaded) -> "Measure":
    """`today` is doing nothing."""
    if callable(second):
        return _measure(second)
    if second == "distance":
        length = today.problem.network.length
        return _measure(lambda flow, time, expansion, vehicles: vehicles @ length)
    import jax.numpy as jnp

    before = np.array(
        [own["pair_cost"] for own, _ in Arguments.of(today, ["pair_cost"]).by_scenario]
    )

    def worst_rise(*_: Any, pair_cost: Any, trips: Any, scenario: Any) -> Any:
        return jnp.where(trips > 0, pair_cost - jnp.asarray(before)[scenario], -jnp.inf).max()

    return _measure(worst_rise, "worst")


def _measure(function: Callable[..., Any], over_scenarios: Any = "sum") -> "Measure":
    from cndp_jax.equilibrium.measure import Measure

    return Measure(function, "measure", over_scenarios)
