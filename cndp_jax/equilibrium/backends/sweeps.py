"""Newton's linear solve on a CPU: projected Gauss-Seidel over swaps, with Nesterov's momentum.

A swap moves flow from a path to the busiest of its group. Each in turn takes its best move within
the bounds, so the solve needs no restarts or preconditioner, and pays only for the paths in use.
Flows are in units of all trips, and costs in units of the mean trip's.
"""

from typing import Any, NamedTuple

import jax.numpy as jnp
import numpy as np
from jax import Array, lax

from cndp_jax.equilibrium.backends.loops import (
    Index,
    LoopMatrix,
    LoopParts,
    at,
    chunk_dot,
    chunk_of,
    lesser,
    loop,
    put,
)
from cndp_jax.equilibrium.kernel.newton import LEAST_DAMPING
from cndp_jax.equilibrium.kernel.restricted import Point, Restricted
from cndp_jax.equilibrium.paths.sizes import CHUNK
from cndp_jax.runtime.backend import divide, total, while_loop

Carry = tuple[Any, ...]  # of a loop: its parts are named where they are unpacked
Real = np.float32
MOST_SWEEPS = 100
FLATTEST = Real(1e-12)  # the curvature of a swap between uncongested links
STEP_AN_ACCURACY = 0.03  # the step of a search's slopes, as a part of the pull
TRICKLE = Real(0.01)  # of its group's flow, that even an empty path may move in that step
EMPTY = Real(1e-6)  # of a path's flow: what rounding leaves of it


class Swaps(NamedTuple):
    """As many as fit. Their entries are laid out as those of a `LoopMatrix`."""

    column: Array  # [chunks x CHUNK], the segments in which the two paths differ
    entry: Array  # the sign of each difference, times the root of that segment's slope
    ends: Array  # [swaps, 4]: its first chunk and the one after its last, its path and its group
    terms: Array  # [swaps, 4]: the difference in cost, the curvature, its inverse, the path's flow
    size: Array  # how many there are
    following: Array  # the first of the free paths that found no room


def shift_by_sweeps(
    problem: Restricted, point: Point, damping: Array, reduction: Array, moving: Array, taken: Array
) -> tuple[Array, Array]:
    """A `LinearSolve`."""
    slope, flow, excess, demand = (part.astype(Real) for part in problem.unitless(point))
    groups = _groups(problem)
    busiest = _busiest(groups, flow, demand)
    is_free = moving & _may_move(groups, busiest, flow, excess, problem.schedule.is_thorough)
    # A step that the line search cut short weakens the momentum, and without any it must descend.
    tuning = (2 / LEAST_DAMPING * damping).astype(Real), (3 * reduction**2).astype(Real)
    shift = _shift(problem, busiest, is_free, slope, flow, excess, tuning)
    return shift, flow + shift <= EMPTY * flow


def reroute_by_sweeps(
    problem: Restricted, point: Point, used: Array, pull: Array, accuracy: Array
) -> Array:
    """A `Rerouting`, for the slopes that steer a search.

    They are those of a small step, in which no path moves by much more than its flow. The exact
    ones would let a trickle stand for its whole detour, and hold only up to the next kink.
    """
    slope, flow, _, demand = (part.astype(Real) for part in problem.unitless(point))
    groups, mean_cost = _groups(problem), point.total_cost / problem.trips
    busiest, step = _busiest(groups, flow, demand), (STEP_AN_ACCURACY * accuracy).astype(Real)
    # It may move as far either way, or the slopes would lean to one side.
    is_busiest = groups.spread(busiest) == lax.iota(Index, len(flow))
    reach = (used & ~is_busiest) * (flow + TRICKLE * demand) / step
    reach = jnp.where(is_busiest, groups.spread(groups.sum(reach)), reach)
    push, tuning = divide(-pull, mean_cost).astype(Real), (Real(2), (accuracy**2 / 16).astype(Real))
    return _shift(problem, busiest, used, slope, reach, push, tuning) * mean_cost


def _groups(problem: Restricted) -> LoopParts:
    assert isinstance(problem.incidence.groups, LoopParts)
    return problem.incidence.groups


