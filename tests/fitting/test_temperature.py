import numpy as np
import pytest
from scipy import stats

from tieline.errors import InputError
from tieline.fitting.intervals import Interval, half_width
from tieline.fitting.temperature import fit_line

T = np.array([250.0, 270.0, 285.0, 310.0, 330.0])
K = np.array([0.101, 0.108, 0.109, 0.121, 0.124])


def test_line_agrees_with_scipy():
    line, oracle = fit_line(T, K), stats.linregress(T, K)
    assert (line.intercept, line.slope, line.r) == pytest.approx(
        (oracle.intercept, oracle.slope, oracle.rvalue)
    )
    assert (line.intercept_error, line.slope_error) == pytest.approx((oracle.intercept_stderr, oracle.stderr))
    interval = Interval.around(line.slope, half_width(line.slope_error, line.dof))
    assert interval[1:] == pytest.approx(stats.t.interval(0.95, 3, oracle.slope, oracle.stderr))


def test_a_reciprocal_line_is_straight_in_one_over_T():
    line = fit_line(T, 32 - 10600 / T, reciprocal=True)
    assert (line.intercept, line.slope, line(400.0)) == pytest.approx((32, -10600, 5.5))


def test_too_few_temperatures_give_no_errors():
    one, two = fit_line([300, 310], [0.1, np.nan]), fit_line([300, 310], [0.1, 0.2])
    assert (one(400), two(320)) == pytest.approx((0.1, 0.3))
    assert np.isnan([one.r, two.r, two.slope_error, fit_line([], []).slope]).all()


def test_unequal_lengths_are_refused():
    with pytest.raises(InputError, match="one value per temperature"):
        fit_line([300, 310], [0.1])
