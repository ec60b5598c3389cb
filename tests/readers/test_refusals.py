"""What must not be read in silence. All values here are made up for the tests."""

import re

import pytest
import yaml

from tieline.readers.limits import MOST_BYTES, MOST_ROWS
from tieline.readers.options import DataSource


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("T/K,P,y\n308.15,10.05,2.485e-4", "no unit is given"),
        ("T,P/MPa,y\n308.15,10.05,2.485e-4", "no unit is given"),
        ("T/K,P/MPa,Solubility\n308.15,10.05,2.485e-4", "no unit is given"),
        ("T/K;P/MPa;y\n308;10,050;2e-4", '"10,050" is ambiguous'),
        ("T/K;P/MPa;y\n308;10.050;2e-4", '"10.050" is ambiguous'),
        ("T/K;P/bar;y\n308.15;1,234;0.0002", '"1,234" is ambiguous'),
        ('T/K,P/bar,y\n308.15,"1,234",0.0002', '"1,234" is ambiguous'),
        ("T/K,P/MPa,y,y\n308,10,2e-4,3e-4", "could each be the solubility"),
        ("Solubility 104y of a dye\nT/K,P/MPa,y\n308,10,0.05", "speaks of a factor"),
        ("T/K,P/MPa,y\n308,10,0.05\n# y is multiplied by 1000", "speaks of a factor"),
        ("T/K,P/MPa,P/bar,y\n308,10,100,2e-4", "could each be P"),
        ("T/K,P/MPa,y_run1,y_run2\n308,10,2e-4,3e-4", "could each be the solubility"),
        ("T/K,P/MPa,y\n308,10,2.485\n308,14,4.3", "scale factor"),
        ("Solubility, y × 10^4\nT/K,P/MPa,y\n308,10,0.2485", "speaks of a factor"),
        ("T/K,P/MPa,y × 10^-3\n308,10,2e-5", "may multiply or divide"),
        ("T/K,P × 10^5 (Pa),y\n308,100,2e-4", "may multiply or divide"),
        ("T/K,P/MPa,Solubility (%)\n308,10,0.02", "by mole or by mass"),
    ],
)
def test_a_doubt_is_named_and_the_suggested_config_line_settles_it(read, refusal, text, cause):
    message = refusal(text)
    assert cause in message
    setting = yaml.safe_load(re.search(r"`((?:units|columns|decimal): .+?)` \(--", message)[1])
    if "y_run" in text:
        assert read(text, **setting)["y"] == [2e-4]
    else:
        assert len(read(text, **setting)["T"]) > 0


@pytest.mark.parametrize(
    "header", ["y (g/cell)", "y × 10?", "y_ppt", "y_mass", "y_mM", "y (308 K)", "y‰", "y E4"]
)
def test_unknown_text_in_a_header_is_not_passed_over(refusal, header):
    assert "not understood" in refusal(f"T/K,P/MPa,{header}\n308,10,0.02")


def test_gauge_pressure_is_not_taken_for_absolute(read):
    assert read("T/K,P (psig),y\n308,1450,2e-4")["P"] == pytest.approx(1450 * 6894.757 + 101325)
    for options in ({"columns": {"P": 2}}, {"units": {"P": "bar"}}):
        assert read("T/K,P (bar gauge),y\n308,100,2e-4", **options)["P"] == 100e5 + 101325


def test_the_config_overrides_the_header_and_says_so(read):
    points = read("T/K,P/MPa,10^4 y\n308,100,2.5", units={"P": "bar", "y": 1e-5})
    assert (points["P"][0], points["y"][0]) == pytest.approx((1e7, 2.5e-5))
    assert "read in bar" in points["remarks"]


def test_columns_by_header_and_position(read):
    points = read(
        "a,b,c\n35,100,2.5", columns={"T": "A", "P": 2, "y": "c"}, units={"T": "°C", "P": "bar", "y": "1e-4"}
    )
    assert (points["T"][0], points["P"][0], points["y"][0]) == pytest.approx((308.15, 1e7, 2.5e-4))