def _shift(
    problem: Restricted,
    busiest: Array,
    is_free: Array,
    slope: Array,
    flow: Array,
    excess: Array,
    tuning: tuple[Any, Array],
) -> Array:
    """Of each path. If the swaps do not all fit in their buffer, it takes them in turns."""
    by_path, groups, root = problem.incidence.by_path, _groups(problem), jnp.sqrt(slope)
    assert isinstance(by_path, LoopMatrix)

    def list_path(path: Array, now: tuple[Array, Array]) -> tuple[Array, Array]:
        is_swapped = at(is_free, path) & (at(busiest, at(groups.part, path)) != path)
        return put(*now, path), now[1] + is_swapped

    def solve_some(now: tuple[Array, Array, Array]) -> tuple[Array, Array, Array]:
        first, levels, shift = now
        swaps = _swaps(by_path, groups, busiest, root, flow, excess, free, first, count)
        levels, moves = _sweep(swaps, levels, *tuning)

        def book_swap(swap: Array, shift: Array) -> Array:
            (_, _, path, level), (move, *_) = chunk_of(swaps.ends, swap), chunk_of(moves, swap)
            other = at(busiest, level - len(root) - 1)
            return put(shift := put(shift, path, -move), other, at(shift, other) + move)

        return swaps.following, levels, loop(0, swaps.size, book_swap, shift)

    start: Any = jnp.zeros(len(flow), Index), Index(0)
    free, count = loop(0, groups.used - 1, list_path, start)  # without the padding
    # Each segment's change in flow times its root, a place for padding, and each busiest's flow.
    levels = jnp.concatenate([jnp.zeros(len(root) + 1, Real), flow.at[busiest].get(mode="clip")])
    start = Index(0), levels, jnp.zeros_like(flow)
    return while_loop(jnp, lambda now: now[0] < count, solve_some, start)[2]


def _busiest(groups: LoopParts, flow: Array, demand: Array) -> Array:
    """[groups]. A path's rough share and its number fit in one word, and the least wins."""
    bits = (len(flow) - 1).bit_length()
    idle = jnp.where(demand > flow, 1 - flow / demand, 0) * Real(2 ** min(31 - bits, 20))
    keys = idle.astype(Index) << bits | lax.iota(Index, len(flow))
    return groups.min(keys) & Index(2**bits - 1)


def _may_move(
    groups: LoopParts, busiest: Array, flow: Array, excess: Array, is_thorough: Array
) -> Array:
    """The paths in use, and the cheapest of each group that loses at least as much as is usual.

    Other groups share those detours, and more paths would only spread the flow over them. So only
    a step that `is_thorough` lets in every group's.
    """
    loss = (flow * excess).at[busiest].get(mode="clip")
    usual = total(loss) / (total((loss > 0).astype(Real)) + 1)
    return (flow > 0) | ((excess == 0) & groups.spread((loss >= usual) | is_thorough))


