"""The test of the three-body term, on generated data whose truth is known."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from tieline import Component
from tieline.constants import BOHR, HARTREE
from tieline.fitting.intervals import Interval, geometric_mean_ratio, mean_difference
from tieline.fitting.temperature import Line
from tieline.systems.fluid_model import FluidModel
from tieline.systems.ternary.comparison import (
    NO_VAPOUR,
    TernaryData,
    bubble_deviations,
    nearest_vapours,
)
from tieline.systems.ternary.three_body import Verdict, fit_control, fit_epsilon, judge, ternary_folds

MODEL = FluidModel(
    name="pr-conformal-3body",
    variant="generated",
    components=(
        Component("N2", 126.2, 33.9e5, 0.039),
        Component("CH4", 190.6, 46.0e5, 0.011),
        Component("CO2", 304.2, 73.8e5, 0.225),
    ),
    lines={
        "kij": Line(np.array([0.1219, -0.0161, 0.1831])),
        "lij": Line(np.array([0.0363, -0.0281, -0.0124])),
        "mij": Line(np.array([0.1304, -0.0165, 0.1280])),
    },
    nu=1305 * HARTREE * BOHR**9,
)


def generated(truth, noise=3e-4, seed=1):
    random = np.random.default_rng(seed)
    T = np.repeat([235.0, 245.0, 255.0, 265.0, 275.0], 6)
    light = random.uniform(0.005, 0.09, (len(T), 2))
    x = np.column_stack([light, 1 - light.sum(axis=1)])
    point = truth.mixture(T).bubble_pressure(T, x)
    assert point.ok.all()
    return TernaryData(T, point.P * random.normal(1, noise, len(T)), x, point.y, T)


def judged(data):
    fold = ternary_folds(data)
    term, (pair, control) = fit_epsilon(MODEL, data, fold), fit_control(MODEL, data, fold)
    rivals = bubble_deviations(MODEL, data), control.held_out
    verdict = judge(*(mean_difference(term.held_out.error, rival.error, fold.of_point) for rival in rivals))
    return term, pair, control, verdict


def test_the_pairs_land_in_the_right_places():
    point = replace(MODEL, epsilon=5).mixture(270).bubble_pressure(270, [0.08, 0.10, 0.82])
    assert float(point.P) == pytest.approx(8.7877452e6, rel=1e-6)


def test_a_true_term_is_recovered_and_found_to_help():
    term, _, _, verdict = judged(generated(replace(MODEL, epsilon=4.0)))
    assert abs(term.value - 4) < term.half_width < 0.1
    assert verdict is Verdict.HELPS


@pytest.mark.parametrize("biased", [0, 1, 2])
def test_a_biased_pair_is_not_mistaken_for_the_term(biased):
    _, pair, control, verdict = judged(generated(MODEL.shifted(0.03 * np.eye(3)[biased]), noise=1e-5))
    assert (pair, control.value) == (biased, pytest.approx(0.03, abs=1e-3))
    assert verdict is not Verdict.HELPS


def test_a_held_out_isotherm_has_no_say_in_its_own_prediction():
    data = generated(replace(MODEL, epsilon=4.0), noise=0)
    spoilt = data.T == 255
    term, *_ = judged(data._replace(P=np.where(spoilt, 1.1, 1) * data.P))
    np.testing.assert_allclose(term.held_out.miss[spoilt], 1 / 1.1 - 1, atol=1e-5)


def test_the_interval_of_epsilon_covers_the_truth():
    truth = replace(MODEL, epsilon=4.0)
    sets = [generated(truth, noise=3e-3, seed=seed) for seed in range(60)]
    fits = [fit_epsilon(MODEL, data, ternary_folds(data)) for data in sets]
    assert np.mean([abs(fit.value - 4) < fit.half_width for fit in fits]) >= 0.9
    assert np.median([fit.half_width for fit in fits]) < 4 * np.std([fit.value for fit in fits])


@pytest.mark.parametrize(
    ("against_none", "against_control", "verdict"),
    [
        ((0.1, -0.2, 0.4), (-1, -2, -0.5), Verdict.NO_GAIN),
        ((-0.1, -0.4, 0.2), (-1, -2, -0.5), Verdict.UNCERTAIN_GAIN),
        ((-0.1, np.nan, np.nan), (-1, np.nan, np.nan), Verdict.UNCERTAIN_GAIN),
        ((-0.3, -0.4, -0.2), (-0.1, -0.3, 0.1), Verdict.NO_BETTER_THAN_CONTROL),
        ((-0.3, -0.4, -0.2), (-0.2, -0.3, -0.1), Verdict.HELPS),
    ],
)
def test_verdicts(against_none, against_control, verdict):
    assert judge(Interval(*against_none), Interval(*against_control)) is verdict


def test_a_lone_vapour_is_found_on_either_branch_of_the_dew_curve():
    T, light = np.full(6, 273.0), np.linspace(0.02, 0.12, 6)
    x = np.column_stack([light, light, 1 - 2 * light])
    point = MODEL.mixture(T).bubble_pressure(T, x)
    data = TernaryData(T, point.P, x, point.y, T)
    lower = MODEL.mixture(data.T).dew_pressure(data.T, data.y).P
    assert 0 < np.sum(lower < 0.99 * data.P) < len(lower)
    y, reason = nearest_vapours(MODEL, data._replace(x=np.nan * data.x))
    assert (reason == "").all()
    np.testing.assert_allclose(y, data.y, atol=1e-4)


def test_a_lone_vapour_above_every_bubble_pressure_fails_by_name():
    data = generated(MODEL).select(np.arange(30) == 29)
    y, reason = nearest_vapours(MODEL, data._replace(P=np.array([400e5])))
    assert reason.tolist() == [NO_VAPOUR]
    assert np.isnan(y).all()


def test_paired_intervals_are_students():
    first, second = np.random.default_rng(0).lognormal(size=(2, 12))
    expected = stats.ttest_rel(first, second).confidence_interval()
    assert mean_difference(first, second)[1:] == pytest.approx(expected)
    repeated = np.repeat(first, 5), np.repeat(second, 5), np.repeat(np.arange(12), 5)
    assert mean_difference(*repeated)[1:] == pytest.approx(expected)
    assert geometric_mean_ratio(first, second).value == pytest.approx(stats.gmean(first / second))
