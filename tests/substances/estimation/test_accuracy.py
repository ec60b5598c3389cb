"""The tables against measured constants. A wrong row shows as a bias of the compounds that hold its group."""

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
        for method, bias in accuracy.group_bias().filter(regex="^Tc, (?!Fedors)|^Pc").items()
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
    errors = accuracy.method_errors().drop(columns=["Tb, n-alkane", "Tc, Fedors"])
    for method, error in errors.items():
        assert error.count() >= 200
        assert error.abs().mean() < {"Tb": 7.2, "Tc": 2.0, "Pc": 10.4}[method[:2]], method


def test_fedors_table_is_as_good_as_in_another_reading_of_its_rules(accuracy):
    """That reading is 3.3 % off on the compounds without fluorine."""
    fragments = accuracy.critical_constants()["fragments"]
    errors = accuracy.method_errors()["Tc, Fedors"][[not each.molecule.elements["F"] for each in fragments]]
    assert errors.count() > 680
    assert errors.abs().mean() < 3.4


def test_the_refitted_increment_is_what_the_script_gives(accuracy):
    further_halogen = read_table("ambrose")["increments"]["further halogen"]["Tc"]
    assert further_halogen == pytest.approx(accuracy.further_halogen_fit()[1], abs=0.005)
