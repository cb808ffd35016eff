"""After a search: lift the lower bound, a little for nothing or as far as `optimality_gap` asks."""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from cndp_jax.design.bounding.branching import ROOT_STEPS, Branching, Tree
from cndp_jax.design.bounding.incumbent import Incumbent
from cndp_jax.design.choices.proof import Proof
from cndp_jax.design.constraints import Constraints
from cndp_jax.design.ending import Ending
from cndp_jax.design.forecast import spare_assignments
from cndp_jax.design.stakes import Stakes
from cndp_jax.design.storing import saved
from cndp_jax.design.storing.checkpoints import Checkpoints
from cndp_jax.equilibrium.solver import Solver
from cndp_jax.model.problem import Problem
from cndp_jax.runtime.clock import Stopped

ASSIGNMENTS_A_STEP = 6  # of a search, which starts nearer to its answers and uses every core
LEAST_STEPS = 2  # the first only finds the reference flows
MARGIN = 0.999  # of the gap asked for, so that certifying the design cannot undo it


@dataclass
class Closing:
    solver: Solver
    stakes: Stakes
    optimality_gap: float | None
    memory: float  # bytes
    checkpoints: Checkpoints | None

    def of(self, problem: Problem, ending: Ending, bound: float) -> Ending:
        """With a higher `lower_bound` than `bound` if it finds one, and any better design."""
        if ending.sizes is None or ending.is_proven or self.solver.clock.reason():
            return ending
        bound = max(bound, ending.lower_bound, 0.0)
        spare = spare_assignments(problem, ending.assignments) // ASSIGNMENTS_A_STEP
        steps = min(spare, ROOT_STEPS) if spare >= LEAST_STEPS and bound > 0 else 0
        sizes = Constraints(problem).space().project(ending.sizes)
        first = Incumbent(sizes, float(ending.history.best.min()), ending.flows)
        try:
            if self.optimality_gap is not None:
                gap = self.stakes.whole_gap(first.value)
                first = Incumbent.of(self.solver, problem, sizes, ending.flows, gap)
                tree = self._branched(problem, first, bound, steps)
            elif steps:
                tree = self._lifted(problem, first, bound, steps)
            else:
                return ending
        except Stopped:
            return ending
        if tree.best.value < first.value:
            rivals = (sizes, *ending.rivals)
            ending = ending._replace(sizes=tree.best.sizes, flows=tree.best.flows, rivals=rivals)
            ending = ending._replace(claim=-np.inf)
        claim = max(ending.claim, tree.best.claim)
        return ending._replace(lower_bound=max(bound, tree.bound), claim=claim)

    def _lifted(self, problem: Problem, best: Incumbent, bound: float, steps: int) -> Tree:
        """One box after so many steps. May raise Stopped, before it has one."""
        lifting = Branching(self.solver, problem, self.stakes, 0, self.memory)
        tree = lifting.root(best, bound)
        with suppress(Stopped):
            while lifting.can_go_on(tree) and tree.solved < steps:
                tree = lifting.advance(tree)
        return tree

    def _branched(self, problem: Problem, best: Incumbent, bound: float, steps: int) -> Tree:
        """From the checkpoint's tree, or else the lifted box. May raise Stopped, before either."""
        gap = MARGIN * (self.optimality_gap or 0)
        branching = Branching(self.solver, problem, self.stakes, gap, self.memory)
        tree = self._resumed(branching, best) or self._lifted(problem, best, bound, steps)
        with suppress(Stopped):
            while branching.can_go_on(tree):
                self._show_and_save(tree, is_last=False)
                tree = branching.advance(tree)
        self._show_and_save(tree, is_last=True)
        return tree

    def complete(self, proof: Proof) -> None:
        """Rule out the rest of the listed designs. May raise Stopped."""
        checkpoints, clock = self.checkpoints, self.solver.clock

        def show_and_save(proof: Proof, is_last: bool = False) -> None:
            if self.optimality_gap is not None:
                clock.report(lower_bound=proof.lower_bound)
            if checkpoints and (is_last or checkpoints.is_due()):
                checkpoints.save_later(saved.prefixed("proof.", proof.snapshot()))

        proof.gap, proof.watcher = MARGIN * (self.optimality_gap or 0), show_and_save
        if checkpoints:
            with checkpoints.reading() as arrays:
                if own := saved.under("proof.", arrays):
                    proof.restore(own)
        try:
            proof.cut(np.inf)
            proof.exhaust()
        finally:
            show_and_save(proof, is_last=True)

    def _resumed(self, branching: Branching, best: Incumbent) -> Tree | None:
        """A saved tree goes on, unless it has dropped designs that a smaller gap must look at."""
        if not self.checkpoints:
            return None
        with self.checkpoints.reading() as arrays:
            tree = saved.saved_tree(arrays, best.flows.graph.calibrated(None))
        if tree is None:
            return None
        best = min(tree.best, best, key=lambda each: each.value)
        is_whole = tree.floor >= branching.goal(best)
        return tree._replace(best=best) if is_whole else branching.root(best, tree.bound)

    def _show_and_save(self, tree: Tree, is_last: bool) -> None:
        self.solver.clock.report(best=tree.best.value, lower_bound=tree.bound, boxes=tree.solved)
        if self.checkpoints and (is_last or self.checkpoints.is_due()):
            self.checkpoints.save_later(saved.tree_arrays(tree))
