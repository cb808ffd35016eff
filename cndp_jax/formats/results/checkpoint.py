"""Checkpoints: a ZIP of NumPy arrays with a JSON header, and no pickle."""

import io
import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from cndp_jax.errors import InputError
from cndp_jax.formats.tables.atomic import write_atomically

CHECKPOINT_FILE = "checkpoint.npz"
FORMAT_VERSION = 4


def write_checkpoint(path: Path, header: Mapping[str, Any], arrays: Mapping[str, Any]) -> None:
    text = json.dumps({"format_version": FORMAT_VERSION, **header})
    buffer = io.BytesIO()
    np.savez(buffer, allow_pickle=False, header=np.frombuffer(text.encode(), np.uint8), **arrays)
    write_atomically(path, buffer.getvalue())


def read_checkpoint(path: Path) -> tuple[dict[str, Any], dict[str, np.ndarray]]:
    try:
        with path.open("rb") as file, np.load(file, allow_pickle=False) as archive:
            arrays = dict(archive)  # reading every member checks every CRC
        header = json.loads(arrays.pop("header").tobytes())
        version = int(header["format_version"])
        if version <= FORMAT_VERSION:
            header = {key: dict(header[key]) for key in ("inputs", "settings")}
        if version == 1 and arrays:
            arrays = _from_version_1(arrays)
        if version <= 2 and "tolerance" in arrays:
            arrays = _from_version_2(arrays, header["settings"])
        if version <= 3 and "log" in arrays:
            arrays = _from_version_3(arrays)
        if version <= 3:
            arrays = _without_bounds(arrays)
    except Exception as error:  # zipfile, zlib and NumPy each fail in several ways of their own
        raise damaged(path) from error
    if version > FORMAT_VERSION:
        raise InputError(f"{path}: checkpoint format {version} needs a newer release of cndp-jax")
    return header, arrays


def _from_version_1(arrays: dict[str, Any]) -> dict[str, Any]:
    """Keep the designs, values and history. Paths and flows were only starts, and are found again.

    Every value had passed the search's one gap. All now name slot 0, the baseline's flows.
    """
    gap = float(arrays["tolerance"])
    kept = {
        "tolerance": arrays["tolerance"],
        "checked_at": np.array([gap]),
        "log": np.pad(arrays["log"], ((0, 0), (0, 2)), constant_values=gap),
    }
    for name, values in arrays.items():
        if name.endswith(".warm.values"):
            kept[name.removesuffix("values") + "slot"] = np.zeros(values.shape[:-2], np.int32)
        elif name.startswith("progress."):
            kept[name] = values
    descents = "progress.state.extra"
    if f"{descents}.descent.trial" in kept:  # the memetic method's, which did not relink yet
        by_descent, by_variable = (
            0 * kept[f"{descents}.target"],
            0 * kept[f"{descents}.descent.trial"],
        )
        relinking = dict.fromkeys(("start", "step", "change", "least", "steps"), by_variable)
        kept |= {f"{descents}.relinking.{name}": zeros for name, zeros in relinking.items()}
        kept[f"{descents}.relinking.probed"] = kept[f"{descents}.task"] = by_descent
        kept[f"{descents}.recorded_at"] = kept["progress.state.evaluations"]
        kept[f"{descents}.first_optimum"] = kept[f"{descents}.record"]
    return kept


def _from_version_2(arrays: dict[str, Any], settings: dict[str, Any]) -> dict[str, Any]:
    """Its search goes on at no tighter a gap than its values have."""
    arrays["tightest_gap"] = arrays.pop("tolerance")
    if settings.get("method") == "mode" and settings.get("local_search"):
        # Its probes had a phase each. One that is waiting is now the first of the pair.
        generations, phase = divmod(int(arrays["progress.tick"]), 3)
        arrays["progress.tick"] = np.array(2 * generations + min(phase, 1), np.int32)
    if (record := arrays.get("progress.state.extra.record")) is not None:
        arrays["progress.state.extra.is_unanimous"] = np.zeros(record.shape, bool)
    return arrays


def _from_version_3(arrays: dict[str, Any]) -> dict[str, Any]:
    """Its runs shared one set of paths, so they go on as one team."""
    of_search = "progress.", "record.", "checked_at", "tightest_gap"
    of_flows = "path_", "sizes", "shares"
    team = {f"team0.{k}": v for k, v in arrays.items() if k.startswith(of_search + of_flows)}
    others = {name: values for name, values in arrays.items() if not name.startswith(of_search)}
    return others | team | {"team_size": np.array(len(arrays["progress.state.generation"]))}


def _without_bounds(arrays: dict[str, Any]) -> dict[str, Any]:
    """Those releases could give a bound above a real design, so it is found again.

    A tree keeps its best design, and with no floor it starts again from one box.
    """
    kept = {name: values for name, values in arrays.items() if not name.startswith("bound.")}
    return kept | ({"tree.floor": np.array(0.0)} if "tree.floor" in arrays else {})


def damaged(path: Path) -> InputError:
    return InputError(
        f"{path}: the checkpoint is damaged or unreadable. Restore it from a copy, "
        "or start again with --overwrite instead of --resume"
    )
