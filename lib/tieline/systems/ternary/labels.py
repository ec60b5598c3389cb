"""What the report calls a ternary's cases."""

from tieline.formatting import chemical, number
from tieline.systems.registry import TITLES
from tieline.systems.ternary.cases import CONFORMAL, FITTED_EPSILON, REFITTED_KIJ, THREE_BODY, VDW, VDW2
from tieline.systems.ternary.system import Ternary


def case_label(ternary: Ternary, name: str, case: str) -> str:
    """Short enough for a legend, unlike the model's title. `name` is the parameter set."""
    if case == FITTED_EPSILON:
        epsilon = float(ternary.stages["regress"][name]["value"].sel(case=case))
        return f"conformal, fitted ε = {number(epsilon, 2)}"
    if case == REFITTED_KIJ:
        pair = ternary.stages["regress"][name]["refitted_pair"].item()
        return f"conformal, k of {chemical(pair)} refitted"
    return {
        VDW: "van der Waals, k",
        VDW2: "van der Waals, k and l",
        CONFORMAL: "conformal",
        "pr-twu-vdw": "van der Waals, k, Twu's α",
        "pr-huron-vidal": "Huron-Vidal",
        "pr-wong-sandler": "Wong-Sandler",
        THREE_BODY: f"conformal, ε = {ternary.settings.three_body.epsilon:g}",
    }.get(case, TITLES.get(case, case))
