"""Finish, from inside a user's `jit`, the designs that lack routes on a prepared set of paths.

A callback hands them to the host's true-gap loop. Each is solved alone, from the prepared paths.
So its figures depend on neither its batch nor any earlier call.
"""

import hashlib
import secrets
from collections.abc import Callable
from copy import copy
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, ClassVar, NamedTuple, TypeVar
from weakref import WeakValueDictionary

import jax
import jax.numpy as jnp
import numpy as np
from jax import Array, lax

from cndp_jax.equilibrium.backends.side_by_side import side_by_side
from cndp_jax.equilibrium.engines.host import points_of
from cndp_jax.equilibrium.flows import PathFlows
from cndp_jax.equilibrium.kernel.restricted import Point, Restricted
from cndp_jax.equilibrium.model import Parameters
from cndp_jax.equilibrium.solver import Solver
from cndp_jax.runtime.trees import pick

Result = TypeVar("Result")

PATHS_REMEMBERED = 200_000  # over the designs that were last finished


class Design(NamedTuple):
    parameters: Parameters
    shares: Array  # that it has on the prepared paths
    gap: Array  # the true one that is wanted


class Finished(NamedTuple):
    """One design, on the host."""

    problems: list[Restricted]  # by scenario
    points: list[Point]
    gap: np.ndarray
    wanted_gap: float
    has_other_trips: bool


class HostPart:
    """What the callback needs. All compare equal, so problems of one shape share their compiles."""

    by_key: ClassVar[WeakValueDictionary[bytes, "HostPart"]] = WeakValueDictionary()

    def __init__(self, key: bytes, solver: Solver, warm: PathFlows) -> None:
        self.key, self.solver, self.warm = key, solver, warm
        self._recent: dict[bytes, Finished | None] = {}  # whose derivatives will be wanted next
        self.by_key[key] = self

    def __eq__(self, other: object) -> bool:
        return isinstance(other, HostPart)

    def __hash__(self) -> int:
        return 0

    def __reduce__(self) -> tuple[Any, ...]:
        return HostPart, (self.key, self.solver, self.warm)

    def finish(self, design: Design) -> Finished | None:
        """None if a link would cost less than nothing."""
        key = hashlib.sha256(b"".join(map(np.ndarray.tobytes, jax.tree.leaves(design)))).digest()
        key += str(jax.tree.structure(design)).encode()
        recent = self._recent  # it is never changed, since other threads may read it
        if key not in recent:
            most = 1 + PATHS_REMEMBERED // len(self.warm.routes.groups.paths)
            recent = self._recent = dict(
                [*list(recent.items())[-most:], (key, self._solve(design))]
            )
        return recent[key]

    def _solve(self, design: Design) -> Finished | None:
        (parameters, shares, gap), solver, warm = design, self.solver, self.warm
        for links in solver.host.links_with(parameters):
            if (links.free_cost + warm.graph.with_tolls(links.toll).fleets.surcharge < 0).any():
                return None
        if has_other_trips := parameters.demand is not None:
            warm = warm.with_graph(warm.graph.with_vehicles(solver.problem, parameters.demand))
        groups, parameters = warm.routes.groups, parameters._replace(demand=None)
        state = np.array(shares[None, :, : groups.state_size])
        rows = groups.split(state)[1]  # a view
        rows[:] = groups.as_shares(rows)
        start = replace(warm, shares=state) if np.isfinite(state).all() else warm
        solved, flows = solver.solve_for(pick(parameters, None), start, float(gap))
        problems = solver.host.restricted(flows.routes.groups, parameters)
        points = points_of(problems, flows.shares[0])
        return Finished(problems, points, solved.gap[0], float(gap), has_other_trips)


@jax.tree_util.register_dataclass
@dataclass(frozen=True)
class RouteFinder:
    key: Array  # by which a callback finds the host's part
    host: HostPart = field(metadata={"static": True})  # which this keeps alive

    @classmethod
    def of(cls, solver: Solver, warm: PathFlows) -> "RouteFinder":
        # A callback that called JAX could wait for itself.
        warm = replace(warm, routes=replace(warm.routes, graph=warm.graph.in_numpy()))
        key: Any = np.frombuffer(secrets.token_bytes(16), np.uint32)
        host = copy(solver.host)
        host.roads = host.roads.with_units(solver.problem)
        return cls(key, HostPart(key.tobytes(), replace(solver.on_host, host=host), warm))

    def mended(
        self,
        result: Result,
        lacks_routes: Array,
        design: Design,
        figures: Callable[..., Result],
        *more: Any,
    ) -> Result:
        """One design's `result`; or if it lacks routes, `figures(finished, *more)` from the host.

        Under `vmap`, the host is called once, and only if some design needs it.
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
        design, more = jax.tree.map(lambda values, at=at: np.array(values[at], float), inputs)
        with np.errstate(all="ignore"):
            finished = host and host.finish(design)
            own = jax.tree.leaves(finished and figures(finished, *more))
        for whole, part in zip(jax.tree.leaves(results), own, strict=bool(own)):
            whole[at] = part
    return jax.tree.map(written, results)
