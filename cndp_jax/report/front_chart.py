"""The front between Z and a second measure."""

from matplotlib.figure import Figure

from cndp_jax.errors import require_kind
from cndp_jax.report.axes import add_legend, new_chart
from cndp_jax.report.front import measure_label
from cndp_jax.report.style import ACCENT, MUTED, SMALL
from cndp_jax.report.wording import gap, printable, total
from cndp_jax.results.front import Front, front_doubts

MOST_NUMBERED = 30
NEAR = 2  # of the front's span: doing nothing is left off the axes if it is further away


def plot_front(front: Front) -> Figure:
    """The second measure against Z, with each point's number.

    Args:
        front: From `front`.
    """
    require_kind("front", front, Front, "`front` returns one")
    label = printable(measure_label(front)).replace("$", r"\$")
    figure, axes = new_chart("Objective Z", label, front_doubts(front))
    points, nothing = (front.objective, front.measure), front.baseline.measured
    label = f"The front (gap at most {gap(front.relative_gap.max())})"
    axes.step(*points, where="post", color=ACCENT, lw=0.6)
    axes.plot(*points, "o", color=ACCENT, markersize=4, label=label)
    for number, place in enumerate(zip(*points, strict=True), 1):
        if len(front.design) <= MOST_NUMBERED:
            axes.annotate(str(number), place, (3, 4), textcoords="offset points", size=SMALL - 2)
    span = front.objective[-1] - front.objective[0]
    is_near = not span or nothing - front.objective[-1] <= NEAR * span
    where = f": Z {total(nothing)}, measure {total(front.baseline_measure)}" * (not is_near)
    place = ([nothing], [front.baseline_measure]) if is_near else ([], [])
    axes.plot(*place, "s", color=MUTED, label=f"Doing nothing{where}")
    add_legend(figure, axes, columns=2)
    return figure
