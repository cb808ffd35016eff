"""Trees of arrays. Named tuples are walked here, so that the host needs no JAX for them."""

from collections.abc import Callable, Sequence
from typing import Any

from cndp_jax.runtime.backend import Array, namespace


def _is_array(node: Any) -> bool:
    return hasattr(node, "shape") or isinstance(node, int | float)


def _like(node: tuple[Any, ...], parts: list[Any]) -> Any:
    return type(node)(*parts) if hasattr(node, "_fields") else tuple(parts)


def tree_map(function: Callable[..., Any], tree: Any, *rest: Any, leaf: Any = ()) -> Any:
    """`jax.tree.map`. Instances of the class `leaf` are passed whole."""
    if tree is None:
        return None
    if _is_array(tree) or isinstance(tree, leaf):
        return function(tree, *rest)
    if isinstance(tree, tuple):
        parts = zip(tree, *rest, strict=True)
        return _like(tree, [tree_map(function, *each, leaf=leaf) for each in parts])
    import jax

    return jax.tree.map(function, tree, *rest, is_leaf=lambda node: isinstance(node, leaf))


def map_named(function: Callable[[str, Any], Any], tree: Any, name: str) -> Any:
    """`tree_map` that also passes each array's name, such as `name.field.subfield`."""
    if tree is None:
        return None
    if _is_array(tree):
        return function(name, tree)
    if hasattr(tree, "_fields"):
        parts = tree._asdict().items()
        return _like(tree, [map_named(function, part, f"{name}.{at}") for at, part in parts])
    import jax

    return jax.tree.map_with_path(lambda at, x: function(name + jax.tree_util.keystr(at), x), tree)


def pick(tree: Any, index: Any) -> Any:
    """Index the first axis of every array in a tree."""
    return tree_map(lambda values: values[index], tree)


def choose(condition: Array, new: Any, old: Any) -> Any:
    """`where` over two trees, with `condition` on the leading axes of `old`."""
    xp = namespace(condition)

    def where(new: Array, old: Array) -> Array:
        return xp.where(condition[(..., *[None] * (old.ndim - condition.ndim))], new, old)

    return tree_map(where, new, old)


def stack(xp: Any, trees: Sequence[Any]) -> Any:
    """Trees of one structure as one, with a new first axis."""
    return tree_map(lambda *parts: xp.array(parts), *trees)


def vmap(xp: Any, function: Callable[..., Any], count: int, *trees: Any) -> Any:
    """`jax.vmap` over the first axis of every array, whose length is `count`.

    A single entry is not mapped, so that its branches stay branches.
    """
    if count == 1:
        return pick(function(*pick(trees, 0)), None)
    if xp.__name__ != "numpy":
        import jax

        return jax.vmap(function)(*trees)
    return stack(xp, [function(*pick(trees, index)) for index in range(count)])


def map_first_axis(function: Callable[[Any], Any], tree: Any) -> Any:
    """`lax.map`, without a loop for a single entry."""
    import jax

    if len(jax.tree.leaves(tree)[0]) == 1:
        return pick(function(pick(tree, 0)), None)
    return jax.lax.map(function, tree)
