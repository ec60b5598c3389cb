"""Every mixing rule, by the name that `Mixture` takes. A rule's module provides:

PARAMETERS                          the names of its matrices
ALPHAS                              the alpha functions that it is limited to, if any
tables(components, pure, ...)       the layers of `Eos.pairs`, from those matrices
prepare(eos, T)                     fills `eos.memo` for a temperature, from `eos.root_a`
mix(eos, x, first)                  a/(RT) and b, in m³/mol; their first derivatives go to `first`
curvature(eos, x, first, i, j)      ∂²/∂n_i∂n_j of n²a/(RT) and of nb, for one mole in all
"""

from tieline.eos.rules import conformal, huron_vidal, van_der_waals, wong_sandler

RULES = {
    "vdw": van_der_waals,
    "conformal": conformal,
    "huron-vidal": huron_vidal,
    "wong-sandler": wong_sandler,
}
