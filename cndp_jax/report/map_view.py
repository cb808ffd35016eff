"""One panel of a map: a window on the network, in which links are drawn and labelled."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.patches import Rectangle

from cndp_jax.model.arrays import Bools, Floats, Ints
from cndp_jax.model.network import Network
from cndp_jax.report.layout import Layout
from cndp_jax.report.style import ACCENT, INK, MUTED, ROAD
from cndp_jax.report.wording import printable

MOST_VECTOR_LINKS = 3000  # more are drawn as an image, which keeps the report small
MOST_NAMED_NODES = 40
LONGEST_LABEL = 14


@dataclass(frozen=True, eq=False)
class Window:
    low: Floats  # [2]
    size: Floats

    @classmethod
    def around(cls, points: Floats, smallest: float = 0.0) -> "Window":
        """With a margin, and neither very flat nor very tall."""
        low, high = np.nanmin(points, axis=0), np.nanmax(points, axis=0)
        longest = max((high - low).max(), smallest) or 1.0
        size = np.maximum(high - low, 0.5 * longest) + 0.12 * longest
        return cls((low + high - size) / 2, size)

    @property
    def aspect(self) -> float:
        return float(self.size[1] / self.size[0])

    def holds(self, points: Floats) -> Bools:
        return np.asarray(((points >= self.low) & (points <= self.low + self.size)).all(axis=-1))


class MapView:
    def __init__(
        self, axes: Axes, network: Network, layout: Layout, window: Window, inches: float
    ) -> None:
        """`inches` is the rough width of the panel, which sets the weight of the lines."""
        position, self.shapes = layout.position, layout.shapes
        self.axes, self.network, self.position, self.window = axes, network, position, window
        self.point = window.size[0] / (72 * inches)  # one typographic point, in map units
        lines = position[np.stack([network.tail, network.head], axis=1)]
        visible = max(1, window.holds(lines).any(axis=1).sum())
        room = 72 * inches * np.sqrt(window.aspect / visible)  # points between links
        self.stroke = float(np.clip(room / 14, 0.2, 1.3))
        along = lines[:, 1] - lines[:, 0]
        along /= np.maximum(np.hypot(*along.T), 1e-300)[:, None]
        self.lines, self.right = lines, along[:, ::-1] * (1, -1)
        (left, bottom), (right, top) = window.low, window.low + window.size
        axes.set(xlim=(left, right), ylim=(bottom, top), xticks=[], yticks=[], aspect="equal")
        axes.spines[:].set_color(ROAD)

    def draw(self, links: Ints, colour: str, weight: Floats | float = 1.0, **style: Any) -> None:
        """Draw each link on its right-hand side, so that both directions of a road show."""
        width = self.stroke * np.broadcast_to(weight, len(links))
        shift = (width / 2 + 0.2 * self.stroke)[:, None] * self.point * self.right[links]
        lines = self.lines if self.shapes is None else self.shapes
        self.axes.add_collection(
            LineCollection(
                [lines[link] + aside for link, aside in zip(links, shift, strict=True)],
                colors=colour,
                linewidths=width,
                rasterized=self.network.link_count > MOST_VECTOR_LINKS,
                **style,
            ),
            autolim=False,
        )

    def draw_closed_links(self) -> None:
        self.draw(np.flatnonzero(~self.network.is_open), INK, 0.8, linestyles=":")

    def outline(self, window: Window) -> None:
        corner = (window.low[0], window.low[1])
        width, height = window.size
        self.axes.add_patch(Rectangle(corner, width, height, fill=False, color=INK, linewidth=0.7))

    def name_nodes(self) -> None:
        """Only on a small network, where the names fit."""
        if self.network.node_count <= MOST_NAMED_NODES:
            for node in np.flatnonzero(self.window.holds(self.position)):
                box = {"boxstyle": "round,pad=0.25,rounding_size=0.7", "fc": "white", "ec": MUTED}
                self._write(self.network.node_ids[node], self.position[node], box, color=MUTED)

    def name_links(self, links: Ints) -> None:
        """Label links in the order given, each in the nearest place that is still free."""
        middles = self.lines[links].mean(axis=1)
        taken = [(middle, np.full(2, 3 * self.point)) for middle in middles]
        turns = np.exp(1j * np.radians([0, 40, -40, 80, -80, 130, -130, 180]))
        for link, middle in zip(links, middles, strict=True):
            name = self.network.link_ids[link]
            half = self.point * np.array([4 + 2.7 * min(len(name), LONGEST_LABEL), 7])
            steps = np.outer([18, 28, 40, 55], turns).ravel() * complex(*self.right[link])
            for place in middle + self.point * np.stack([steps.real, steps.imag], axis=1):
                is_free = all((abs(place - other) > half + size).any() for other, size in taken)
                if is_free and self.window.holds(np.array([place - half, place + half])).all():
                    taken.append((place, half))
                    self.axes.plot(*np.transpose([middle, place]), color=INK, linewidth=0.5)
                    box = {"boxstyle": "square,pad=0.2", "fc": "white", "ec": ACCENT}
                    self._write(name, place, box, color=INK, weight="bold")
                    break

    def _write(self, text: str, place: Floats, box: dict[str, Any], **style: Any) -> None:
        text = printable(text)
        if len(text) > LONGEST_LABEL:
            text = text[: LONGEST_LABEL - 1] + "\N{HORIZONTAL ELLIPSIS}"
        x, y = place
        self.axes.text(
            x,
            y,
            text,
            ha="center",
            va="center",
            size=7.5,
            bbox={**box, "linewidth": 0.6},
            parse_math=False,
            usetex=False,
            in_layout=False,
            **style,
        )
