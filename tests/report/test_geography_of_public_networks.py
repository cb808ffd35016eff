import pytest

from cndp_jax.formats.problem.load import read_problem
from cndp_jax.formats.results.geography import is_geographic


@pytest.mark.parametrize(
    ("stem", "expected"),
    [
        ("SiouxFalls/SiouxFalls", True),
        ("Berlin-Mitte-Center/berlin-mitte-center", False),
        ("Berlin-Center/berlin-center", False),
        ("Chicago-Sketch/ChicagoSketch", False),
    ],
)
def test_only_sioux_falls_is_in_degrees(shared, stem, expected):
    links, trips, nodes = (
        shared / "networks" / f"{stem}_{part}.tntp" for part in ("net", "trips", "node")
    )
    assert is_geographic(read_problem(links, trips, nodes=nodes).network) is expected
