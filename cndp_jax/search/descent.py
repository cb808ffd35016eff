"""One bounded limited-memory BFGS descent, advanced an evaluation at a time.

The objective may have kinks, so there is no line search: a failed step still teaches its
curvature, and the next one is bent by it and kept within half the distance.
"""

from typing import Any, NamedTuple

import jax.numpy as jnp
from jax import Array, lax

from cndp_jax.search.method import Members, Outcome, choose
from cndp_jax.search.space import Space

MEMORY = 16


class Descent(NamedTuple):
    point: Members  # the best so far, without the members' axis
    gradient: Array
    curvature: Array
    steps: Array  # [MEMORY, variables], the newest last
    changes: Array  # the gradient's change over each step
    radius: Array  # of the next step, as a part of the variables' ranges
    pace: Array  # the recent gain an evaluation
    promise: Array  # the gain that the gradient predicts for `trial`
    trial: Array  # the design to evaluate next


def launch(design: Array, warm: Any) -> Descent:
    zero, unknown = jnp.zeros((), design.dtype), jnp.full((), jnp.inf, design.dtype)
    flat, memory = jnp.zeros_like(design), jnp.zeros((MEMORY, len(design)), design.dtype)
    point = Members(design, unknown, warm)
    return Descent(point, flat, flat, memory, memory, zero + 1, zero, unknown, design)


def advance(descent: Descent, outcome: Outcome, space: Space) -> Descent:
    """Take in the outcome of `descent.trial`, and choose the next trial."""
    old, new = descent.point, outcome.members
    assert outcome.gradient is not None
    gradient = jnp.where(jnp.isfinite(outcome.gradient), outcome.gradient, 0)
    curvature = jnp.zeros_like(gradient) if outcome.curvature is None else outcome.curvature
    step, change = new.design - old.design, gradient - descent.gradient
    informs = jnp.isfinite(old.value) & jnp.isfinite(new.value) & (step @ change > 0)
    steps, changes = choose(
        informs,
        (_push(descent.steps, step), _push(descent.changes, change)),
        (descent.steps, descent.changes),
    )
    better, is_first = new.value < old.value, jnp.isinf(old.value)
    gain = jnp.where(better & ~is_first, old.value - new.value, 0)
    radius = jnp.where(better, jnp.minimum(3 * descent.radius, 1), _reach(step, space) / 2)
    point, gradient, curvature = choose(
        better, (new, gradient, curvature), (old, descent.gradient, descent.curvature)
    )
    direction = _direction(point.design, gradient, curvature, steps, changes, space)
    direction = space.project(point.design + direction) - point.design
    shortened = jnp.minimum(1, _ratio(radius, _reach(direction, space)))
    trial = space.project(point.design + shortened * direction)
    promise = gradient @ (point.design - trial)
    # Clipping can turn a quasi-Newton step uphill; without the memory it cannot.
    steps = jnp.where(promise > 0, steps, 0)
    # Near a smooth optimum the promise vanishes at once, and earlier gains say nothing.
    expected = jnp.maximum(jnp.abs(promise), jnp.where(is_first, 0, descent.promise))
    pace = 0.7 * descent.pace + 0.3 * jnp.minimum(gain, 30 * jnp.abs(promise))
    pace = jnp.minimum(pace, 3 * expected)
    return Descent(
        point, gradient, curvature, steps, changes, radius, pace, jnp.abs(promise), trial
    )


def _push(memory: Array, newest: Array) -> Array:
    return jnp.concatenate([memory[1:], newest[None]])


def _ratio(numerator: Array | float, denominator: Array) -> Array:
    return jnp.where(denominator > 0, numerator / denominator, 0)


def _reach(step: Array, space: Space) -> Array:
    return _ratio(jnp.abs(step), space.upper - space.lower).max()


def _direction(
    design: Array, gradient: Array, curvature: Array, steps: Array, changes: Array, space: Space
) -> Array:
    """A quasi-Newton step in the free variables; the rest go to their bounds."""
    extent = space.upper - space.lower
    # Without an estimate from the objective, a first step crosses a fifth of the box.
    guess = 5 * _ratio(jnp.abs(gradient * extent).max(), extent**2)
    curvature = jnp.where((curvature > 0).any(), curvature, guess)
    pull, price = gradient, jnp.zeros_like(gradient)
    if space.budget is not None:
        price, bend = space.spending_slopes(design)
        slack = space.budget - space.spending(design)
        multiplier = _multiplier(design, gradient, curvature, price, slack, space)
        pull, curvature = gradient + multiplier * price, curvature + multiplier * bend
        changes += multiplier * bend * steps
    compliance = _compliance(pull, curvature, extent)
    plain = -compliance * pull
    to_bound = jnp.where(plain < 0, space.lower, space.upper) - design
    free = jnp.abs(to_bound) > 0.2 * jnp.abs(plain)
    pinned = jnp.where(free, 0, to_bound)

    targets = jnp.stack([gradient, price]) * free
    solved, along = _inverse_hessian(targets, compliance * free, steps * free, changes * free)
    direction = pinned - solved
    if space.budget is not None:
        direction -= along * jnp.maximum(_ratio(price @ direction - slack, price @ along), 0)
    return direction


def _compliance(gradient: Array, curvature: Array, extent: Array) -> Array:
    """The inverse curvature, capped so that no step is longer than the box."""
    return _ratio(extent, jnp.maximum(curvature * extent, jnp.abs(gradient)))


def _multiplier(
    design: Array, gradient: Array, curvature: Array, price: Array, slack: Array, space: Space
) -> Array:
    """The budget's Lagrange multiplier under the diagonal model, by bisection on its logarithm."""

    def halve(_: Array, bracket: tuple[Array, Array]) -> tuple[Array, Array]:
        low, high = bracket
        middle = jnp.sqrt(low) * jnp.sqrt(high)
        pull = gradient + middle * price
        step = -pull * _compliance(pull, curvature, space.upper - space.lower)
        overspent = price @ jnp.clip(step, space.lower - design, space.upper - design) > slack
        return jnp.where(overspent, middle, low), jnp.where(overspent, high, middle)

    highest = jnp.maximum(_ratio(-gradient, price).max(), 0)
    return lax.fori_loop(0, 30, halve, (1e-15 * highest, highest))[1]


def _inverse_hessian(vectors: Array, compliance: Array, steps: Array, changes: Array) -> Array:
    """The two-loop recursion (Nocedal, 1980) on each row of `vectors`."""
    bends = (steps * changes).sum(axis=1)
    sizes = (changes**2 * compliance).sum(axis=1)
    spans = (steps * _ratio(steps, compliance)).sum(axis=1)
    weights = _ratio(1, jnp.where(bends > 1e-3 * jnp.sqrt(sizes) * jnp.sqrt(spans), bends, 0))

    def backward(vectors: Array, pair: tuple[Array, ...]) -> tuple[Array, Array]:
        step, change, weight = pair
        part = weight * (vectors * step).sum(axis=1, keepdims=True)
        return vectors - part * change, part

    def forward(vectors: Array, pair: tuple[Array, ...]) -> tuple[Array, None]:
        step, change, weight, part = pair
        return vectors + (
            part - weight * (vectors * change).sum(axis=1, keepdims=True)
        ) * step, None

    vectors, parts = lax.scan(backward, vectors, (steps, changes, weights), reverse=True)
    scale = jnp.where(weights[-1] > 0, _ratio(bends[-1], sizes[-1]), 1)
    return lax.scan(forward, scale * compliance * vectors, (steps, changes, weights, parts))[0]
