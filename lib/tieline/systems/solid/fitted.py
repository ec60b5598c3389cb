"""A solid's model, ready to predict."""

import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from tieline.constants import BAR
from tieline.eos.parameters import as_numbers
from tieline.equilibrium.batch import positive
from tieline.equilibrium.mixture import Mixture
from tieline.errors import InputError
from tieline.fitting.objectives import Objective
from tieline.fitting.temperature import values_at
from tieline.systems.fitted import T_MARGIN, FittedModel, common_shape, is_outside, prediction
from tieline.systems.solid.fitting import solubility_band
from tieline.systems.solid.model import Fit
from tieline.systems.solid.models.equation_of_state import SolidFluid
from tieline.systems.solid.series import Series, States, cosolvent_levels
from tieline.systems.solid.solvent_density import solvent_density

NO_DENSITY = "the solvent is not a fluid of known density"
_RELATIVE_MARGIN = 0.01  # of P and density
_LEVEL_MARGIN = 0.1  # of the cosolvent's fraction


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class SolidModel(FittedModel):
    """`objective` is None for a paper's parameters, which have no measurements to give them a band."""

    fit: Fit
    objective: Objective | None

    @property
    def series(self) -> Series:
        return self.fit.model.data[self.fit.model.data.own]

    @property
    def parameters(self) -> dict[str, Any]:
        lines, parts = self.fit.lines, ("intercept", "slope")
        if not self.fit.model.per_isotherm:
            return {name: line.intercept for name, line in lines.items()}
        return {f"{name}_{part}": getattr(line, part) for name, line in lines.items() for part in parts}

    def mixture(self, T: ArrayLike) -> Mixture:
        if not isinstance(model := self.fit.model, SolidFluid):
            raise InputError(f"{self.name} is no equation of state, so it has no mixture. Try pr-vdw.")
        values = values_at(self.fit.lines, T := positive("T", T))
        return model.mixture(model.with_solvent(values, T), values)

    def predict(self, T: ArrayLike, P: ArrayLike, x_cosolvent: ArrayLike | None = None) -> xr.Dataset:
        """The solubility at `T` in K and `P` in Pa, as the mole fraction `y` and as `concentration` in g/L.

        `x_cosolvent` is the cosolvent's mole fraction in the solute-free fluid: by default the measured one.
        """
        T, P, x = positive("T", T), positive("P", P), self._cosolvent_fraction(x_cosolvent)
        if (P < BAR / 10).any():
            warnings.warn(
                f"P is in Pa, so {P.min():g} is nearly a vacuum. Is it in bar or MPa?", stacklevel=2
            )
        shape = common_shape(T=T, P=P, x_cosolvent=x)
        T, P, x = (np.broadcast_to(each, shape).ravel() for each in (T, P, x))
        density = solvent_density(self.fit.model.substances.solvent.component, T, P)[0]
        answers = {name: each.reshape(shape) for name, each in self.answers(States(T, P, x, density)).items()}
        return prediction(shape, {"T": T.reshape(shape), "P": P.reshape(shape)}, answers)

    def answers(self, states: States) -> dict[str, Any]:
        """A metastable solubility keeps its value, beside its reason."""
        ln_y, known = self.fit.ln_solubility(states), self.series.states
        band = solubility_band(self.fit, states, self.objective) if self.objective else (ln_y * np.nan,) * 2
        outside = is_outside(states.T, known.T, T_MARGIN) | is_outside(
            states.x, known.x, _LEVEL_MARGIN * known.x.min()
        )
        for asked, measured in ((states.P, known.P), (states.density, known.density)):
            outside |= is_outside(np.log(asked), np.log(measured), _RELATIVE_MARGIN)
        reason = np.where(np.isnan(states.density) & np.isnan(ln_y), NO_DENSITY, self.fit.reasons(states))
        found: dict[str, Any] = {"extrapolated": outside, "reason": reason}
        grams_per_litre = states.density * self.fit.model.substances.solute.molar_mass
        for end, logarithm in zip(("", "_low", "_high"), (ln_y, *band), strict=True):
            y = np.exp(np.where(logarithm < 0, logarithm, np.nan))
            found |= {f"y{end}": y, f"concentration{end}": grams_per_litre * y / (1 - y)}
        return found

    def _cosolvent_fraction(self, given: ArrayLike | None) -> Any:
        levels = cosolvent_levels(self.series.states.x)
        if given is None and levels.size > 1:
            raise InputError(f"give x_cosolvent: {self.cosolvent} was measured at {levels.round(4).tolist()}")
        x = as_numbers("x_cosolvent", levels[0] if given is None else given)
        if not self.cosolvent and x.any():
            raise InputError("x_cosolvent: this model is the pure solvent's. See `result.with_cosolvent`.")
        if self.cosolvent and not ((x > 0) & (x < 1)).all():
            raise InputError("x_cosolvent must be a mole fraction above 0 and below 1")
        return x
