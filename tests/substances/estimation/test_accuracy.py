"""The tables against measured constants. A wrong row shows as a bias of the compounds that hold its group."""

import numpy as np
import pytest

from tieline.substances.estimation.groups import read_table

LARGEST_GROUP_BIAS = {"Tc": 5.0, "Pc": 20.0}  # %


@pytest.fixture(scope="module")
def accuracy(benchmark_script):
    return benchmark_script("accuracy")


def biased_groups(accuracy):
    accuracy.method_errors.cache_clear()
    return {
        (method, group)
        for method, bias in accuracy.group_bias().filter(regex="^Tc|^Pc").items()
        for group in bias.index[bias.abs() > LARGEST_GROUP_BIAS[method[:2]]]
    }


def test_no_group_is_biased_but_a_wrong_row_would_be(accuracy, monkeypatch):
    with monkeypatch.context() as patch:
        # The whole-ring value that an open copy lists for one atom.
        patch.setitem(read_table("lydersen")["increments"], "=CH- (ring)", {"Tc": 0.066, "Pc": 0.924})
        assert {("Tc, Lydersen", "=CH- (aromatic)"), ("Pc, Lydersen", "=CH- (aromatic)")} <= biased_groups(
            accuracy
        )
    assert biased_groups(accuracy) == set()


def test_no_method_is_far_worse_than_joback_published(accuracy):
    """Published for his own compounds: 3.6 % in Tb, 0.81 % in Tc and 5.2 % in Pc."""
    errors = accuracy.method_errors().drop(columns=["Tb, n-alkane", "Tc, Fedors (refit)"])
    for method, error in errors.items():
        assert error.count() >= 200
        assert error.abs().mean() < {"Tb": 7.2, "Tc": 2.0, "Pc": 10.4}[method[:2]], method


def test_the_refit_beats_every_other_route_from_structure_alone_on_compounds_it_did_not_see(
    accuracy, benchmark_script
):
    held_out = 100 * np.nanmean(np.abs(benchmark_script("refit_fedors").held_out_errors()))
    assert held_out < min(e.abs().mean() for name, e in accuracy.set_errors().items() if name != "set 9")


def test_the_refitted_increments_are_what_the_scripts_give(accuracy, benchmark_script):
    refit = benchmark_script("refit_fedors")
    shipped = {row: entry["Tc"] for row, entry in read_table("fedors_refit")["increments"].items()}
    assert shipped == pytest.approx(refit.fit(*refit.training_data())[0], abs=0.002)
    further_halogen = read_table("ambrose")["increments"]["further halogen"]["Tc"]
    assert further_halogen == pytest.approx(accuracy.further_halogen_fit()[1], abs=0.005)
