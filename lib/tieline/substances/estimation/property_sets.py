"""The nine property sets of Karim's study of Disperse Orange 30."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import partial
from numbers import Real

import xarray as xr

from tieline.errors import InputError
from tieline.substances.estimation import methods
from tieline.substances.estimation.acentric import lee_kesler_omega
from tieline.substances.estimation.groups import Fragments, count_groups, given_groups
from tieline.substances.estimation.increments import Estimate, Unavailable
from tieline.substances.estimation.molecule import read_smiles
from tieline.substances.unit_slips import check_constants

TB_METHODS = {"Joback": methods.joback_boiling_point, "n-alkane": methods.alkane_boiling_point}
TC_METHODS = {
    "Joback": methods.joback_temperature,
    "Lydersen": methods.lydersen_temperature,
    "Ambrose": methods.ambrose_temperature,
    "Klincewicz": methods.klincewicz_temperature,
    "Fedors": methods.fedors_temperature,
}
PC_METHODS = {
    "Joback": methods.joback_pressure,
    "Lydersen": methods.lydersen_pressure,
    "Ambrose": methods.ambrose_pressure,
    "Klincewicz": methods.klincewicz_pressure,
}
SETS = {  # the methods for Tb, Tc and Pc
    1: ("Joback", "Joback", "Joback"),
    2: ("Joback", "Lydersen", "Lydersen"),
    3: ("Joback", "Ambrose", "Ambrose"),
    4: ("Joback", "Klincewicz", "Klincewicz"),
    5: ("n-alkane", "Joback", "Joback"),
    6: ("n-alkane", "Lydersen", "Lydersen"),
    7: ("n-alkane", "Ambrose", "Ambrose"),
    8: ("n-alkane", "Klincewicz", "Klincewicz"),
    9: ("n-alkane", "Fedors", "Lydersen"),
}
_UNITS = {"Tb": "K", "Tc": "K", "Pc": "Pa", "omega": "1"}

# Peng-Robinson's κ(ω) peaks here, so a higher ω would act as a lower one.
_HIGHEST_SOUND_OMEGA = 2.857
_LEAST_OMEGA_PER_ATOM, _LEAST_OMEGA = 0.015, 0.2  # benzene has 0.21, and larger molecules have more
# K. An endless alkane boils at 1071 K. No measured organic Tc is near the upper limit.
_LOWEST_TB, _HIGHEST_TB, _HIGHEST_TC = 100.0, 1071.3, 1300.0
_LOWEST_TC_OVER_TB, _HIGHEST_TC_OVER_TB = 1.05, 1.8


def estimate_properties(
    smiles: str,
    *,
    groups: Mapping[str, int] | None = None,
    Tb: float | None = None,
    Tc: float | None = None,
    Pc: float | None = None,
    omega: float | None = None,
) -> xr.Dataset:
    """`Tb` and `Tc` in K, `Pc` in Pa and `omega`, over `set` = 1..9.

    A set that is not `ok` has a `reason`, and NaN for what is missing. `flags` names stand-ins and other
    doubts; `Tb_method` and its like name the methods. `groups` replaces the automatic group count. A given
    constant replaces its estimate in every set, and the later constants are computed from it.
    Raises `InputError` for a salt or a bad SMILES string.
    """
    molecule = read_smiles(smiles)
    fragments = count_groups(molecule) if groups is None else given_groups(molecule, groups)
    given = _check_given({"Tb": Tb, "Tc": Tc, "Pc": Pc, "omega": omega})
    sets = [_estimate_set(fragments, given, *names) for names in SETS.values()]
    return xr.Dataset(
        {
            **{key: ("set", [s.values[key] for s in sets], {"units": unit}) for key, unit in _UNITS.items()},
            "ok": ("set", [not s.reasons for s in sets]),
            "reason": ("set", ["; ".join(dict.fromkeys(s.reasons)) for s in sets]),
            "flags": ("set", ["; ".join(dict.fromkeys(s.flags)) for s in sets]),
            **{f"{key}_method": ("set", [s.methods[key] for s in sets]) for key in _UNITS},
        },
        coords={"set": ("set", list(SETS), {"units": "1"})},
        attrs={"smiles": molecule.smiles, "formula": molecule.formula, "molar_mass": molecule.molar_mass},
    )


@dataclass
class _PropertySet:
    given: Mapping[str, float]
    flags: list[str]
    reasons: list[str] = field(default_factory=list)
    values: dict[str, float] = field(default_factory=dict)
    methods: dict[str, str] = field(default_factory=dict)

    def fill(self, key: str, method: str, estimate: Callable[[], Estimate]) -> float:
        self.methods[key] = "given" if key in self.given else method
        try:
            value, flags = Estimate(self.given[key]) if key in self.given else estimate()
        except Unavailable as error:
            value, flags = Estimate(math.nan)
            self.reasons.append(str(error))
        self.flags.extend(flags)
        self.values[key] = value
        return value


def _estimate_set(
    fragments: Fragments, given: Mapping[str, float], Tb_method: str, Tc_method: str, Pc_method: str
) -> _PropertySet:
    result = _PropertySet(given, list(fragments.flags))
    Tb = result.fill("Tb", Tb_method, partial(TB_METHODS[Tb_method], fragments))
    Tc = result.fill("Tc", Tc_method, partial(TC_METHODS[Tc_method], fragments, Tb))
    Pc = result.fill("Pc", Pc_method, partial(PC_METHODS[Pc_method], fragments))
    result.fill("omega", "Lee-Kesler", partial(_omega, Tb, Tc, Pc))
    result.flags += _doubts(result.values, fragments.molecule.graph.GetNumHeavyAtoms())
    if {"Tc", "Pc", "omega"} <= given.keys():
        result.reasons.clear()  # nothing needs Tb
    return result


def _omega(Tb: float, Tc: float, Pc: float) -> Estimate:
    if Tc <= Tb:
        raise Unavailable(f"Tc = {Tc:.0f} K is not above Tb = {Tb:.0f} K")
    omega = lee_kesler_omega(Tb, Tc, Pc)
    if omega <= -1:
        raise Unavailable(f"Tb, Tc and Pc contradict each other: they give omega = {omega:.2f}")
    return Estimate(omega)


def _doubts(values: Mapping[str, float], heavy_atoms: int) -> Iterator[str]:
    Tb, Tc, omega = values["Tb"], values["Tc"], values["omega"]
    if Tb > _HIGHEST_TB or Tb < _LOWEST_TB:
        yield f"Tb = {Tb:.0f} K is implausible"
    if Tc > _HIGHEST_TC or Tc < _LOWEST_TC_OVER_TB * Tb or Tc > _HIGHEST_TC_OVER_TB * Tb:
        yield f"Tc = {Tc:.0f} K is implausible"
    if omega < min(_LEAST_OMEGA_PER_ATOM * (heavy_atoms - 1), _LEAST_OMEGA) or omega > _HIGHEST_SOUND_OMEGA:
        yield f"omega = {omega:.2f} is implausible"


def _check_given(constants: Mapping[str, float | None]) -> dict[str, float]:
    given = {key: value for key, value in constants.items() if value is not None}
    # Carbon dioxide's constants fill the places not given.
    checked = {"Tc": 304.2, "Pc": 73.8e5, "omega": 0.225, **given}
    check_constants("Given constants", checked["Tc"], checked["Pc"], checked["omega"])
    if "Tb" in given:
        Tb = given["Tb"]
        if not isinstance(Tb, Real) or not 0 < Tb < math.inf:
            raise InputError(f"Given constants: Tb must be a positive number in K, not {Tb!r}")
        if given.get("Tc", math.inf) <= Tb:
            raise InputError(f"Given constants: Tc = {given['Tc']:g} K must be above Tb = {Tb:g} K")
    return {key: float(value) for key, value in given.items()}
