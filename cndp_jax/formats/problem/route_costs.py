"""What drivers weigh besides time: the settings, the files that declare them, and the links."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from cndp_jax.formats.problem.links import LinkLayout
from cndp_jax.formats.settings import Reading
from cndp_jax.model.appraisal import HOURS
from cndp_jax.model.classes import VehicleClass


class RouteWeights(NamedTuple):
    """The problem's own, and whether any class has one above 0."""

    toll: float
    distance: float
    minds_tolls: bool
    minds_distance: bool

    @classmethod
    def of(
        cls, tagged: list[dict[str, float]], classes: Sequence[VehicleClass], reading: Reading
    ) -> "RouteWeights":
        """`tagged` has the factors of each TNTP file."""
        usual = (
            _route_weight("toll_weight", "TOLL FACTOR", tagged, reading),
            _route_weight("distance_weight", "DISTANCE FACTOR", tagged, reading),
        )
        by_class = [each.route_weights(*usual) for each in classes] or [usual]
        return cls(*usual, *np.any(by_class, axis=0).tolist())


def note_idle_weights(
    weights: RouteWeights, layout: LinkLayout, has_tolls: bool, has_lengths: bool, reading: Reading
) -> None:
    """A warning if the column is missing, and only a note if it is all 0."""
    is_idle = {
        ("toll_weight", "toll"): weights.minds_tolls and not has_tolls,
        ("distance_weight", "length"): weights.minds_distance and not has_lengths,
    }
    for setting, column in filter(is_idle.get, is_idle):
        messages = reading.notes if column in layout.positions else reading.warnings
        messages.append(f"{setting} has no effect, since no link has a {column}")


def doubt_ignored_tolls(
    where: str, value_of_time: float, unit: str, classes: Sequence[VehicleClass], reading: Reading
) -> None:
    """For a network with tolls, whose folder gives a value of time in money an hour."""
    if reading.settings.toll_weight is None and all(each.toll_weight is None for each in classes):
        reading.warnings.append(
            f"{where}: drivers ignore its tolls, though the folder gives a value "
            f"of time of {value_of_time:g} an hour; "
            f"toll_weight = {1 / (value_of_time * HOURS[unit]):.6g} applies that to every "
            "class, and toll_weight = 0 confirms that tolls play no part"
        )


def _route_weight(
    setting: str, tag: str, tagged: list[dict[str, float]], reading: Reading
) -> float:
    """The user's setting, else the value that the TNTP files declare, else 0."""
    given = getattr(reading.settings, setting)
    declared = sorted({factors[tag] for factors in tagged if tag in factors})
    shown = " and ".join(f"{value:g}" for value in declared)
    if given is not None:
        if declared and declared != [given]:
            reading.warnings.append(f"{setting} = {given:g} overrides the files' <{tag}> {shown}")
        return float(given)
    if len(declared) > 1:
        reading.faults.append(f"the files give <{tag}> as {shown}; set {setting} to choose")
    elif declared:
        reading.notes.append(f"{setting} is {shown}, from <{tag}>")
    return declared[0] if declared else 0.0
