"""The mixtures that the solver tests share."""

from dataclasses import replace

import numpy as np

from tieline import Component, Mixture

N2 = Component("N2", 126.2, 33.9e5, 0.039)
CH4 = Component("CH4", 190.6, 46.0e5, 0.011)
CO2 = Component("CO2", 304.2, 73.8e5, 0.225)
ETHANE = Component("ethane", 305.3, 48.7e5, 0.1)
DECANE = Component("decane", 617.7, 21.1e5, 0.4923)
WATER = Component("water", 647.1, 220.6e5, 0.344)
ATOMIC_NU = 4.3597447222071e-18 * 5.29177210903e-11**9


def symmetric(*upper):
    """A matrix from its upper triangle, row by row."""
    n = round((1 + (1 + 8 * len(upper)) ** 0.5) / 2)
    matrix = np.zeros((n, n))
    matrix[np.triu_indices(n, 1)] = upper
    return matrix + matrix.T


def pair_matrix(values):
    """A binary's matrices, one for each value."""
    return np.multiply.outer(values, [[0, 1], [1, 0]])


# Benmekki and Mansoori (1988), Table 1, with l and m exchanged.
_CONFORMAL = Mixture(
    [N2, CH4, CO2],
    "conformal",
    kij=symmetric(0.1219, -0.0161, 0.1831),
    lij=symmetric(0.0363, -0.0281, -0.0124),
    mij=symmetric(0.1304, -0.0165, 0.1280),
)
_VDW = Mixture([N2, CH4, CO2], kij=symmetric(0.0663, -0.0101, 0.1047))
_ENERGIES = np.array([[0, 30, 180], [10, 0, 150], [120, 100, 0]])  # made up, as are nitrogen's L, M and N
_TWU = [(0.12, 0.89, 2.0), (0.1474, 0.9075, 1.8243), (0.1784, 0.8590, 2.4107)]
_WITH_TWU = [replace(each, twu=twu) for each, twu in zip(_VDW.components, _TWU, strict=True)]
MODELS = {
    "twu-huron-vidal": Mixture(_WITH_TWU, "huron-vidal", alpha="twu", aij=_ENERGIES),
    "wong-sandler": Mixture([N2, CH4, CO2], "wong-sandler", kij=symmetric(0.05, 0.25, 0.2), aij=_ENERGIES),
    "vdw": _VDW,
    "vdw-3body": _VDW.replace(lij=symmetric(0.01, -0.02, 0.015), epsilon=-3, nu=1305 * ATOMIC_NU),
    "conformal": _CONFORMAL,
    "conformal-3body": _CONFORMAL.replace(epsilon=5, nu=1305 * ATOMIC_NU),
    "srk-vdw": _VDW.replace(eos="srk"),
    "srk-conformal-3body": _CONFORMAL.replace(eos="srk", epsilon=5, nu=1305 * ATOMIC_NU),
}


def select(mixture, order):
    """The mixture of some of its components, in the given order."""
    pairs = {name: getattr(mixture, name)[np.ix_(order, order)] for name in ("kij", "lij", "mij", "aij")}
    nu = None if mixture.nu is None else mixture.nu[np.ix_(order, order, order)]
    return mixture.replace(components=[mixture.components[i] for i in order], nu=nu, **pairs)
