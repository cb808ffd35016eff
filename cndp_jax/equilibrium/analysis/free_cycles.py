"""Unroll the cycles that links of no cost make among an origin's shortest routes.

One origin's trips may use such a road in both directions, so neither can be dropped. Instead a node
on a cycle gets a copy for each way to it that passes no node twice, and those form no cycle.
"""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from cndp_jax.model.arrays import Bools, Ints
from cndp_jax.model.turns import onward_links

# Beyond either of these, a way only goes on to the nodes that no other has reached.
MOST_LINKS, MOST_COPIES = 8, 200_000


class Unrolled(NamedTuple):
    tail: Ints  # [arcs]
    head: Ints
    link: Ints
    original: Ints  # [nodes]: the given ones come first, and then their copies
    ends: Ints  # where trips end


def unrolled(given: Unrolled, roots: Ints, no_link: int) -> Unrolled:
    """Arcs of `no_link` gather the copies of a node at which trips end."""
    tail, head, link, nodes, ends = given
    arcs = csr_array((np.ones(len(tail), bool), (tail, head)), shape=(len(nodes),) * 2)
    cycle = connected_components(arcs, connection="strong")[1]
    if not (is_inner := cycle[tail] == cycle[head]).any():
        return given
    is_cyclic, is_entered = np.zeros((2, len(nodes)), bool)
    is_cyclic[tail[is_inner]] = is_entered[head[~is_inner]] = is_entered[roots] = True
    original, before, step = _ways(given, np.flatnonzero(is_inner), is_cyclic & is_entered)
    copies = np.arange(len(nodes), len(original))
    is_kept = ~is_inner & (is_entered | ~is_cyclic)[tail]
    leaving, by = _leaving(tail, np.flatnonzero(~is_inner), original[copies])

    gathered, end = np.unique(ends[is_cyclic[ends]], return_inverse=True)
    reached = np.append(np.flatnonzero(is_cyclic & is_entered), copies)
    arriving = reached[np.isin(original[reached], gathered)]
    ends = ends.copy()
    ends[is_cyclic[ends]] = len(original) + end
    parts = (
        (tail[is_kept], head[is_kept], link[is_kept]),
        (before[copies], copies, link[step]),
        (copies[leaving], head[by], link[by]),
        (
            arriving,
            len(original) + np.searchsorted(gathered, original[arriving]),
            np.full(len(arriving), no_link),
        ),
    )
    tail, head, link = map(np.concatenate, zip(*parts, strict=True))
    return Unrolled(tail, head, link, np.append(original, gathered), ends)


def _ways(given: Unrolled, inner: Ints, is_entry: Bools) -> tuple[Ints, Ints, Ints]:
    """By node, copies included: its original and the node before it. And each copy's arc."""
    original, before, steps = given.original, np.full(len(given.original), -1), list[Ints]()
    last, is_reached = np.flatnonzero(is_entry), is_entry.copy()
    while len(last):
        way, arc = _leaving(given.tail, inner, original[last])
        node, earlier = given.head[arc], last[way]
        is_new = np.zeros(len(arc), bool)
        if len(steps) < MOST_LINKS and len(original) - len(is_entry) + len(arc) <= MOST_COPIES:
            is_new[:] = True
            while (earlier >= 0).any():
                is_new &= (earlier < 0) | (original[earlier] != node)
                earlier = np.where(earlier < 0, -1, before[earlier])
        else:
            is_new[np.unique(node, return_index=True)[1]] = True
            is_new &= ~is_reached[node]
        is_reached[node[is_new]] = True
        steps.append(arc[is_new])
        before, last = np.append(before, last[way[is_new]]), len(original) + np.arange(is_new.sum())
        original = np.append(original, node[is_new])
    return original, before, np.concatenate(steps)


def _leaving(tail: Ints, among: Ints, nodes: Ints) -> tuple[Ints, Ints]:
    """Each arc `among` some that leaves one of the `nodes`: that node's position, and the arc."""
    position, at = onward_links(np.arange(len(nodes)), tail[among], nodes)
    return position, among[at]
