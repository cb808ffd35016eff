import os
import threading
import time

import pytest
from small_problems import town

import cndp_jax
from cndp_jax.formats.results.json_values import solution_json
from cndp_jax.runtime import workers
from cndp_jax.runtime.threads import map_on_cores

pytestmark = pytest.mark.skipif(not workers.CAN_START, reason="this platform has no workers")


def where(offset, item):
    return offset + 10 // item, os.getpid()


def uses_threads(_):
    return threading.get_ident() not in map_on_cores(lambda _: threading.get_ident(), [0, 1])


@pytest.fixture
def team(monkeypatch):
    """With two workers that are ready, and used however little there is to do."""
    own = workers.Team()
    own.workers = [workers.Worker("cndp_jax.equilibrium.solver") for _ in range(2)]
    monkeypatch.setattr(workers, "team", lambda _: own)
    monkeypatch.setattr(workers, "LEAST_ITEM", -1)
    while not all(worker.is_ready() for worker in own.workers):
        time.sleep(0.01)
    yield own
    own.dismiss(own.workers)


def test_results_come_in_order_and_follow_the_shared_arguments(team):
    for offset in (100, 200):
        values, places = zip(
            *workers.map_on_workers(where, (offset,), [1, 2, 5, 10], 2), strict=True
        )
        assert values == (offset + 10, offset + 5, offset + 2, offset + 1)
        assert len(set(places)) == 3


def test_a_worker_that_dies_changes_no_result(team):
    team.workers[0]._process.kill()
    assert [value for value, _ in workers.map_on_workers(where, (0,), [1, 2, 5], 2)] == [10, 5, 2]
    assert len(team.workers) == 1


@pytest.mark.parametrize("items", [[1, 0], [0, 1]])
def test_an_error_is_raised_here_and_leaves_no_stale_answer(team, items):
    with pytest.raises(ZeroDivisionError):
        workers.map_on_workers(where, (0,), items, 1)
    assert [value for value, _ in workers.map_on_workers(where, (0,), [2, 5], 1)] == [5, 2]


def test_an_item_has_threads_only_while_no_worker_has_the_other_cores(team):
    assert workers.map_on_workers(uses_threads, (), [0, 1, 2], 2) == [False] * 3
    assert workers.map_on_workers(uses_threads, (), [0], 2) == [True]


@pytest.mark.parametrize("as_region", [False, True])
def test_a_search_has_the_same_bits_with_any_number_of_workers(team, monkeypatch, as_region):
    if as_region:
        monkeypatch.setattr("cndp_jax.equilibrium.paths.graph.PAIRS_A_BLOCK", 50)
    problem, results = town(8, 12), []
    for count in range(3):
        monkeypatch.setattr("cndp_jax.equilibrium.solver.core_count", lambda n=count: n + 1)
        results.append(solution_json(cndp_jax.solve(problem, generations=40)) | {"seconds": 0})
    assert results[0] == results[1] == results[2]
    assert [bool(worker._known) for worker in team.workers] == [True, True]
