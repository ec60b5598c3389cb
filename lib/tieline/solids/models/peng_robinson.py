"""The solid in equilibrium with a Peng-Robinson fluid: y φ(y) P = P_sub exp[v_s (P − P_sub)/RT].

The conformal rule's m stays zero: on an isotherm it has the same effect as k, so no data can tell them apart.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tieline.eos.parameters import pair_matrix
from tieline.equilibrium.mixture import Mixture
from tieline.errors import InputError
from tieline.solids.model import Fit, Model, Omitted, Parameter, Problem
from tieline.solids.series import Floats, States
from tieline.solids.substances import PropertySet, Substances
from tieline.substances.dispersion import triple_dipole_constant

OUT_OF_RANGE = "the parameters are outside their range"

KIJ = Parameter("kij", scale=0.05, starts=(-0.1, 0.05, 0.15, 0.3, 0.45, 0.6, 0.8))
LIJ = Parameter("lij", scale=0.05)
EPSILON = Parameter("epsilon", scale=10.0)
LN_SUBLIMATION = Parameter("ln_sublimation_Pa", starts=(-25.0, -15.0, -5.0), reciprocal=True)

# From k or l = 1 on, the pair has no attraction or no size. The other limits only keep the numbers finite.
_RANGES = {KIJ: (-10.0, 0.99), LIJ: (-10.0, 0.99), EPSILON: (-1e4, 1e4), LN_SUBLIMATION: (-200.0, 12.0)}


class Form(NamedTuple):
    """What is fitted between the solute and the solvent, and then between the solute and a cosolvent."""

    name: str
    rule: Literal["vdw", "conformal"]
    with_solvent: tuple[Parameter, ...]
    with_cosolvent: tuple[Parameter, ...]


FORMS = (
    Form("pr-vdw", "vdw", (KIJ,), (KIJ,)),
    Form("pr-vdw2", "vdw", (KIJ, LIJ), (KIJ, LIJ)),
    Form("pr-conformal", "conformal", (KIJ, LIJ), (KIJ,)),
    Form("pr-conformal-3body", "conformal", (KIJ, LIJ), (KIJ, EPSILON)),
)


@dataclass(frozen=True, kw_only=True)
class PengRobinson(Model):
    """The values belong to the solute and the cosolvent if `pure` supplies those with the solvent."""

    mixture: Mixture
    substances: Substances
    property_set: PropertySet
    pure: Fit | None = None

    def ln_solubility(self, values: Floats, states: States) -> Floats:
        result, in_range = self._solve(values, states, check_stability=False)
        return np.log(np.where(in_range & (result.y > 0), result.y, np.nan))

    def reasons(self, values: Floats, states: States) -> NDArray[np.str_]:
        result, in_range = self._solve(values, states, check_stability=True)
        return np.where(in_range, np.asarray(result.reason, dtype=str), OUT_OF_RANGE)

    def _solve(self, values: Floats, states: States, check_stability: bool) -> tuple[Any, NDArray[np.bool_]]:
        own, in_range = _within_range(self.parameters, values)
        with_solvent = own
        if self.pure:
            with_solvent, known = _within_range(self.pure.model.parameters, self.pure.values_at(states.T))
            in_range = in_range & known
        curve, cosolvent = self.property_set.sublimation, self.substances.cosolvent
        result = self._mixture(with_solvent, own).solid_solubility(
            states.T,
            states.P,
            curve(states.T) if curve else np.exp(with_solvent[LN_SUBLIMATION]),
            self.substances.solute.volume,
            solvent=np.stack([1 - states.x, states.x], axis=-1) if cosolvent else None,
            check_stability=check_stability,
        )
        return result, in_range

    def _mixture(self, with_solvent: dict[Parameter, Floats], own: dict[Parameter, Floats]) -> Mixture:
        cosolvent = self.substances.cosolvent
        if cosolvent is None:
            return self.mixture.replace(kij=pair_matrix(own[KIJ]), lij=pair_matrix(own.get(LIJ, 0.0)))
        kij, lij = (
            pair_matrix(with_solvent.get(each, 0.0), 3, 0, 2) + pair_matrix(own.get(each, 0.0), 3, 1, 2)
            for each in (KIJ, LIJ)
        )
        kij = kij + pair_matrix(cosolvent.kij, 3, 0, 1)
        return self.mixture.replace(kij=kij, lij=lij, epsilon=own.get(EPSILON, 0.0))


def build(problem: Problem) -> Iterator[Model | Omitted]:
    for form in FORMS:
        if problem.substances.cosolvent or EPSILON not in form.with_cosolvent:  # zero in any binary
            for property_set in problem.substances.solute.sets:
                yield peng_robinson(form, property_set, problem)


def peng_robinson(form: Form, property_set: PropertySet, problem: Problem) -> Model | Omitted:
    substances, variant = problem.substances, property_set.variant
    fluids = [fluid for fluid in (substances.solvent, substances.cosolvent) if fluid]
    three_body, nu = EPSILON in form.with_cosolvent, None
    if three_body:
        known = [each.dispersion for each in fluids if each.dispersion]
        if len(known) < len(fluids) or substances.solute.dispersion is None:
            return Omitted(form.name, variant, "a polarizability is neither known nor can be estimated")
        nu = triple_dipole_constant(known[0], known[1], substances.solute.dispersion)
    try:
        mixture = Mixture([*(fluid.component for fluid in fluids), property_set.component], form.rule, nu=nu)
    except InputError as error:
        return Omitted(form.name, variant, str(error))

    pure = problem.pure_fits.get((form.name.removesuffix("-3body"), variant))
    parameters = form.with_cosolvent if pure else form.with_solvent + (EPSILON,) * three_body
    if not pure and property_set.sublimation is None:
        parameters = (*parameters, LN_SUBLIMATION)
    alone = substances.cosolvent and not pure
    return PengRobinson(
        name=form.name,
        variant=variant,
        data=problem.series,
        parameters=parameters,
        per_isotherm=True,
        equation=f"Peng-Robinson, {form.rule} rule" + ", three-body term" * three_body,
        note="Without a fit to the pure solvent, both fluids share the solute's parameters." if alone else "",
        mixture=mixture,
        substances=substances,
        property_set=property_set,
        pure=pure,
    )


def _within_range(
    parameters: tuple[Parameter, ...], values: Floats
) -> tuple[dict[Parameter, Floats], NDArray[np.bool_]]:
    """Values that a mixture accepts, by parameter, and where none of them had to be replaced."""
    low, high = np.array([_RANGES[parameter] for parameter in parameters]).T
    inside = (values > low) & (values < high)
    columns = np.moveaxis(np.where(inside, values, 0.0), -1, 0)
    return dict(zip(parameters, columns, strict=True)), inside.all(axis=-1)
