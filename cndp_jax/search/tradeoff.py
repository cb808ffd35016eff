"""A population that traces the front between the objective and a second measure.

The population is the front so far, and every design that is evaluated may join it. Several descents
run side by side. Each starts near a point of the front, and seeks the least measure at some level
of the objective, by an exponential penalty (Kort and Bertsekas, 1972). Unlike a weighted sum, that
has its optimum on the hollow parts of a front too.
"""

from dataclasses import dataclass
from typing import NamedTuple

from cndp_jax.ranges import require_ranges
from cndp_jax.runtime.backend import Array, divide, namespace
from cndp_jax.runtime.randomness import Key, randomness
from cndp_jax.runtime.trees import choose, pick, tree_map
from cndp_jax.search.breeding import below, restarts
from cndp_jax.search.descent import Descent, advance, launch
from cndp_jax.search.memory import Tried
from cndp_jax.search.method import Method
from cndp_jax.search.pareto import area, best_points
from cndp_jax.search.space import Space
from cndp_jax.search.state import Members, Outcome, State, Trials, TwoOutcomes

END_PART = 0.12  # of the descents, for each end of the front
FIRST_LEADERS = 3  # the first descents, which have the given starts and seek the least objective
BETWEEN, NUDGED = 0.35, 0.35  # of the starts; the others are MODE trials
DRAWS = 12  # of a start in whole steps; the first that has not been tried is taken
NEIGHBOURS = 3  # on either side, over which the front's slope is taken
LEAST_WEIGHT = 1e-3  # of the objective, so that it falls where the measure does not mind
# A descent goes on while an evaluation gains these parts of the tolerance, and of its distance.
LEADER_PART, CHASER_PART, DISTANCE_PART = 0.02, 0.1, 0.05
END_WORTH = 0.1  # in the stop rule: the area reaches this part of the front's span past its ends
LEVEL_ROUNDING = 1e-7  # doing nothing may be evaluated as this much above its own value


class Aim(NamedTuple):
    """price x measure + a penalty on the objective, whose slope is 1 at the level."""

    price: Array
    level: Array
    width: Array  # over which that slope grows e-fold; infinite for the plain objective

    def value_and_slope(self, objective: Array, measure: Array) -> tuple[Array, Array]:
        """The slope is in the objective. Above the level it grows only linearly."""
        xp, excess = namespace(objective), objective - self.level
        over, under = xp.maximum(excess / self.width, 0), xp.minimum(excess / self.width, 0)
        bent = xp.where(under < 0, self.width * xp.expm1(under), excess * (1 + over / 2))
        value = self.price * measure + bent + LEAST_WEIGHT * excess
        return xp.where(xp.isfinite(value), value, xp.inf), xp.exp(under) + over + LEAST_WEIGHT


class Tracing(NamedTuple):
    measure: Array  # [population]; like its value, infinite off the front
    descent: Descent  # [descents, ...], on the values of their aims
    aim: Aim  # [descents]
    spread: Array  # of the first trials' measures, for a front that has no slope yet
    gain: Array  # in the area, as a part of the front's box, since `stale` was 0
    stale: Array  # generations
    tried: Tried | None


