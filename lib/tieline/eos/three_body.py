"""The three-body term of Benmekki and Mansoori (1988), which adds to any cubic and any rule:

    A_3/(nRT) = w q(η)/b³,   w = Σ_{i<j<k} x_i x_j x_k β_ijk/(RT),   η = b/(4v)

q = f1/f2 is the fit of Barker, Henderson and Smith (1968), as given in their eqs. 8-9.
"""

from math import pi

from tieline.compiled.jit import Array, inlined
from tieline.constants import AVOGADRO, R
from tieline.eos.layout import THREE_BODY, Eos

# β = ε (8/27) π³ N_A⁴ ν follows from eqs. 7, 10 and 15; eq. 30 is printed with π.
BETA_PER_NU = 8 / 27 * pi**3 * AVOGADRO**4


@inlined
def strength(eos: Eos, T: float, x: Array, first: Array) -> float:
    """w in (m³/mol)³. The first derivatives of n⁴w go to `first`."""
    n, w = len(x), 0.0
    for i in range(n):
        total = 0.0
        for j in range(n):
            for k in range(j):
                total += eos.triples[i, j, k] * x[j] * x[k]
        first[THREE_BODY, i] = total * eos.epsilon / (R * T)
        w += x[i] * first[THREE_BODY, i] / 3.0
    for i in range(n):
        first[THREE_BODY, i] += w
    return w


@inlined
def strength_curvature(eos: Eos, T: float, x: Array, w: float, first: Array, i: int, j: int) -> float:
    total = 0.0
    for k in range(len(x)):
        total += eos.triples[i, j, k] * x[k]
    return total * eos.epsilon / (R * T) + first[THREE_BODY, i] + first[THREE_BODY, j] - 2.0 * w


@inlined
def three_body_integral(xi: float) -> tuple[float, float, float]:
    """q, η q' and η² q'' at η = ξ/4."""
    eta = 0.25 * xi
    t2, t3, t4 = 9.87749 * eta**2, 11.76739 * eta**3, -4.20030 * eta**4
    s1, s2 = -1.12789 * eta, 0.73166 * eta**2
    per_f2 = 1.0 / (1.0 + s1 + s2)
    q = (t2 + t3 + t4) * per_f2
    q1 = (2.0 * t2 + 3.0 * t3 + 4.0 * t4 - q * (s1 + 2.0 * s2)) * per_f2
    q2 = (2.0 * t2 + 6.0 * t3 + 12.0 * t4 - 2.0 * q1 * (s1 + 2.0 * s2) - 2.0 * q * s2) * per_f2
    return q, q1, q2
