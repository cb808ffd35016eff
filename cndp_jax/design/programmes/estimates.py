"""What each way to build each project would add to Z, while the rest of a programme stays put.

A project that is on or off is solved in every stage's network, so its figures are exact. The
others follow from the slopes.
"""

from typing import NamedTuple

import numpy as np

from cndp_jax.design.programmes.standings import Standings
from cndp_jax.model.arrays import Floats
from cndp_jax.model.problem import Problem
from cndp_jax.model.selection import Options
from cndp_jax.model.stages import Programme

ALL_LEVELS = 6  # a project with more steps than this has only some of them tried at a time
SOLVED_PARTS, SLOPED_PARTS = (0.3, 1.0), (0.03, 0.1, 0.3, 1.0, 3.0)  # of a usual size
NEARBY_PARTS = 0.7, 1.0, 1.4  # of the present size


class Estimates(NamedTuple):
    options: Options
    costs: Floats  # [2, options], at their low and high sizes, against never building the project

    @classmethod
    def around(
        cls, standings: Standings, centre: Programme, allowed: Programme, is_rough: bool = False
    ) -> "Estimates":
        """The options have the sizes of an `allowed` programme too, so that some choice is.

        Rough ones solve only the new links, which have no slope while they are closed.
        """
        problem, book, projects = standings.problem, standings.book, standings.problem.projects
        sizes = sizes_to_try(problem, centre.sizes, allowed.sizes)
        project = np.repeat(np.arange(len(sizes)), list(map(len, sizes)))
        size = np.concatenate(sizes)
        is_solved = (projects.is_new if is_rough else projects.is_on_or_off)[project]
        effect = np.zeros((book.stage_count, len(size)))
        if is_solved.any():
            effect[:, is_solved] = _solved(standings, centre, project[is_solved], size[is_solved])
        if not is_solved.all():
            effect[:, ~is_solved] = _sloped(
                standings, centre, project[~is_solved], size[~is_solved]
            )
        # What opens in a stage stays open in the later ones.
        effect = effect[::-1].cumsum(axis=0)[::-1].clip(max=1e3 * standings.stake)
        options = Options.of(sizes, projects.step == 0, book.largest())

        def cost(at: int, stage: int, own: float) -> float:
            points = sizes[at] ** projects.exponent, effect[stage, project == at]
            price = problem.cost_weight * problem.stage_prices[stage]
            return np.interp(own**projects.exponent, *points) + price * projects.spending_of(
                at, own
            )

        costs = [list(map(cost, options.project, options.stage, ends)) for ends in options[2:]]
        return cls(options, np.array(costs))


def sizes_to_try(problem: Problem, present: Floats, allowed: Floats) -> list[Floats]:
    """By project, in rising order."""
    book, projects, found = problem.rulebook, problem.projects, []
    largest, smallest = book.largest().max(axis=1), book.smallest
    for at, (step, now, most) in enumerate(zip(projects.step, present, largest, strict=True)):
        if step:
            count, level = round(most / step), round(now / step)
            some = [1, count // 2, count, *range(level - 2, level + 3)]
            own = step * np.array(range(1, count + 1) if count <= ALL_LEVELS else some)
        else:
            parts = SOLVED_PARTS if projects.is_on_or_off[at] else SLOPED_PARTS
            own = np.append(now * np.array(NEARBY_PARTS), book.usual[at] * np.array(parts))
            own = np.append(own[own > smallest[at]], [smallest[at], min(most, 10 * book.usual[at])])
        own = np.minimum(np.append(own, allowed[at]), most)
        found.append(np.unique(own[own > 0]))
    return found


def _solved(standings: Standings, centre: Programme, project: np.ndarray, size: Floats) -> Floats:
    """[stages, sizes]: the change in each stage's cost from having it, in place of any rivals."""
    book = standings.book
    is_own = project[:, None] == np.arange(len(centre.sizes))
    without = centre.networks(book.stage_count)[:, None] * ~(is_own | book.rivals()[project])
    both = np.stack([without, without + size[:, None] * is_own], axis=1)
    cost = standings.networks.figures(both, standings.gap).cost.diagonal(axis1=0, axis2=3)
    with np.errstate(invalid="ignore"):
        return np.nan_to_num(cost[1] - cost[0], nan=np.inf, posinf=np.inf, neginf=0).T


def _sloped(standings: Standings, centre: Programme, project: np.ndarray, size: Floats) -> Floats:
    """The same, by a parabola that flattens out where more would stop helping."""
    networks = centre.networks(standings.book.stage_count)
    _, slope, bend = standings.networks.slopes(networks, standings.gap)[..., project]
    bend = np.maximum(bend, abs(slope) / (networks + standings.book.usual + 1e-300)[:, project])

    def change(to: Floats | float) -> Floats:
        step = to - networks[:, project]
        fading = 1 + bend * abs(step) / (2 * abs(slope) + 1e-300)
        return np.where(slope * step < 0, slope * step / fading, (slope + bend * step / 2) * step)

    with np.errstate(over="ignore"):
        return change(size) - change(0.0)
