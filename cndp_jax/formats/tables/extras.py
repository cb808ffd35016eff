"""Libraries that only some files need."""

from importlib import import_module
from pathlib import Path
from typing import Any

from cndp_jax.errors import InputError


def from_extra(module: str, extra: str, path: Path | str) -> Any:
    try:
        return import_module(module)
    except ImportError:
        raise InputError(
            f"{path}: reading this needs {module.partition('.')[0]}, from the {extra} extra: "
            f"pip install 'cndp-jax[{extra}]'"
        ) from None
