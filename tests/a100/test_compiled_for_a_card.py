"""Needs the `a100` extra: JAX_PLATFORMS=cpu pytest tests/a100. Nothing is run on a card."""

import jax
import jax.numpy as jnp
import numpy as np
import pytest
from small_problems import grid, town

import cndp_jax
from benchmarks import a100
from cndp_jax.equilibrium.placement import DESIGNS_A_CARD


@pytest.mark.parametrize("incidence", ["dense", "compact"])
@pytest.mark.parametrize(("zones", "gradient"), [(10, False), (60, True)])
def test_a_population(zones, gradient, incidence):
    solver, flows = a100.engine_on(
        a100.card(), town(12, zones), DESIGNS_A_CARD, gradient, incidence
    )
    compiled = a100.population_program(solver, flows).compile()
    text = a100.Compiled(compiled.as_text())
    assert list(text.faults()) == []
    kernels = text.kernels_a_turn("cg_step")
    assert len(kernels) == 1 + gradient or incidence == "dense"  # which has two schedules
    assert all(3 < count <= 10 for count in kernels)
    assert any(
        "gemm" in call.rest or "matmul" in call.rest for call in text.named("custom-call")
    ) == (incidence == "dense")
    assert a100.estimated_bytes(solver, flows) == pytest.approx(
        a100.compiled_bytes(compiled), rel=0.35
    )


@pytest.mark.parametrize("incidence", ["dense", "compact"])
def test_a_whole_mode_call(incidence):
    method = cndp_jax.MODE(population=DESIGNS_A_CARD)
    text = a100.compiled_search(*a100.search_on(a100.card(), town(12, 10), method, incidence))
    assert list(text.faults()) == []
    assert len(text.kernels_a_turn("one_turn")) == 1
    kernels = text.kernels_a_turn("cg_step")
    assert len(kernels) == 1 + (incidence == "dense")
    assert all(3 < count <= 10 for count in kernels)


def test_a_generation_of_the_default_method():
    method = cndp_jax.Memetic().sized(6, DESIGNS_A_CARD)
    text = a100.compiled_search(*a100.search_on(a100.card(), grid(0, budget=20), method))
    assert text.kernels_a_turn("one_step")[0] > 3
    assert list(text.faults()) == []


@pytest.mark.parametrize(
    ("function", "fault"),
    [
        (lambda x, at: jnp.sort(x), "a sort"),
        (lambda x, at: x.at[at].add(x), "scatter-add"),
        # XLA has no kernel for a scatter of 16-byte numbers.
        (lambda x, at: x.astype(np.complex128).at[at].set(1j), "a serial loop"),
    ],
)
def test_each_fault_would_be_found(function, fault):
    on = a100.card().sharding()
    arrays = [jax.ShapeDtypeStruct((300,), kind, sharding=on) for kind in (np.float32, np.int32)]
    with a100.card().scope():
        text = jax.jit(function).lower(*arrays).compile().as_text()
    assert fault in " ".join(a100.Compiled(text).faults())
