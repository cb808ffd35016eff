"""Branch and bound: split the boxes with the lowest bounds, until none can hold a better design."""

from typing import NamedTuple

import numpy as np

from cndp_jax.design.bounding.boxes import Boxes
from cndp_jax.design.bounding.cuts import charges_paid
from cndp_jax.design.bounding.incumbent import Incumbent
from cndp_jax.design.bounding.relaxation import NO_FLOW, Relaxation, Step
from cndp_jax.design.constraints import Constraints
from cndp_jax.design.stakes import Stakes
from cndp_jax.equilibrium.flows import PathFlows
from cndp_jax.equilibrium.placement import compiled, is_compiled, with_room
from cndp_jax.equilibrium.settings import Workload
from cndp_jax.equilibrium.solver import Solver
from cndp_jax.model.arrays import Floats
from cndp_jax.model.problem import Problem

FIRST_SHARES, FIRST_STRIDE = (0.02, 0.6), 0.5
ROOT_STEPS = 12  # before the first split
LEAST_STEPS, MOST_STEPS = 3, 8  # for a box that stays open
HOST_BOXES, DEVICE_BOXES = 16, 256  # a round
BOXES_A_CHALLENGER = 16
GAP_A_SHORTFALL = 0.02  # of the part of Z by which the bound is below the best
LEAST_GAP = 1e-7  # of Z; rounding would keep boxes open for ever under a smaller one


class Tree(NamedTuple):
    """All that is needed to go on. A design outside the boxes has a Z of at least `floor`."""

    boxes: Boxes
    floor: float
    best: Incumbent
    start: PathFlows  # for the next relaxed flows, and the next references
    solved: int  # boxes so far, with each of the root's steps
    on_devices: bool = False

    @property
    def bound(self) -> float:
        return float(self.boxes.bound.min(initial=self.floor))