def _swaps(
    by_path: LoopMatrix,
    groups: LoopParts,
    busiest: Array,
    root: Array,
    flow: Array,
    excess: Array,
    free: Array,
    first: Array,
    end: Array,
) -> Swaps:
    """For the `free` paths from `first` up to `end`, or until the buffers are full."""
    columns, entries, padding = by_path.column.ravel(), by_path.entry.ravel(), Index(len(root))
    longest = CHUNK * (len(root) // CHUNK + 1)  # a swap has each segment at most once
    room, most = len(columns) // 2 // CHUNK * CHUNK, len(flow) // 2

    def has_room(now: tuple[Array, Swaps]) -> Array:
        return (now[1].following < end) & (now[0] <= room) & (now[1].size < most)

    def add_swap(now: tuple[Array, Swaps]) -> tuple[Array, Swaps]:
        begin, swaps = now
        group = at(groups.part, path := at(free, swaps.following))
        other = at(busiest, group)

        def is_unmerged(now: Carry) -> Array:
            left, right, place = now[:3]
            is_left = lax.min(at(columns, left), at(columns, right)) < padding
            return is_left | (place & (CHUNK - 1) != 0) | (place == begin)

        def merge(now: Carry) -> Carry:
            left, right, place, curvature, column, entry = now
            segment = lax.min(at(columns, left), at(columns, right))
            is_real = segment < padding
            has_left, has_right = ((at(columns, x) == segment) & is_real for x in (left, right))
            sign = at(entries, left) * has_left - at(entries, right) * has_right
            value = sign * at(root, segment)
            kept = put(column, place, segment), put(entry, place, value)
            place += (sign != 0) | ~is_real
            return left + has_left, right + has_right, place, curvature + value * value, *kept

        rows = (at(by_path.first, each) * CHUNK for each in (path, other))
        start: Any = *rows, begin, FLATTEST, swaps.column, swaps.entry
        _, _, place, curvature, column, entry = while_loop(jnp, is_unmerged, merge, start)
        ends = jnp.stack([begin // CHUNK, place // CHUNK, path, group + padding + 1])
        difference = at(excess, path) - at(excess, other)
        terms = jnp.stack([difference, curvature, 1 / curvature, at(flow, path)])
        ends, terms = put(swaps.ends, swaps.size, ends), put(swaps.terms, swaps.size, terms)
        return place, Swaps(column, entry, ends, terms, swaps.size + 1, swaps.following + 1)

    buffers: Any = [jnp.zeros(room + longest, kind) for kind in (Index, Real)]
    buffers += [jnp.zeros((most, 4), kind) for kind in (Index, Real)]
    start: Any = Index(0), Swaps._make([*buffers, Index(0), first])
    return while_loop(jnp, has_room, add_swap, start)[1]


def _sweep(swaps: Swaps, levels: Array, drag: Array, tolerance: Array) -> tuple[Array, Array]:
    """Until a sweep moves the flows by a `tolerance` of what the first did, in energy.

    It returns the new levels, and each swap's move beside the one before it.
    """
    column, entry = swaps.column.reshape(-1, CHUNK), swaps.entry.reshape(-1, CHUNK)

    def sweep(now: Carry) -> Carry:
        count, levels, before, moves, first_energy, _ = now
        momentum = lax.max(count - 1, Real(0)) / (count - 1 + drag)

        def take_swap(swap: Array, now: Carry) -> Carry:
            levels, moves, energy = now
            begin, end, _, level = chunk_of(swaps.ends, swap)
            difference, curvature, compliance, flow = chunk_of(swaps.terms, swap)

            def read_chunk(chunk: Array, now: Carry) -> Carry:
                last, earlier = chunk_of(moves, swap)
                return (
                    now[0] + chunk_dot(column, entry, chunk, levels),
                    at(levels, level),
                    last,
                    last + momentum * (last - earlier),
                )

            unread: Carry = difference, flow, flow, flow
            pull, room, last, ahead = loop(begin, end, read_chunk, unread)
            step = lesser(-lesser(-pull * compliance, room), flow - ahead)

            def write_chunk(chunk: Array, levels: Array) -> Array:
                for index, value in zip(
                    chunk_of(column, chunk), chunk_of(entry, chunk), strict=True
                ):
                    levels = put(levels, index, at(levels, index) - step * value)
                return levels

            levels = loop(begin, end, write_chunk, put(levels, level, room + step))
            moves = put(moves, swap, jnp.stack([ahead + step, last]))
            return levels, moves, energy + step * step * curvature

        start: Carry = levels + momentum * (levels - before), moves, Real(0)
        swept, moves, energy = loop(0, swaps.size, take_swap, start)
        first_energy = lax.select(count == 0, energy, first_energy)
        goes_on = (energy > tolerance * first_energy) & (count < MOST_SWEEPS)
        return count + 1, swept, levels, moves, first_energy, goes_on

    start: Carry = Real(0), levels, levels, jnp.zeros((len(swaps.ends), 2), Real), Real(0), np.True_
    _, levels, _, moves, _, _ = while_loop(jnp, lambda now: now[-1], sweep, start)
    return levels, moves
