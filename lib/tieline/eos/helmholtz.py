"""The residual Helmholtz energy F = A_res/(RT) of one mole, and what follows from it.

F is homogeneous of degree one in amounts and volume, so its composition derivatives also give those in
volume: v ∂F_i/∂v = -Σ_j x_j F_ij. Michelsen and Mollerup, Thermodynamic Models (2007), chapters 2-3.
"""

from math import log, nan, sqrt
from typing import NamedTuple

from tieline.compiled.jit import Array, choice, inlined, kernel, matrix, vector
from tieline.constants import R
from tieline.eos.alphas import ALPHAS
from tieline.eos.layout import ATTRACTION, COVOLUME, N_ROWS, ROOT_AC, THREE_BODY, Eos
from tieline.eos.packing import attraction_log, attraction_slopes, packing_at
from tieline.eos.rules.catalogue import RULES
from tieline.eos.three_body import strength, strength_curvature, three_body_integral

_root_alpha = choice([alpha.root for alpha in ALPHAS.values()])
_prepare_rule = choice([rule.prepare for rule in RULES.values()])
_mix_by_rule = choice([rule.mix for rule in RULES.values()])
_curvature_by_rule = choice([rule.curvature for rule in RULES.values()])


class Phase(NamedTuple):
    """Molar volume in m³/mol, packing b/v, compressibility factor, and (∂P/∂ρ)/(RT) where it is known."""

    volume: float
    packing: float
    Z: float
    stiffness: float


@kernel
def _prepare(eos: Eos, T: float) -> None:
    n = eos.pure.shape[1]
    for i in range(n):
        eos.root_a[i] = eos.pure[ROOT_AC, i] * _root_alpha(eos.alpha, eos, i, T) / sqrt(T)
    _prepare_rule(eos.rule, eos, T)
    eos.root_a[n] = T


@inlined
def mix(eos: Eos, T: float, x: Array, first: Array) -> tuple[float, float, float]:
    """a/(RT), b and the three-body strength w. `first` has N_ROWS rows, for their first derivatives."""
    if eos.root_a[len(x)] != T:
        _prepare(eos, T)
    a, b = _mix_by_rule(eos.rule, eos, x, first)
    return a, b if b > 0.0 else nan, strength(eos, T, x, first) if eos.epsilon != 0.0 else 0.0


@inlined
def _derivatives(
    eos: Eos, T: float, x: Array, a: float, b: float, w: float, first: Array, xi: float, offset: float,
    F_i: Array, F_ij: Array, second: bool,
) -> float:  # fmt: skip
    """F_i + ln(1 - ξ) + offset, and F_ij if `second`. Returns Z.

    With attraction D, covolume B and three-body strength W, F = n g - D f + W h. Each of g, f and h depends
    on B and V alone; their derivatives in B are made dimensionless with b.
    """
    n = len(x)
    per_b = 1.0 / b
    alpha, gamma = a * per_b, w * per_b**3
    g_B = xi / (1.0 - xi)
    f, (f1, f2) = attraction_log(eos, xi), attraction_slopes(eos, xi)
    f_B = f1 - f
    h, q1, q2 = three_body_integral(xi) if eos.epsilon != 0.0 else (0.0, 0.0, 0.0)
    h_B = q1 - 3.0 * h
    F_B = g_B - alpha * f_B + gamma * h_B
    for i in range(n):
        F_i[i] = offset + (F_B * first[COVOLUME, i] - f * first[ATTRACTION, i]) * per_b
        if eos.epsilon != 0.0:
            F_i[i] += h * first[THREE_BODY, i] * per_b**3
    if second:
        f_BB = f2 - 2.0 * f_B
        F_BB = g_B**2 - alpha * f_BB + gamma * (q2 - 6.0 * q1 + 12.0 * h)
        for i in range(n):
            for j in range(i + 1):
                B_i, B_j = first[COVOLUME, i] * per_b, first[COVOLUME, j] * per_b
                a_ij, b_ij = _curvature_by_rule(eos.rule, eos, x, first, i, j)
                value = g_B * (B_i + B_j) + F_BB * B_i * B_j + per_b * (
                    F_B * b_ij - f * a_ij - f_B * (B_i * first[ATTRACTION, j] + B_j * first[ATTRACTION, i])
                )  # fmt: skip
                if eos.epsilon != 0.0:
                    value += per_b**3 * (
                        h_B * (B_i * first[THREE_BODY, j] + B_j * first[THREE_BODY, i])
                        + h * strength_curvature(eos, T, x, w, first, i, j)
                    )
                F_ij[i, j] = F_ij[j, i] = value
    return 1.0 + g_B - alpha * f1 + gamma * q1


@kernel
def helmholtz(eos: Eos, T: float, v: float, x: Array, F_i: Array, F_ij: Array) -> Phase:
    """F_i = μ_i,res/(RT) and F_ij = ∂F_i/∂n_j at fixed T and V. All are NaN if v ≤ b."""
    first = matrix(N_ROWS, len(x))
    a, b, w = mix(eos, T, x, first)
    xi = b / v if 0.0 < b < v else nan
    return Phase(v, xi, _derivatives(eos, T, x, a, b, w, first, xi, -log(1.0 - xi), F_i, F_ij, True), nan)


@inlined
def stiffness(x: Array, F_ij: Array, partial: Array) -> float:
    """(∂P/∂ρ)/(RT) at fixed composition; `partial` gets (∂P/∂ρ_i)/(RT) = 1 + Σ_j F_ij x_j."""
    total = 0.0
    for i in range(len(x)):
        value = 1.0
        for j in range(len(x)):
            value += F_ij[i, j] * x[j]
        partial[i] = value
        total += x[i] * value
    return total


@kernel
def fugacity(
    eos: Eos, T: float, P: float, x: Array, root: int, ln_phi: Array, slopes: Array, second: bool
) -> Phase:
    """ln φ_i = F_i - ln Z on the chosen root; if `second`, `slopes` gets n ∂ln φ_i/∂n_j at fixed T and P."""
    n = len(x)
    first, partial = matrix(N_ROWS, n), vector(n)
    a, b, w = mix(eos, T, x, first)
    p = P * b / (R * T)
    xi = packing_at(eos, a / b, w / b**3, p, root)
    Z = p / xi
    _derivatives(eos, T, x, a, b, w, first, xi, -log(Z - p), ln_phi, slopes, second)
    total = nan
    if second:
        total = stiffness(x, slopes, partial)
        for i in range(n):
            for j in range(n):
                slopes[i, j] += 1.0 - partial[i] * partial[j] / total
    return Phase(b / xi, xi, Z, total)
