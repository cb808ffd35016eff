"""A user's own function of an equilibrium: in place of travel time in Z, or beside Z on a front."""

import inspect
from collections.abc import Callable
from typing import Any, Literal

import jax
import jax.numpy as jnp
import numpy as np

from cndp_jax.equilibrium.analysis.arguments import EXTRAS, Arguments, Loaded
from cndp_jax.equilibrium.kernel.error import error_from
from cndp_jax.equilibrium.kernel.slopes import Partials
from cndp_jax.errors import InputError
from cndp_jax.model.arrays import Floats
from cndp_jax.model.problem import Problem
from cndp_jax.model.risk import Risk
from cndp_jax.runtime.devices import Hardware


class Measure:
    """It runs in float64 on the CPU, on the flows that the host or a device has found."""

    def __init__(
        self,
        function: Callable[..., Any],
        role: str = "objective",
        over_scenarios: Literal["as_in_z", "sum", "worst"] = "as_in_z",
    ) -> None:
        """Its `role` is its name in messages."""
        self.name: str = getattr(function, "__name__", type(function).__name__)
        self._role, self._over_scenarios = role, over_scenarios
        self._extras = extras = _extras_of(function, role)

        def scalar(varying: dict[str, jax.Array], fixed: dict[str, jax.Array]) -> jax.Array:
            own = varying | fixed
            named = {parameter: own[name] for parameter, name in extras.items()}
            value = function(own["flow"], own["time"], own["expansion"], **named)
            if value is None or jnp.size(value) != 1:
                got = "None" if value is None else f"shape {jnp.shape(value)}"
                raise InputError(f"the {role} must return one number, such as a sum, not {got}")
            return jnp.asarray(value, float).reshape(())

        self._value, self._partials = jax.jit(scalar), jax.jit(jax.grad(scalar))
        self._hardware = Hardware.find("cpu")

    def at(self, loaded: Loaded) -> "Reading":
        return Reading(self, Arguments.of(loaded, self._extras.values()))

    def risk(self, problem: Problem) -> Risk:
        weight = problem.scenario_weights
        if self._over_scenarios == "worst":
            weight = weight / weight.sum()
            return Risk(weight, weight[weight > 0].min())
        return problem.risk if self._over_scenarios == "as_in_z" else Risk(weight)

    def fingerprint(self, problem: Problem) -> str:
        """Its value at made-up arrays. This also finds out a function that JAX cannot trace."""
        return f"{self.call(*Arguments.made_up(problem, self._extras.values())):.9e}"

    def call(self, varying: Any, fixed: Any, for_partials: bool = False) -> Any:
        """For one scenario."""
        function = self._partials if for_partials else self._value
        try:
            with self._hardware.scope(), jax.default_device(self._hardware.devices[0]):
                return jax.tree.map(np.array, function(varying, fixed))
        except (jax.errors.TracerArrayConversionError, jax.errors.ConcretizationTypeError) as error:
            raise InputError(
                f"the {self._role} must be a JAX function: use jax.numpy and jnp.where, "
                "in place of NumPy and `if`"
            ) from error


class Reading:
    """A measure at one design's flows."""

    def __init__(self, measure: Measure, arguments: Arguments) -> None:
        self._measure, self._arguments = measure, arguments
        self._risk = measure.risk(arguments.loaded.problem)
        self.by_scenario = np.array([measure.call(*each) for each in arguments.by_scenario])

    @property
    def value(self) -> float:
        total = float(self._risk.total(self.by_scenario))
        return np.nan if total == -np.inf else total  # which would beat every design

    def partials(self) -> list[Partials]:
        """By scenario, for a unit of its weight."""
        weight = self._arguments.loaded.problem.scenario_weights
        each = enumerate(self._own_partials(np.where(weight > 0, weight, 1)))
        return [self._arguments.partials(at, own) for at, own in each]

    def error(self, ahead: Loaded, left: float, gap: float) -> float:
        """If these flows have that true `gap`, and a step to those `ahead` has `left` less."""
        after, scatter = self._measure.at(ahead), 0.0
        ends = self._arguments.by_scenario, after._arguments.by_scenario
        for own, (old, _), (new, _) in zip(self._own_partials(), *ends, strict=True):
            parts = {name: own[name] * (new[name] - old[name]) for name in own}
            by_pair = parts.pop("pair_cost", 0.0)
            scatter += float(np.linalg.norm(sum(parts.values())) + np.linalg.norm(by_pair))
        by_step = error_from(*np.array([after.value - self.value, scatter, self.value, left, gap]))
        return float(by_step + gap * abs(self.value))

    def _own_partials(self, units: Floats | float = 1.0) -> list[dict[str, Floats]]:
        """By scenario, times its weight in these `units`. They are 0 where they are undefined."""
        weights = self._risk.tail_weights(self.by_scenario) / units
        found = (self._measure.call(*each, True) for each in self._arguments.by_scenario)
        return [
            {name: weight * np.where(np.isfinite(x), x, 0) for name, x in own.items()}
            for weight, own in zip(weights, found, strict=True)
        ]


def _extras_of(function: Callable[..., Any], role: str) -> dict[str, str]:
    """What it asks for after its three arrays, by its own parameters' names.

    A parameter with a default asks for nothing. A fourth one of any other name is `pair_cost`.
    """
    try:
        signature = inspect.signature(function, follow_wrapped=False)
        if all(each.name in ("args", "kwargs") for each in signature.parameters.values()):
            signature = inspect.signature(function)  # as under `jax.jit`
    except ValueError:  # not every callable tells its signature
        return {}
    extras = {}
    for place, (name, each) in enumerate(signature.parameters.items()):
        is_named = each.kind is each.KEYWORD_ONLY or (
            place >= 3 and each.kind is each.POSITIONAL_OR_KEYWORD
        )
        if is_named and each.default is each.empty and (name in EXTRAS or place == 3):
            extras[name] = name if name in EXTRAS else "pair_cost"
    try:
        signature.bind(0, 0, 0, **extras)
    except TypeError:
        raise InputError(
            f"the {role} must take three arrays: flow, time and expansion. After those it may ask "
            f"for {', '.join(EXTRAS[:-1])} and {EXTRAS[-1]}"
        ) from None
    return extras
