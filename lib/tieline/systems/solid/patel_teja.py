"""Densities by the equation of Patel and Teja, Chem. Eng. Sci. 37 (1982) 463, with its generalised constants.

P = RT/(v − b) − a/[v(v + b) + c(v − b)]. A mixture has √a, b and c linear in the mole fractions.
"""

from collections.abc import Sequence
from functools import cache

import numpy as np

from tieline.arrays import Floats
from tieline.constants import R
from tieline.substances.component import Component


def patel_teja_density(components: Sequence[Component], T: Floats, P: Floats, z: Floats) -> Floats:
    """mol/m³ on the root of lowest Gibbs energy. T and P share a shape; z adds an axis of components."""
    root_a, b, c, F, Tc = np.array([_constants(component) for component in components]).T
    alpha_root = 1 + F * (1 - np.sqrt(T[..., None] / Tc))
    ideal_density = P / (R * T)
    A = np.sum(z * root_a * alpha_root, axis=-1) ** 2 * ideal_density / (R * T)
    return ideal_density / _compressibility(A, z @ b * ideal_density, z @ c * ideal_density)


@cache
def _constants(component: Component) -> tuple[float, float, float, float, float]:
    omega, volume = component.omega, R * component.Tc / component.Pc
    F = 0.452413 + 1.30982 * omega - 0.295937 * omega**2
    zeta = 0.329032 - 0.076799 * omega + 0.0211947 * omega**2
    roots = np.roots([1, 2 - 3 * zeta, 3 * zeta**2, -(zeta**3)])
    omega_b = roots.real[(roots.imag == 0) & (roots.real > 0)].min()
    omega_a = 3 * zeta**2 + 3 * (1 - 2 * zeta) * omega_b + omega_b**2 + 1 - 3 * zeta
    root_a = np.sqrt(omega_a * R * component.Tc * volume)
    return root_a, omega_b * volume, (1 - 3 * zeta) * volume, F, component.Tc


def _compressibility(A: Floats, B: Floats, C: Floats) -> Floats:
    companion = np.zeros((*A.shape, 3, 3))
    companion[..., 0, :] = np.stack([1 - C, B * (B + 2 * C + 1) + C - A, B * (A - B * C - C)], axis=-1)
    companion[..., 1, 0] = companion[..., 2, 1] = 1
    roots = np.linalg.eigvals(companion)
    A, B, C = A[..., None], B[..., None], C[..., None]
    Z = np.where((roots.imag == 0) & (roots.real > B), roots.real, np.nan)
    gap = np.sqrt((B + C) ** 2 + 4 * B * C)
    gibbs = Z - np.log(Z - B) + A / gap * np.log((2 * Z + B + C - gap) / (2 * Z + B + C + gap))
    return np.take_along_axis(Z, np.nanargmin(gibbs, axis=-1)[..., None], axis=-1)[..., 0]
