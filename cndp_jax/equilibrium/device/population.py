"""A whole population in one call: cut into chunks of lanes, and shared among the devices."""

from dataclasses import dataclass
from functools import partial

import chex
import jax
import jax.numpy as jnp
from jax import Array, lax
from jax.sharding import Mesh, PartitionSpec

from cndp_jax.equilibrium.device.lanes import Equilibria, Model, solve_lanes
from cndp_jax.runtime.devices import AXIS

SINGLES_A_DEVICE = 3  # up to here, solving designs one by one beats a mostly empty chunk


@dataclass(frozen=True)
class Plan:
    """How to solve a population. It is static: each plan is compiled on its own."""

    lanes: int
    kernel: str = "newton"
    gradient: bool = False
    singles: bool = False  # also compile a one-lane kernel, for calls with few active members
    mesh: Mesh | None = None

    @property
    def device_count(self) -> int:
        return 1 if self.mesh is None else self.mesh.size


def solve_population(
    plan: Plan, model: Model, designs: Array, shares: Array, target: Array, active: Array
) -> Equilibria:
    """Solve the active ones of designs [members, candidates]. The others' results mean nothing."""
    members = len(designs)
    chex.assert_shape(designs, (members, len(model.roads.candidate)))
    chex.assert_shape(shares, (members, *model.loading.demand.shape))
    chex.assert_shape([target, active], (members,))
    devices = plan.device_count
    slots = -(-members // (devices * plan.lanes)) * plan.lanes

    # Active members are dealt to the devices in turn, so that each gets the same number.
    count = active.sum(dtype=jnp.int32)
    rank = jnp.where(active, jnp.cumsum(active, dtype=jnp.int32) - 1, devices * slots)
    order = jnp.zeros(devices * slots, jnp.int32)
    order = order.at[rank].set(jnp.arange(members, dtype=jnp.int32), mode="drop")
    hands = order.reshape(slots, devices).T
    sizes = (count + devices - 1 - jnp.arange(devices, dtype=jnp.int32)) // devices

    solve = partial(_solve_hand, plan)
    if devices > 1:
        split, whole = PartitionSpec(AXIS), PartitionSpec()
        solve = jax.shard_map(
            solve,
            mesh=plan.mesh,
            in_specs=(split, split, whole, whole, whole, whole),
            out_specs=whole,
            check_vma=False,
        )
    solved = solve(hands, sizes, model, designs, shares, target)
    position = jnp.where(active, rank % devices * slots + rank // devices, 0)
    return jax.tree.map(lambda values: values[position], solved)


def _solve_hand(
    plan: Plan, hand: Array, size: Array, model: Model, designs: Array, shares: Array, target: Array
) -> Equilibria:
    """Solve the first `size` members of one device's hand, and gather all devices' results."""
    hand, size = hand[0], size[0]

    def solve_chunks(lanes: int, chunks: Array, results: Equilibria) -> Equilibria:
        def solve_chunk(chunk: Array, results: Equilibria) -> Equilibria:
            # Spare lanes repeat the last member, so that they finish when it does.
            member = hand[jnp.minimum(chunk * lanes + jnp.arange(lanes), size - 1)]
            solved = solve_lanes(
                model, designs[member], shares[member], target[member], plan.kernel, plan.gradient
            )
            return jax.tree.map(
                lambda whole, part: lax.dynamic_update_slice_in_dim(whole, part, chunk * lanes, 0),
                results,
                solved,
            )

        return lax.fori_loop(0, chunks, solve_chunk, results)

    def zeros(*shape: int) -> Array:
        return jnp.zeros((len(hand), *shape), shares.dtype)

    by_link = zeros(len(model.incidence.segment)) if plan.gradient else None
    flow = zeros(*model.loading.base_flow.shape)
    results = Equilibria(
        zeros(*shares.shape[1:]), flow, zeros(), zeros(), zeros(), by_link, by_link
    )
    chunks = (size + plan.lanes - 1) // plan.lanes
    if plan.singles and plan.lanes > 1:
        few = size <= SINGLES_A_DEVICE
        results = solve_chunks(1, jnp.where(few, size, 0), results)
        chunks = jnp.where(few, 0, chunks)
    results = solve_chunks(plan.lanes, chunks, results)
    return lax.all_gather(results, AXIS, tiled=True) if plan.device_count > 1 else results
