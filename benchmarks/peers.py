"""Other assignment solvers, each solving one design; by default on one core.

Only the solve is timed: building the peer's network and writing or reading files are not.
"""

import logging
import os
import re
import subprocess
import tempfile
import time
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple, Protocol

import numpy as np

from cndp_jax.model.arrays import Floats
from cndp_jax.model.problem import Problem

GAP = 1e-8


class Task(NamedTuple):
    gap: float = GAP
    threads: int = 1
    iterations: int = 200  # for Frank-Wolfe, which would otherwise go on for hours
    on_start: Callable[[], object] = float  # called when the timing begins


ONE_CORE = Task()


class Answer(NamedTuple):
    flow: Floats
    seconds: float
    gap: float  # as the peer reports it


class Peer(Protocol):
    @property
    def name(self) -> str: ...

    def __call__(self, problem: Problem, design: Floats, task: Task = ONE_CORE) -> Answer: ...


def available(tap_b: Path | None) -> list[Peer]:
    peers: list[Peer] = [TapB(tap_b.resolve())] if tap_b else []
    if find_spec("pytraf"):
        peers.append(Pytraf())
    if find_spec("aequilibrae"):
        peers.append(Aequilibrae())
    return peers


def bpr_b(problem: Problem) -> Floats:
    network = problem.network
    return np.divide(network.beta, network.alpha, out=0 * network.beta, where=network.alpha > 0)


def zones_first(problem: Problem) -> tuple[np.ndarray, int]:
    """New node numbers from 1, with closed zones and then open ones first, and the zone count."""
    demand, is_zone = problem.scenarios[0], ~problem.network.through
    is_zone[demand.origin] = is_zone[demand.destination] = True
    order = np.lexsort((problem.network.through, ~is_zone))
    return order.argsort() + 1, int(is_zone.sum())


class Pytraf:
    name = "pytraf"

    def __call__(self, problem: Problem, design: Floats, task: Task = ONE_CORE) -> Answer:
        import pytraf

        network, demand = problem.network, problem.scenarios[0]
        roads = pytraf.Network(
            network.node_count,
            network.tail,
            network.head,
            network.alpha,
            network.capacity + problem.expansion(design),
            bpr_b(problem),
            np.where(network.beta > 0, network.power, 1),  # it refuses a power of 0
            is_centroid=~network.through,
        )
        trips = pytraf.Demand(network.node_count, demand.origin, demand.destination, demand.volume)
        extra = problem.fixed_cost if problem.fixed_cost.any() else None
        cars = pytraf.TrafficClass(trips, extra_link_cost=extra)
        task.on_start()
        began = time.perf_counter()
        result = roads.assign(cars, gap=task.gap, max_iter=3000, threads=task.threads)
        return Answer(result.links.flow, time.perf_counter() - began, result.relative_gap)


