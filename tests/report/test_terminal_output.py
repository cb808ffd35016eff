import io
import subprocess
import sys
from dataclasses import replace

import made_up_results as made_up
import numpy as np
import pytest
from rich.console import Console

from cndp_jax.formats.results.json_values import assignment_json
from cndp_jax.report import findings
from cndp_jax.report.terminal import print_assignment, print_evaluation, print_solution
from cndp_jax.report.wording import number
from cndp_jax.results.evaluation import Evaluation


def shown(printer, *arguments, width=80):
    console = Console(file=io.StringIO(), width=width, color_system=None)
    printer(console, *arguments)
    return console.file.getvalue()


def test_solution_summary():
    text = shown(print_solution, made_up.solution(runs=3))
    for expected in (
        "Links e and f are invented.",
        "Widen 2 of 3 candidate links, at a cost of 14.67.",
        "of the best possible saving",
        "2.0e-09",
        "3.0e-09",
        "on 1 link: e.",
        "met its stop rule",
        "Over 3 runs",
    ):
        assert expected in text
    assert text.index("High Street") < text.index("Bridge")
    assert "Mill Lane" not in text
    assert "Warning" not in text


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"gap": 1e-4}, "Warning: The relative gap of 1.0e-08 was not reached"),
        ({"stop_reason": "interrupted"}, "Warning: The search was interrupted"),
        ({"design": [0, 0, 0]}, "Widen nothing"),
        ({"design": [0, 0, 10]}, "Warning: This design is worse than doing nothing"),
        ({"lower_bound": None, "lower_bound_note": "concave"}, "no lower bound on Z: concave."),
        (
            {"problem": made_up.town_problem(cost_weight=0, budget=15)},
            "at a cost of 14.67 out of a budget of 15.",
        ),
    ],
)
def test_special_results(changes, expected):
    assert expected in shown(print_solution, made_up.solution(**changes))


def test_users_text_is_never_markup_or_a_control_sequence():
    solution = made_up.awkward_solution()
    for text in (
        shown(print_solution, solution, width=300),
        shown(print_assignment, solution.problem, solution.baseline, width=300),
    ):
        assert "[bold red]x[/oops] :smile:" in text
        assert r"\x1b[2J" in text
        assert not set("\x1b\x07\u202e") & set(text)


def test_long_names_never_cut_a_number():
    solution = made_up.awkward_solution()
    assert "\N{HORIZONTAL ELLIPSIS}" not in shown(print_solution, solution)


def test_assignment_lists_the_most_congested_first():
    solution = made_up.solution(gap=1e-3)
    text = shown(print_assignment, solution.problem, solution.equilibrium, solution.expansion)
    assert text.index("Bridge") < text.index("High Street") < text.index("closed")
    assert "relative gap 1.0e-03" in text
    assert "Warning" in text


def test_a_long_evaluation_is_cut_but_names_its_best():
    values = np.arange(50.0, 0, -1)
    evaluation = Evaluation(values, values, 0 * values, values * 1e-10, np.zeros((50, 7)), True, 1)
    text = shown(print_evaluation, made_up.solution().problem, evaluation)
    assert "and 30 more" in text
    assert "number 50: Z = 1 at relative gap 1.0e-10" in text


def test_number_wording():
    assert [number(x) for x in (1234567.8, 100.0, 0.012345678, -2.5, 3e-9)] == [
        "1,234,568",
        "100",
        "0.01235",
        "-2.5",
        "3.0e-09",
    ]


def test_terminal_files_and_a_report_without_figures_import_neither_matplotlib_nor_jax():
    code = (
        "import sys, cndp_jax.report.terminal, cndp_jax.formats.results.folder;"
        "import cndp_jax.api.reports;"
        "print([name for name in ('matplotlib', 'jax') if name in sys.modules])"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"


@pytest.mark.parametrize("width", [60, 80])
def test_a_narrow_terminal_breaks_no_word(width):
    problem = made_up.town_problem()
    names = ("Bürgermeister-Smidt Boulevard Northbound",) * problem.network.link_count
    solution = made_up.solution(
        replace(problem, network=replace(problem.network, link_names=names))
    )
    texts = []
    for columns in (width, 500):
        console = Console(file=io.StringIO(), width=columns, force_terminal=True, color_system=None)
        print_solution(console, solution)
        texts.append(console.file.getvalue().replace("─", ""))
    assert max(map(len, texts[0].splitlines())) <= width
    assert set(texts[0].split()) == set(texts[1].split())


def test_no_design_is_the_best_when_none_has_figures():
    none = np.full(2, np.nan)
    evaluation = Evaluation(none, none, np.zeros(2), np.full(2, np.inf), np.zeros((2, 7)), False, 1)
    assert "The best" not in shown(print_evaluation, made_up.solution().problem, evaluation)


def test_the_best_run_is_a_success_even_where_z_is_negative():
    solution = made_up.solution(runs=3)
    runs = tuple(
        replace(run, objective=z)
        for run, z in zip(solution.runs, (-1000, -999.5, -990), strict=True)
    )
    assert "2 ended within 0.1% of the best" in findings.runs(replace(solution, runs=runs))


def test_a_missed_gap_is_told_in_json_and_in_a_notebook_too():
    solution = made_up.solution(gap=1e-3)
    missed = "The relative gap asked for was not reached"
    assert missed in solution.equilibrium._repr_html_()
    assert missed in " ".join(assignment_json(solution.problem, solution.equilibrium)["warnings"])
