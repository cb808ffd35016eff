"""Arrays that a user has spread over devices, in either of JAX's two ways.

Our loops start from constants, and cannot follow the types that say how an array is spread. Each
device solves its own designs without any exchange, so they are hidden from those loops.
"""

from collections.abc import Callable
from typing import Any

import jax
from jax import Array, lax
from jax.extend.core import Primitive
from jax.interpreters import mlir
from jax.sharding import NamedSharding, PartitionSpec

_unmarked = Primitive("unmarked")  # the same values, which no longer say that they vary by device
_unmarked.def_impl(lambda x: x)
_unmarked.def_abstract_eval(lambda x: jax.core.ShapedArray(x.shape, x.dtype, sharding=x.sharding))
mlir.register_lowering(_unmarked, lambda _, x: [x])


def _axes(tree: Any) -> set[str]:
    """Those of a `shard_map`, along which any of these arrays varies."""
    return {axis for x in jax.tree.leaves(tree) for axis in jax.typeof(x).manual_axis_type.varying}


def _varying_like(tree: Any, others: Any) -> Any:
    def marked(values: Array) -> Array:
        missing = tuple(sorted(axes - _axes(values)))
        return lax.pcast(values, missing, to="varying") if missing else values

    return jax.tree.map(marked, tree) if (axes := _axes(others)) else tree


def as_on_one_device(function: Callable[[Any, Any], Any]) -> Callable[[Any, Any], Any]:
    """For `function(shared, own)`, with designs on the first axis of `own`. It cannot be mapped."""

    def unmarked(*arguments: Any) -> Any:
        own = jax.tree.map(_unmarked.bind, arguments) if _axes(arguments) else arguments
        return _varying_like(function(*own), arguments)

    return lambda shared, own: on_each_device(unmarked, shared, own, rank=1)


def on_each_device(function: Callable[..., Any], shared: Any, own: Any, rank: int) -> Any:
    """`function(shared, own)`, on each device's part of the first `rank` axes of `own`."""
    shardings = [jax.typeof(each).sharding for each in jax.tree.leaves(own)]
    if not (spread := [each for each in shardings if each.mesh.explicit_axes]):
        return function(*_varying_like((shared, own), own))
    mesh, specs = spread[0].mesh, [PartitionSpec(*each.spec[:rank]) for each in spread]
    spec = next(filter(any, specs), specs[0])
    own = jax.sharding.reshard(own, NamedSharding(mesh, spec))
    if not any(spec):  # as under a `vmap` that holds the mesh's axes, where `shard_map` has none
        with jax.sharding.use_abstract_mesh(mesh):
            return function(shared, own)
    return jax.shard_map(
        function, mesh=mesh, in_specs=(PartitionSpec(), spec), out_specs=spec, check_vma=False
    )(shared, own)
