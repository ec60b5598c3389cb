from math import inf, nan

import pytest

from tieline.formatting import chemical, column, kelvin, number, percent, straight_line, with_interval


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (0.096, "0.09600"),
        (-12.3456, "−12.35"),
        (9.99996, "10.00"),
        (5.007861e-6, "5.008×10⁻⁶"),
        (-8.7743148e6, "−8.774×10⁶"),
        (14396.2, "14396"),
        (-0.0, "0"),
        (nan, "–"),
        (None, "–"),
        (-inf, "−∞"),
    ],
)
def test_number(value, text):
    assert number(value) == text


def test_units():
    assert [percent(0.2913), percent(131.2), percent(nan)] == ["0.29 %", "131 %", "–"]
    assert [kelvin(313.15), kelvin(270.0)] == ["313.15 K", "270 K"]
    assert straight_line(-0.0235, -1.2163e-3) == "−0.02350 − 0.001216 T/K"


def test_only_formulas_get_lowered_digits():
    assert chemical("N2 + CH4 + H2S, x(CO2), CCl4") == "N₂ + CH₄ + H₂S, x(CO₂), CCl₄"
    assert chemical("R134a, 2-naphthol, set1, HFC134") == "R134a, 2-naphthol, set1, HFC134"


def test_interval_shows_enough_digits_to_tell_its_ends_apart():
    assert with_interval(0.096, 0.0912, 0.101) == "0.0960 [0.0912, 0.101]"
    assert with_interval(0.1232, 0.12311, 0.12329) == "0.1232 [0.1231, 0.1233]"
    assert with_interval(0.096, nan, None) == "0.0960"


def test_column_keeps_stated_digits_and_rounds_computed_ones():
    assert column([313.15, 270.0, nan]) == ["313.15", "270.00", "–"]
    assert column([4.823e-4, 1.2e-5]) == ["4.823×10⁻⁴", "1.2×10⁻⁵"]
    assert column([0.0, 16.9, -0.0123456]) == ["0", "16.9", "−0.0123456"]
    assert column([1 / 3, 200 / 3]) == ["0.3333", "66.67"]
    assert column([0.0, nan]) == ["0", "–"]
