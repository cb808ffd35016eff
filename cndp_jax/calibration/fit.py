"""The likeliest factors on the trips, given the counts, by Gauss-Newton steps."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy.linalg import cho_factor, cho_solve
from scipy.sparse import csr_array, diags_array

from cndp_jax.calibration.factors import Factors, Logarithms
from cndp_jax.calibration.spreads import USUAL, Spreads, likeliest
from cndp_jax.equilibrium.analysis.accounts import vehicle_flows
from cndp_jax.equilibrium.analysis.trip_slopes import trip_slopes
from cndp_jax.equilibrium.flows import PathFlows
from cndp_jax.equilibrium.solver import Solver
from cndp_jax.model.arrays import Floats
from cndp_jax.model.counts import Counts

STEP_GAP = 1e-6
MOST_STEPS = 20
SLACK = 0.4  # of the last change in the counted flows; fitting closer would chase the linear model
FASTEST_FALL = 0.1  # of the slack in a step. It never rises, or the steps could go in circles
LONGEST_STEP = 1.5  # in the logarithm of any cell
LENGTHS = 1, 0.5, 0.2  # of a step, tried in turn
LEAST_GAIN = 0.005  # of the objective
SETTLED_GAIN = 0.05  # after a step that gains less, the spreads stay


class Estimate(NamedTuple):
    """Some trips, at their own equilibrium."""

    logarithms: Logarithms
    flows: PathFlows
    gap: float  # the true one

    def assigned(self, counts: Counts) -> Floats:
        return counts.assigned(vehicle_flows(self.flows))


class Sensitivity(NamedTuple):
    """Of the counts to one class's factors in one scenario."""

    at: tuple[int, int]
    by_link: Floats  # [counts, links]
    by_factor: list[csr_array]  # by kind, [factors, links]


@dataclass(frozen=True)
class Fit:
    solver: Solver
    factors: Factors
    counts: Counts  # that are not held out
    mean_count: float

    @property
    def nothing(self) -> Floats:
        return np.zeros(len(self.solver.problem.candidates.link))

    def solved(self, logarithms: Logarithms, start: PathFlows, gap: float) -> Estimate:
        graph = start.graph.with_vehicles(self.solver.problem, self.factors.trips(logarithms)[0])
        solved, flows = self.solver.solve_alone(self.nothing, start.with_graph(graph), gap)
        return Estimate(logarithms, flows, float(solved.gap[0]))

    def steps(self, now: Estimate) -> Iterator[tuple[Estimate, Spreads]]:
        """Each is likelier than the last. Raises Stopped if time runs out."""
        clock, spreads, gain = self.solver.clock, Spreads(USUAL), 1.0
        gap, earlier = max(STEP_GAP, self.solver.settings.gap), self.counts.value
        for number in range(MOST_STEPS):
            moved = (assigned := now.assigned(self.counts)) - earlier
            slack = SLACK * np.sqrt(np.mean(moved**2))
            if number:
                slack = np.clip(slack, FASTEST_FALL * spreads.slack, spreads.slack)
            spreads = spreads._replace(slack=slack)
            aim, spreads = clock.wait_for(partial(self._aim, now, spreads, gain > SETTLED_GAIN))
            before, gain, earlier = self._objective(now, spreads), 0.0, assigned
            for logarithms in self._towards(now.logarithms, aim):
                trial = self.solved(logarithms, now.flows, gap)
                clock.check()
                clock.report(generation=number + 1, assignments=clock.status.assignments + 1)
                if (after := self._objective(trial, spreads)) < before:
                    now, gain = trial, 1 - after / before
                    break
            yield now, (own := spreads._replace(slack=0.0))
            errors = own.of_counts(self.counts, self.mean_count)
            if gain < LEAST_GAIN and slack < SLACK * errors.min():
                return

    def _towards(self, here: Logarithms, aim: Logarithms) -> Iterator[Logarithms]:
        step: Logarithms = [far - near for far, near in zip(aim, here, strict=True)]
        longest = LONGEST_STEP / max(abs(self.factors.summed(step)).max(), LONGEST_STEP)
        for length in LENGTHS:
            yield [near + length * longest * own for near, own in zip(here, step, strict=True)]

    def _objective(self, estimate: Estimate, spreads: Spreads) -> float:
        """Twice the negative logarithm of its probability, but for a constant."""
        misfit = self.counts.value - estimate.assigned(self.counts)
        changes = zip(estimate.logarithms, spreads.of_trips, strict=True)
        parts = [
            misfit / spreads.of_counts(self.counts, self.mean_count),
            *(a / b for a, b in changes),
        ]
        return float(sum(np.square(each).sum() for each in parts))

    def _aim(self, now: Estimate, spreads: Spreads, may_spread: bool) -> tuple[Logarithms, Spreads]:
        """The likeliest if the counts were linear in the logarithms, solved over the counts."""
        counts, parts = self.counts, list(self._sensitivities(now))
        misfit = counts.value - now.assigned(counts)  # and then that of the trips as given
        covariances = np.zeros((len(now.logarithms), len(misfit), len(misfit)))
        for at, by_link, by_factor in parts:
            for total, links, own in zip(covariances, by_factor, now.logarithms, strict=True):
                misfit += by_link @ (links.T @ own[at])
                if links.shape[0] < links.shape[1]:
                    total += (slopes := links @ by_link.T).T @ slopes
                else:
                    total += by_link @ ((links.T @ links) @ by_link.T)
        if may_spread:
            spreads = likeliest(spreads, covariances, misfit, counts, self.mean_count)
        variances, noise = spreads.of_trips**2, spreads.of_counts(counts, self.mean_count) ** 2
        whole = np.tensordot(variances, covariances, 1) + np.diag(noise)
        weights, aim = cho_solve(cho_factor(whole), misfit), self.factors.unchanged()
        for at, by_link, by_factor in parts:
            for own, links, variance in zip(aim, by_factor, variances, strict=True):
                own[at] = variance * (links @ (weights @ by_link))
        return aim, spreads

    def _sensitivities(self, now: Estimate) -> Iterator[Sensitivity]:
        counts, factors, (_, by_pair) = (
            self.counts,
            self.factors,
            self.factors.trips(now.logarithms),
        )
        for scenario in np.flatnonzero(counts.scenarios.any(axis=0)).tolist():
            links = diags_array(counts.scenarios[:, scenario]) @ counts.links
            slopes = trip_slopes(
                self.solver, self.nothing, now.flows, scenario, links, counts.classes
            )
            for vehicle, own in enumerate(by_pair[scenario]):
                kinds = range(len(factors.places))
                by_factor = [factors.by_factor(kind, own) @ slopes.routes for kind in kinds]
                yield Sensitivity((scenario, vehicle), slopes.of_class(vehicle), by_factor)
