"""Maps of the expansions and of congestion."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from cndp_jax.formats.tables.wording import counted
from cndp_jax.model.arrays import Floats
from cndp_jax.model.network import Network
from cndp_jax.report.layout import Layout, lay_out
from cndp_jax.report.map_keys import (
    CANDIDATE,
    CONGESTION_COLOURS,
    CONGESTION_WEIGHTS,
    TOLL,
    congestion_measures,
    levels,
    ranges,
)
from cndp_jax.report.map_view import MapView, Window
from cndp_jax.report.style import (
    ACCENT,
    INK,
    LINKS_LABELLED,
    MUTED,
    ROAD,
    SMALL,
    WIDTH,
    new_figure,
)
from cndp_jax.report.wording import number
from cndp_jax.results.doubts import solution_doubts
from cndp_jax.results.link_measures import (
    tolled_links,
    widened_links,
)
from cndp_jax.results.solution import Solution, require_solutions

FEWEST_LINKS_FOR_DETAIL = 1000


def plot_expansions(solution: Solution) -> Figure:
    """The links to widen or toll, thicker where more is added; the chief ones labelled by id.

    Args:
        solution: From `solve` or `read_solution`.
    """
    require_solutions(solution)
    network, widened = solution.problem.network, widened_links(solution)
    layout = lay_out(network)
    windows = windows_for(solution, layout)
    shares = [1.0] if len(windows) == 1 else [0.36, 0.64]
    height = min(6.5, WIDTH * shares[-1] * windows[-1].aspect)
    figure = new_figure(height + 0.8, solution_doubts(solution))
    panels = figure.subplots(1, len(windows), width_ratios=shares, squeeze=False)[0]
    added = solution.expansion[widened]
    views = [
        MapView(axes, network, layout, window, min(WIDTH * share, height / window.aspect))
        for axes, window, share in zip(panels, windows, shares, strict=True)
    ]
    tolled = tolled_links(solution)
    charged, marked = (
        solution.toll[tolled],
        np.append(widened[:LINKS_LABELLED], tolled[:LINKS_LABELLED]),
    )
    unchosen = np.setdiff1d(solution.problem.candidates.link, np.append(widened, tolled))
    for view in views:
        view.draw(np.flatnonzero(network.is_usable()), ROAD, 0.8)
        view.draw_closed_links()
        view.draw(unchosen, CANDIDATE)
        # Round ends keep a very short link visible.
        view.draw(
            widened, ACCENT, works_weight(view, added / added.max(initial=0)), capstyle="round"
        )
        # A toll is narrower, so that it shows on a link that is widened too.
        view.draw(
            tolled,
            TOLL,
            0.6 * works_weight(view, charged / charged.max(initial=0)),
            capstyle="round",
        )
        view.axes.set_anchor("N")
    main = views[-1]
    main.name_nodes()
    main.name_links(np.array(list(dict.fromkeys(marked.tolist())), int))
    title = f"{counted(len(widened), 'link')} to widen" if len(widened) else "No link to widen"
    if len(tolled):
        title = (
            f"{title} and {len(tolled):,} to toll"
            if len(widened)
            else f"{counted(len(tolled), 'link')} to toll"
        )
    main.axes.set_title(title, loc="left", size=10, color=INK)
    if len(views) > 1:
        views[0].outline(main.window)
        views[0].axes.set_title("Whole network", loc="left", size=10, color=INK)

    keys = [
        legend_key(
            f"Add {number(share * added.max(), 3)}", ACCENT, main.stroke * works_weight(main, share)
        )
        for share in sorted(
            {1.0, np.sort(added)[len(added) // 4] / added.max()} if len(widened) else (),
            reverse=True,
        )
    ]
    if len(tolled):
        keys.append(
            legend_key(
                f"Toll of {number(charged.max(), 3)}",
                TOLL,
                0.6 * main.stroke * works_weight(main, 1.0),
            )
        )
    if len(unchosen):
        keys.append(
            legend_key(
                f"Candidate, not {'chosen' if solution.problem.has_tolls else 'widened'}",
                CANDIDATE,
                main.stroke,
            )
        )
    finish_map(figure, network, layout, [*keys, legend_key("Other link", ROAD, main.stroke)])
    return figure


def plot_congestion(solution: Solution) -> Figure:
    """Flow over capacity before and after; time over free-flow time if capacities are dummies.

    Args:
        solution: From `solve` or `read_solution`.
    """
    require_solutions(solution)
    network = solution.problem.network
    layout = lay_out(network)
    windows = windows_for(solution, layout)
    heights = [min(5.5, WIDTH / 2 * window.aspect) for window in windows]
    figure = new_figure(sum(heights) + 0.3 * len(windows) + 0.7, solution_doubts(solution))
    grid = figure.subplots(len(windows), 2, height_ratios=heights, squeeze=False)
    measure, steps, (before, after) = congestion_measures(solution)
    seen = set[int]()
    for panels, (name, ratio) in zip(grid.T, (("Before", before), ("After", after)), strict=True):
        level = levels(ratio, steps)
        seen.update(level.tolist())
        for axes, window, height in zip(panels, windows, heights, strict=True):
            view = MapView(axes, network, layout, window, height / window.aspect)
            view.draw(np.flatnonzero((level < 0) & network.is_usable()), ROAD, 0.4)
            view.draw_closed_links()
            for rank, colour in enumerate(CONGESTION_COLOURS):
                view.draw(np.flatnonzero(level == rank), colour, CONGESTION_WEIGHTS[rank])
            view.name_nodes()
            if window is not windows[-1]:
                view.outline(windows[-1])
            above = f"{name}: {counted(int((level >= 2).sum()), 'link')} above {steps[1]:g}"
            title = above if window is windows[0] else f"{name}, in detail"
            axes.set_title(title, loc="left", size=10, color=INK)

    keys = list(
        map(legend_key, ranges(steps), CONGESTION_COLOURS, 1.3 * np.array(CONGESTION_WEIGHTS))
    )
    keys = [key for rank, key in enumerate(keys) if rank in seen]
    if (np.isnan(after) & network.is_usable()).any():
        keys.append(legend_key("No real capacity", ROAD, 0.6))
    finish_map(figure, network, layout, keys, measure)
    return figure


def works_weight(view: MapView, share: Floats | float) -> Floats | float:
    """The works do not thin out with the other lines on a crowded map."""
    return (1.6 + 4.4 * share) * max(1.0, 0.45 / view.stroke)


def windows_for(solution: Solution, layout: Layout) -> list[Window]:
    """The whole network and, if the works crowd into a part of a large one, that part."""
    network = solution.problem.network
    widened = np.append(widened_links(solution), tolled_links(solution))
    whole = Window.around(layout.position)
    if network.link_count < FEWEST_LINKS_FOR_DETAIL or not len(widened):
        return [whole]
    ends = layout.position[np.stack([network.tail[widened], network.head[widened]], axis=1)]
    # A few outlying works must not undo the zoom, but the labelled ones have to be in it.
    bulk = np.quantile(ends, [0.03, 0.97], axis=(0, 1))
    points = np.vstack([bulk, *ends[:LINKS_LABELLED]])
    detail = Window.around(points, smallest=0.1 * whole.size.max())
    return [whole, detail] if detail.size.prod() < 0.4 * whole.size.prod() else [whole]


def legend_key(label: str, colour: str, width: Floats | float, style: str = "-") -> Line2D:
    return Line2D(
        [], [], label=label, color=colour, lw=float(width), ls=style, solid_capstyle="butt"
    )


def finish_map(
    figure: Figure, network: Network, layout: Layout, keys: list[Line2D], title: str | None = None
) -> None:
    if not network.is_open.all():
        keys = [*keys, legend_key("Closed", INK, 1, ":")]
    figure.legend(
        handles=keys,
        title=title,
        loc="outside lower center",
        ncols=len(keys),
        frameon=False,
        fontsize=SMALL,
        title_fontsize=SMALL,
    )
    if layout.note:
        figure.suptitle(
            "\n" * bool(figure.texts) + layout.note, size=SMALL, style="italic", color=MUTED
        )
