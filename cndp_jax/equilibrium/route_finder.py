"""Finish, from inside a user's `jit`, the designs that lack routes on a prepared set of paths.

A callback hands them to the host's true-gap loop. Each is solved alone, from the prepared paths,
and nothing is kept. So its figures depend on neither its batch nor any earlier call.
"""

import secrets
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, ClassVar, NamedTuple, TypeVar
from weakref import WeakValueDictionary

import jax
import jax.numpy as jnp
import numpy as np
from jax import Array, lax

from cndp_jax.equilibrium.backends.side_by_side import side_by_side
from cndp_jax.equilibrium.flows import PathFlows
from cndp_jax.equilibrium.model import Parameters
from cndp_jax.equilibrium.solve import Equilibria
from cndp_jax.equilibrium.solver import Solver
from cndp_jax.runtime.trees import pick

Result = TypeVar("Result")


class Finished(NamedTuple):
    """One design, on the host."""

    solver: Solver
    parameters: Parameters
    solved: Equilibria
    flows: PathFlows


class HostPart:
    """What the callback needs. All compare equal, so problems of one shape share their compiles."""

    by_key: ClassVar[WeakValueDictionary[bytes, "HostPart"]] = WeakValueDictionary()

    def __init__(self, key: bytes, solver: Solver, warm: PathFlows, gap: float) -> None:
        self._own = key, solver, warm, gap
        self.by_key[key] = self

    def __eq__(self, other: object) -> bool:
        return isinstance(other, HostPart)

    def __hash__(self) -> int:
        return 0

    def __reduce__(self) -> tuple[Any, ...]:
        return HostPart, self._own

    def finish(self, parameters: Parameters, shares: np.ndarray) -> Finished | None:
        """From the flows that it has on the prepared paths. None if a link would cost below 0."""
        _, solver, warm, gap = self._own
        groups, links = warm.routes.groups, solver.host.roads.links
        for toll in [] if parameters.toll is None else parameters.toll:
            if (links.free_cost + warm.graph.with_tolls(toll).fleets.surcharge < 0).any():
                return None
        state = shares[None, :, : groups.state_size].copy()
        rows = groups.split(state)[1]  # a view
        rows[:] = groups.as_shares(rows)
        start = replace(warm, shares=state) if np.isfinite(state).all() else warm
        solved, flows = solver.solve_for(pick(parameters, None), start, gap)
        return Finished(solver, parameters, pick(solved, 0), flows)


@jax.tree_util.register_dataclass
@dataclass(frozen=True)
class RouteFinder:
    key: Array  # by which a callback finds the host's part
    host: HostPart = field(metadata={"static": True})  # which this keeps alive

    @classmethod
    def of(cls, solver: Solver, warm: PathFlows, gap: float) -> "RouteFinder":
        # A callback that called JAX could wait for itself.
        warm = replace(warm, routes=replace(warm.routes, graph=warm.graph.in_numpy()))
        key: Any = np.frombuffer(secrets.token_bytes(16), np.uint32)
        return cls(key, HostPart(key.tobytes(), solver.on_host, warm, gap))

    def mended(
        self,
        result: Result,
        lacks_routes: Array,
        design: tuple[Parameters, Array],
        figures: Callable[..., Result],
        *more: Any,
    ) -> Result:
        """One design's `result`; or if it lacks routes, `figures(finished, *more)` from the host.

        The design is its parameters and its shares. Under `vmap`, the host is called once, and
        only if some design needs it.
        """

        def mend_all(key: Array, own: tuple[Any, ...]) -> Result:
            results, lacking, *_ = own
            like = jax.tree.map(lambda x: jax.ShapeDtypeStruct(x.shape, x.dtype), results)
            # As words of 32 bits: a callback's thread may not have the caller's 64-bit mode.
            on_host = partial(_on_host, figures, jax.tree.map(lambda x: str(x.dtype), own))

            def call() -> Result:
                words = jax.eval_shape(_as_words, like)
                return _from_words(jax.pure_callback(on_host, words, key, _as_words(own)), like)

            return lax.cond(lacking.any(), call, lambda: results)

        return side_by_side(mend_all, self.key, (result, lacks_routes, design, more))


def _as_words(tree: Any) -> Any:
    def as_words(values: Array) -> Array:
        return lax.bitcast_convert_type(values, jnp.uint32) if values.itemsize == 8 else values

    return jax.tree.map(as_words, tree)


def _from_words(tree: Any, like: Any) -> Any:
    return jax.tree.map(lambda words, own: lax.bitcast_convert_type(words, own.dtype), tree, like)


def _on_host(figures: Callable[..., Any], dtypes: Any, key: Array, words: Any) -> Any:
    def read(words: Array, dtype: str) -> np.ndarray:
        values = np.array(words, order="C").view(dtype)
        return values[..., 0] if values.itemsize == 8 else values

    def written(values: np.ndarray) -> np.ndarray:
        return values[..., None].view(np.uint32) if values.itemsize == 8 else values

    results, lacking, *inputs = jax.tree.map(read, words, dtypes)
    host = HostPart.by_key.get(np.asarray(key).tobytes())
    for at in np.flatnonzero(lacking) if host else ():
        design, more = jax.tree.map(lambda values, at=at: values[at].astype(float), inputs)
        with np.errstate(all="ignore"):
            finished = host and host.finish(*design)
            own = jax.tree.leaves(finished and figures(finished, *more))
        for whole, part in zip(jax.tree.leaves(results), own, strict=bool(own)):
            whole[at] = part
    return jax.tree.map(written, results)
