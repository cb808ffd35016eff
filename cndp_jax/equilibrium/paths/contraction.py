"""Remove a graph's nodes, round by round, and keep its distances with shortcuts.

As in a customisable contraction hierarchy (Dibbelt, Strasser and Wagner, 2016), the order ignores
the link costs. Each round removes cheap nodes that are not neighbours and joins each one's incoming
arcs to its outgoing ones.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from cndp_jax.equilibrium.paths.hashing import scramble
from cndp_jax.model.arrays import Bools, Ints


class Arcs(NamedTuple):
    number: Ints
    tail: Ints
    head: Ints

    def where(self, chosen: Bools) -> "Arcs":
        return Arcs(*(part[chosen] for part in self))


class Level(NamedTuple):
    removed: Ints  # nodes
    incoming: Arcs  # to them, from the nodes that remain
    outgoing: Arcs
    detours: Ints  # [3, detours], an arc and the two that bypass it through a removed node


class Contraction(NamedTuple):
    rounds: list[Level]
    core: Arcs  # among the nodes that remain
    remains: Bools  # of the removable nodes
    arc_count: int


def contract(
    given: Arcs, arc_count: int, removable: Bools, most_detours: Callable[[int, int], float]
) -> Contraction:
    """`given` is sorted by tail and head, without parallels. Shortcuts count from `arc_count`.

    A node goes only if it makes at most `most_detours(removable nodes left, detours so far)`.
    """
    nodes, remains, arcs = len(removable), removable.copy(), given
    rounds: list[Level] = []
    while True:
        number, tail, head = arcs
        limit = most_detours(int(remains.sum()), sum(r.detours.shape[1] for r in rounds))
        removed = _independent_nodes(tail, head, remains, limit)
        if not removed.any():
            return Contraction(rounds, arcs, remains, arc_count)
        remains &= ~removed
        into, out_of = _arc_pairs(tail, head, removed)
        kept = ~(removed[tail] | removed[head])
        joined = np.concatenate([(tail * nodes + head)[kept], tail[into] * nodes + head[out_of]])
        keys, place = np.unique(joined, return_inverse=True)
        following = np.full(len(keys), -1)
        following[place[: kept.sum()]] = number[kept]
        new = np.flatnonzero(following < 0)
        following[new] = arc_count + np.arange(len(new))
        arc_count += len(new)
        detours = np.stack(
            [following[place[kept.sum() :]], number[into], number[out_of]], dtype=np.int32
        )
        ends = arcs.where(removed[head]), arcs.where(removed[tail])
        rounds.append(Level(np.flatnonzero(removed), *ends, detours))
        arcs = Arcs(following, *np.divmod(keys, nodes))


def _independent_nodes(tail: Ints, head: Ints, remains: Bools, limit: float) -> Bools:
    """Nodes that make few detours, and fewer than any of their neighbours."""
    nodes = len(remains)
    detours = np.bincount(tail, minlength=nodes) * np.bincount(head, minlength=nodes)
    eligible = remains & (detours <= limit)
    if eligible.any():
        eligible &= detours <= 2 * np.median(detours[eligible])
    tie_break = (scramble(np.arange(nodes)) >> np.uint64(44)).astype(np.int64)
    rank = ((detours << 20) + tie_break) * nodes + np.arange(nodes)
    rivals = eligible[tail] & eligible[head]
    eligible[np.where(rank[tail] > rank[head], tail, head)[rivals]] = False
    return eligible


def _arc_pairs(tail: Ints, head: Ints, removed: Bools) -> tuple[Ints, Ints]:
    """Every arc into a removed node with every arc out of it, but for U-turns. `tail` is sorted."""
    into = np.flatnonzero(removed[head])
    first = np.searchsorted(tail, head[into])
    count = np.searchsorted(tail, head[into], side="right") - first
    out_of = np.arange(count.sum()) + np.repeat(first - (count.cumsum() - count), count)
    into = np.repeat(into, count)
    onward = tail[into] != head[out_of]
    return into[onward], out_of[onward]
