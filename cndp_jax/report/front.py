"""A front in the terminal."""

from rich.console import Console

from cndp_jax.formats.tables.wording import counted
from cndp_jax.report.console import print_alerts, print_sentences, print_table
from cndp_jax.report.terminal import print_heading
from cndp_jax.report.wording import gap, known, number, total
from cndp_jax.results.findings import STOP_MESSAGES
from cndp_jax.results.front import MEASURES, Front, front_doubts


def measure_label(front: Front) -> str:
    name = "Your measure" if front.measure_name == "<lambda>" else front.measure_name
    return MEASURES.get(name, name)


def print_front(console: Console, front: Front) -> None:
    before, count = front.baseline, len(front.design)
    rows = [
        (
            str(at + 1),
            total(front.objective[at], front.objective_error[at]),
            total(front.measure[at], front.measure_error[at]),
            known(front.spending[at]),
            gap(front.relative_gap[at]),
        )
        for at in range(count)
    ]
    figures = (
        total(before.measured, before.objective_error),
        known(front.baseline_measure, digits=6),
    )
    rows.append(("Doing nothing", *figures, "0", gap(before.relative_gap)))
    print_heading(console, front.problem)
    print_alerts(console, *front_doubts(front).values())
    print_table(console, ["Point", "Objective Z", measure_label(front), "Cost", "Gap"], rows)
    bound = f"There is no lower bound on Z: {front.lower_bound_note}."
    if front.lower_bound is not None:
        bound = f"The lower bound on Z is {total(front.lower_bound)}."
    print_sentences(
        console,
        "The design with the best Z also has the least measure that was found."
        if count == 1
        else "Down the table, the measure falls and Z rises, at most to that of doing nothing.",
        f"{bound} The measure has none, since the system optimum bounds only the user cost.",
        f"{STOP_MESSAGES[front.stop_reason]} Seed {front.settings['seed']}: "
        f"{counted(front.assignments, 'assignment')}, {number(front.seconds, 2)} s.",
    )
