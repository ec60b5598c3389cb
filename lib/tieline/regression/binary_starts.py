"""Where the search for a binary's parameters begins: at fixed places, so that no guess is needed."""

import numpy as np

from tieline.eos.equation import pure_table
from tieline.eos.rules.conformal import like_van_der_waals
from tieline.regression.least_squares import Floats
from tieline.substances.component import Component

K_STEPS = np.array([0.0, -0.1, 0.1, 0.2, -0.25, 0.35, -0.5])
"""Added to a start's k, to find where the fit is not flat with failed points. The first wins a tie."""

# The conformal rule's valley runs along k ≈ m, and often has a minimum on either side of zero.
_ALONG_THE_VALLEY = np.array([0.25, 0.0, 0.25])


def starts(components: tuple[Component, ...], rule: str) -> Floats:
    """Rows of k, l, m. The first is plain van der Waals mixing, or what is most like it."""
    if rule == "vdw":
        return np.zeros((1, 3))
    return _like_van_der_waals(components) + np.outer([0, -1, 1], _ALONG_THE_VALLEY)


def _like_van_der_waals(components: tuple[Component, ...]) -> Floats:
    """The conformal k, l, m that make c and d geometric means and b an arithmetic one.

    For molecules of unlike size these are far from zero, and a search from zero gets lost.
    """
    return np.array(list(like_van_der_waals(components, pure_table(components, "pr", "soave")[1]).values()))
