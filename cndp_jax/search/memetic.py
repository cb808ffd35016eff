"""MODE whose local search is a quasi-Newton descent on several trials at once.

The population holds local optima. Each descent starts from a MODE trial and competes with that
trial's target. Where it ends is then relinked with the best design, and their child descends too.
A descent goes on to its next task at once, so none waits for another.
"""

from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from cndp_jax.ranges import require_ranges
from cndp_jax.runtime.backend import Array, cond, divide, namespace
from cndp_jax.runtime.randomness import Key
from cndp_jax.runtime.trees import choose, pick
from cndp_jax.search.breeding import restarts
from cndp_jax.search.descent import Descent, advance, launch, reach
from cndp_jax.search.method import Method, Unset
from cndp_jax.search.relinking import PROBES, Relinking
from cndp_jax.search.space import Space
from cndp_jax.search.state import Members, Outcome, State, Trials

# A descent goes on while an evaluation gains this part of the tolerance,
LEADER_PART, CHASER_PART = 1e-4, 0.03
DISTANCE_PART = 0.05  # and this part of its distance above the best
EVALUATIONS_A_DESCENT = 12  # in the stop rule; long descents try many things at once
SLIGHT_PART = 0.1  # of the tolerance: a gain that is not worth relinking for, or waiting for
# A descent within this many tolerances of the best, whose next step leaves this part of the way
# there, is dropped. Where there is one optimum, that saves a third of the evaluations.
JOINING_TOLERANCES, JOINING_RATE = 50, 0.7
# Once restarts have gained this many tolerances, the patience grows with their gain, up to a limit.
RUGGED_TOLERANCES, MOST_PATIENCE = 20, 3
# While every descent has led to one optimum, each of them and each generation counts this often.
UNANIMOUS_DESCENTS, UNANIMOUS_GENERATIONS = 8, 3
AGREEING_TOLERANCES = 5  # meanwhile a descent this near the best has led there; kinks slow the rest
TRIAL, PROBE, CHILD = range(3)  # a descent's tasks


class Descents(NamedTuple):
    descent: Descent  # [descents, ...]; a probe is one that ends at its start
    target: Array  # [descents]
    launched: Array  # trials so far
    fruitless: Array  # descents ended since `record` was set
    record: Array
    recorded_at: Array  # evaluations
    task: Array  # [descents]
    relinking: Relinking  # [descents, ...]
    first_optimum: Array  # the value at which the first descent slowed
    is_unanimous: Array  # every descent so far has ended there, or been on its way


