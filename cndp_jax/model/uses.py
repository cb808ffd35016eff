"""Which vehicles may take a link, from its list of allowed uses."""

import re
from collections.abc import Mapping, Sequence

import numpy as np

from cndp_jax.model.arrays import Bools

Groups = Mapping[str, Sequence[str]]  # a name for several uses or groups

CAR = "car"  # the use of the trips of a problem without classes
EVERY_USE = {"all", "any", "*"}
CAR_WORDS = {  # unless the input defines them
    *(CAR, "cars", "auto", "autos", "sov", "a", "c", "pc", "drive"),
    *("motorcar", "passenger", "motor_vehicle", "vehicle"),
}
OFF_THE_ROAD = {  # what a lane may be for, without taking any from motor traffic
    *("walk", "w", "foot", "ped", "pedestrian", "bike", "b", "bicycle", "cycle", "none"),
    *("parking", "shoulder", "twltl"),
}
NO_PRIVATE_TRAFFIC = OFF_THE_ROAD | {
    *("bus", "transit", "t", "train", "rail", "railway", "tram", "ferry", "aeroway", "emergency"),
}
OTHER_USES = NO_PRIVATE_TRAFFIC | {  # known not to be an ordinary car's
    *("truck", "trucks", "trk", "hgv", "freight", "motorcycle", "hov", "hov2", "hov3", "hov3+"),
    "taxi",
}


def listed_uses(cell: str) -> list[str]:
    return re.findall(r"[^\s,;|/\[\]'\"]+", cell)


def use_key(word: str) -> str:
    """Single letters keep their case: to AequilibraE, t and T are different modes."""
    return word if len(word) == 1 else word.casefold()


def permits(cells: Sequence[str], use: str, groups: Groups) -> Bools:
    """For each list of uses, whether it is empty or covers `use`."""
    known = {use_key(name): uses for name, uses in groups.items()}
    wanted = {use_key(use)} | (EVERY_USE - set(known))
    if use_key(use) in (CAR, "cars", "auto"):
        wanted |= CAR_WORDS - set(known)

    def covers(word: str, seen: frozenset[str]) -> bool:
        key = use_key(word)
        inner = () if key in seen else known.get(key, ())
        return key in wanted or any(covers(each, seen | {key}) for each in inner)

    answers = {
        cell: not cell or any(covers(word, frozenset()) for word in listed_uses(cell))
        for cell in set(cells)
    }
    return np.array([answers[cell] for cell in cells], bool)
