"""The keywords that several public functions share, explained once."""

import inspect
import textwrap
from collections.abc import Callable
from typing import Any, TypeVar

Function = TypeVar("Function", bound=Callable[..., Any])

MEANINGS = {
    "problem": "From `load`, `read_problem` or `from_arrays`.",
    "method": 'A name ("memetic", "mode", "de", "sa" or "ga"), or an instance of a `Method`.',
    "objective": "A JAX function f(flow, time, expansion) of one design's link arrays in one "
    "scenario. It returns a number, which takes the place of travel time in Z. After those three "
    "it may ask for `pair_cost`, `trips`, `vehicles` and `scenario` by name.",
    "seed": "The same seed and settings repeat a run bit for bit.",
    "runs": "Independent searches, advanced together. The result describes the best.",
    "population": "By default the method's own.",
    "generations": "At most this many; by default the method's own limit.",
    "time_limit": "Seconds. The result then has its true gap, and lists what is `unfinished`.",
    "optimality_gap": "After the search, go on by branch and bound until `lower_bound` is within "
    "this part of Z, such as 0.01, or until the time limit.",
    "assignments": "Each run uses this many, in place of its method's stop rule.",
    "start": "Designs [designs, candidates] to begin from.",
    "gap": "The true relative gap to reach. A miss raises nothing: see the result's `gap_reached`.",
    "kernel": '"newton", or the paper\'s "frank-wolfe", which needs a looser gap.',
    "device": '"auto", "cpu", "gpu" or "tpu". An absent one is an error.',
    "precision": '"float64"; or "float32", with every reported figure finished in float64.',
    "incidence": '"auto"; or "dense" or "compact", to compile the kernel in that form.',
    "memory": "A budget in GB; by default half of what the process may use.",
    "cores": "At most this many are used; by default `OMP_NUM_THREADS`, or else all.",
    "progress": "Called with the `stage`, `generation`, `assignments`, `best` Z and `gap` so far; "
    "and with an `optimality_gap`, the `lower_bound`.",
}


def with_shared_keywords(function: Function) -> Function:
    """Add them to the `Args` with which its docstring ends."""
    own = inspect.getdoc(function) or ""
    shared = [name for name in inspect.signature(function).parameters if name in MEANINGS]
    lines = (
        textwrap.fill(
            f"{name}: {MEANINGS[name]}", 96, initial_indent=" " * 4, subsequent_indent=" " * 8
        )
        for name in shared
        if f"\n    {name}:" not in own
    )
    function.__doc__ = "\n".join([own, *lines])
    return function
