"""Points among which none is lower in both of two values. They stand in rising order of the first.

Their worth is the area that they dominate (Zitzler and Thiele, 1999). It needs no scale for either
value, and counts the points that no weighted sum would choose.
"""

from cndp_jax.runtime.backend import Array, fori_loop, namespace


def best_points(first: Array, second: Array, most: int) -> tuple[Array, Array]:
    """The positions of `most` points, of which those on the front come first; and which those are.

    A point with an infinite first value is never on it. Both ends of the front are always kept.
    """
    xp, order = namespace(first), namespace(first).lexsort((second, first))
    first, second, place = first[order], second[order], xp.arange(len(order))
    second = xp.where(first < xp.inf, second, xp.inf)
    is_kept = second < _least_before(second)

    def drop_one(_: Array, is_kept: Array) -> Array:
        """The point that adds least to the area."""
        above = _least_before(xp.where(is_kept, second, xp.inf))
        beside = _least_before(xp.where(is_kept, first, xp.inf)[::-1])[::-1]
        is_inner = is_kept & (above < xp.inf) & (beside < xp.inf)
        own = xp.where(is_inner, (beside - first) * (above - second), xp.inf)
        return is_kept & ((place != own.argmin()) | ~is_inner)

    is_kept = fori_loop(xp, xp.maximum(is_kept.sum() - most, 0), drop_one, is_kept)
    chosen = xp.argsort(~is_kept, stable=True)[:most]
    return order[chosen], is_kept[chosen]


def area(first: Array, second: Array, corner: tuple[Array, Array]) -> Array:
    """That a front dominates, up to the `corner`. Its unused places are infinite."""
    xp = namespace(first)
    first, second = xp.minimum(first, corner[0]), xp.minimum(second, corner[1])
    return (xp.diff(first, append=corner[0]) * (corner[1] - second)).sum()


def _least_before(values: Array) -> Array:
    xp = namespace(values)
    return xp.minimum.accumulate(xp.concatenate([xp.full(1, xp.inf, values.dtype), values[:-1]]))