def test_all_faults_come_at_once_with_file_row_and_column(refusal):
    lines = refusal(
        "title\nT/K,P/MPa,x_N2,x_CH4\n-5,1,0.5,0.5\n120,high,0.5,0.5\n\n120,1,0.5,0.4\n120,1,-0.1,1.1\n120,1,0,5,0,5",
        components=("N2", "CH4"),
    ).splitlines()
    expected = [
        ('row 3, column 1 ("T/K")', "absolute zero"),
        ('row 4, column 2 ("P/MPa")', '"high" is not a number'),
        ('row 6, column 3 ("x_N2") and column 4', "sum to 0.9"),
        ('row 7, column 3 ("x_N2")', "negative"),
        ('row 7, column 4 ("x_CH4")', "exceeds 1"),
        ("row 8", "6 cells"),
    ]
    assert len(lines) == len(expected)
    for line, (place, cause) in zip(lines, expected, strict=True):
        assert f"table.csv, {place}" in line and cause in line


@pytest.mark.parametrize(
    "cell", ["1_000", "inf", "1e999", "<1e-6", "1.2.3", "1,23,4", "2e-4k", "#DIV/0!", "1-2", "3 4"]
)
def test_text_is_no_number(refusal, cell):
    assert "is not a number" in refusal(f"T/K;P/MPa;y\n308;{cell};1e-4")


def test_missing_cells_and_duplicates_are_reported(read):
    points = read("T/K,P/MPa,y\n308,10,1e-4\n308,12,\n308,10,1e-4\n,14,2e-4\n308,10,3e-4\n#308,16,4e-4")
    assert list(points["row"]) == [2, 4, 6]
    for remark in (
        "row 3: left out, because a composition is missing",
        "row 5: left out, because T is missing",
        "row 4: duplicate of an earlier point",
        "row 6: duplicate of an earlier T and P",
        "row 7: commented out",
    ):
        assert remark in points["remarks"]


def test_a_gap_in_an_isobar_is_not_filled_from_above(read):
    points = read("T/K,P/kPa,x1\n350,101,0.1\n348,101,0.2\n,101,0.3\n344,101,0.4")
    assert list(points["T"]) == [350, 348, 344]


def test_a_short_row_between_spaces_is_placed_or_refused(read, refusal):
    aligned = "T/K  P/MPa  x1    y1\n270  4.0    0.04  0.16\n270  5.0          0.28\n270  6.0    0.13  0.35"
    assert read(aligned)["y"][:, 0] == pytest.approx([0.16, 0.28, 0.35])
    assert "which is missing" in refusal(re.sub(" +", " ", aligned))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("T/K,P/MPa,y\n308,10,1e-4\nwith 3 % ethanol\n308,10,5e-4", "mole or mass fraction"),
        ("With ethanol as cosolvent\nT/K,P/MPa,y\n308,10,2.5e-4", "ethanol"),
        ("T/K,P/MPa,x3,y2\n308,10,0.03,1e-4", "second composition"),
        ("T/K,P/MPa,cosolvent,y\n308,10,ethanol,1e-4", "no column gives its fraction"),
        ("T/K,P/MPa,compound,y\n308,10,A,1e-4\n308,10,B,2e-4", 'it holds "A" and "B"'),
        ("T/K,P/MPa,y_anthracene\n308,10,1e-4", "no column gives the solubility of naphthalene"),
        ("At 308 K and 318 K\nP/MPa,y\n10,1e-4\n10,2e-4", "one clear T"),
        ("T/K,P/MPa,x_cosolvent\n308,10,0.03", "no column gives the solubility"),
        ("T/K,P/MPa,y\n308,10,0", "solubility of 0"),
        ("308,10,1e-4\n308,12,2e-4", "needs a header"),
    ],
)
def test_rows_of_different_meaning_are_not_pooled(refusal, text, cause):
    assert cause in refusal(text, solute="naphthalene")


