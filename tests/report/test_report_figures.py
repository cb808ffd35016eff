import io
from dataclasses import replace

import made_up_results as made_up
import numpy as np
import pytest
from matplotlib.text import Text
from scipy.spatial import procrustes

from cndp_jax.errors import InputError
from cndp_jax.model.network import Network
from cndp_jax.report.charts import plot_convergence, plot_sweep
from cndp_jax.report.comparison_chart import plot_comparison
from cndp_jax.report.layout import lay_out
from cndp_jax.report.maps import plot_congestion, plot_expansions
from cndp_jax.results.findings import History


def texts(figure):
    figure.savefig(io.BytesIO(), format="png", dpi=30)
    return [text.get_text() for text in figure.findobj(Text)]


def graph(tail, head, nodes):
    node_ids, link_ids = tuple(map(str, range(nodes))), tuple(map(str, range(len(tail))))
    return Network(node_ids, link_ids, tail, head, 1, 1, 2, 4, 0, 0, True)


@pytest.mark.parametrize("side", [6, 30])  # with every node a pivot, and with only some
def test_layout_recovers_a_grid_and_repeats_itself(side):
    nodes = np.arange(side * side).reshape(side, side)
    tail = np.r_[nodes[:-1].ravel(), nodes[:, :-1].ravel()]
    head = np.r_[nodes[1:].ravel(), nodes[:, 1:].ravel()]
    first, second = (lay_out(graph(tail, head, nodes.size)).position for _ in range(2))
    assert procrustes(np.argwhere(nodes >= 0), first)[2] < 0.01
    np.testing.assert_array_equal(first, second)


def test_layout_of_islands_loops_parallel_links_and_unused_nodes():
    position = lay_out(graph([0, 0, 2, 3], [1, 1, 3, 3], 5)).position
    assert len(np.unique(position[:4].round(1), axis=0)) == 4
    assert np.isfinite(position[:4]).all()
    assert np.isnan(position[4]).all()


def test_a_node_without_coordinates_goes_between_its_neighbours():
    coordinates = np.array([[0, 0], [300, 0], [0, 600], [np.nan, np.nan]])
    layout = lay_out(made_up.town(coordinates=coordinates))
    assert layout.position[3].tolist() == [100, 200]
    assert "estimated for 1 node" in layout.note


def test_expansion_map_labels_the_widened_links_and_says_when_it_is_schematic():
    on_coordinates = texts(plot_expansions(made_up.solution()))
    assert {"a", "d", "2 links to widen", "Add 8", "Closed"} <= set(on_coordinates)
    assert "b" not in on_coordinates
    assert "Schematic" not in "".join(on_coordinates)
    problem = made_up.town_problem(network=made_up.town(coordinates=None))
    assert "Schematic" in "".join(texts(plot_expansions(made_up.solution(problem))))


def test_congestion_map_counts_overloaded_links_or_falls_back_to_times():
    drawn = texts(plot_congestion(made_up.solution(design=[10, 10, 0])))
    assert {"Before: 2 links above 1", "After: 1 link above 1"} <= set(drawn)
    problem = made_up.town_problem(network=made_up.town(capacity=1))
    assert "Time / free-flow time" in texts(plot_congestion(made_up.solution(problem)))


def test_convergence_keeps_the_bound_and_the_result_in_view():
    solution = made_up.solution(runs=3)
    solution.history.mean[:2] = np.inf, 1e9
    figure = plot_convergence(solution)
    low, high = figure.axes[0].get_ylim()
    assert low < solution.lower_bound < solution.objective < high < 2 * solution.objective
    assert "Best Z of 2 other runs" in texts(figure)


def test_a_run_interrupted_before_its_first_generation_still_draws():
    solution = made_up.solution(stop_reason="interrupted")
    empty = History(np.zeros(0, int), *np.zeros((4, 0)))
    solution = replace(solution, runs=(replace(solution.runs[0], history=empty),))
    for figure in (plot_convergence(solution), plot_comparison({"mode": solution})):
        assert "Lower bound" in "".join(texts(figure))


def test_comparison_draws_medians_and_keeps_names_as_text():
    solution = made_up.solution(runs=3)
    figure = plot_comparison({r"_$\broken{$": solution, "de": made_up.solution()})
    assert r"_$\broken{$ (3 runs, final gap at most 3.0e-09)" in texts(figure)
    assert figure.axes[0].lines[0].get_ydata()[-1] == solution.runs[1].history.best[-1]


def test_sweep_is_ordered_by_budget():
    large, small = (
        made_up.solution(made_up.town_problem(budget=budget), design=[0, budget, 0])
        for budget in (8, 2)
    )
    points = plot_sweep([large, small]).axes[0].lines[0].get_xydata()
    assert points.tolist() == [[2, small.travel_time], [8, large.travel_time]]
    with pytest.raises(InputError, match="budget"):
        plot_sweep([made_up.solution()])
