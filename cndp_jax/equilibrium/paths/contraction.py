"""Remove a graph's nodes, round by round, and keep its distances with shortcuts.

As in a customisable contraction hierarchy (Dibbelt, Strasser and Wagner, 2016), the order ignores
the link costs. Each round removes cheap nodes that are not neighbours and joins each one's incoming
arcs to its outgoing ones.
"""

from typing import NamedTuple

import numpy as np

from cndp_jax.equilibrium.paths.hashing import scramble
from cndp_jax.model.arrays import Bools, Ints
from cndp_jax.model.turns import onward_links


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
    node_count: int
    arc_count: int  # with the shortcuts

    def climb(self, origins: Ints) -> tuple[Ints, Bools, Arcs]:
        """Each node's round; and the nodes and arcs on the way up from the origins."""
        level, climbed = np.zeros(self.node_count, int), np.zeros(self.node_count, bool)
        climbed[origins] = True
        for index, each in enumerate(self.rounds):
            level[each.removed] = index
            climbed[each.outgoing.head[climbed[each.outgoing.tail]]] = True
        upward = Arcs(*np.concatenate([each.outgoing for each in self.rounds], axis=1))
        return level, climbed, upward.where(climbed[upward.tail])


def contract(arcs: Arcs, nodes: int, most_detours: float = np.inf) -> Contraction | None:
    """`arcs` are sorted by tail and head, without parallels. None if it takes too many detours."""
    remains, arc_count, rounds = np.ones(nodes, bool), len(arcs.number), list[Level]()
    while remains.any():
        if sum(each.detours.shape[1] for each in rounds) > most_detours:
            return None
        number, tail, head = arcs
        removed = _independent_nodes(tail, head, remains)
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
    return Contraction(rounds, nodes, arc_count)


def _independent_nodes(tail: Ints, head: Ints, remains: Bools) -> Bools:
    """Nodes that make few detours, and fewer than any of their neighbours."""
    nodes = len(remains)
    detours = np.bincount(tail, minlength=nodes) * np.bincount(head, minlength=nodes)
    eligible = remains & (detours <= 2 * np.median(detours[remains]))
    tie_break = (scramble(np.arange(nodes)) >> np.uint64(44)).astype(np.int64)
    rank = ((detours << 20) + tie_break) * nodes + np.arange(nodes)
    rivals = eligible[tail] & eligible[head]
    eligible[np.where(rank[tail] > rank[head], tail, head)[rivals]] = False
    return eligible


def _arc_pairs(tail: Ints, head: Ints, removed: Bools) -> tuple[Ints, Ints]:
    """Every arc into a removed node with every arc out of it, but for U-turns."""
    into, out_of = onward_links(np.flatnonzero(removed[head]), tail, head)
    onward = tail[into] != head[out_of]
    return into[onward], out_of[onward]
