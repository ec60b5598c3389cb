"""The mixtures that the tests of the tracers share."""

import numpy as np

from equilibrium.gases import ATOMIC_NU, CH4, CO2, N2
from tieline import Component, Mixture

ETHANE = Component("ethane", 305.4, 48.8e5, 0.099)
METHANOL = Component("methanol", 512.6, 80.9e5, 0.556)
NU = 1305 * ATOMIC_NU

# Benmekki and Mansoori, Table 1, with l and m exchanged: k, l, m, and the k of the van der Waals rule.
TABLE_1 = {
    (CH4, CO2): (0.1831, -0.0124, 0.1280, 0.1047),
    (N2, CO2): (-0.0161, -0.0281, -0.0165, -0.0101),
    (N2, CH4): (0.1219, 0.0363, 0.1304, 0.0663),
    (N2, ETHANE): (0.0291, -0.0253, -0.0262, 0.0511),
    (N2, METHANOL): (-0.1585, -0.0248, 0.0367, -0.1927),
    (ETHANE, METHANOL): (-0.2684, -0.0051, -0.1863, -0.0051),
}


def published(*components, rule="conformal", **three_body):
    n = len(components)
    table = np.zeros((4, n, n))
    for i in range(n):
        for j in range(i + 1, n):
            table[:, i, j] = table[:, j, i] = TABLE_1[components[i], components[j]]
    if rule == "vdw":
        return Mixture(components, kij=table[3], **three_body)
    return Mixture(components, rule=rule, kij=table[0], lij=table[1], mij=table[2], **three_body)


def alike(count, kij):
    """Generated fluids with equal constants, whose diagrams must be symmetric."""
    components = [Component(f"fluid {i}", 300.0, 50e5, 0.1) for i in range(count)]
    return Mixture(components, kij=kij * (1 - np.eye(count)))


def ends(diagram):
    """How each branch ends, in an order that does not depend on where tracing began."""
    return sorted("/".join(sorted(pair)) for pair in diagram.branch_end.values)
