"""The best cut for each of many boxes, found in steps that solve the boxes as a population.

A step assigns each box's sizes at the cut's prices, which gives its bound. Then the sizes, the
multiplier and, by a second assignment, the reference flows all move towards a better one.
"""

from typing import NamedTuple

import numpy as np

from cndp_jax.design.bounding.boxes import Boxes
from cndp_jax.design.bounding.cuts import Cutter, Prices, charges_paid, is_open, relaxed_pricing
from cndp_jax.design.bounding.envelope import Envelope, Pieces
from cndp_jax.design.bounding.sizing import COARSE, Sizing
from cndp_jax.equilibrium.flows import PathFlows
from cndp_jax.equilibrium.front import NUDGE, Pricing, RoadGraph
from cndp_jax.equilibrium.solver import Solver
from cndp_jax.model.arrays import Bools, Floats
from cndp_jax.model.problem import Problem

PATIENCE = 1  # rounds that do not halve an assignment's gap; a cut holds at any
LEAST_MULTIPLIER, MOST_MULTIPLIER = 1e-3, 1e4
LEAST_STRIDE, LONGEST_STRIDE = 0.14, 0.9
MOST_SHIFT = 0.2  # of a load, to stand for the times that the envelope mixes
NARROWEST = 0.05  # of its range: a new link that may be narrower is kept out of the reference
SLIGHT_LOSS = 0.1  # of what a bound lacks: then the ranges are not what holds it down
NO_FLOW = 1e-13  # of all trips: what rounding leaves on a closed link


class Cut(NamedTuple):
    """One for each box."""

    constant: Floats
    grid: Floats  # [points, boxes, projects]
    terms: Floats  # on the grid, without the spending
    times: Floats  # [points, boxes, scenarios, candidates], those of the surpluses
    other_times: Floats  # [boxes, scenarios, other links]
    weight: Floats  # [boxes, 1], of the spending
    pieces: Pieces

    @property
    def bound(self) -> Floats:
        return np.nan_to_num(self.constant + self.pieces.total, nan=-np.inf, neginf=-np.inf)

    def claim_for(self, sizes: Floats) -> float:
        """The highest bound on that design, among the boxes that hold it."""
        return float(np.fmax.reduce(self.constant + self.pieces.at(sizes), initial=-np.inf))


class Step(NamedTuple):
    boxes: Boxes
    flows: PathFlows  # the boxes' relaxed flows, and then their references
    hope: Floats  # [boxes], about the bound that more steps would reach
    loss: Floats  # [boxes, projects], about what each range costs that bound
    cut: Cut | None = None


