"""Runs that share their paths and their calls, and where they stand between two calls."""

from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import numpy as np

from cndp_jax.design.ending import Ending, near_rivals
from cndp_jax.design.searching.steps import Progress, at_turn
from cndp_jax.design.searching.trials import Warm, map_warm
from cndp_jax.design.stakes import Stakes
from cndp_jax.design.storing.saved import Arrays
from cndp_jax.equilibrium.flows import PathFlows
from cndp_jax.equilibrium.stored import flows_arrays, saved_flows
from cndp_jax.model.arrays import Floats
from cndp_jax.results.findings import History
from cndp_jax.runtime.backend import Array
from cndp_jax.runtime.trees import map_named, pick, tree_map, vmap
from cndp_jax.search.generation import turns_of
from cndp_jax.search.method import Method
from cndp_jax.search.state import State


class Slot(NamedTuple):
    """A `Warm` in a checkpoint."""

    slot: Array


@dataclass(frozen=True)
class Team:
    runs: range  # among all those of the search
    progress: Progress
    flows: PathFlows  # by slot; where the members hold their own shares, only its paths count
    stakes: Stakes
    log: tuple[Floats, ...] = ()  # rows of a run's number, and then the fields of History

    @property
    def state(self) -> State:
        return self.progress.state

    @property
    def has_designs(self) -> bool:
        return bool((np.asarray(self.state.generation) >= 0).all())

    def with_state(self, state: State, flows: PathFlows) -> "Team":
        return replace(self, progress=self.progress._replace(state=state), flows=flows)

    def in_slots(self) -> "Team":
        """On the host, with a slot for each flow that its state names, and no others."""
        team, named = replace(self, progress=tree_map(np.asarray, self.progress)), list[Array]()
        if team.state.members.warm.flows.dtype == np.int32:
            map_warm(lambda warm: named.append(warm.flows.ravel()), team.state)
            kept = np.unique(np.concatenate(named))
            slot_of = partial(np.searchsorted, kept)
            state = map_warm(
                lambda warm: Warm(slot_of(warm.flows).astype(np.int32), warm.gap), team.state
            )
            return team.with_state(state, self.flows[kept])

        def in_new_slots(warm: Warm) -> Warm:
            slots = sum(map(len, named)) + np.arange(warm.gap.size, dtype=np.int32)
            shares = warm.flows[..., : self.flows.routes.groups.state_size]
            named.append(shares.reshape(-1, *shares.shape[-2:]))
            return Warm(slots.reshape(warm.gap.shape), warm.gap)

        state = map_warm(in_new_slots, team.state)
        return team.with_state(
            state, replace(self.flows, shares=np.concatenate(named, dtype=float))
        )

    def written_out(self) -> "Team":
        """From slots to the shares themselves, as the compiled `solve` takes them."""
        shares = self.flows.padded_shares().astype(self.progress.record_value.dtype)
        state = map_warm(lambda warm: Warm(shares[warm.flows], warm.gap), self.state)
        return self.with_state(state, self.flows[:1])

    def as_arrays(self) -> Arrays:
        """All that is needed to go on bit for bit."""
        team = self.in_slots()
        named, gaps = dict[str, np.ndarray](), np.zeros(len(team.flows))

        def without_gap(warm: Warm) -> Slot:
            gaps[warm.flows] = warm.gap
            return Slot(warm.flows)

        map_named(named.setdefault, map_warm(without_gap, team.state), "progress.state")
        return {
            **named,
            **flows_arrays(team.flows),
            "checked_at": gaps,
            "tightest_gap": np.array(self.stakes.tightest_gap),
            "record.value": team.progress.record_value,
            "record.sizes": team.progress.record_sizes,
        }

    def restored(self, saved: Arrays, log: Floats, method: Method) -> "Team":
        """Of a team that has just begun. `log` has the lines of all runs."""

        def read(name: str, like: np.ndarray) -> np.ndarray:
            return saved[name].astype(like.dtype).reshape(like.shape)

        (state, value, sizes), is_old = self.progress, "progress.tick" in saved
        blank = map_warm(
            lambda warm: Slot(warm.flows), state._replace(pending=None) if is_old else state
        )
        gaps = saved["checked_at"].astype(value.dtype)
        state = map_warm(
            lambda x: Warm(x.slot, gaps[x.slot]), map_named(read, blank, "progress.state"), Slot
        )
        if is_old:  # before version 4; its waiting trials are drawn again
            turn = np.full(len(value), saved["progress.tick"] % len(turns_of(method)), np.int32)
            state = vmap(np, partial(at_turn, method), len(value), state, turn)
        if "record.value" in saved:  # version 1 had none
            value, sizes = read("record.value", value), read("record.sizes", sizes)
        flows = saved_flows(saved, self.flows.graph) or self.flows
        stakes = self.stakes.settled_for(float(saved["tightest_gap"]))
        own = log[np.isin(log[:, 0], self.runs)]
        return Team(self.runs, Progress(state, value, sizes), flows, stakes, (own,))

    def endings(self, most_generations: int, reason: str | None) -> list[Ending]:
        """`reason` is why the runs that were still going have stopped."""
        team, log = self.in_slots(), np.concatenate([np.zeros((0, 6)), *self.log])
        endings = []
        for at, run in enumerate(self.runs):
            _, counts, *figures = log[log[:, 0] == run].T
            history = History(counts.astype(np.int64), *figures)
            state, record_value, record_sizes = pick(team.progress, at)
            (design, value, warm), generation = state.members, int(state.generation)
            best = value.argmin()
            flows = team.flows[warm.flows[[best]]]
            if generation < 0:
                endings.append(Ending(None, flows, history, 0, 0, str(reason)))
                continue
            ended = "generation_limit" if generation >= most_generations else str(reason)
            ended = "converged" if state.converged else ended
            sizes = record_sizes if record_value < value[best] else design[best]
            with np.errstate(invalid="ignore"):
                distance = (value - value[best]) / self.stakes.at(value[best])
            rivals = near_rivals(
                design.astype(float), distance, warm.gap > self.stakes.whole_gap(value[best])
            )
            counted = int(state.evaluations), generation
            endings.append(
                Ending(sizes.astype(float), flows, history, *counted, ended, rivals=rivals)
            )
        return endings
