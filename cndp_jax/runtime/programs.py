"""Compile functions once: with tuned options, and through a cache on disk where one is set."""

import contextlib
import hashlib
import pickle
import tempfile
import warnings
from collections.abc import Callable
from functools import cache, lru_cache, partial
from pathlib import Path
from typing import Any

import jax
import numpy as np
from jax.sharding import Mesh, NamedSharding, PartitionSpec

from cndp_jax.errors import InputError
from cndp_jax.formats.tables.atomic import write_atomically

A_WEEK = 7 * 24 * 3600
COMPILER_OPTIONS: dict[str, dict[str, Any]] = {
    "cpu": {
        # Each core is a device of its own, so splitting small operations only adds waiting.
        "xla_disable_hlo_passes": "cpu-parallel-task-assigner",
        "xla_cpu_multi_thread_eigen": False,
        "xla_cpu_experimental_ynn_fusion_type": "",
        "xla_cpu_prefer_vector_width": 512,
        # By default XLA aborts when one device finishes 40 s before another.
        "xla_cpu_collective_call_warn_stuck_seconds": A_WEEK,
        "xla_cpu_collective_call_terminate_timeout_seconds": A_WEEK,
        "xla_cpu_collective_timeout_seconds": A_WEEK,
    },
    "gpu": {"xla_gpu_deterministic_ops": True},
}
# For jobs so small that compiling takes far longer than running.
HASTY_CPU_OPTIONS = {"xla_backend_optimization_level": 0, "xla_cpu_use_fusion_emitters": False}

_traces_folder: Path | None = None


def keep_programs(folder: Path) -> None:
    """Switch on JAX's persistent compilation cache, unless the folder cannot be written to.

    That cache is looked up by the lowered program, and tracing and lowering take seconds of their
    own, so their result is kept too.
    """
    global _traces_folder
    folder = Path(jax.config.values["jax_compilation_cache_dir"] or folder)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return
    # An entry cut short by a crash or a full disk is simply compiled again.
    warnings.filterwarnings("ignore", "Error (reading|writing) persistent compilation cache")
    jax.config.update("jax_compilation_cache_dir", str(folder))
    jax.config.update("jax_persistent_cache_min_compile_time_secs", 0)
    _traces_folder = folder


def run(function: Callable[..., Any], static: Any, arrays: Any, mesh: Mesh, hasty: bool) -> Any:
    """`function(static, *arrays)`, with inputs and outputs on every device of the mesh."""
    leaves, tree = jax.tree.flatten(arrays)
    shapes = tuple((leaf.shape, leaf.dtype) for leaf in leaves)
    program, out_tree = _program(function, static, tree, shapes, mesh, hasty)
    return out_tree.unflatten(program(*leaves))


@lru_cache(maxsize=64)
def _program(
    function: Callable[..., Any], static: Any, tree: Any, shapes: Any, mesh: Mesh, hasty: bool
) -> tuple[Callable[..., Any], Any]:
    everywhere = NamedSharding(mesh, PartitionSpec())
    inputs = [jax.ShapeDtypeStruct(*shape, sharding=everywhere) for shape in shapes]
    platform = mesh.devices.flat[0].platform
    out_trees = []

    def flat(*leaves: Any) -> Any:
        outputs, out_tree = jax.tree.flatten(function(static, *tree.unflatten(leaves)))
        out_trees.append(out_tree)
        return outputs

    jit = partial(jax.jit, out_shardings=everywhere)
    call = flat
    if _traces_folder is not None and platform == "cpu":
        identity = repr((_sources(), function.__name__, static, str(tree), shapes, mesh.size))
        path = _traces_folder / f"trace-{hashlib.sha256(identity.encode()).hexdigest()}"
        try:
            out_tree, serialised = pickle.loads(path.read_bytes())
            out_trees.append(out_tree)
            call = jax.export.deserialize(serialised).call
        except Exception:  # absent or damaged, in whatever way
            serialised = jax.export.export(jit(flat), platforms=[platform])(*inputs).serialize()
            with contextlib.suppress(InputError):
                write_atomically(path, pickle.dumps((out_trees[-1], serialised)))
            call = jax.export.deserialize(serialised).call
    return jit(call).lower(*inputs).compile(_options(platform, hasty)), out_trees[-1]


@cache
def _sources() -> str:
    """Changes whenever the code that is traced may have."""
    hasher = hashlib.sha256(jax.__version__.encode())
    for path in sorted(Path(__file__).parents[1].rglob("*.py")):
        hasher.update(path.read_bytes())
    return hasher.hexdigest()


@cache
def _options(platform: str, hasty: bool) -> dict[str, Any]:
    """The options that this XLA accepts: they only tune, and releases rename them."""

    def accepted(options: dict[str, Any]) -> bool:
        value = jax.device_put(np.float32(0), jax.local_devices(backend=platform)[0])
        try:
            jax.jit(lambda same: same).lower(value).compile(options)
        except jax.errors.JaxRuntimeError:
            return False
        return True

    options = COMPILER_OPTIONS.get(platform, {})
    if hasty and platform == "cpu":
        options = options | HASTY_CPU_OPTIONS
    if accepted(options):
        return options
    return {name: value for name, value in options.items() if accepted({name: value})}
