"""One line of text, above or below a made-up table: it is applied, asked about, or makes no difference."""

import re

import numpy as np
import pytest
from pytest import approx

X, V, Y = np.array([0.057, 0.113]), np.array([0.237, 0.322]), np.array([2.5e-4, 4.5e-4])
FLUIDS, SOLID = {"components": ("methane", "CO2")}, {"solute": "2-naphthol"}


def by_mass(x, molar_mass):
    return x * molar_mass / (x * molar_mass + (1 - x) * 44.01)


def table(header, *columns):
    rows = (",".join(map(str, row)) for row in zip((308.15, 308.15), (10, 15), *columns, strict=True))
    return "\n".join([f"T/K,P/MPa,{header}", *rows])


@pytest.fixture(params=["title", "footnote"])
def beside(request):
    return lambda line, body: f'"{line}"\n{body}' if request.param == "title" else f'{body}\n"{line}"'


@pytest.mark.parametrize(
    "line",
    [
        "x denotes the vapour",
        "x = mole fraction in the gas",
        "Vapour mole fractions",
        "Dew points measured by the synthetic method",
        "Dew points (not corrected for dead volume)",
        "Densities and dew points",
        "The liquid was not sampled; x is of the vapour",
        "V → L+V transitions",
        "Taupunkte",
        "Points de rosée",
        "Состав паровой фазы",
        "露点",
    ],
)
def test_a_lone_x_is_the_vapour(read, beside, line):
    points = read(beside(line, table("x", V)), **FLUIDS)
    assert points["y"][:, 0] == approx(V)
    assert np.isnan(points["x"]).all()


@pytest.mark.parametrize(
    "line",
    [
        "Vapour phase was not sampled",
        "Vapor compositions were calculated from the model",
        "The gas phase is essentially pure methane",
        "x is the mole fraction of the gas in the liquid",
        "Total vapour pressure",
        "x, liquid phase; y, vapour phase",
        "Mixtures were prepared by mass",
        "No dew points could be found",
    ],
)
def test_a_lone_x_stays_the_liquid(read, beside, line):
    assert read(beside(line, table("x", X)), **FLUIDS)["x"][:, 0] == approx(X)


@pytest.mark.parametrize("line", ["Samples were taken from the vapour", "The gas phase was sampled twice"])
def test_a_sentence_about_the_other_phase_is_asked_about(read, refusal, beside, line):
    text = beside(line, table("x1", V))
    assert "`columns: {y_1: x1}`" in refusal(text, **FLUIDS)
    assert read(text, columns={"y_1": "x1"}, **FLUIDS)["y"][:, 0] == approx(V)


@pytest.mark.parametrize(
    ("line", "body"),
    [
        ("x is the vapour and y the liquid", table("x,y", V, X)),
        ("x in mass fraction", table("x,y", by_mass(X, 16.043), V)),
        ("y in mol %", table("x,y", X, 100 * V)),
        ("methane (2) + CO2 (3)", table("x2,y2", X, V)),
        ("methane (99.995 vol %) and CO2 [12]", table("x1,y1", X, V)),
        *(
            (line, table("x1,y1", 1 - X, 1 - V))
            for line in (
                "methane [2] + CO2 [1]",
                "2 = methane, 1 = CO2",
                "methane (II) + CO2 (I)",
                "methane (2) + CO2",
                "The first component is CO2",
                "Komponente 1: CO2",
                "x1 = x(CO2)",
                "Component numbers: methane 2, CO2 1",
                "Here 1 stands for CO2",
                "x is the mole fraction of CO2 in the CO2 + methane mixture",
            )
        ),
    ],
)
def test_what_is_said_of_a_letter_or_a_number(read, beside, line, body):
    points = read(beside(line, body), **FLUIDS)
    assert (points["x"][:, 0], points["y"][:, 0]) == (approx(X, rel=1e-3), approx(V))


def test_a_unit_given_for_one_phase_leaves_the_text_to_the_other(read):
    text = "Mass fractions\n" + table("x,y", by_mass(X, 16.043), by_mass(V, 16.043))
    assert read(text, units={"x": "mass fraction"}, **FLUIDS)["y"][:, 0] == approx(V, rel=1e-3)


