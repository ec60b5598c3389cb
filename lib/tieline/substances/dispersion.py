"""The Axilrod-Teller triple-dipole constant, from polarizabilities and characteristic energies."""

import csv
from functools import cache
from typing import NamedTuple

from tieline.constants import BOHR, HARTREE
from tieline.shipped import DATA

_EV_PER_HARTREE = 27.211386245988


class Dispersion(NamedTuple):
    """A molecule as one oscillator: its dipole polarizability α and energy w, in atomic units."""

    polarizability: float
    energy: float
    source: str = ""


def dispersion_from(
    polarizability: float, c6: float | None, ionisation_eV: float | None = None, source: str = ""
) -> Dispersion:
    """By London's formula, w = 4 C6/(3α²). The ionisation energy stands in for w where C6 is unknown."""
    if c6 is not None:
        return Dispersion(polarizability, 4 * c6 / (3 * polarizability**2), source)
    if ionisation_eV is None:
        raise ValueError("a dispersion energy needs C6 or an ionisation energy")
    return Dispersion(polarizability, ionisation_eV / _EV_PER_HARTREE, source)


def find_dispersion(cas: str | None) -> Dispersion | None:
    """The shipped table's entry for a CAS number, or None."""
    return _table().get(cas or "")


def triple_dipole_constant(first: Dispersion, second: Dispersion, third: Dispersion) -> float:
    """ν = 1.5 α_i α_j α_k w_i w_j w_k (w_i + w_j + w_k) / [(w_i + w_j)(w_i + w_k)(w_j + w_k)], in J m⁹."""
    (a1, w1, _), (a2, w2, _), (a3, w3, _) = first, second, third
    atomic = 1.5 * a1 * a2 * a3 * w1 * w2 * w3 * (w1 + w2 + w3) / ((w1 + w2) * (w1 + w3) * (w2 + w3))
    return atomic * HARTREE * BOHR**9


@cache
def _table() -> dict[str, Dispersion]:
    text = (DATA / "published" / "dispersion.csv").read_text(encoding="utf-8")
    entries = {}
    for row in csv.DictReader(text.splitlines()):
        c6, ionisation = (float(row[key]) if row[key] else None for key in ("c6_au", "ionisation_eV"))
        entries[row["cas"]] = dispersion_from(float(row["polarizability_au"]), c6, ionisation, row["source"])
    return entries
