"""Compile functions once: with tuned options, and through a cache on disk where one is set."""

import contextlib
import hashlib
import pickle
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path
from typing import Any

import jax
import numpy as np

from cndp_jax.errors import InputError
from cndp_jax.formats.tables.atomic import write_atomically
from cndp_jax.runtime.cache import programs_folder
from cndp_jax.runtime.clock import Clock
from cndp_jax.runtime.devices import Hardware
from cndp_jax.runtime.hosts import agree

COMPILER_OPTIONS: dict[str, dict[str, Any]] = {
    "cpu": {
        # Each core is a device of its own, so splitting small operations only adds waiting.
        "xla_disable_hlo_passes": "cpu-parallel-task-assigner",
        "xla_cpu_multi_thread_eigen": False,
        "xla_cpu_experimental_ynn_fusion_type": "",
        "xla_cpu_prefer_vector_width": 512,
    },
    "gpu": {"xla_gpu_deterministic_ops": True},
}
HASTY_CPU_OPTIONS = {"xla_backend_optimization_level": 0, "xla_cpu_use_fusion_emitters": False}

PROGRAMS_KEPT = 64
_programs: dict["Program", tuple[Any, Any]] = {}


@dataclass(frozen=True)
class Program:
    """`function(static, shared, *dealt)` on each device, with its own part of the `dealt` arrays.

    Devices never talk to each other: the host deals and gathers. So none can time out on another.
    """

    function: Callable[..., Any]
    static: Any
    hardware: Hardware
    hasty: bool  # it has so little to do that compiling takes far longer than running
    tree: Any
    shapes: tuple[Any, ...]

    @classmethod
    def of(
        cls,
        function: Callable[..., Any],
        static: Any,
        hardware: Hardware,
        hasty: bool,
        *arrays: Any,
    ) -> "Program":
        leaves, tree = jax.tree.flatten(arrays)
        shapes = tuple((leaf.shape, leaf.dtype) for leaf in leaves)
        return cls(function, static, hardware, hasty, tree, shapes)

    def ready(self, clock: Clock) -> Callable[..., Any]:
        """A function from the arrays to the results, on the host. Compiling may raise Stopped."""
        known = _programs.get(self)
        if agree(known is None)[0]:
            status = clock.status
            clock.report(stage="compile")
            known = clock.wait_for(self.compile)
            clock.report(stage=status.stage)
        assert known is not None
        executable, out_tree = known

        def call(*arrays: Any) -> Any:
            with self.hardware.scope():
                outputs = executable(*jax.tree.leaves(arrays))
            return out_tree.unflatten([np.asarray(output) for output in outputs])

        return call

    def compile(self) -> tuple[Any, Any]:
        """The executable, on flat arrays, and the tree of its results."""
        hardware, folder, out_trees = self.hardware, programs_folder(), []
        shared = self.tree.children()[0].num_leaves
        inputs = [
            jax.ShapeDtypeStruct(*shape, sharding=hardware.sharding(dealt=index >= shared))
            for index, shape in enumerate(self.shapes)
        ]

        def flat(*leaves: Any) -> Any:
            results = self.function(self.static, *self.tree.unflatten(leaves))
            outputs, out_tree = jax.tree.flatten(results)
            out_trees.append(out_tree)
            return outputs

        call, dealt = flat, hardware.sharding(dealt=True)
        if len(hardware.devices) > 1:
            specs = tuple(each.sharding.spec for each in inputs)
            call = jax.shard_map(
                flat, mesh=dealt.mesh, in_specs=specs, out_specs=dealt.spec, check_vma=False
            )
        jit = partial(jax.jit, out_shardings=hardware.sharding(dealt=call is not flat))
        with hardware.scope():
            # JAX's cache is looked up by the lowered program, and lowering takes seconds too.
            if folder is not None and hardware.platform == "cpu":
                parts = _sources(), self.function.__name__, self.static, str(self.tree), self.shapes
                identity = repr((*parts, len(hardware.devices))).encode()
                path = folder / f"trace-{hashlib.sha256(identity).hexdigest()}"
                try:
                    out_tree, serialised = pickle.loads(path.read_bytes())
                    call = jax.export.deserialize(serialised).call
                    out_trees.append(out_tree)
                except Exception:  # absent or damaged, in whatever way
                    serialised = jax.export.export(jit(call), platforms=["cpu"])(
                        *inputs
                    ).serialize()
                    with contextlib.suppress(InputError):
                        write_atomically(path, pickle.dumps((out_trees[-1], serialised)))
                    call = jax.export.deserialize(serialised).call
            executable = jit(call).lower(*inputs).compile(_options(hardware.platform, self.hasty))
        for old in list(_programs)[:-PROGRAMS_KEPT]:
            _programs.pop(old, None)
        _programs[self] = executable, out_trees[-1]
        return executable, out_trees[-1]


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
