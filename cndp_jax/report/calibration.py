"""What a calibration did, in the terminal."""

import numpy as np
from rich.console import Console

from cndp_jax.formats.tables.wording import counted
from cndp_jax.report.console import print_alerts, print_sentences, print_table
from cndp_jax.report.wording import gap, number, percent
from cndp_jax.results.calibration import CalibratedTrips, calibration_doubts

ENDS_SHOWN = 5


def print_calibration(console: Console, result: CalibratedTrips) -> None:
    fits = {
        "All": (result.before, result.after),
        "Held out": (result.holdout_before, result.holdout_after),
    }
    rows = [
        [
            f"{name} ({fit.links:,})",
            *(percent(each.rmse_percent / 100) for each in (fit, new)),
            *(percent(each.geh_under_5) for each in (fit, new)),
        ]
        for name, (fit, new) in fits.items()
        if fit and new
    ]
    print_sentences(
        console,
        "The fit to the counts, with the root mean square error (RMSE) as a part of their mean:",
    )
    print_table(
        console,
        ["Counts", "RMSE before", "RMSE after", "GEH under 5 before", "GEH under 5 after"],
        rows,
    )
    _print_changes(console, result)
    totals = {name: number(value, 5) for name, value in result.totals.items()}
    noise = percent(result.counts.error.mean() / result.counts.value.mean())
    print_sentences(
        console,
        f"The trips go from {totals['trips_before']} to {totals['trips_after']}. At the same "
        f"costs, the mean trip goes from {totals['mean_cost_before']} to "
        f"{totals['mean_cost_after']}.",
        f"The counts are taken to be out by about {noise}, and are fitted no more closely.",
        ""
        if result.is_held_out.any()
        else "A fit to the same counts flatters the new trips; --holdout 0.2 tests them on others.",
        f"The relative gap is {gap(result.relative_gap)}, after "
        f"{counted(result.assignments, 'assignment')} in {result.seconds:.1f} s.",
    )
    print_alerts(console, *result.notes, *calibration_doubts(result).values())


def _print_changes(console: Console, result: CalibratedTrips) -> None:
    bands = zip(*result.change_table().values(), strict=True)
    rows = [
        [
            f"{low:g} to {high:g}" if high < np.inf else f"over {low:g}",
            *(number(x, 5) for x in trips),
        ]
        for low, high, *trips in bands
        if trips[0]
    ]
    print_table(console, ["A cell's factor", "Trips before", "Trips after"], rows)
    ends = result.trip_end_table()
    if (ends["after"] == ends["before"]).all():
        return
    labels = [key for key in ends if key not in ("before", "after", "factor")]
    largest = np.argsort(-abs(ends["after"] - ends["before"]), kind="stable")[:ENDS_SHOWN]
    rows = [
        [
            *(str(ends[key][at]) for key in labels),
            *(number(ends[key][at], 5) for key in ("before", "after")),
        ]
        for at in largest
    ]
    print_sentences(console, "These trip ends change most:")
    print_table(
        console, [*map(str.capitalize, labels), "Trips before", "Trips after"], rows, len(labels)
    )
