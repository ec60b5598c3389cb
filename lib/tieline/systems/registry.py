"""Every model that can be fitted, by the name that configs and results use. It holds data only."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any, ClassVar, Literal

PAIR_PARAMETERS = ("kij", "lij", "mij")
REGRESSED = "regressed"  # the variant of a model that has no other


@dataclass(frozen=True)
class Entry:
    """`family` is the module of `solid.models` that builds it for a solid.

    A model with a `base` extends that one, for a cosolvent or a third fluid. One that is not a `default` is
    fitted only when it is asked for.
    """

    name: str
    family: ClassVar[str]
    kinds: tuple[str, ...] = ("solid",)
    base: str = ""
    default: bool = True


@dataclass(frozen=True, kw_only=True)
class Equation(Entry):
    """An equation of state, and what is fitted for a `pair`, and for a solute with its `cosolvent`."""

    family = "equation_of_state"
    eos: str = "pr"
    rule: str = "vdw"
    pair: tuple[str, ...]
    cosolvent: tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class Correlation(Entry):
    """`left` = Σ coefficient × term. Where the data cannot tell `terms` apart, the later ones are left out.

    `enthalpy` names what −R d(left)/d(1/T) at constant density is taken for.
    """

    family = "density_correlations"
    left: Literal["ln c", "ln y", "ln(yP/bar)"]
    terms: str
    enthalpy: str = ""


class RegularSolution(Entry):
    family = "regular_solution"


_K, _KL, _KLM = PAIR_PARAMETERS[:1], PAIR_PARAMETERS[:2], PAIR_PARAMETERS
_ANY, _NO_TERNARY, _NO_BINARY = ("solid", "binary", "ternary"), ("solid", "binary"), ("solid", "ternary")
_TOTAL, _MST = "total_enthalpy", "mendez-santiago-teja"
_ENTRIES = (
    Correlation("chrastil", left="ln c", terms="one ln_rho per_T", enthalpy=_TOTAL),
    Correlation(
        "chrastil-cosolvent", base="chrastil", left="ln c", terms="one ln_rho per_T ln_x", enthalpy=_TOTAL
    ),
    Correlation(_MST, left="ln(yP/bar)", terms="one rho_per_T per_T"),
    Correlation(f"{_MST}-cosolvent", base=_MST, left="ln(yP/bar)", terms="one rho_per_T per_T x_per_T"),
    Correlation("bartle", left="ln(yP/bar)", terms="one excess_rho per_T", enthalpy="sublimation_enthalpy"),
    Correlation("kumar-johnston", left="ln y", terms="one rho per_T", enthalpy=_TOTAL),
    Correlation("sung-shim", left="ln y", terms="one ln_rho per_T ln_rho_per_T"),
    Correlation("del-valle-aguilera", left="ln c", terms="one ln_rho per_T per_T2", enthalpy=_TOTAL),
    Equation("pr-vdw", _ANY, pair=_K, cosolvent=_K),
    Equation("pr-vdw2", _ANY, pair=_KL, cosolvent=_KL),
    Equation("pr-conformal", _ANY, rule="conformal", pair=_KLM, cosolvent=_K),
    Equation(
        "pr-conformal-3body",
        _NO_BINARY,
        "pr-conformal",
        rule="conformal",
        pair=_KLM,
        cosolvent=("kij", "epsilon"),
    ),
    Equation("srk-vdw", _NO_TERNARY, default=False, eos="srk", pair=_K, cosolvent=_K),
    Equation("srk-vdw2", _NO_TERNARY, default=False, eos="srk", pair=_KL, cosolvent=_KL),
    RegularSolution("regular-solution"),
)
MODELS = {entry.name: entry for entry in _ENTRIES}
EQUATIONS = {entry.name: entry for entry in _ENTRIES if isinstance(entry, Equation)}


def default_models(kind: str) -> tuple[str, ...]:
    return tuple(name for name, entry in MODELS.items() if kind in entry.kinds and entry.default)


def model_names(kind: str) -> Any:
    """The type of a config's value that names a model for this kind of system."""
    return Literal[tuple(name for name, entry in MODELS.items() if kind in entry.kinds)]


def with_companions(names: Collection[str]) -> list[Entry]:
    """These models, with those that they extend, and with a correlation's form for a cosolvent."""
    wanted = {*names, *(MODELS[name].base for name in names)}
    return [
        entry
        for entry in MODELS.values()
        if entry.name in wanted or (isinstance(entry, Correlation) and entry.base and entry.base in wanted)
    ]
