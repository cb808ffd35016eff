"""A user's own function of the link arrays, which takes the place of travel time in Z."""

import inspect
from collections.abc import Callable
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np

from cndp_jax.equilibrium.engines.host import Ahead
from cndp_jax.equilibrium.kernel.error import error_from
from cndp_jax.equilibrium.kernel.links import Links
from cndp_jax.equilibrium.kernel.slopes import Partials
from cndp_jax.errors import InputError
from cndp_jax.model.arrays import Floats
from cndp_jax.model.problem import Problem
from cndp_jax.runtime.devices import Hardware
from cndp_jax.runtime.trees import stack


class Measure:
    """It runs in float64 on the CPU, on the flows that the host or a device has found."""

    def __init__(self, function: Callable[..., Any]) -> None:
        if not _takes_three(function):
            raise InputError("the objective must take three arrays: flow, time and expansion")

        def scalar(*arrays: jax.Array) -> jax.Array:
            value = function(*arrays)
            if value is None or jnp.size(value) != 1:
                got = "None" if value is None else f"shape {jnp.shape(value)}"
                raise InputError(f"the objective must return one number, such as a sum, not {got}")
            return jnp.asarray(value, float).reshape(())

        self.name: str = getattr(function, "__name__", type(function).__name__)
        self._value, self._partials = jax.jit(scalar), jax.jit(jax.grad(scalar, (0, 1, 2)))
        self._hardware = Hardware.find("cpu")

    def value(self, problem: Problem, links: list[Links], design: Floats, flow: Floats) -> float:
        """Over the scenarios, of which `links` and `flow` have one each."""
        total = float(problem.risk.total(self.values(problem, links, design, flow)))
        return np.nan if total == -np.inf else total  # which would beat every design

    def values(self, problem: Problem, links: list[Links], design: Floats, flow: Floats) -> Floats:
        """By scenario."""
        return self._by_scenario(self._value, problem, links, design, flow)

    def partials(
        self, problem: Problem, links: list[Links], design: Floats, flow: Floats
    ) -> list[Partials]:
        """By scenario, for a unit of its weight. They are 0 on turn arcs, or if undefined."""
        found, risk = self._by_scenario(self._partials, problem, links, design, flow), problem.risk
        found = problem.network.wiring.by_edge(np.where(np.isfinite(found), found, 0))
        if problem.is_cautious:
            tail = risk.tail_weights(self.values(problem, links, design, flow))
            found *= (tail / np.where(risk.weight > 0, risk.weight, 1))[:, None, None]
        return [Partials(None, None, *each) for each in found]

    def error(
        self,
        problem: Problem,
        links: list[Links],
        design: Floats,
        flow: Floats,
        ahead: Ahead,
        gap: float,
    ) -> float:
        """Of its value at `flow`, which has that true `gap`."""
        before, after = (
            self.value(problem, links, design, own) for own in (flow, ahead.flow.clip(0))
        )
        _, _, by_flow, by_time, _ = stack(np, self.partials(problem, links, design, flow))
        slope = np.array([own.delay_and_slope(x)[1] for own, x in zip(links, flow, strict=True)])
        parts = (by_flow + by_time * slope) * (ahead.flow - flow)
        scatter = problem.scenario_weights @ np.linalg.norm(parts, axis=1)
        by_step = error_from(*np.array([after - before, scatter, before, ahead.gap, gap]))
        return float(by_step + gap * abs(before))

    def fingerprint(self, problem: Problem) -> str:
        """Its value at made-up arrays. This also finds out a function that JAX cannot trace."""
        probe = 1 + np.random.default_rng(0).random((3, problem.network.link_count))
        probe[::2] *= problem.network.capacity + 1
        return f"{self._call(self._value, *probe):.9e}"

    def _by_scenario(
        self, function: Any, problem: Problem, links: list[Links], design: Floats, flow: Floats
    ) -> Floats:
        real, expansion = slice(problem.network.link_count), problem.expansion(design)
        loaded = zip(links, flow, strict=True)
        arrays = ((x[real], (own.free_time + own.delay_and_slope(x)[0])[real]) for own, x in loaded)
        return np.array([self._call(function, *each, expansion) for each in arrays])

    def _call(self, function: Any, *arrays: Floats) -> Floats:
        try:
            with self._hardware.scope(), jax.default_device(self._hardware.devices[0]):
                return np.array(function(*arrays))
        except (jax.errors.TracerArrayConversionError, jax.errors.ConcretizationTypeError) as error:
            raise InputError(
                "the objective must be a JAX function: use jax.numpy and jnp.where, "
                "in place of NumPy and `if`"
            ) from error


def _takes_three(function: Callable[..., Any]) -> bool:
    try:
        inspect.signature(function, follow_wrapped=False).bind(0, 0, 0)
    except TypeError:
        return False
    except ValueError:  # not every callable tells its signature
        pass
    return True