@pytest.mark.parametrize(
    ("line", "values"),
    [
        ("y is the mole fraction of CO2", 1 - Y),
        ("y refers to the solvent", 1 - Y),
        ("parts per million", 1e6 * Y),
        ("Gew.-%", 100 * by_mass(Y, 144.17)),
        ("% molaire", 100 * Y),
        *(
            (line, by_mass(Y, 144.17))
            for line in (
                "Mass fractions determined by gravimetric analysis",
                "CO2 density and mass fraction solubility",
                "g solute / g mixture",
                "Standard uncertainties are u(T) = 0.1 K and u(p) = 0.1 MPa, and y is the mass fraction",
                "Purity 99 %. Mass fractions.",
                "Comparison of mass fractions",
                "Angaben in Massenbrüchen",
                "Fracción másica",
                "质量分数",
            )
        ),
        *(
            (line, Y)
            for line in (
                "CO2 (mass fraction 0.9999) came from a cylinder",
                "Mole fractions converted from mass fractions",
                "y = n2/(n1 + n2)",
                "Solubility found by weight loss",
                "Pressure was read from a Heise gauge",
                "The CO2 was expanded to atmospheric pressure",
                "The method was validated with naphthalene",
                "Experimental and calculated solubilities",
                "Solubility in liquid and supercritical CO2",
                "Normal boiling point 285 °C",
                "Molar mass 144.17 g/mol; about 5 g per run",
                "Löslichkeit in überkritischem CO2",
            )
        ),
    ],
)
def test_the_solubility(read, beside, line, values):
    points = read(beside(line, table("y", values)), **SOLID)
    assert (points["y"], points["P"]) == (approx(Y, rel=1e-3), approx([1e7, 1.5e7]))
    assert "warning" not in points["remarks"]


@pytest.mark.parametrize(
    "line", ["Überdruck", "表压", "Pressure over atmospheric", "The pressures are gauge"]
)
def test_gauge_pressures(read, beside, line):
    assert read(beside(line, table("y", Y)), **SOLID)["P"] == approx([10_101_325, 15_101_325])


def test_the_remedy_for_an_unclear_zero_of_the_pressure(read, refusal):
    text = "Pressures exclude atmospheric pressure\n" + table("y", Y)
    unit = re.search(r"\{P: (.*?)\}", refusal(text, **SOLID))[1]
    assert read(text, units={"P": unit}, **SOLID)["P"] == approx([10_101_325, 15_101_325])


@pytest.mark.parametrize(
    ("line", "letter", "cause"),
    [
        ("Values are -ln(y)/10", "y", "a function"),
        ("y is mass of solute over total mass", "y", "a unit"),
        ("Solubility (mol/kmol)", "y", "a unit"),
        ("The cell was filled by mass", "x", "a unit"),
        ("P-y data", "x", "the vapour"),
        ("Multiply y by 0.0001", "y", "a factor"),
        ("P [bar]", "y", "gives P in bar"),
        ("ethanol-modified CO2", "y", "a cosolvent"),
        ("Solubility in a mixed solvent", "y", "a third component"),
        ("2-naphthol in a mixture with naphthalene", "y", "naphthalene"),
        ("Analysis of anthracene in CO2", "y", "anthracene"),
        ("Measured with ethanol as cosolvent", "y", "ethanol"),
        ("Cloud points", "x", "either phase"),
        ("Spinodal points", "x", "no two phases"),
        ("P is the partial pressure of methane", "x", "the total pressure"),
    ],
)
def test_what_cannot_be_applied_is_refused(refusal, beside, line, letter, cause):
    assert cause in refusal(beside(line, table(letter, X)), **(SOLID if letter == "y" else FLUIDS))


def test_a_column_of_densities_does_not_account_for_a_unit_in_the_text(read, refusal):
    body = table("y,rho/(kg/m3)", Y, [713, 815])
    assert "speaks of a unit" in refusal(f"y is mass of solute over total mass\n{body}", **SOLID)
    assert "speaks of g/L" in refusal(f"y in g/L\n{body}", **SOLID)
    assert read(f"ρ in kg/m3\n{body}", **SOLID)["y"] == approx(Y)


def test_a_doubt_that_the_header_settles_hides_no_other(refusal):
    assert "row 2" in refusal("y × 10^4\nVolume fractions\n" + table("10^4 y", 1e4 * Y), **SOLID)


@pytest.mark.parametrize("line", ["Predicted solubilities", "Calculated with the Peng-Robinson equation"])
def test_calculated_values_are_read_with_a_warning(read, beside, line):
    points = read(beside(line, table("y", Y)), **SOLID)
    assert points["y"] == approx(Y)
    assert f'warning: "{line}" speaks of calculated values' in points["remarks"]
