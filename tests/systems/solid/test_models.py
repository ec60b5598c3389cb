from dataclasses import replace

import numpy as np
import pytest

from systems.solid import generated as g
from tieline import Component, pure_saturation
from tieline.constants import R
from tieline.substances.sublimation import curve_through
from tieline.systems import registry
from tieline.systems.solid.fitting import fit_model
from tieline.systems.solid.model import Omitted
from tieline.systems.solid.patel_teja import patel_teja_density
from tieline.systems.solid.property_sets import curve_from_melting
from tieline.systems.solid.series import supported_by
from tieline.systems.solid.solvent_density import solvent_density
from tieline.systems.solid.substances import Fluid

AT = g.states()
T, P, RHO = AT.T, AT.P / 1e5, AT.density * 0.04401
WITH_ETHANOL = g.substances(cosolvent=Fluid(Component("ethanol", 514.7, 62.7e5, 0.646)))


def from_grams_per_litre(c, rho=RHO):
    return c / 144 / (c / 144 + rho / 44.01)


@pytest.mark.parametrize(
    ("name", "y", "values", "enthalpies"),
    [
        ("chrastil", from_grams_per_litre(RHO**4.2 * np.exp(-4600 / T - 13)), [-13, 4.2, -4600], [4600]),
        ("mendez-santiago-teja", np.exp((-9100 + 2.5 * RHO + 20 * T) / T) / P, [20, 2.5, -9100], []),
        ("bartle", np.exp(20 - 7100 / T + 0.008 * (RHO - 700)) / P, [20, 0.008, -7100], [7100]),
        ("kumar-johnston", np.exp(4.8 - 5050 / T + 0.0046 * RHO), [4.8, 0.0046, -5050], [5050]),
        ("sung-shim", RHO ** (5 - 900 / T) * np.exp(1000 / T - 26), [-26, 5, 1000, -900], []),
        (
            "del-valle-aguilera",
            from_grams_per_litre(RHO**4 * np.exp(-10 - 6000 / T + 2e5 / T**2)),
            [-10, 4, -6000, 2e5],
            [6000 - 4e5 / 318],
        ),
    ],
)
def test_each_correlation_has_its_published_form(name, y, values, enthalpies):
    fit = fit_model(g.model(name, g.series(AT, y)), "aard")
    assert g.table(fit)[0] == pytest.approx(values, rel=1e-5)
    assert [each[0] for each in fit.model.enthalpies(fit.values).values()] == pytest.approx(
        R * np.array(enthalpies), rel=1e-5
    )


def test_the_cosolvent_forms():
    at = g.states(x=[0.01, 0.03, 0.05, 0.02])
    y = from_grams_per_litre(RHO**4 * at.x**0.7 * np.exp(-4600 / T - 9))
    fit = fit_model(g.model("chrastil-cosolvent", g.series(at, y, "ethanol"), WITH_ETHANOL), "aard")
    assert g.table(fit)[0] == pytest.approx([-9, 4, -4600, 0.7], rel=1e-5)
    assert isinstance(g.model("bartle", g.series(at, y, "ethanol"), WITH_ETHANOL), Omitted)

    # One level of cosolvent is enough where the pure solvent's points are there too.
    pure = g.series(AT, np.exp((-9100 + 2.5 * RHO + 20 * T) / T) / P)
    mixed = g.series(g.states(x=0.03), pure.y * np.exp(8000 * 0.03 / T), "ethanol")
    fit = fit_model(g.model("mendez-santiago-teja-cosolvent", mixed, WITH_ETHANOL, pure_series=pure), "aard")
    assert g.table(fit)[0] == pytest.approx([20, 2.5, -9100, 8000], rel=1e-5)
    assert supported_by(mixed, pure).own.sum() == 18


def test_scatter_in_temperature_determines_no_temperature_term():
    at = g.states(isotherms=[318.0])
    at = replace(at, T=at.T + np.linspace(-0.05, 0.05, 6))
    found = g.model("chrastil", g.series(at, g.kumar_johnston_y(at)))
    assert [parameter.name for parameter in found.parameters] == ["a_0", "a_ln_rho"]
    assert "a_T" in found.note


def test_regular_solution_says_what_it_lacks():
    known = g.substances()
    unknown = replace(known, solute=replace(known.solute, melting_point=np.nan))
    data = g.series(AT, g.kumar_johnston_y(AT))
    assert "melting_point_K" in g.model("regular-solution", data, unknown).reason
    assert "cosolvent" in g.model("regular-solution", data, WITH_ETHANOL).reason


def test_patel_teja_takes_the_stable_root():
    """Carbon dioxide boils at 41.6 bar at 280 K."""
    T, P = np.full(2, 280.0), np.array([39e5, 44e5])
    reference, source = solvent_density(g.CO2, T, P)
    assert "CoolProp" in source
    assert patel_teja_density([g.CO2], T, P, np.ones((2, 1))) == pytest.approx(reference, rel=0.06)


def test_a_solvent_without_a_reference_equation_falls_back_and_says_so():
    density, source = solvent_density(
        Component("fluid X", 300.0, 50e5, 0.1), np.array([400.0]), np.array([1e3])
    )
    assert density == pytest.approx(1e3 / (R * 400), rel=1e-3)
    assert source.startswith("Peng-Robinson")


def test_sublimation_from_melting_meets_the_liquid_at_the_triple_point():
    curve = curve_from_melting(g.SOLID, 395.0, 18e3, (355.0, 395.0))
    liquid = pure_saturation(g.SOLID, T=np.array([395.0, 365.0])).P
    assert curve([395.0, 365.0]) == pytest.approx(
        liquid * [1, np.exp(-18e3 / R * (1 / 365 - 1 / 395))], rel=0.01
    )


def test_sublimation_points_give_their_line_and_must_rise():
    assert curve_through([300, 320, 340], g.CURVE([300, 320, 340]))(330) == pytest.approx(g.CURVE(330))
    with pytest.raises(ValueError, match="must rise"):
        curve_through([300, 320], [2.0, 1.0])


def test_a_new_correlation_is_one_entry_of_the_registry(monkeypatch):
    entry = registry.Correlation("flat", left="ln y", terms="one per_T")
    monkeypatch.setitem(registry.MODELS, "flat", entry)
    fit = fit_model(g.model("flat", g.series(AT, np.exp(2 - 3000 / T))), "aard")
    assert g.table(fit)[0] == pytest.approx([2, -3000])


def test_an_l_that_the_data_cannot_fix_ends_at_its_limit_with_the_best_k_there():
    """A little cosolvent leaves a valley in k and l, which here falls all the way to l's limit."""
    pure = fit_model(g.model("pr-vdw2", g.series(AT, g.peng_robinson_y(AT, 0.1, -0.05))), "aard")
    at = g.states([318.0], x=0.03)
    y = pure.model.data.y[6:12] * np.geomspace(1.2, 2.4, 6)
    model = g.model(
        "pr-vdw2", g.series(at, y, "ethanol"), WITH_ETHANOL, pure_fits={("pr-vdw2", "set1"): pure}
    )
    fit = fit_model(model, "aard")
    k, lij = (each[..., None] for each in np.meshgrid(np.linspace(-3, 0.98, 800), np.linspace(-3, 0.98, 100)))
    scan = np.abs(np.exp(model.ln_solubility({"kij": k, "lij": lij}, at)) / y - 1).mean(axis=-1)
    assert np.abs(np.exp(fit.ln_solubility(at)) / y - 1).mean() <= np.nanmin(scan)
    assert fit.values["lij"] == pytest.approx(0.99, abs=1e-4)
