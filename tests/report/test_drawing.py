import numpy as np
import pytest

from equilibrium.fluids import ETHANE, METHANOL, published
from equilibrium.gases import CH4, CO2, N2
from tieline.report.diagrams.binary import draw_pxy
from tieline.report.diagrams.symbols import legend_keys
from tieline.report.diagrams.ternary import critical_window, ternary_figure
from tieline.report.diagrams.triangle import Triangle
from tieline.report.style import new_figure


def legend_texts(figure):
    return [text.get_text() for text in figure.legends[0].get_texts()]


def test_pxy_shows_every_tie_in_bar_and_stops_at_the_cap():
    diagram = published(ETHANE, METHANOL).binary_diagram(260, 50e5)
    _, ax = new_figure()
    draw_pxy(ax, diagram)
    outline, three_phase = ax.lines
    assert np.isfinite(outline.get_xdata()).sum() == 2 * diagram.sizes["tie"]
    np.testing.assert_allclose(three_phase.get_ydata(), diagram.three_phase_P.item() / 1e5)
    assert ax.get_ylim() == pytest.approx((0, 50))
    assert ax.get_xlabel() == "mole fraction of ethane"
    assert [key.get_label() for key in legend_keys([diagram])] == ["three-phase line"]


@pytest.mark.parametrize("floor", [(0, 0, 0), (0.03, 0.17, 0.58)])
def test_each_tick_stands_at_the_mole_fraction_that_it_names(floor):
    _, ax = new_figure()
    triangle = Triangle(ax, "ABC", floor)
    to_composition = np.linalg.solve(np.column_stack([triangle.position(np.eye(3)), np.ones(3)]), np.eye(3))
    numbers = [float(text.get_text()) for text in ax.texts if "mole" not in text.get_text()]
    tips = [
        (np.append(tick[1], 1) @ to_composition)[component]
        for component, ticks in enumerate(ax.collections[1::2])
        for tick in ticks.get_segments()
    ]
    assert len(numbers) >= 12
    np.testing.assert_allclose(tips, numbers, atol=1e-12)


def test_overlaid_models_get_a_close_up_that_holds_their_plait_points():
    models = {rule: published(N2, CH4, CO2, rule=rule) for rule in ("vdw", "conformal")}
    diagrams = {rule: mix.ternary_diagram(270, 90e5) for rule, mix in models.items()}
    generated = [[[0.1, 0.1, 0.8], [0.2, 0.2, 0.6]], [[0.1, 0.05, 0.85], [np.nan] * 3]]
    figure = ternary_figure(diagrams, measured=generated)
    floor = critical_window(list(diagrams.values()))
    assert len(figure.axes) == 2
    assert floor.min() >= 0 and floor.sum() > 0.7
    assert all((diagram.critical_composition.values > floor).all() for diagram in diagrams.values())
    assert (critical_window(list(diagrams.values()), generated) < generated[0][1]).all()
    assert legend_texts(figure)[:2] == ["vdw", "conformal"]
    lines = {line.get_label(): line for line in figure.axes[0].lines}
    assert [len(lines[f"measured {phase}"].get_xdata()) for phase in ("liquid", "vapour")] == [2, 1]


@pytest.mark.parametrize(("T", "keys"), [(260, ["calculated tie line", "three phases"]), (600, [])])
def test_without_a_plait_point_there_is_one_panel(T, keys):
    figure = ternary_figure({"model": published(N2, ETHANE, METHANOL).ternary_diagram(T, 50e5)})
    assert len(figure.axes) == 1
    assert legend_texts(figure) == ["model", *keys]
