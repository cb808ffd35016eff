"""Bounded limited-memory BFGS descents side by side, each advanced an evaluation at a time.

The objective may have kinks, so there is no line search: a failed step still teaches its
curvature, and the next one is bent by it and kept within half the distance.
Every array's first axis is the descent; shapes here leave it out.
"""

from typing import Any, NamedTuple

from cndp_jax.runtime.backend import Array, divide, fori_loop, namespace
from cndp_jax.runtime.trees import choose
from cndp_jax.search.space import Space
from cndp_jax.search.state import Members, Outcome

MEMORY = 16


class Descent(NamedTuple):
    point: Members  # the best so far
    gradient: Array
    curvature: Array
    steps: Array  # [MEMORY, variables], the newest last
    changes: Array  # the gradient's change over each step
    radius: Array  # of the next step, as a part of the variables' ranges
    pace: Array  # the recent gain an evaluation
    promise: Array  # the gain that the gradient predicts for `trial`
    trial: Array  # the design to evaluate next


def launch(design: Array, warm: Any) -> Descent:
    xp, (count, variables) = namespace(design), design.shape
    zero, flat = xp.zeros(count, design.dtype), xp.zeros_like(design)
    memory, unknown = xp.zeros((count, MEMORY, variables), design.dtype), zero + xp.inf
    point = Members(design, unknown, warm)
    return Descent(point, flat, flat, memory, memory, zero + 1, zero, unknown, design)


def advance(descent: Descent, outcome: Outcome, space: Space) -> Descent:
    """Take in the outcome of `descent.trial`, and choose the next trial."""
    xp, old, new = namespace(descent.trial), descent.point, outcome.members
    gradient = xp.where(xp.isfinite(outcome.gradient), outcome.gradient, 0)
    curvature = xp.zeros_like(gradient) if outcome.curvature is None else outcome.curvature
    step, change = new.design - old.design, gradient - descent.gradient
    informs = xp.isfinite(old.value) & xp.isfinite(new.value) & (_inner(step, change)[:, 0] > 0)
    steps, changes = choose(
        informs,
        (_push(descent.steps, step), _push(descent.changes, change)),
        (descent.steps, descent.changes),
    )
    better, is_first = new.value < old.value, xp.isinf(old.value)
    gain = xp.where(better & ~is_first, old.value - new.value, 0)
    radius = xp.where(better, xp.minimum(3 * descent.radius, 1), reach(step, space) / 2)
    point, gradient, curvature = choose(
        better, (new, gradient, curvature), (old, descent.gradient, descent.curvature)
    )
    direction = _direction(point.design, gradient, curvature, steps, changes, space)
    direction = space.project(point.design + direction) - point.design
    shortened = xp.minimum(1, divide(radius, reach(direction, space)))
    trial = space.project(point.design + shortened[:, None] * direction)
    promise = _inner(gradient, point.design - trial)[:, 0]
    # Clipping can turn a quasi-Newton step uphill; without the memory it cannot.
    steps = xp.where(promise[:, None, None] > 0, steps, 0)
    # Near a smooth optimum the promise vanishes at once, and earlier gains say nothing.
    expected = xp.maximum(abs(promise), xp.where(is_first, 0, descent.promise))
    pace = 0.7 * descent.pace + 0.3 * xp.minimum(gain, 30 * abs(promise))
    pace = xp.minimum(pace, 3 * expected)
    return Descent(point, gradient, curvature, steps, changes, radius, pace, abs(promise), trial)


def _inner(left: Array, right: Array) -> Array:
    return (left * right).sum(axis=-1, keepdims=True)


def _push(memory: Array, newest: Array) -> Array:
    return namespace(memory).concatenate([memory[:, 1:], newest[:, None]], axis=1)


def reach(step: Array, space: Space) -> Array:
    return divide(abs(step), space.upper - space.lower).max(axis=-1)


