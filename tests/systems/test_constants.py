import pytest
import xarray as xr

from tieline import Component
from tieline.systems.constants import components_from_dataset, components_to_dataset, resolve_components
from tieline.systems.settings import ComponentConstants


def sources(given=None, in_file=()):
    components = {name: ComponentConstants(**values) for name, values in (given or {}).items()}
    return components, xr.DataTree(components_to_dataset(in_file)) if in_file else None


def test_the_config_comes_before_the_data_file_and_that_before_the_database():
    known = sources(
        given={"CO2": {"Tc_K": 300, "Pc_bar": 70, "omega": 0.2}},
        in_file=[Component("CO2", 301, 71e5, 0.21), Component("CH4", 190, 46e5, 0.01)],
    )
    co2, methane, nitrogen = resolve_components(["CO2", "CH4", "N2"], *known)
    assert (co2.Tc, co2.Pc, co2.cas) == (300, 70e5, "124-38-9")
    assert (methane.Tc, methane.source) == (190, "the data file")
    assert (nitrogen.name, nitrogen.Tc) == ("N2", pytest.approx(126.2, abs=0.05))


def test_given_constants_need_no_substance_that_the_database_knows():
    known = sources({"heavy cut 7": {"Tc_K": 700, "Pc_bar": 15, "omega": 0.7}})
    components = resolve_components(["heavy cut 7"], *known)
    assert components == [Component("heavy cut 7", 700, 15e5, 0.7)]
    assert components_from_dataset(components_to_dataset(components)) == components


@pytest.mark.parametrize(
    ("Tc", "Pc", "unit"), [(304.2, 7.3773, "MPa"), (304.2, 1070, "psia"), (31, 73.8, "°C")]
)
def test_a_unit_slip_draws_a_warning_that_names_the_unit(Tc, Pc, unit):
    with pytest.warns(UserWarning, match=f"Is it in {unit}"):
        resolve_components(["CO2"], *sources({"CO2": {"Tc_K": Tc, "Pc_bar": Pc, "omega": 0.225}}))
