"""Run cndp-jax and its peers, and write the tables in docs/."""

import argparse
import compileall
import platform
from importlib.metadata import version
from pathlib import Path

import cndp_jax
from benchmarks import (
    calibration,
    commands,
    economics,
    optimality,
    paper,
    peers,
    programmes,
    projects,
    regions,
    studies,
)
from benchmarks.assignment import assignment
from benchmarks.batching import batching
from benchmarks.card import card
from benchmarks.classes import classes
from benchmarks.data import Data
from benchmarks.harness import CORES, Bench, in_processes, publish
from benchmarks.race import race
from benchmarks.soundness import errors, soundness
from benchmarks.throughput import throughput

SECTIONS = {
    "throughput": ("performance.md", throughput),
    "assignment": ("performance.md", assignment),
    "regions": ("performance.md", regions.regions),
    "published": ("performance.md", regions.published),
    "optimality": ("performance.md", optimality.optimality),
    "classes": ("performance.md", classes),
    "induced": ("performance.md", economics.induced),
    "tolls": ("performance.md", economics.tolls),
    "small-quality": ("performance.md", commands.small_quality),
    "quality": ("performance.md", commands.quality),
    "mode": ("performance.md", commands.mode),
    "errors": ("performance.md", errors),
    "soundness": ("performance.md", soundness),
    "race": ("performance.md", race),
    "batching": ("architecture.md", batching),
    "ten-links": ("performance.md", projects.ten_links),
    "twenty-links": ("performance.md", projects.twenty_links),
    "against-spiess": ("calibration.md", calibration.against_spiess),
    "calibration": ("calibration.md", calibration.timed),
    "bad-days": ("studies.md", studies.bad_days),
    "fronts": ("studies.md", studies.fronts),
    "programmes": ("programmes.md", programmes.programmes),
    "card": ("hardware.md", card),
    "table-2": ("paper.md", paper.table_2),
    "ablation": ("paper.md", paper.ablation),
}
NEWEST = {name: SECTIONS[name] for name in ("throughput", "mode")}


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("data", type=Path, nargs="?", help="local copies, in place of downloads")
    parser.add_argument("--tap-b", type=Path, metavar="BINARY", help="a serial build, as a peer")
    parser.add_argument("--parallel-tap-b", type=Path, metavar="BINARY", help="for `assignment`")
    parser.add_argument("--only", nargs="+", choices=SECTIONS, default=None)
    parser.add_argument("--newest", action="store_true", help="the tables for the newest JAX")
    parser.add_argument("--device", default="auto")
    parser.add_argument("--peer-seconds", type=float, default=3, help="for each peer and row")
    parser.add_argument("--dry-run", action="store_true", help="leave the tables in docs/ alone")
    arguments = parser.parse_args()
    # As pip does, even where Python is told to keep no bytecode of its own.
    compileall.compile_dir(cndp_jax.__path__[0], quiet=1)
    found = peers.available(arguments.tap_b), peers.available(arguments.parallel_tap_b)
    data = Data(arguments.data and arguments.data.resolve())
    bench = Bench(data, *found, arguments.device, arguments.peer_seconds)
    (machine,) = in_processes(commands.machine, [(bench,)])
    versions = f"Python {platform.python_version()}, JAX {version('jax')}"
    sections = NEWEST if arguments.newest else SECTIONS
    for name in arguments.only or sections:
        page, measure = sections[name]
        text = f"{measure(bench)}\n\nMeasured on {machine}, {CORES} cores; {versions}."
        if not arguments.dry_run:
            publish(page, name + "-newest" * arguments.newest, text)


if __name__ == "__main__":
    main()
