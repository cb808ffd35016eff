from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cndp_jax.errors import InputError
from cndp_jax.model.build import from_arrays
from cndp_jax.model.demand import Demand
from cndp_jax.model.reachability import routable

ARRAYS = {
    "tail": [10, 2, "hub"],
    "head": np.array(["2", "hub", "10"]),
    "alpha": [1, 2, 3],
    "beta": 1,
    "capacity": 5,
    "origin": np.array([10.0, 2.0]),
    "destination": ["hub", 2],
    "volume": [4, 9],
}


def test_labels_scalars_and_candidates():
    problem = from_arrays(**ARRAYS, candidates=[3, 1], cost=2, upper=[0, 7])
    assert problem.network.node_ids == ("2", "10", "hub")
    assert problem.network.power.tolist() == [4, 4, 4]
    assert problem.expansion(np.array([0, 7.0])).tolist() == [7, 0, 0]
    assert problem.scenarios[0].volume.tolist() == [4]
    assert "9 intrazonal trips" in problem.source.warnings[0]
    assert from_arrays(**ARRAYS, cost=1, upper=1).candidate_ids == ("1", "2", "3")
    assert from_arrays(**ARRAYS).candidate_ids == ()


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"head": [2]}, "head has 1 values, but tail has 3"),
        ({"tail": [10, np.nan, "hub"]}, r"tail\[1\] is nan"),
        ({"alpha": [1, 2]}, "alpha has shape"),
        ({"beta": -1}, "beta is -1"),
        ({"volume": [np.nan, 1]}, "volume is nan"),
        ({"origin": [10, 99]}, "no node '99'"),
        ({"candidates": [0], "cost": 1, "upper": 1}, "no link '0'"),
        ({"candidates": [1]}, "need both cost and upper"),
        ({"cost": 1, "upper": np.inf}, "upper is inf"),
        ({"no_through": [2]}, "no route from 10 to hub, for 4 trips"),
    ],
)
def test_bad_arrays(change, message):
    with pytest.raises(InputError, match=message):
        from_arrays(**ARRAYS | change)


NODE = st.integers(0, 5)


@given(st.lists(st.tuples(NODE, NODE, st.booleans()), max_size=14), st.sets(NODE), NODE, NODE)
def test_reachability_agrees_with_a_plain_search(links, blocked, origin, step):
    destination = (origin + 1 + step % 5) % 6
    reached = {origin}
    for _ in range(6):
        may_leave = (reached - blocked) | {origin}
        reached |= {head for tail, head, is_open in links if is_open and tail in may_leave}
    ring = [(node, (node + 1) % 6, False) for node in range(6)]
    tail, head, is_open = zip(*ring, *links, strict=True)
    problem = from_arrays(
        tail=tail, head=head, alpha=1, beta=1, capacity=1, origin=0, destination=1, volume=1
    )
    network = replace(
        problem.network,
        alpha=np.where(is_open, 1, np.inf),
        through=[node not in blocked for node in range(6)],
    )
    problem = replace(problem, network=network, scenarios=(Demand([origin], [destination], [1]),))
    faults = routable(network, problem.scenarios, (), "trips", skip=False).faults
    if destination in reached:
        assert not faults
    else:
        assert f"no route from {origin} to {destination}" in faults[1]