@dataclass(frozen=True, kw_only=True)
class Memetic(Method):
    """A generation is one evaluation, with its gradient, for each running descent.

    Args:
        population: Three for each descent that runs at once; by default three a core, from 12.
        generations: The most that it runs; by default 20 a variable, and at least 1000.
        patience: It stops after this many descents in a row gain less than `tolerance`; or
            after an eighth as many, if all its descents have led to one optimum.
        tolerance: A gain that counts, as a part of the saving, or of Z if that is less.
    """

    population: int = Unset(12)
    generations: int = Unset(1000)
    patience: int = 48
    tolerance: float = 1e-3

    least_population = 4
    members_a_trial = 3
    generations_a_variable = 20
    needs_gradient = True
    runs_on_numpy = True
    _traced = "generations", "patience", "tolerance"

    def __post_init__(self) -> None:
        super().__post_init__()
        require_ranges(patience=self.patience, tolerance=self.tolerance)

    @property
    def batch(self) -> int:
        return max(2, self.population // self.members_a_trial)

    def begin(self, members: Members, space: Space) -> Descents:
        xp, first = namespace(members.value), pick(members, slice(self.batch))
        descent = launch(first.design, first.warm)
        target = xp.arange(self.batch, dtype=xp.int32)
        counts = xp.int32(self.batch), xp.int32(0)
        relinking = Relinking.between(first.design, first.design)
        unknown, task = first.value[0], 0 * target + TRIAL
        rest = unknown, xp.int32(0), task, relinking, unknown, xp.bool_(True)
        return Descents(descent, target, *counts, *rest)

    def ask(self, key: Key, state: State, space: Space, phase: int) -> Trials:
        descent = state.extra.descent
        return Trials(
            descent.trial, descent.point.warm, self._running(state.extra, self._unit(state))
        )

    def tell(self, key: Key, state: State, outcome: Outcome, space: Space, phase: int) -> State:
        xp, descents = namespace(state.members.value), state.extra
        running = self._running(descents, self._unit(state)) | (state.generation < 0)
        descent = advance(descents.descent, outcome, space)
        descents = descents._replace(descent=choose(running, descent, descents.descent))
        point, is_probe = descents.descent.point, descents.task == PROBE
        # A child is the best design's heir. Elsewhere it would crowd out the other optima.
        target = xp.where(descents.task == TRIAL, descents.target, state.members.value.argmin())
        members = _record(state.members, target, point)
        best, unit = members.value.min(), self._unit(state._replace(members=members))
        agrees = descents.is_unanimous & self._agrees(descents.descent, best, unit)
        joins = (self._joins_the_best(descents.descent, members, space, unit) | agrees) & ~is_probe
        ended = (self._has_ended(descents, best, unit) | joins | is_probe) & self._running(
            descents, unit
        )
        is_record = best + unit < descents.record
        finished = (ended & ~is_probe).sum(dtype=xp.int32)
        strays = (ended & ~is_probe & ~joins & (point.value > best + unit)).any()
        overtakes = best + AGREEING_TOLERANCES * unit < descents.first_optimum
        descents = descents._replace(
            is_unanimous=descents.is_unanimous & ~strays & ~(overtakes & self._has_begun(descents)),
            fruitless=xp.where(is_record, 0, descents.fruitless + finished),
            record=xp.where(is_record, best, descents.record),
            recorded_at=xp.where(is_record, state.evaluations, descents.recorded_at),
            first_optimum=xp.where(self._has_begun(descents), descents.first_optimum, best),
        )
        go_on = partial(self._go_on, key, descents, ended, joins, members, space, unit)
        return state._replace(members=members, extra=cond(xp, ended.any(), go_on, lambda: descents))

    def _unit(self, state: State) -> Array:
        """The tolerance, in the objective's units."""
        return self.tolerance * state.scale

    def _has_ended(self, descents: Descents, best: Array, unit: Array) -> Array:
        """A descent far above the best is dropped early; the leader is followed to the end."""
        xp, descent = namespace(best), descents.descent
        distance = descent.point.value - best
        worthwhile = xp.where(distance > 0, CHASER_PART, LEADER_PART) * unit
        worthwhile += DISTANCE_PART * distance
        return ~(xp.maximum(descent.pace, descent.promise) > worthwhile)

    def _joins_the_best(
        self, descent: Descent, members: Members, space: Space, unit: Array
    ) -> Array:
        """Whether a descent is plainly on its way to the best design."""
        best = pick(members, members.value.argmin())
        distance = descent.point.value - best.value
        now, then = (reach(at - best.design, space) for at in (descent.point.design, descent.trial))
        is_near = (distance > 0) & (distance < JOINING_TOLERANCES * unit)
        return is_near & (then < JOINING_RATE * now) & (descent.promise < 3 * distance)

    def _agrees(self, descent: Descent, best: Array, unit: Array) -> Array:
        """Whether it is nearly as good as the best, and not about to pass it."""
        distance = descent.point.value - best
        return (descent.promise < distance) & (distance < AGREEING_TOLERANCES * unit)

    def _running(self, descents: Descents, unit: Array) -> Array:
        """Until it slows, the best first descent runs alone, so that a good design comes soon."""
        xp, descent = namespace(unit), descents.descent
        leads = xp.arange(self.batch) == descent.point.value.argmin()
        is_slow = xp.maximum(descent.pace, descent.promise) <= SLIGHT_PART * unit
        return leads | self._has_begun(descents) | (leads & is_slow).any()

    def _has_begun(self, descents: Descents) -> Array:
        """Whether any of the first descents has ended."""
        return (descents.launched > self.batch) | (descents.task != TRIAL).any()

    def _go_on(
        self,
        key: Key,
        descents: Descents,
        ended: Array,
        joins: Array,
        members: Members,
        space: Space,
        unit: Array,
    ) -> Descents:
        """Give the descents that have ended their next tasks."""
        xp, point = namespace(ended), descents.descent.point
        best = pick(members, members.value.argmin())
        noise = SLIGHT_PART * unit
        # A trial that is the best is relinked with the runner-up.
        second = xp.where(members.value > best.value + noise, members.value, xp.inf)
        worse = choose(
            point.value > best.value, point, pick(members, 0 * descents.target + second.argmin())
        )
        begun = Relinking.between(best.design, worse.design)
        told = descents.relinking.told(descents.descent.gradient, space)
        is_probe = descents.task == PROBE
        relinking = choose(is_probe, told, begun)
        differs = xp.isfinite(worse.value) & (worse.value > best.value + noise)
        probes = xp.where(
            is_probe, told.probed < PROBES, (descents.task == TRIAL) & differs & ~joins
        )
        breeds = is_probe & ~probes & (told.least.sum(axis=1) < -noise)
        task = xp.where(probes, PROBE, xp.where(breeds, CHILD, TRIAL)).astype(xp.int32)

        launches = ended & (task == TRIAL)
        target = (descents.launched + xp.cumsum(launches, dtype=xp.int32) - 1) % self.population
        source = xp.where(xp.isinf(members.value[target]), members.value.argmin(), target)
        source = xp.where(task == TRIAL, source, members.value.argmin())
        warm = choose(is_probe & probes, point.warm, pick(members.warm, source))
        relinked = choose(probes, relinking.probe(), relinking.child(best.design))
        starts = choose(task == TRIAL, restarts(key, members, target, space), relinked)
        fresh = launch(space.project(starts), warm)
        return descents._replace(
            descent=choose(ended, fresh, descents.descent),
            target=xp.where(launches, target, descents.target),
            launched=descents.launched + launches.sum(dtype=xp.int32),
            task=xp.where(ended, task, descents.task),
            relinking=choose(ended, relinking, descents.relinking),
        )

    def terminate(self, state: State) -> Array:
        descents: Descents = state.extra
        xp, best = namespace(state.evaluations), state.best_value
        stale = state.evaluations - descents.recorded_at
        finished = xp.maximum(descents.fruitless, stale // EVALUATIONS_A_DESCENT)
        gain = xp.where(xp.isfinite(descents.first_optimum), descents.first_optimum - best, 0)
        ruggedness = divide(gain, RUGGED_TOLERANCES * self._unit(state))
        patience = self.patience * xp.clip(ruggedness, 1, MOST_PATIENCE)
        # Many descents would use up the patience before any had got far.
        generations = stale // self.batch
        agreeing = xp.minimum(
            UNANIMOUS_DESCENTS * descents.fruitless, UNANIMOUS_GENERATIONS * generations
        )
        is_spent = (finished >= patience) & (generations >= self.patience)
        return is_spent | (descents.is_unanimous & (agreeing >= self.patience))


def _record(members: Members, target: Array, points: Members) -> Members:
    """Eq. 9. Of the descents that share a target, the best competes."""
    xp = namespace(target)
    offers = xp.where(xp.arange(len(members.value))[:, None] == target, points.value, xp.inf)
    return choose(offers.min(axis=1) < members.value, pick(points, offers.argmin(axis=1)), members)
