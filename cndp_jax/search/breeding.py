"""The mutation and crossover of differential evolution: Eqs. 7, 8 and 10."""

from cndp_jax.runtime.backend import Array, namespace
from cndp_jax.runtime.randomness import Key, randomness
from cndp_jax.runtime.trees import choose
from cndp_jax.search.space import Space
from cndp_jax.search.state import Members

WIDEST_SCALING = 3.0


def below(uniform: Array, count: int) -> Array:
    """Uniform draws in [0, 1) as whole numbers below `count`."""
    xp = namespace(uniform)
    return xp.minimum((uniform * count).astype(xp.int32), count - 1)


def partners(uniform: Array, target: Array, population: int) -> tuple[Array, Array, Array]:
    """From draws [targets, 3], three members for each target: distinct, and not the target."""
    xp, taken = namespace(uniform), [target]  # in rising order
    chosen = []
    for draw in range(3):
        member = below(uniform[:, draw], population - len(taken))
        for other in taken:
            member += member >= other
        chosen.append(member)
        for place, other in enumerate(taken):
            taken[place], member = xp.minimum(other, member), xp.maximum(other, member)
        taken.append(member)
    return chosen[0], chosen[1], chosen[2]


def breed(
    key: Key,
    design: Array,
    value: Array,
    target: Array,
    mutation: Array | float,
    crossover: Array | float,
    mscr: float,
) -> Array:
    """Trial vectors for the targets, before clipping. With mscr = 1, Eq. 10 is Eq. 7."""
    xp, (population, variables) = namespace(design), design.shape
    uniform = randomness(key).uniform(key, (len(target), 5 + variables), xp.float32)
    first, second, third = partners(uniform[:, :3], target, population)
    classic = uniform[:, 3] < mscr
    plus, minus = xp.where(classic, second, value.argmin()), xp.where(classic, third, second)
    mutant = design[first] + mutation * (design[plus] - design[minus])  # Eqs. 7 and 10
    forced = below(uniform[:, 4:5], variables) == xp.arange(variables)
    return xp.where((uniform[:, 5:] <= crossover) | forced, mutant, design[target])  # Eq. 8


def restarts(key: Key, members: Members, target: Array, space: Space) -> Array:
    """MODE trials with dithered F and CR, and some variables drawn afresh."""
    xp, random, (design, value, _) = namespace(target), randomness(key), members
    breed_key, dither_key, renew_key, fresh_key = random.split(key, 4)
    dither = random.uniform(dither_key, (4, len(target), 1), design.dtype)
    trial = breed(breed_key, design, value, target, 0.5 + dither[0] / 2, dither[1], mscr=0.5)
    # Variables that pay only together, or not at all, need a push in common.
    trial = space.lower + (trial - space.lower) * WIDEST_SCALING ** (2 * dither[3] - 1)
    # From one variable in N to all of them, so that the population never collapses.
    rate = design.shape[1] ** -dither[2]
    renew, kind = random.uniform(renew_key, (2, *trial.shape), design.dtype)
    fresh = xp.where(kind < 0.5, space.lower, space.sample(fresh_key, len(target)))
    trial = xp.where(renew < rate, fresh, trial)
    return choose(xp.isinf(value[target]), design[target], trial)
