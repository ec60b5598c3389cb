import numpy as np
import pytest

from systems.solid import generated as g
from tieline.fitting.ranking import aicc, ranks
from tieline.systems.solid.crossover import crossover_pressure
from tieline.systems.solid.fitting import fit_model
from tieline.systems.solid.ranking import aard_percent, assess, nested_aard
from tieline.systems.solid.screening import find_outliers, flag_points

AT = g.states()


def assessed(name, data, objective="aard"):
    return assess(fit_model(g.model(name, data), objective), data, objective)


def test_the_held_out_isotherm_gets_its_k_from_the_line_through_the_others():
    y = g.peng_robinson_y(AT, np.repeat([0.10, 0.09, 0.10], 6))
    expected = g.peng_robinson_y(AT, np.repeat([0.08, 0.10, 0.08], 6))
    result = assessed("pr-vdw", g.series(AT, y))
    assert np.exp(result.held_out_ln_y) == pytest.approx(expected, rel=1e-5)
    assert result.merit.held_out_error == pytest.approx(100 * np.mean(np.abs(expected / y - 1)), rel=1e-4)


def test_a_held_out_prediction_does_not_see_its_own_isotherm():
    y = g.kumar_johnston_y(AT)
    result = assessed("kumar-johnston", g.series(AT, np.where(AT.T == 318, 2 * y, y)))
    assert np.exp(result.held_out_ln_y[6:12]) == pytest.approx(y[6:12], rel=1e-6)


def test_no_held_out_error_where_the_other_isotherms_do_not_determine_the_model():
    data = g.series(AT, g.scattered(g.kumar_johnston_y(AT), 0.02))
    assert np.isnan(assessed("del-valle-aguilera", data).merit.held_out_error)
    assert np.isnan(assessed("pr-vdw", data[:12]).merit.held_out_error)


def test_the_true_model_ranks_first_unless_it_loses_a_point():
    data = g.series(AT, g.scattered(g.kumar_johnston_y(AT), 0.01))
    results = [assessed(name, data) for name in ("pr-vdw", "kumar-johnston", "del-valle-aguilera")]
    merits = [each.merit for each in results]
    assert ranks(merits).tolist() == [2, 1, 3]
    merits[1] = merits[1]._replace(loses_points=True)
    assert ranks(merits).tolist() == [1, 3, 2]


def test_the_nested_error_is_that_of_choosing_without_the_isotherm():
    at = g.states(isotherms=[308.0, 318.0, 328.0, 338.0])
    data = g.series(
        at, g.scattered(np.sqrt(g.kumar_johnston_y(at) * g.peng_robinson_y(at, 0.05, -0.1)), 0.08)
    )
    names = ["pr-vdw2", "chrastil", "kumar-johnston", "bartle"]
    errors = []
    for T in data.isotherms:
        others, own = data[data.isotherm != T], data[data.isotherm == T]
        best = min((assessed(name, others) for name in names), key=lambda each: each.merit.held_out_error)
        errors.append(aard_percent(best.fit.ln_solubility(own.states), own.y))
    assert nested_aard([assessed(name, data) for name in names], data) == pytest.approx(
        np.mean(errors), rel=1e-3
    )


def test_scores_by_hand():
    assert aard_percent(np.array([np.log(1.1), np.nan]), np.ones(2)) == pytest.approx(55.0)
    assert aicc(np.resize([0.1, -0.1], 10), 2) == pytest.approx(10 * np.log(0.01) + 6 + 24 / 6)
    assert np.isnan(aicc(np.full(4, 0.1), 2))


@pytest.mark.parametrize("factor", [0.1, 0.5, 2.0, 10.0])
@pytest.mark.parametrize("point", [0, 8, 17])
def test_a_slip_is_flagged_and_its_neighbours_are_not(point, factor):
    y = g.scattered(g.kumar_johnston_y(AT), 0.03)
    y[point] *= factor
    assert np.flatnonzero(find_outliers(g.series(AT, y))).tolist() == [point]


def test_ordinary_scatter_is_rarely_flagged():
    sets = [g.series(AT, g.scattered(g.kumar_johnston_y(AT), 0.15, seed)) for seed in range(200)]
    assert sum(find_outliers(data).any() for data in sets) <= 6


def test_implausible_points_are_named():
    y = g.kumar_johnston_y(AT)
    y[[3, 10]] = 1e-11, 0.3
    flags = flag_points(g.series(AT, y), g.CURVE(AT.T))
    assert all(text in flags[3] for text in ("falls", "ideal gas", "too low"))
    assert "too high" in flags[10]
    assert flags[0] == flags[17] == ""


def test_the_upper_crossover_is_found():
    P = np.array([1.0, 2, 3, 4])
    assert crossover_pressure(P, np.zeros(4), np.array([1.0, -1, -1, 3])) == pytest.approx(3.25)
    assert np.isnan(crossover_pressure(P, np.zeros(4), np.ones(4)))