class Branching:
    def __init__(
        self, solver: Solver, problem: Problem, stakes: Stakes, gap: float, memory: float
    ) -> None:
        """It works towards a bound within `gap` of the best Z."""
        self.solver, self.problem, self.stakes = solver, problem, stakes
        self._gap, self._memory = max(gap, LEAST_GAP), memory
        self._relaxing = solver.on_host  # for the boxes

    def root(self, best: Incumbent, bound: float) -> Tree:
        """One box, of which a `bound` is known. May raise Stopped."""
        problem, projects, flows = self.problem, self.problem.projects, best.flows
        flow = flows.link_flow()
        if projects.is_new.any():
            design = projects.designs(best.sizes * ~projects.is_new)
            _, flows = self.solver.solve_alone(design, flows, self.stakes.whole_gap(best.value))
            flow = flows.link_flow()
        self.solver.clock.check()
        flow = np.where(flow > NO_FLOW * flow.max(), flow, 0)[None]
        box = Boxes.whole(problem, flow, charges_paid(flows, flow))
        # A cut loses little while its anchor would fit on the links as they are.
        before = problem.network.capacity[problem.candidates.link]
        after = (before + projects.designs(best.sizes))[before > 0]
        share = np.clip(0.8 * (before[before > 0] / after).min(initial=1), *FIRST_SHARES)
        figures = {"bound": bound, "multiplier": share / (1 - share), "stride": FIRST_STRIDE}
        box = box._replace(sizes=best.sizes[None], **{k: np.array([v]) for k, v in figures.items()})
        return Tree(box.within(problem, box.low, box.high), np.inf, best, flows[[0, 0]], 0)

    def goal(self, best: Incumbent) -> float:
        return (1 - self._gap) * best.value

    def can_go_on(self, tree: Tree) -> bool:
        has_room = 4 * sum(each.nbytes for each in tree.boxes) < self._memory
        return has_room and bool((tree.boxes.bound < self.goal(tree.best)).any())

    def advance(self, tree: Tree) -> Tree:
        """One round. It may raise Stopped, and then leaves no trace."""
        tree = self._placed(tree)
        count = DEVICE_BOXES if self._relaxing.is_wide else HOST_BOXES
        order, goal = np.argsort(tree.boxes.bound, kind="stable"), self.goal(tree.best)
        boxes, waiting = tree.boxes.take(order[:count]), tree.boxes.take(order[count:])
        tree = tree._replace(floor=min(tree.floor, goal), solved=tree.solved + boxes.size)
        if tree.solved > ROOT_STEPS:
            tree, step = self._stepped(tree, boxes, LEAST_STEPS, MOST_STEPS)
            tree, boxes = self._split(tree, step)
        else:
            tree, step = self._stepped(tree, boxes, 1, 1)
            boxes = step.boxes
        boxes, goal = Boxes.joined(waiting, boxes), self.goal(tree.best)
        return tree._replace(
            boxes=boxes.take(boxes.bound < goal), floor=min(tree.floor, goal), start=step.flows
        )

    def _stepped(self, tree: Tree, boxes: Boxes, least: int, most: int) -> tuple[Tree, Step]:
        """Each box until it is closed, or more steps are not likely to close it."""
        relaxation = Relaxation(self._relaxing, self.problem, tree.start.graph)
        goal, flows = self.goal(tree.best), tree.start[np.repeat([0, 1], boxes.size)]
        shortfall = max(self._gap, (1 - boxes.bound.min() / tree.best.value) / 3)
        ended, best = [], tree.best
        for count in range(1, most + 1):
            gap = GAP_A_SHORTFALL * shortfall / (1 + float(np.median(boxes.multiplier)))
            step = relaxation.step(boxes, flows, goal, max(gap, self.stakes.tightest_gap))
            assert step.cut
            best = best._replace(claim=max(best.claim, step.cut.claim_for(best.sizes)))
            goes_on = (step.boxes.bound < goal) & ((count < least) | (step.hope >= goal))
            goes_on &= count < most
            ended.append((step.boxes.take(~goes_on), step.hope[~goes_on], step.loss[~goes_on]))
            if not goes_on.any():
                break
            boxes, flows = step.boxes.take(goes_on), step.flows[np.tile(goes_on, 2)]
        each, hope, loss = zip(*ended, strict=True)
        halves = step.flows[: boxes.size].mean(), step.flows[boxes.size :].mean()
        joined = Boxes.joined(*each), PathFlows.joined(halves)
        return tree._replace(best=best), Step(*joined, np.concatenate(hope), np.concatenate(loss))

    def _split(self, tree: Tree, step: Step) -> tuple[Tree, Boxes]:
        """Each open box, in the range that costs its bound most. The likeliest are tried."""
        problem, boxes = self.problem, step.boxes
        is_open, is_wide = boxes.bound < self.goal(tree.best), boxes.high > boxes.low
        splits = is_open & is_wide.any(axis=1)
        if (is_open & ~splits).any():
            tree = self._with_designs(tree, boxes.take(is_open & ~splits))
        if not splits.any():
            return tree, boxes.take(splits)
        boxes, loss = boxes.take(splits), np.nan_to_num(step.loss[splits])
        likeliest = np.argsort(step.hope[splits] + loss.sum(axis=1), kind="stable")
        sizes = boxes.wanted(problem.projects)
        sizes = (
            Constraints(problem)
            .space()
            .project(sizes[likeliest[: 1 + boxes.size // BOXES_A_CHALLENGER]])
        )
        best = tree.best.challenged(self.solver, problem, self.stakes, sizes)
        project = np.where(is_wide[splits], loss, -np.inf).argmax(axis=1)
        return tree._replace(best=best), boxes.halves(problem, project)

    def _with_designs(self, tree: Tree, boxes: Boxes) -> Tree:
        """Boxes of one design each are closed by solving it."""
        solver, problem = self.solver, self.problem
        best = tree.best.challenged(solver, problem, self.stakes, boxes.low)
        designs: Floats = problem.projects.designs(boxes.low)
        gap = max((self._gap / 10) ** 2, self.stakes.tightest_gap)  # the bound goes as its root
        solved, flows = solver.solve(designs, best.flows, gap)
        solver.clock.check()
        least = solver.least_user_cost(designs, solved, flows.routes) + problem.investment(designs)
        return tree._replace(best=best, floor=min(tree.floor, np.fmax(least, boxes.bound).min()))

    def _placed(self, tree: Tree) -> Tree:
        """The compiled engine takes over once there are enough boxes to pay for a compile."""
        work = Workload(min(tree.boxes.size // 4, DEVICE_BOXES), tree.solved, self._memory)
        if self._relaxing.compiled or tree.boxes.size <= HOST_BOXES:
            return tree
        wide = work._replace(batch=DEVICE_BOXES)
        if not tree.on_devices and not is_compiled(self.solver, tree.start.routes, work):
            return tree
        self._relaxing = compiled(self.solver, tree.start.routes, wide, in_float64=True)
        start = tree.start if tree.on_devices else with_room(self._relaxing, tree.start)
        return tree._replace(start=start, on_devices=True)
