"""Seeded property tests on generated tables."""

import csv
import io
import random
import re

import numpy as np
import pytest
from openpyxl import Workbook

from tieline import InputError

TEMPERATURES = {"K": (1, 0), "°C": (1, 273.15), "°F": (5 / 9, 459.67 * 5 / 9)}
PRESSURES = {
    "Pa": 1,
    "kPa": 1e3,
    "MPa": 1e6,
    "bar": 1e5,
    "atm": 101325,
    "psia": 6894.757293168,
    "mmHg": 133.322387415,
}
FRACTIONS = {"{}": 1, "10^4 {}": 1e-4, "{} × 10⁶": 1e-6, "{}/10−3": 1e-3, "{} (mol %)": 1e-2}
UNIT_FORMS = ["{}/{}", "{} ({})", "{} [{}]", "{}_{}", "{} / {}"]


def spell(value, rng, mark, grouping):
    """A number in some ordinary spelling, and its value. None has three decimals, which can be ambiguous."""
    if rng.random() < 0.3 or value < 1e-2:
        mantissa, exponent = f"{value:.4e}".split("e")
        power = rng.choice(["e{}", "E{:+03d}", "×10{}", " × 10^{}"]).format(int(exponent))
        return mantissa.replace(".", mark) + power.replace("-", rng.choice("-−")), float(
            f"{mantissa}e{exponent}"
        )
    text = f"{value:,.{rng.choice([2, 4])}f}"
    return text.translate(str.maketrans({".": mark, ",": grouping})), float(text.replace(",", ""))


def random_table(rng, separator):
    """Rows of text, and the T, P and compositions that they state."""
    mark = rng.choice(".,")
    grouping = rng.choice(["", ",."[mark == ","], *[" "] * (separator != " ")])
    T_unit, P_unit, form = (rng.choice(list(choices)) for choices in (TEMPERATURES, PRESSURES, FRACTIONS))
    names = rng.choice([["y"], ["y2"], ["x_methane", "y_methane"], ["x1", "y1"]])
    T_name, P_name = rng.choice([("T", "P"), ("t", "p"), ("Temperature", "Pressure")])
    header = [rng.choice(UNIT_FORMS).format(*pair) for pair in ((T_name, T_unit), (P_name, P_unit))]
    rows, points = [[*header, *map(form.format, names)]], []
    if separator != " " and rng.random() < 0.25:
        rows = [[T_name, P_name, *rows[0][2:]], [T_unit, P_unit, *"-" * len(names)]]
    once, with_spread = rng.random() < 0.4 and separator != " ", rng.random() < 0.3
    slope, offset = TEMPERATURES[T_unit]
    for isotherm in range(rng.randint(1, 3)):
        T_text, T = spell((305 + 10 * isotherm + rng.random() - offset) / slope, rng, mark, grouping)
        for index in range(rng.randint(2, 5)):
            P_text, P = spell(rng.uniform(8e6, 3e7) / PRESSURES[P_unit], rng, mark, grouping)
            fractions = [
                spell(10 ** rng.uniform(-5, -1) / FRACTIONS[form], rng, mark, grouping) for _ in names
            ]
            cells = [text + f" ± 2{mark}5%" * with_spread for text, _ in fractions]
            rows.append(["" if once and index else T_text, P_text, *cells])
            points.append(
                [T * slope + offset, P * PRESSURES[P_unit], *(x * FRACTIONS[form] for _, x in fractions)]
            )
    return rows, np.array(points)


def decorate(rows, rng, separator):
    """Letter case, an extra column, another order of columns, a title and empty rows."""
    case = rng.choice([str, str.upper, str.lower])
    rows = [[case(cell) for cell in rows[0]], *rows[1:]]
    if rng.random() < 0.4:
        rows = [
            [*row, "run" if index == 0 else "-" if "-" in row else str(index)]
            for index, row in enumerate(rows)
        ]
    if separator.strip() and rng.random() < 0.4:
        order = rng.sample(range(len(rows[0])), len(rows[0]))
        rows = [[" " * rng.randint(0, 2) + row[i] + " " * rng.randint(0, 2) for i in order] for row in rows]
    for extra in (["# checked on 3 May"], []):
        if rng.random() < 0.3:
            rows.insert(rng.randint(3, len(rows)), extra)
    return [["Table 2. Phase equilibria, series 4"], []] * (rng.random() < 0.4) + rows