def test_one_solute_is_picked_from_several(read):
    text = "T/K,P/MPa,solute,y\n308,10,anthracene,1e-4\n308,10,naphthalene,1e-2\n308,12,,2e-2"
    assert list(read(text, solute="91-20-3")["y"]) == [1e-2, 2e-2]


def test_a_column_of_another_substance_is_refused(refusal):
    assert '"ethane" is none of methane and CO2' in refusal(
        "T/K,P/MPa,x_ethane\n270,5,0.1", components=("methane", "CO2")
    )


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("T/K,P/Pa,y\n308,7.3773,1e-4", "Is it in MPa or bar?"),
        ("T/K,P/MPa,y\n308,300,1e-4", "Is it in bar or kPa?"),
        ("T/K,P/MPa,y\n35,10,1e-4", "If it is in °C"),
        ("T/°C,P/MPa,y\n308,10,1e-4", "If it was in K"),
        ("T/K,P/MPa,y\n308,10,0.25", "scale factor lost"),
        ("T/K,P/MPa,10^4 y\n308,10,2.5e-4", "small already"),
    ],
)
def test_a_likely_slip_draws_a_warning(read, text, advice):
    remarks = read(text)["remarks"]
    assert "warning" in remarks and advice in remarks


@pytest.mark.parametrize("text", ["x1,y1\n270,4,0.04,0.16\n270,5,0.08,0.28", "x1\n270,4,0.04\n270,5,0.08"])
def test_components_in_the_wrong_order_draw_a_warning(read, text):
    assert "warning" not in read(f"T/K,P/MPa,{text}", components=("methane", "CO2"))["remarks"]
    assert "table's order" in read(f"T/K,P/MPa,{text}", components=("CO2", "methane"))["remarks"]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"units": {"x": "mol %"}}, "no column holds x"),
        ({"units": {"P": "furlong"}}, "no unit of P"),
        ({"columns": {"y": "S"}}, 'no column "S"'),
        ({"sheet": "a"}, "no xlsx"),
        ({"decimal": ","}, "decimal mark"),
        ({"T_K": 318}, "no isotherm at 318 K. There are 308"),
        ({"reference": "Li"}, 'none contains "Li"'),
    ],
)
def test_a_setting_that_does_not_apply_is_not_dropped(refusal, options, cause):
    assert cause in refusal("T/K,P/MPa,y\n308,10.5,1e-4", **options)


@pytest.mark.parametrize(
    ("entry", "named"),
    [({"unit": {}}, "unit"), ({"columns": {"z": "a"}}, "'z'"), ({"sheet": 1909}, "quotes")],
)
def test_the_config_block_refuses_what_it_does_not_know(entry, named):
    with pytest.raises(ValueError, match=named):
        DataSource(file="a.csv", **entry)


def test_limits(tmp_path, refusal):
    large = tmp_path / "large.csv"
    with large.open("wb") as stream:
        stream.truncate(MOST_BYTES + 1)
    assert "100 MB" in refusal(large)
    assert "1,000,000 rows" in refusal("T/K,P/MPa,y\n" + "3,1,0\n" * MOST_ROWS)
    assert "characters" in refusal("1," * 100_000)
    assert "columns" in refusal("T/K,P/MPa,y" + ",a" * 2000 + "\n308,10,1e-4")


def test_what_is_no_file_or_no_table(tmp_path, refusal):
    assert "no such file" in refusal(tmp_path / "absent.csv")
    assert "cannot be read" in refusal(tmp_path)
    assert "PDF" in refusal(b"%PDF-1.7 ...")
    assert "empty" in refusal("\n\n")


def test_a_message_holds_no_terminal_codes(refusal):
    assert "\x1b" not in refusal("T/K,P/MPa,y\n308,\x1b[2J,1e-4")