def _direction(
    design: Array, gradient: Array, curvature: Array, steps: Array, changes: Array, space: Space
) -> Array:
    """A quasi-Newton step in the free variables; the rest go to their bounds."""
    xp, extent = namespace(design), space.upper - space.lower
    # Without an estimate from the objective, a first step crosses a fifth of the box.
    guess = 5 * divide(abs(gradient * extent).max(axis=-1, keepdims=True), extent**2)
    curvature = xp.where((curvature > 0).any(axis=-1, keepdims=True), curvature, guess)
    pull, targets = gradient, gradient[:, None]
    if space.budget is not None:
        price, bend = space.spending_slopes(design)
        slack = space.budget - space.spending(design)[:, None]
        multiplier = _multiplier(design, gradient, curvature, slack, space)
        pull, curvature = gradient + multiplier * price, curvature + multiplier * bend
        changes = changes + (multiplier * bend)[:, None] * steps
        targets = xp.stack([gradient, price], axis=1)
    compliance = _compliance(pull, curvature, extent)
    plain = -compliance * pull
    to_bound = xp.where(plain < 0, space.lower, space.upper) - design
    free = abs(to_bound) > 0.2 * abs(plain)

    parts = targets, compliance[:, None], steps, changes
    solved = _inverse_hessian(*(part * free[:, None] for part in parts))
    direction = xp.where(free, 0, to_bound) - solved[:, 0]
    if space.budget is not None:
        along, excess = solved[:, 1], _inner(price, direction) - slack
        direction -= along * xp.maximum(divide(excess, _inner(price, along)), 0)
    return direction


def _compliance(gradient: Array, curvature: Array, extent: Array) -> Array:
    """The inverse curvature, capped so that no step is longer than the box."""
    return divide(extent, namespace(gradient).maximum(curvature * extent, abs(gradient)))


def _multiplier(
    design: Array, gradient: Array, curvature: Array, slack: Array, space: Space
) -> Array:
    """The budget's Lagrange multiplier under the diagonal model, by bisection on its logarithm."""
    xp, extent = namespace(design), space.upper - space.lower
    least, most = space.lower - design, space.upper - design
    price, bend = space.spending_slopes(design)

    def overspends(multiplier: Array) -> Array:
        pull = gradient + multiplier * price
        step = -pull * _compliance(pull, curvature + multiplier * bend, extent)
        step = xp.minimum(xp.maximum(step, least), most)
        return _inner(price, step) > slack

    def halve(_: Array, bracket: tuple[Array, Array]) -> tuple[Array, Array]:
        low, high = bracket
        is_low = overspends(middle := xp.sqrt(low) * xp.sqrt(high))
        return xp.where(is_low, middle, low), xp.where(is_low, high, middle)

    # A variable that cannot move has no say. Its price may be next to 0, or anything.
    ratio = xp.where(most > 0, divide(-gradient, price), 0)
    highest = xp.maximum(ratio.max(axis=-1, keepdims=True), 0)
    lowest = 1e-15 * xp.minimum(
        xp.where(ratio > 0, ratio, xp.inf).min(axis=-1, keepdims=True), highest
    )
    return overspends(0 * highest) * fori_loop(xp, 32, halve, (lowest, highest))[1]


def _inverse_hessian(vectors: Array, compliance: Array, steps: Array, changes: Array) -> Array:
    """Times each row of `vectors`, in the compact form (Byrd, Nocedal and Schnabel, 1994)."""
    xp = namespace(steps)
    bends, sizes = _inner(steps, changes), _inner(changes**2, compliance)
    spans = _inner(steps, divide(steps, compliance))
    weights = divide(1, xp.where(bends > 1e-3 * xp.sqrt(sizes) * xp.sqrt(spans), bends, 0))
    scale = xp.where(weights[:, -1:] > 0, divide(bends[:, -1:], sizes[:, -1:]), 1)
    # A triangular solve without a loop: the series for 1 / (1 - N) ends, since N is nilpotent.
    power = -weights * xp.triu(steps @ changes.mT, 1)
    inverse = weights * xp.eye(MEMORY, dtype=steps.dtype)
    for _ in range((MEMORY - 1).bit_length()):
        inverse, power = inverse + power @ inverse, power @ power
    parts = vectors @ steps.mT @ inverse.mT
    scaled = scale * compliance * (vectors - parts @ changes)
    return scaled + (parts * bends.mT - scaled @ changes.mT) @ inverse @ steps