def save(rows, rng, separator):
    if separator == "xlsx":
        workbook, stream = Workbook(), io.BytesIO()
        for row in rows:
            workbook.active.append(row)
        workbook.save(stream)
        return stream.getvalue()
    text, ending = io.StringIO(), rng.choice(["\n", "\r\n", "\r"])
    if separator == " ":
        text.writelines(" ".join(row) + ending for row in rows)
    elif separator == "  ":
        text.writelines("".join(cell.ljust(32) for cell in row) + ending for row in rows)
    else:
        csv.writer(text, delimiter=separator, lineterminator=ending).writerows(rows)
    encodings = ["utf-8", "utf-8-sig", "utf-16", *["cp1252"] * (not set("−⁶") & set(text.getvalue()))]
    return text.getvalue().encode(rng.choice(encodings))


def random_file(seed):
    rng = random.Random(seed)
    separator = rng.choice([",", ";", "\t", " ", "  "] * 2 + ["xlsx"])
    rows, points = random_table(rng, separator)
    return save(decorate(rows, rng, separator), rng, separator), points


@pytest.mark.parametrize("batch", range(4))
def test_a_random_table_in_a_random_form_reads_back_equal(read, batch):
    for seed in range(150 * batch, 150 * (batch + 1)):
        content, expected = random_file(seed)
        points = read(content)
        fractions = [points["y"]] if expected.shape[1] == 3 else [points["x"][:, 0], points["y"][:, 0]]
        found = np.column_stack([points["T"], points["P"], *fractions])
        np.testing.assert_allclose(found, expected, rtol=1e-11, err_msg=f"seed {seed}")


def damaged(content, rng):
    pieces = [
        b'"',
        b"\n",
        b",",
        b";",
        b" ",
        b"(",
        b"^",
        b"10",
        b"e99",
        b"=",
        b"#",
        b"\xff",
        b"\0",
        b"%",
        b"x",
        b"-",
    ]
    content = bytearray(content)
    for _ in range(rng.randint(1, 8)):
        at = rng.randrange(min(len(content), rng.choice([60, 10_000])) + 1)
        content[at : at + rng.choice([0, 0, 1, 3, 20])] = rng.choice([*pieces, b"", rng.randbytes(2)])
    return bytes(content)


@pytest.mark.parametrize("batch", range(4))
def test_arbitrary_bytes_give_a_table_or_an_input_error(read, batch):
    outcomes = set()
    for seed in range(200 * batch, 200 * (batch + 1)):
        rng = random.Random(seed)
        noise = rng.choice([b"", b"PK\x03\x04", b"<?xml", b"\xff\xfe"]) + rng.randbytes(rng.randrange(200))
        try:
            points = read(noise if seed % 8 == 0 else damaged(random_file(seed)[0], rng))
        except InputError:
            outcomes.add("refused")
        else:
            outcomes.add("read")
            assert (points["T"] > 0).all() and not ((points["y"] < 0) | (points["y"] > 1)).any(), seed
    assert outcomes == {"read", "refused"}


MEANINGFUL = {
    "fluid": [
        "dew points",
        "Dew point pressures",
        "mass fractions",
        "gauge",
        "ethane (1) + CO2 (2)",
        "Pressures are gauge",
    ],
    "solid": [
        "mass fractions",
        "x and y by weight",
        "gauge pressure",
        "anthracene",
        "Solubility of anthracene",
        "in ethane",
    ],
}


