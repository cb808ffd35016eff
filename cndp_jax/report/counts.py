"""What is said of the fit to traffic counts."""

import numpy as np

from cndp_jax.formats.tables.wording import counted
from cndp_jax.report.link_tables import LinkTable, link_table
from cndp_jax.report.wording import percent
from cndp_jax.results.assignment import Assignment

WORST_SHOWN = 10


def fit_to_counts(today: Assignment) -> tuple[str, LinkTable] | None:
    """A sentence, and the links with the highest GEH; None without counts."""
    if (fit := today.validation) is None:
        return None
    columns = today.link_table() | {"flow": today.counted_flow}
    worst = np.argsort(-np.asarray(columns["geh"]), kind="stable")[: fit.links]
    hours = today.network.period_hours if today.network else 1
    hourly = f", for an hour of the period's {hours:g}" * (hours != 1)
    return (
        f"Against the counts on {counted(fit.links, 'link')}, the root mean square error (RMSE) is "
        f"{percent(fit.rmse_percent / 100)} of the mean count, and {percent(fit.geh_under_5)} have "
        f"a GEH under 5{hourly}. These fit worst:",
        link_table(columns, worst, ("count", "flow", "geh"), WORST_SHOWN),
    )