class Relaxation:
    def __init__(
        self, solver: Solver, problem: Problem, graph: RoadGraph, weights: Floats | None = None
    ) -> None:
        self.solver, self.problem, self.cutter = solver, problem, Cutter(problem, graph, weights)

    def cut(self, boxes: Boxes, prices: Prices, routes: Floats) -> Cut:
        """`routes` [boxes, scenarios] are at most the trips' cheapest at the prices."""
        problem, cutter, factor = self.problem, self.cutter, 1 + boxes.multiplier
        net, other_times = cutter.constant(prices, routes - boxes.share[:, None] * boxes.charges)
        budget = boxes.budget_multiplier * (problem.spending_limit if problem.budget else 0)
        grid = boxes.grid(problem.projects)
        surpluses, times = cutter.surpluses(prices, grid, is_capped=False)
        most = cutter.most_surpluses(prices, boxes.high, surpluses[0])
        terms, floor = (-factor[:, None] * cutter.by_project(each) for each in (surpluses, most))
        weight = problem.cost_weight + boxes.budget_multiplier[:, None]
        pieces = Pieces.of(problem.projects, grid, terms, floor, weight)
        terms = np.fmax(terms, floor)
        return Cut(factor * net - budget, grid, terms, times, other_times, weight, pieces)

    @np.errstate(all="ignore")
    def step(self, boxes: Boxes, start: PathFlows, goal: float, gap: float) -> Step:
        """Sizes whose Z cannot be under `goal` leave the ranges. May raise Stopped.

        `start` has the two flows of each box, as a step hands them back.
        """
        projects, cutter, count = self.problem.projects, self.cutter, boxes.size
        designs = projects.designs(boxes.sizes)
        pricing = relaxed_pricing(boxes.share, boxes.anchor)
        flow, gaps, flows = self._assigned(designs, pricing, start[:count], start[count:], gap)
        prices = cutter.prices(designs, flow, boxes.anchor)
        charges = charges_paid(flows[count:], flow)
        paid = _paid(flow, prices).sum(axis=2) + boxes.share[:, None] * charges
        cut = self.cut(boxes, prices, paid * (1 - gaps[:, None]))
        new = boxes._replace(bound=np.fmax(cut.bound, boxes.bound))
        new = new.within(self.problem, *cut.pieces.ranges(goal - cut.bound))

        costs = cut.weight * projects.spending(cut.grid) + cut.terms
        envelope = Envelope.of(cut.grid, costs, boxes.wanted(projects))
        lowest, near = ((mix * costs).sum(axis=0) for mix in (envelope.mix, envelope.near_mix))
        hope, sizing = cut.constant + lowest.sum(axis=1), Sizing(cutter, new, flow, prices.load)
        loss = near - lowest + _rounding_loss(sizing, self.problem)
        loss += np.minimum(self._unseen(new, flow, prices), np.maximum(goal - hope, 0)[:, None])

        # The sizes follow the envelope's slope, where it is not the costs' own.
        slope = sizing.slope(boxes.sizes, boxes.budget_multiplier)
        new = sizing.best(COARSE, np.fmin(np.fmax(slope, envelope.left), envelope.right) - slope)
        is_slack = loss.sum(axis=1) < SLIGHT_LOSS * (goal - hope)
        pays = self._multiplier_slope(boxes, cut, envelope, charges) > 0
        new = _with_multiplier(new, is_slack | pays)

        mixed = (envelope.mix[..., None, projects.of_row] * cut.times).sum(axis=0)
        references, pricing = self._reference_designs(boxes, new, flow, prices, mixed)
        flow, _, flows = self._assigned(references, pricing, flows[:count], flows[count:], gap)
        new = self._with_reference(new, references, flow, flows[count:])
        return Step(new, flows, hope, loss, cut)

    def _unseen(self, boxes: Boxes, flow: Floats, prices: Prices) -> Floats:
        """About the most that a cut loses by the traffic on links that its reference avoids."""
        paid = self.cutter.by_project(_paid(flow, prices)[..., self.cutter.link])
        return _is_narrow(boxes, self.problem) * boxes.multiplier[:, None] * paid

    def _assigned(
        self, designs: Floats, pricing: Pricing, start: PathFlows, keep: PathFlows, gap: float
    ) -> tuple[Floats, Floats, PathFlows]:
        solved, flows = self.solver.solve(
            designs, start, gap, keep=keep, pricing=pricing, patience=PATIENCE
        )
        self.solver.clock.check()
        return solved.flow, solved.gap, flows

    def _multiplier_slope(
        self, boxes: Boxes, cut: Cut, envelope: Envelope, charges: Floats
    ) -> Floats:
        """Of the bound, times 1 + M: what the relaxed flows pay above the reference's routes."""
        cutter, reference = self.cutter, boxes.reference
        others = (cut.other_times * reference[..., cutter.others]).sum(axis=2)
        others = ((others + boxes.charges - charges) * cutter.weights).sum(axis=1)
        own = cut.terms - cutter.by_project(cut.times * reference[..., cutter.link])
        constant = cut.constant + boxes.budget_multiplier * (self.problem.budget or 0)
        return constant - others + (envelope.mix * own).sum(axis=(0, 2))

    def _reference_designs(
        self, old: Boxes, new: Boxes, flow: Floats, prices: Prices, mixed: Floats
    ) -> tuple[Floats, Pricing]:
        """The best reference takes the cheapest routes at the relaxed flows' times. Those flows
        follow the anchor, so its assignment has the times that they are predicted to have.
        """
        projects, load, link = self.problem.projects, prices.load, self.cutter.link
        gain, offset = np.empty_like(load), load.copy()
        for at, links in enumerate(self.cutter.links(prices.design)):
            own, step = load[:, at], NUDGE * load[:, at] + 1e-30
            delay, slope = links.delay_and_slope(own)
            bend = (links.delay_and_slope(own + step)[1] - slope) / step
            rate = 2 * slope + (own - prices.anchor[:, at]) * bend
            gain[:, at] = np.where(rate > slope, slope / rate, 1)
            shift = (mixed[:, at] - (links.free_time + delay)[:, link]) / slope[:, link]
            most = MOST_SHIFT * own[:, link]
            offset[:, at, link] += np.nan_to_num(shift).clip(-most, most)
        # At this anchor the flows would stay where they are under the new multiplier.
        ratio = ((1 + old.multiplier) / (1 + new.multiplier))[:, None, None]
        offset -= gain * (flow - ratio * (flow - prices.anchor))
        pricing = Pricing(1.0, 0.0, 0.0, gain * new.share[:, None, None], offset)
        return projects.designs(np.where(_is_narrow(new, self.problem), 0, old.sizes)), pricing

    def _with_reference(
        self, boxes: Boxes, designs: Floats, flow: Floats, flows: PathFlows
    ) -> Boxes:
        """Unless it failed, or still uses a closed link."""
        is_closed = ~is_open(self.cutter.links(designs))
        is_sound = (flow * is_closed <= NO_FLOW * self.cutter.trips[:, None]).all(axis=(1, 2))
        return boxes._replace(
            reference=np.where(is_sound[:, None, None], flow * ~is_closed, boxes.reference),
            charges=np.where(is_sound[:, None], charges_paid(flows, flow), boxes.charges),
        )


def _paid(flow: Floats, prices: Prices) -> Floats:
    return flow * np.nan_to_num(prices.price, posinf=0)


def _is_narrow(boxes: Boxes, problem: Problem) -> Bools:
    return problem.projects.is_new & (boxes.low <= NARROWEST * boxes.high)


def _with_multiplier(boxes: Boxes, rises: Bools) -> Boxes:
    """A larger one holds the flows nearer to equilibrium, and loses more on wide ranges.

    Its strides lengthen until it turns, and then shorten (Riedmiller and Braun, 1993).
    """
    length = abs(boxes.stride) * np.where(rises == (boxes.stride > 0), 1.2, 0.5)
    stride = np.where(rises, 1, -1) * length.clip(LEAST_STRIDE, LONGEST_STRIDE)
    multiplier = (boxes.multiplier * np.exp(stride)).clip(LEAST_MULTIPLIER, MOST_MULTIPLIER)
    return boxes._replace(multiplier=multiplier, stride=stride)


def _rounding_loss(sizing: Sizing, problem: Problem) -> Floats:
    """About what Z gains by a size between two steps; and a trace, to rank the others by width."""
    boxes, step = sizing.boxes, problem.projects.step
    is_built = boxes.sizes > boxes.least(problem.projects)
    past = np.where(step > 0, boxes.sizes % np.where(step > 0, step, 1), 0)
    spread = is_built * past * (step - past) + 1e-6 * np.minimum(boxes.high - boxes.low, 1e30) ** 2
    return np.nan_to_num(sizing.curvature()) * spread / 2