def with_word(rows, word, rng):
    """In a title, a header, a line between the rows, a column or a footnote."""
    place = rng.choice(["title", "header", "between", "column", "footnote"])
    if place == "header":
        column = rng.choice([1] if re.search("gauge|dew", word, re.I) else [2])
        return [
            [f"{cell} ({word})" if index == column else cell for index, cell in enumerate(rows[0])],
            *rows[1:],
        ]
    if place == "column":
        marked = rng.randrange(1, len(rows))
        return [[*row, "about" if not index else word * (index == marked)] for index, row in enumerate(rows)]
    at = {"title": 0, "between": rng.randrange(1, len(rows)), "footnote": len(rows)}[place]
    return [*rows[:at], [word], *rows[at:]]


@pytest.mark.parametrize("batch", range(2))
def test_a_meaningful_word_is_never_passed_over(read, batch):
    outcomes = set()
    for seed in range(150 * batch, 150 * (batch + 1)):
        rng = random.Random(seed)
        kind, separator = rng.choice(list(MEANINGFUL)), rng.choice([",", ";", "\t", "xlsx"])
        options = {"components": ("methane", "CO2")} if kind == "fluid" else {"solute": "2-naphthol"}
        points = [(300 + 10 * (n // 3), 5 + n + rng.random(), rng.uniform(0.01, 0.09)) for n in range(6)]
        rows = [
            ["T/K", "P/MPa", "x1" if kind == "fluid" else "y"],
            *([f"{value:.4f}" for value in row] for row in points),
        ]
        plain = read(save(rows, rng, separator), **options)["measurements"]
        try:
            changed = read(
                save(with_word(rows, rng.choice(MEANINGFUL[kind]), rng), rng, separator), **options
            )["measurements"]
        except InputError:
            outcomes.add("refused")
        else:
            outcomes.add("read")
            assert changed.title != plain.title or not changed.to_dataframe().equals(plain.to_dataframe()), (
                seed
            )
    assert outcomes == {"read", "refused"}


def rearranged(rows, rng):
    """The isotherms of rows of T, P and y: side by side, under headings, or as a column each."""
    (_, *header), body = rows[0], rows[1:]
    isotherms = {T: [row[1:] for row in body if row[0] == T] for T in dict.fromkeys(row[0] for row in body)}
    heading = rng.choice(["T = {} K", "{} K", "T/K = {}", "T = ({} ± 0.1) K"]).format
    match rng.choice(["beside", "headings", "columns"]):
        case "beside":
            top = [cell for T in isotherms for cell in (heading(T), "")]
            return [
                top,
                header * len(isotherms),
                *([cell for row in line for cell in row] for line in zip(*isotherms.values(), strict=True)),
            ]
        case "headings":
            return [header, *(row for T, block in isotherms.items() for row in ([heading(T)], *block))]
    top = [header[0], *(f"{header[1]} ({heading(T)})" for T in isotherms)]
    return [top, *([line[0][0], *(row[1] for row in line)] for line in zip(*isotherms.values(), strict=True))]


def test_a_random_table_in_another_layout_reads_back_equal(read):
    for seed in range(150):
        rng = random.Random(seed)
        form = rng.choice(list(FRACTIONS))
        states = [
            (f"{300 + 10 * i}.15", f"{8 + 3 * j}.5") for i in range(rng.randint(2, 4)) for j in range(3)
        ]
        rows = [
            ["T/K", "P/MPa", form.format("y")],
            *([*state, f"{rng.uniform(1e-4, 1e-2) / FRACTIONS[form]:.6g}"] for state in states),
        ]
        found = read(save(rearranged(rows, rng), rng, rng.choice([",", ";", "\t", "xlsx"])), decimal=".")
        points = sorted(zip(found["T"], found["P"] / 1e6, found["y"] / FRACTIONS[form], strict=True))
        np.testing.assert_allclose(
            points, np.array(rows[1:], dtype=float), rtol=1e-11, err_msg=f"seed {seed}"
        )
