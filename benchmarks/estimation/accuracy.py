"""Each estimation method against measurements, as Markdown tables.

python benchmarks/estimation/accuracy.py
"""

from collections.abc import Callable
from functools import cache

import numpy as np
import pandas as pd
from chemicals.refractivity import polarizability_from_RI
from measurements import critical_constants, handbook, with_structures
from scipy.optimize import minimize_scalar

from tieline.constants import BOHR
from tieline.errors import InputError
from tieline.substances.estimation.groups import Fragments, group_patterns, read_table
from tieline.substances.estimation.increments import Unavailable
from tieline.substances.estimation.methods import ambrose_halogens, ambrose_temperature
from tieline.substances.estimation.polarizability import estimate_polarizability
from tieline.substances.estimation.property_sets import PC_METHODS, SETS, TB_METHODS, TC_METHODS
from tieline.substances.estimation.solid_volume import estimate_solid_volume

HEAVY = 200.0  # g/mol
FEWEST_PER_GROUP = 5


def percent_errors(estimate: Callable[..., float], measured: pd.Series, *arguments: pd.Series) -> pd.Series:
    """NaN where there is no estimate or no measurement."""

    def attempt(*values: object) -> float:
        try:
            return estimate(*values)
        except (Unavailable, InputError):
            return np.nan

    return 100 * (np.array(list(map(attempt, *arguments))) / measured - 1)


@cache
def method_errors() -> pd.DataFrame:
    """A row per compound and a column per method. Tc is estimated from the measured Tb."""
    data = critical_constants()
    columns = {}
    for key, methods in (("Tb", TB_METHODS), ("Tc", TC_METHODS), ("Pc", PC_METHODS)):
        inputs = (data["fragments"], data["Tb"]) if key == "Tc" else (data["fragments"],)
        for name, method in methods.items():
            columns[f"{key}, {name}"] = percent_errors(lambda *a, f=method: f(*a).value, data[key], *inputs)
    return pd.DataFrame(columns)


def set_errors() -> dict[str, pd.Series]:
    """Tc from the structure alone, as a user without a boiling point gets it."""
    data = critical_constants()
    return {
        f"set {number}": percent_errors(
            lambda f, b=TB_METHODS[Tb], c=TC_METHODS[Tc]: c(f, b(f).value).value,
            data["Tc"],
            data["fragments"],
        )
        for number, (Tb, Tc, _) in SETS.items()
    }


def group_bias() -> pd.DataFrame:
    """The median error of the compounds that hold each group. A wrong row of a table stands out here."""
    errors, fragments = method_errors(), critical_constants()["fragments"]
    # Every method errs on highly fluorinated compounds, which would hide the other groups that they hold.
    lightly_fluorinated = np.array([f.molecule.elements["F"] < 3 for f in fragments])
    medians = {}
    for group in group_patterns():
        holding = errors[lightly_fluorinated & [group in f.counts for f in fragments]]
        medians[group] = holding.median().where(holding.count() >= FEWEST_PER_GROUP)
    return pd.DataFrame(medians).T


def further_halogen_fit() -> tuple[int, float, float]:
    """Compounds, the best Tc increment for a further halogen in Ambrose's method, and its mean error in %."""
    data = critical_constants().dropna(subset=["Tb", "Tc"])
    data = data[method_errors()["Tc, Ambrose"].notna()[data.index]]
    further = np.array([ambrose_halogens(f).counts.get("further halogen", 0) for f in data["fragments"]])
    data, further = data[further > 0], further[further > 0]
    shipped = read_table("ambrose")["increments"]["further halogen"]["Tc"]
    ratios = np.array([ambrose_temperature(f, 1.0).value for f in data["fragments"]])
    rest = 1 / (ratios - 1) - shipped * further

    def mean_error(increment: float) -> float:
        return 100 * np.mean(np.abs(data["Tb"] * (1 + 1 / (rest + increment * further)) / data["Tc"] - 1))

    best = minimize_scalar(mean_error, bounds=(0, 0.2))
    return len(data), best.x, best.fun


def handbook_errors() -> dict[str, pd.Series]:
    data = with_structures(handbook())
    data = data[[f.molecule.elements["C"] > 0 for f in data["fragments"]]]
    smiles, volume = data["fragments"].map(smiles_of), data["fragments"].map(molar_mass_of) / data["rho"]
    liquid = data["Tm"] < 293
    heavy = data["fragments"].map(molar_mass_of) * 1000 > HEAVY
    polarizability = polarizability_from_RI(data["RI"], volume) / BOHR**3
    errors = {
        "polarizability": percent_errors(estimate_polarizability, polarizability[liquid], smiles[liquid]),
    }
    # The table does not say whether a density is the crystal's or the melt's, which it often is if Tm is low.
    crystal = percent_errors(estimate_solid_volume, volume, smiles)
    for low, high in ((313, 373), (373, 423), (423, 1000)):
        errors[f"solid volume, Tm {low} to {high} K"] = crystal[data["Tm"].between(low, high)]
    for name, method in TB_METHODS.items():
        errors[f"Tb, {name}"] = percent_errors(lambda f, m=method: m(f).value, data["Tb"], data["fragments"])
        errors[f"Tb, {name}, over {HEAVY:g} g/mol"] = errors[f"Tb, {name}"][heavy]
    return errors


def smiles_of(fragments: Fragments) -> str:
    return fragments.molecule.smiles


def molar_mass_of(fragments: Fragments) -> float:
    return fragments.molecule.molar_mass


def print_errors(title: str, errors: dict[str, pd.Series]) -> None:
    print(f"\n| {title} | compounds | mean, % | median, % | bias, % |\n|---|--:|--:|--:|--:|")
    for name, e in errors.items():
        print(f"| {name} | {e.count()} | {e.abs().mean():.2f} | {e.abs().median():.2f} | {e.median():+.2f} |")


def main() -> None:
    print_errors("method", dict(method_errors().items()))
    hydrocarbon = [f.molecule.elements.keys() == {"C", "H"} for f in critical_constants()["fragments"]]
    print_errors("hydrocarbons only", dict(method_errors()[hydrocarbon].items()))
    print_errors("Tc from the structure alone", set_errors())
    print_errors("Handbook", handbook_errors())
    print("\n| method | groups with the largest bias, % |\n|---|---|")
    for name, bias in group_bias().drop(columns="Tb, n-alkane").items():
        worst = bias[bias.abs().nlargest(3).index]
        print(f"| {name} | {', '.join(f'`{group}` {value:+.1f}' for group, value in worst.items())} |")
    print(
        "\nAmbrose, further halogen: {} compounds, best {:.3f}, mean error {:.2f} %".format(
            *further_halogen_fit()
        )
    )


if __name__ == "__main__":
    main()