@dataclass(frozen=True, kw_only=True)
class TradeOff(Method):
    """A generation is one evaluation, with both gradients, for each descent.

    Args:
        population: The points of the front that it keeps: four for each descent.
        generations: The most that it runs.
        patience: It stops once so many generations together gain less than `tolerance`.
        tolerance: A gain that counts, as a part of the area of the front's box.
    """

    population: int = 80
    generations: int = 2000
    patience: int = 60
    tolerance: float = 1e-3

    least_population = 16
    members_a_trial = 4
    needs_gradient = True
    _traced = "generations", "patience", "tolerance"

    def __post_init__(self) -> None:
        super().__post_init__()
        require_ranges(patience=self.patience, tolerance=self.tolerance)

    @property
    def batch(self) -> int:
        return self.population // self.members_a_trial

    def begin(self, members: Members, space: Space) -> Tracing:
        xp, first = namespace(members.value), pick(members, slice(self.batch))
        zero = xp.zeros((), first.value.dtype)
        aim = Aim(xp.zeros_like(first.value), xp.zeros_like(first.value), first.value)
        return Tracing(
            members.value,
            launch(first.design, first.warm),
            aim,
            zero,
            zero,
            xp.int32(0),
            Tried.none(self.batch, space),
        )

    def ask(self, key: Key, state: State, space: Space, phase: int) -> Trials:
        descent, tried = state.extra.descent, state.extra.tried
        active = namespace(descent.trial).ones(self.batch, bool)
        active = ~tried.holds(descent.trial, space) if tried else active
        return Trials(descent.trial, descent.point.warm, active)

    def tell(self, key: Key, state: State, outcome: Outcome, space: Space, phase: int) -> State:
        assert isinstance(outcome, TwoOutcomes)
        xp, is_first = namespace(state.members.value), state.generation < 0
        aim_key, start_key = randomness(key).split(key, 2)
        state = self._joined(state, outcome)
        own: Tracing = state.extra
        aim, near = self._aims(aim_key, state)
        is_leader = xp.arange(self.batch) < FIRST_LEADERS
        first = choose(is_leader, Aim(0.0, state.best_value, xp.inf), aim)
        own = own._replace(aim=choose(is_first, first, own.aim))
        descent = advance(own.descent, _as_aimed(own.aim, outcome), space)
        ended, draws = self._has_ended(descent, own.aim, state), DRAWS if own.tried else 1
        starts = space.project(self._starts(start_key, state, xp.tile(near, draws), space))
        if own.tried:
            tried = own.tried.with_designs(outcome.members.design, space)
            starts = starts.reshape(draws, self.batch, -1)
            starts = starts[tried.holds(starts, space).argmin(axis=0), xp.arange(self.batch)]
            own, ended = own._replace(tried=tried), ended | tried.holds(descent.trial, space)
        fresh = launch(starts, pick(state.members.warm, near))
        descent, aim = choose(ended, (fresh, aim), (descent, own.aim))
        return state._replace(extra=own._replace(descent=descent, aim=aim))

    def terminate(self, state: State) -> Array:
        return state.extra.stale >= self.patience

    def _joined(self, state: State, outcome: TwoOutcomes) -> State:
        """With the trials that belong on the front. None that is worse than doing nothing does."""
        xp, own, new = namespace(state.members.value), state.extra, outcome.members
        is_known = xp.isfinite(new.value) & xp.isfinite(outcome.measure)
        most = _nothing(state) + LEVEL_ROUNDING * abs(_nothing(state))
        new = new._replace(value=xp.where(is_known & (new.value <= most), new.value, xp.inf))
        every, measure = tree_map(
            lambda *each: xp.concatenate(each), (state.members, own.measure), (new, outcome.measure)
        )
        chosen, is_kept = best_points(every.value, measure, self.population)
        value, measure = (xp.where(is_kept, x[chosen], xp.inf) for x in (every.value, measure))
        seen = xp.where(is_known, outcome.measure, xp.nan)
        spread = xp.where(
            own.spread > 0, own.spread, xp.nan_to_num(xp.nanmax(seen) - xp.nanmin(seen))
        )
        after = state._replace(
            members=pick(every, chosen)._replace(value=value),
            extra=own._replace(measure=measure, spread=spread),
        )
        (across, down), last = _spans(after), xp.maximum(is_kept.sum() - 1, 0)
        corner = value[last] + END_WORTH * across, measure[0] + END_WORTH * down
        more = area(value, measure, corner) - area(state.members.value, own.measure, corner)
        gain = own.gain + xp.nan_to_num(more / (across * down))
        counts = gain > self.tolerance
        gain, stale = xp.where(counts, 0, gain), xp.where(counts, 0, own.stale + 1)
        return after._replace(extra=after.extra._replace(gain=gain, stale=stale))

    def _aims(self, key: Key, state: State) -> tuple[Aim, Array]:
        """New ones for all descents, each with the point of the front that it is near."""
        xp, value, measure = namespace(state.evaluations), state.members.value, state.extra.measure
        kind, where, part, steep, wide = randomness(key).uniform(key, (5, self.batch), value.dtype)
        last, (across, down) = xp.maximum(xp.isfinite(value).sum() - 1, 0), _spans(state)
        # The wider a gap between two points, the likelier it is to be looked into.
        gaps = xp.sqrt(xp.diff(value) * -xp.diff(measure) / (across * down))
        chance = xp.where(xp.arange(len(gaps)) < last, gaps + 0.3 / len(gaps), 0).cumsum()
        is_best = kind < END_PART
        is_least = ~is_best & ((kind < 2 * END_PART) | (last == 0))
        near = xp.minimum((chance < (where * chance[-1])[:, None]).sum(axis=1), last)
        near = xp.where(is_best, 0, xp.where(is_least, last, near)).astype(xp.int32)
        low, high = xp.maximum(near + 1 - NEIGHBOURS, 0), xp.minimum(near + NEIGHBOURS, last)
        reach = value[high] - value[low]
        price = xp.where(high > low, divide(reach, measure[low] - measure[high]), across / down)
        level = value[near] + part * (value[xp.minimum(near + 1, last)] - value[near])
        inner = Aim(price * 2 ** (steep - 0.5), level, reach * 10 ** (1.3 * wide - 0.7))
        width = xp.maximum(state.scale, across) * 10 ** (2 * wide - 3)
        most = xp.minimum(_nothing(state), value[last] + 100 * across)
        least = Aim(xp.maximum(price, across / down) * 2**steep, most - part * width, width)
        aim = choose(is_best, Aim(0.0, value[0], xp.inf), choose(is_least, least, inner))
        return aim, near

    def _has_ended(self, descent: Descent, aim: Aim, state: State) -> Array:
        """A descent far behind the front is dropped early, and one that leads goes on."""
        xp, by_point = namespace(descent.trial), pick(aim, (slice(None), None))
        best = by_point.value_and_slope(state.members.value, state.extra.measure)[0].min(axis=1)
        distance = xp.maximum(descent.point.value - best, 0)
        unit = self.tolerance * xp.minimum(_spans(state)[0], state.scale)
        worthwhile = xp.where(distance > 0, CHASER_PART, LEADER_PART) * unit
        return ~(xp.maximum(descent.pace, descent.promise) > worthwhile + DISTANCE_PART * distance)

    def _starts(self, key: Key, state: State, near: Array, space: Space) -> Array:
        """Between two points of the front; or one with a variable or two changed; or a trial."""
        xp, random, (design, value, _) = namespace(near), randomness(key), state.members
        trial_key, own_key = random.split(key, 2)
        kind, part, *moves = random.uniform(own_key, (6, len(near), 1), design.dtype)
        own, variables = design[near], xp.arange(design.shape[1])
        following = xp.minimum(near + 1, len(value) - 1)
        between = own + part * xp.isfinite(value[following, None]) * (design[following] - own)
        nudged, extent = own, space.upper - space.lower
        stride = (
            extent / 4 if space.step is None else xp.where(space.step > 0, space.step, extent / 4)
        )
        for which, how, applies in (*moves[:2], True), (*moves[2:], part < 0.5):
            # A step, which turns back at a bound; or else to either bound.
            step = xp.where(
                (own <= space.lower) | ((how < 0.25) & (own < space.upper)), stride, -stride
            )
            far = xp.where(own - space.lower > (2 * how - 1) * extent, space.lower, space.upper)
            is_moved = applies & (below(which, len(variables)) == variables)
            nudged = xp.where(is_moved, xp.where(how < 0.5, own + step, far), nudged)
        trial = restarts(trial_key, state.members, near, space)
        return xp.where(kind < BETWEEN, between, xp.where(kind < BETWEEN + NUDGED, nudged, trial))


def _as_aimed(aim: Aim, outcome: TwoOutcomes) -> Outcome:
    value, slope = aim.value_and_slope(outcome.members.value, outcome.measure)
    slope, price = slope[:, None], aim.price[:, None]
    return Outcome(
        outcome.members._replace(value=value),
        slope * outcome.gradient + price * outcome.measure_gradient,
        namespace(value).maximum(slope, 0.1) * outcome.curvature
        + price * outcome.measure_curvature,
    )


def _nothing(state: State) -> Array:
    return float("inf") if state.reference is None else state.reference[0]


def _spans(state: State) -> tuple[Array, Array]:
    """Of the front's objectives and measures; for a single point, of what there is to gain."""
    xp, value, own = namespace(state.evaluations), state.members.value, state.extra
    last = xp.maximum(xp.isfinite(value).sum() - 1, 0)
    across = xp.where(last > 0, value[last] - value[0], state.scale)
    down = xp.where(last > 0, own.measure[0] - own.measure[last], own.spread)
    return across, xp.where(down > 0, down, 1)
