"""A slice of the benchmark that checks random diagrams against the flash."""

import runpy

import numpy as np
import pytest

# Beyond the first ten, the seeds are those that have shown a fault.
SEEDS = {
    "binary": [*range(10), 197, 209, 316, 432, 434, 807, 835],
    "ternary": [*range(10), 25, 42, 155, 159, 208, 449],
}


@pytest.fixture(scope="module")
def sweep(repository):
    return runpy.run_path(str(repository / "benchmarks" / "diagrams" / "sweep.py"))


@pytest.mark.parametrize(("kind", "seed"), [(kind, seed) for kind, seeds in SEEDS.items() for seed in seeds])
def test_a_random_diagram_agrees_with_the_flash(sweep, kind, seed):
    assert sweep["examine"](kind, seed)[2] == {}


@pytest.mark.parametrize("kind", SEEDS)
@pytest.mark.parametrize("seed", range(10, 15))
def test_the_tracers_serve_another_cubic(sweep, kind, seed):
    assert sweep["examine"](kind, seed, "srk")[2] == {}


@pytest.mark.parametrize("kind", SEEDS)
@pytest.mark.parametrize("seed", [0, 1, 2, 7055, 7105])
def test_the_tracers_serve_the_excess_gibbs_rules(sweep, kind, seed):
    assert sweep["examine"](kind, seed, excess_gibbs=True)[2] == {}


def test_the_checks_notice_a_diagram_at_the_wrong_pressures(sweep):
    rng = np.random.default_rng(1)
    mix, T = sweep["random_mixture"](rng, 2)
    diagram = mix.binary_diagram(T)
    diagram["tie_P"] *= 1.1
    assert sweep["metastable_ties"](mix, diagram) > 0
    assert sweep["false_ties"](mix, diagram) > 0
    assert sweep["binary_faults"](rng, mix, diagram)["misplaced feeds"] > 0
