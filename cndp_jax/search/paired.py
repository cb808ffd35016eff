"""MODE with both of its probes in one phase, since two designs are solved as soon as one."""

from dataclasses import dataclass

from cndp_jax.runtime.backend import Array, namespace
from cndp_jax.runtime.randomness import Key
from cndp_jax.runtime.trees import pick
from cndp_jax.search.method import Outcome, State, Trials, improve
from cndp_jax.search.mode import MODE, TRIALS
from cndp_jax.search.space import Space


@dataclass(frozen=True, kw_only=True)
class PairedMODE(MODE):
    """It makes the same choices. The minus probe counts only where the plus probe fails."""

    @property
    def phases(self) -> int:
        return 2 if self.local_search else 1

    def trial_count(self, phase: int) -> int:
        return self.population if phase == TRIALS else 2

    def ask(self, key: Key, state: State, space: Space, phase: int) -> Trials:
        if phase == TRIALS:
            return super().ask(key, state, space, phase)
        xp, jump = namespace(state.extra.jump), state.extra.jump
        best = pick(state.members, state.members.value.argmin().repeat(2))
        probes = space.project(best.design + xp.stack([jump, -jump]))
        return Trials(probes, best.warm, state.extra.pending.repeat(2))

    def tell(self, key: Key, state: State, outcome: Outcome, space: Space, phase: int) -> State:
        if phase == TRIALS:
            return super().tell(key, state, outcome, space, phase)
        plus_fails = ~(outcome.members.value[0] < state.best_value)
        probe = pick(outcome.members, plus_fails.astype(state.evaluations.dtype))
        members, _ = improve(state.members, state.members.value.argmin(), probe)
        return state._replace(members=members, evaluations=state.evaluations - ~plus_fails)

    def _to_beat(self, state: State, phase: Array) -> Array:
        value = state.members.value
        return namespace(value).where(phase == TRIALS, value, value.min())
