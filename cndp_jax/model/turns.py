"""Turn penalties and bans, and the plain graph that they come to."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from cndp_jax.model.arrays import Bools, Floats, Ints, freeze


@dataclass(frozen=True, eq=False)
class Turns:
    """The turns that are not free. An infinite penalty is a ban."""

    from_link: Ints  # [turns], positions in Network.link_ids
    to_link: Ints
    penalty: Floats  # the least of any class
    class_penalty: Floats | None = None  # [classes, turns], if classes differ

    def __post_init__(self) -> None:
        count = np.size(self.from_link)
        freeze(self, "from_link", np.int64, count)
        freeze(self, "to_link", np.int64, count)
        freeze(self, "penalty", np.float64, count)
        if self.class_penalty is not None:
            by_class = np.array(self.class_penalty, np.float64).reshape(-1, count)
            by_class.flags.writeable = False
            object.__setattr__(self, "class_penalty", by_class)

    @property
    def by_class(self) -> Floats:
        """[classes, turns]; or one row for them all."""
        return self.penalty[None] if self.class_penalty is None else self.class_penalty


class Wiring(NamedTuple):
    """A graph in which every route is allowed. Its edges are the links, and then the turn arcs.

    A node that routes may not pass is split: its links leave from a new node. At a junction with
    turns that are not free, the links get ends of their own, joined by arcs of constant time. A
    turn has an arc for each penalty that some class has, and a class may not take a quicker one.
    """

    node_count: int
    tail: Ints  # [edges]
    head: Ints
    turn_arc_time: Floats  # [turn arcs]
    departure: Ints  # [nodes of the network], where their trips start
    arrival: Ints
    turn_bans: Bools | None = None  # [classes, edges], if classes differ

    def by_edge(self, by_link: NDArray[Any], on_turn_arcs: float = 0) -> NDArray[Any]:
        """From [..., links] to [..., edges]. An array that has the turn arcs stays as it is."""
        lacking = len(self.tail) - by_link.shape[-1]
        widths = [(0, 0)] * (by_link.ndim - 1) + [(0, lacking)]
        return np.pad(by_link, widths, constant_values=on_turn_arcs)


def wire(tail: Ints, head: Ints, through: Bools, turns: Turns | None) -> Wiring:
    arrival, zones = np.arange(len(through)), np.flatnonzero(~through)
    departure, count = arrival.copy(), len(through) + len(zones)
    departure[zones] = len(through) + np.arange(len(zones))
    if turns is None:
        return Wiring(count, departure[tail], head, np.zeros(0), departure, arrival)

    is_costly = (turns.by_class > 0).any(axis=0)
    entering = np.unique(turns.from_link[is_costly & through[head[turns.from_link]]])
    junctions = np.unique(head[entering])
    leaving = np.flatnonzero(np.isin(tail, junctions))
    leaving = leaving[np.argsort(tail[leaving], kind="stable")]
    start, end = departure[tail], head.copy()
    for ends, own in ((end, entering), (start, leaving), (arrival, junctions)):
        ends[own], count = count + np.arange(len(own)), count + len(own)

    into, out_of = onward_links(entering, tail, head)
    keys, listed = into * len(tail) + out_of, turns.from_link * len(tail) + turns.to_link
    _, place, row = np.intersect1d(keys, listed, return_indices=True)
    penalty = np.zeros((len(turns.by_class), len(keys)))
    penalty[:, place] = turns.by_class[:, row]
    levels = np.sort(penalty, axis=0)
    is_first = np.vstack([np.ones(len(keys), bool), levels[1:] > levels[:-1]])
    level, allowed = np.nonzero(np.isfinite(levels) & is_first)
    turn_arcs = [
        (end[into[allowed]], start[out_of[allowed]]),
        (tail[leaving], start[leaving]),
        (end[entering], arrival[head[entering]]),
        (junctions, arrival[junctions]),
    ]
    tails, heads = np.concatenate([(start, end), *turn_arcs], axis=1)
    time, others, bans = levels[level, allowed], len(tails) - len(tail) - len(allowed), None
    if turns.class_penalty is not None:
        bans = np.pad(time < penalty[:, allowed], ((0, 0), (len(tail), others)))
    return Wiring(count, tails, heads, np.pad(time, (0, others)), departure, arrival, bans)


def onward_links(links: Ints, tail: Ints, head: Ints) -> tuple[Ints, Ints]:
    """Each of these links with every link that starts where it ends."""
    order = np.argsort(tail, kind="stable")
    first, last = (np.searchsorted(tail[order], head[links], side) for side in ("left", "right"))
    count = last - first
    place = np.arange(count.sum()) + np.repeat(first - (count.cumsum() - count), count)
    return np.repeat(links, count), order[place]
