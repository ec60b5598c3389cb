"""Interaction parameters of a binary: per isotherm, as k(T) with shared l and m, and held out."""

from dataclasses import replace

import numpy as np

from tieline.arrays import Floats, Mask
from tieline.eos.equation import pure_table
from tieline.eos.rules.conformal import like_van_der_waals
from tieline.fitting.folds import Folds, deal_folds
from tieline.fitting.optimiser import Solution, best_start, minimise
from tieline.fitting.parameters import Parameter, Values
from tieline.fitting.problem import Problem
from tieline.fitting.temperature import Line, joint_line, with_slope
from tieline.systems.binary.objective import BinaryObjective
from tieline.systems.binary.points import THREE_PHASE_ROLES, BinaryData
from tieline.systems.registry import EQUATIONS

DETERMINED_WITHIN = 0.02
"""A parameter is determined if the half width of its 95 % interval is below this."""

_SCALE, _STRIDE = 0.01, 0.15
# On one isotherm a change of m is undone by one of k, and on dilute data so is a change of l. These widths
# of a prior about the first start settle such directions, and are wide enough for the paper's Table 1.
_PRIOR_WIDTH = {"kij": np.inf, "lij": 0.2, "mij": 0.2}
# Added to a start's k, to find where the fit is not flat with failed points.
_K_STEPS = np.array([0.0, -0.1, 0.1, 0.2, -0.25, 0.35, -0.5])[:, None]
# The conformal rule's valley runs along k ≈ m, and often has a minimum on either side of zero.
_ALONG_THE_VALLEY = np.array([0.0, -0.25, 0.25])
_ROUGH, _CLOSE, _HELD_OUT = 1e-2, 1e-4, 1e-5  # tolerances


def fit_isotherms(objective: BinaryObjective, start: Values | None = None) -> Solution:
    """Every parameter on each isotherm alone. `start` replaces the search."""
    problem = _problem(objective, objective.data.on_isotherm)
    return minimise(problem, start or _search(objective, problem))


class JointFit:
    """k(T), l and m from all points together.

    k and m can hardly be told apart on one isotherm, so a line through separately fitted k is noise.
    With l and m shared, the slope of k is the data's own.
    """

    def __init__(self, objective: BinaryObjective) -> None:
        self.objective, data = objective, objective.data
        self.problem = with_slope(_problem(objective, data.fitted[None]), "kij", data.T)
        self.solution = minimise(self.problem, _search(objective, self.problem))
        mean_T, names = float(data.T[data.fitted].mean()), EQUATIONS[objective.model].pair
        self.lines: dict[str, Line] = {name: joint_line(self.solution, name, mean_T) for name in names}

    def undetermined(self) -> list[str]:
        """k is judged amid the data, not at 0 K."""
        return [name for name in self.lines if not self.solution.half_width(name)[0] < DETERMINED_WITHIN]

    def k_of_isotherms(self) -> Solution:
        """k on each isotherm, with l and m held: the points that the line runs through."""
        data = self.objective.data
        start = {name: line(data.isotherms) for name, line in self.lines.items()}
        return minimise(_only_k(_problem(self.objective, data.on_isotherm)), start)

    def held_out(self, folds: Folds) -> dict[str, Floats]:
        """The parameters at each point, from the fit without its fold.

        NaN for every point if some fold leaves fewer points than coefficients.
        """
        fold, training = folds.of_point, ~folds.held_out & self.objective.data.fitted
        if training.sum(axis=1).min() < len(self.problem.parameters):
            return {name: np.full(len(fold), np.nan) for name in self.lines}
        refitted = minimise(replace(self.problem, members=training), self.solution.values, _HELD_OUT)
        values = self.problem.at_points(refitted.values, fold, np.arange(len(fold)))
        return {name: np.where(fold < 0, np.nan, value) for name, value in values.items()}


def binary_folds(data: BinaryData) -> Folds:
    order = np.lexsort((data.P, data.T.round()))
    return deal_folds(
        data.isotherm, order[data.fitted[order]], fewest_isotherms=3, most_folds=12, point_folds=5
    )


def _problem(objective: BinaryObjective, members: Mask) -> Problem:
    parameters = tuple(
        Parameter(name, scale=_SCALE, stride=_STRIDE, prior=(starts[0], _PRIOR_WIDTH[name]))
        for name, starts in _starts(objective).items()
    )
    return Problem(objective, parameters, members & objective.data.fitted)


def _only_k(problem: Problem) -> Problem:
    return replace(
        problem, parameters=tuple(each for each in problem.parameters if each.name.startswith("kij"))
    )


def _starts(objective: BinaryObjective) -> dict[str, Floats]:
    """Fixed places, so no guess is needed. The first is van der Waals mixing, or what is most like it."""
    entry, components = EQUATIONS[objective.model], objective.components
    if entry.rule != "conformal":
        return {name: np.zeros(1) for name in entry.pair}
    centre = like_van_der_waals(components, pure_table(components, entry.eos, "soave")[1])
    return {name: value + _ALONG_THE_VALLEY * (name != "lij") for name, value in centre.items()}


def _search(objective: BinaryObjective, problem: Problem) -> Values:
    """The best of rough fits from each start: k is scanned, then fitted alone, then with l and m.

    Three-phase points are spared if there are others: far from the fit there is no second liquid to pull.
    """
    two_phase = problem.members & ~np.isin(objective.data.role, THREE_PHASE_ROLES)
    members = np.where(two_phase.any(axis=1, keepdims=True), two_phase, problem.members)
    starts, n_fits = _starts(objective), len(members)
    n_starts = len(starts["kij"])
    tiled = replace(problem, members=np.tile(members, (n_starts, 1)))
    origins = dict.fromkeys(problem.slopes, 0.0) | {name: np.repeat(starts[name], n_fits) for name in starts}
    values = best_start(tiled, origins | {"kij": origins["kij"] + _K_STEPS})
    if len(starts) == 1:
        return values
    rough = minimise(tiled, minimise(_only_k(tiled), values, _ROUGH).values, _CLOSE)
    best = rough.objective.reshape(n_starts, n_fits).argmin(axis=0) * n_fits + np.arange(n_fits)
    return {name: value[best] for name, value in rough.values.items()}
