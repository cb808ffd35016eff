"""What the shortest-route trees of some origins can tell, however they were grown."""

from collections.abc import Callable
from typing import Protocol

import numpy as np

from cndp_jax.model.arrays import Floats, Ints


class Grown(Protocol):
    """A `node` is a pair's destination, and its `column` the place of its origin among them."""

    def distance(self, node: Ints, column: Ints) -> Floats: ...

    def trace(self, node: Ints, column: Ints) -> tuple[Ints, Ints]:
        """The links of each route to a node, backwards and end to end; and where each begins."""


Grower = Callable[[Ints], Grown]  # from the origins, at given costs


def trace_together(
    entering: Callable[[Ints, Ints], Ints],
    tail: Ints,
    link: Ints,
    roots: Ints,
    node: Ints,
    column: Ints,
) -> tuple[Ints, Ints]:
    """`Grown.trace`, a step of all routes at a time, given the arc `entering` each node."""
    row, length, steps = np.arange(len(node)), np.zeros(len(node), np.int64), []
    while len(row):
        arc = entering(node, column)
        steps.append((row, link.take(arc)))
        node, length[row] = tail.take(arc), len(steps)
        underway = node != roots.take(column)
        if not underway.all():
            row, column, node = row[underway], column[underway], node[underway]
    start = np.append(0, length.cumsum())
    links = np.empty(start[-1], np.int32)
    for taken, (row, own) in enumerate(steps):
        links[taken:][start.take(row)] = own
    return links, start