@dataclass(frozen=True)
class TapB:
    """Timed from the line it prints once its files are read to that of its last iteration."""

    binary: Path
    name: str = "tap-b"
    first_line = "Creating initial bushes"

    def __call__(self, problem: Problem, design: Floats, task: Task = ONE_CORE) -> Answer:
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            self._write(problem, design, task, folder)
            with subprocess.Popen(
                [self.binary, "run.txt"], cwd=folder, stdout=subprocess.PIPE, text=True
            ) as process:
                log = []
                for line in process.stdout or ():
                    log.append((time.perf_counter(), line))
                    if line.startswith(self.first_line):
                        task.on_start()
            flows = re.findall(r"^\(\d+,\d+\) (\S+)", (folder / "flows.txt").read_text(), re.M)
        began = next(at for at, line in log if line.startswith(self.first_line))
        ended, last = [(at, line) for at, line in log if line.startswith("Iteration")][-1]
        gap, own_clock = re.findall(r"gap (\S+),.* time (\S+),", last)[0]
        # Its own clock omits the gap checks, but is a floor if the first line was read late.
        return Answer(np.array(flows, float), max(ended - began, float(own_clock)), float(gap))

    @staticmethod
    def _write(problem: Problem, design: Floats, task: Task, folder: Path) -> None:
        network, demand = problem.network, problem.scenarios[0]
        number, zones = zones_first(problem)
        zeros = np.zeros(network.link_count)
        columns = [number[network.tail], number[network.head]]
        columns += [network.capacity + problem.expansion(design), network.length, network.alpha]
        columns += [bpr_b(problem), network.power, zeros, network.toll, zeros + 1]
        weights = (
            f"<TOLL FACTOR> {problem.toll_weight}\n<DISTANCE FACTOR> {problem.distance_weight}"
        )
        header = (
            f"<NUMBER OF ZONES> {zones}\n<NUMBER OF NODES> {network.node_count}\n"
            f"<FIRST THRU NODE> {(~network.through).sum() + 1}\n"
            f"<NUMBER OF LINKS> {network.link_count}\n{weights}\n<END OF METADATA>"
        )
        table = np.column_stack(columns)
        np.savetxt(folder / "net.txt", table, "%.17g", "\t", "\n", header, comments="")
        lines = [f"<NUMBER OF ZONES> {zones}\n<TOTAL OD FLOW> {demand.volume.sum()}", weights]
        lines.append("<END OF METADATA>")
        for origin in np.unique(demand.origin):
            own = np.flatnonzero(demand.origin == origin)
            entries = zip(number[demand.destination[own]], demand.volume[own], strict=True)
            lines += [f"Origin {number[origin]}", *(f"{to} : {trips};" for to, trips in entries)]
        (folder / "trips.txt").write_text("\n".join(lines) + "\n")
        (folder / "run.txt").write_text(
            "<NETWORK FILE> net.txt\n<TRIPS FILE> trips.txt\n<FILE PATH> ./\n<DATA PATH> ./\n"
            f"<CONVERGENCE GAP> {task.gap}\n<MAX ITERATIONS> 300\n"
            f"<NUMBER OF THREADS> {task.threads}\n"
        )


class Aequilibrae:
    """Bi-conjugate Frank-Wolfe, its fastest method."""

    name = "AequilibraE"

    def __call__(self, problem: Problem, design: Floats, task: Task = ONE_CORE) -> Answer:
        os.environ["AEQ_SHOW_PROGRESS"] = "FALSE"
        import pandas as pd
        from aequilibrae.matrix import AequilibraeMatrix
        from aequilibrae.routing.network import Network
        from aequilibrae.traffic import TrafficAssignment, TrafficClass, vdf

        warnings.simplefilter("ignore")
        logging.disable(logging.ERROR)
        network, demand = problem.network, problem.scenarios[0]
        number, zones = zones_first(problem)
        link_ids = np.arange(1, network.link_count + 1)
        links = pd.DataFrame(
            {
                "link_id": link_ids,
                "a_node": number[network.tail],
                "b_node": number[network.head],
                "direction": 1,
                "modes": "c",
                "time": np.maximum(network.alpha, 1e-12),  # it refuses zero times
                "capacity": network.capacity + problem.expansion(design),
                "b": bpr_b(problem),
                "power": np.maximum(network.power, 1),
                "fixed": problem.fixed_cost,
            }
        )
        centroids, cells = np.arange(1, zones + 1), np.zeros((zones, zones))
        np.add.at(cells, (number[demand.origin] - 1, number[demand.destination] - 1), demand.volume)
        trips = AequilibraeMatrix(centroids)
        trips["trips"] = cells
        cars = TrafficClass(
            mode="c",
            cost="time",
            demand=trips,
            fixed_cost_field="fixed" if problem.fixed_cost.any() else None,
            graph_options={"block_centroid_flows": not network.through.all()},
        )
        run = TrafficAssignment(
            network=Network(links, centroids=centroids),
            classes=[cars],
            time_field="time",
            capacity_field="capacity",
            vdf=vdf.bpr,
            name_mapping={"alpha": "b", "beta": "power"},
            algorithm="bfw",
        )
        limits = {"max_iterations": task.iterations, "rgap": task.gap, "cores": task.threads}
        task.on_start()
        began = time.perf_counter()
        results = run.execute(**limits, log_specification=False)
        seconds = time.perf_counter() - began
        flow = results["PCE_tot"].reindex(link_ids, fill_value=0).to_numpy()
        return Answer(flow, seconds, float(run.assignment.rgap))
