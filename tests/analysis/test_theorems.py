import math
from types import SimpleNamespace

import numpy as np
import pytest

from fracdash import analyze, load
from tests.support.oracles import coefficients


@pytest.mark.parametrize(
    ("source", "bound", "inside"),
    [
        ("arfan2022-pakistan", 0.4673 / 0.018, False),
        ("arfan2022-wuhan", 0.073 / 0.00408, True),
        ("khan2021-pakistan", 220_893_340, True),
        ("svir", 100_000, True),
    ],
)
def test_the_feasible_region(source, bound, inside):
    region = analyze(source).feasible_region
    assert (region["bound"], region["inside"]) == (pytest.approx(bound), inside)


def test_births_with_no_deaths_have_no_bound():
    assert analyze("seir", set={"mu": 0}).feasible_region["bound"] is None


def test_the_lyapunov_weights_are_khans():
    found, v = analyze("khan2021-pakistan"), SimpleNamespace(**load("khan2021-pakistan").values)
    m2, m3, m4 = v.r1 + v.d + v.d1 + v.gamma, v.r2 + v.d, v.d + v.r3 + v.zeta
    m5 = v.d + v.r4 + v.d2 + v.phi
    printed = [
        found.r0 * m5 / (v.beta * v.beta_H),
        (m5 + v.beta_H * v.gamma) / (m2 * v.beta_H),
        m5 * v.beta_A / (m3 * v.beta_H),
        v.zeta / m4,
        1,
        0,
    ]
    weights = np.array(list(found.lyapunov["weights"].values()))
    assert weights / weights[4] == pytest.approx(printed)


def test_the_lyapunov_proof_does_not_cover_a_start_above_the_resting_population():
    assert analyze("khan2021-pakistan", set={"beta": 0.3}).lyapunov["below_linearisation"]
    assert not analyze("din2020-table2").lyapunov["below_linearisation"]


@pytest.mark.parametrize("operator", ["caputo", "cf", "abc"])
def test_the_conditions_of_a_linear_model(operator):
    model = 'infected = ["I"]\ncompartments = { I = 1, R = 0 }\nflows."I -> R" = "0.25 * I"'
    found = analyze({"model": model}, operator=operator, order=0.7).conditions
    a, b, g = coefficients(operator, 0.7)

    def gain(days):
        return a + b * days**g / math.gamma(g + 1)

    assert found["lipschitz"] == 0.5
    assert 0.5 * gain(found["horizon"]) == pytest.approx(1)
    k = gain(found["ulam_hyers_days"])
    assert found["ulam_hyers_constant"] == pytest.approx(k / (1 - 0.5 * k))


def test_the_horizon_is_hours_for_khan_and_nothing_for_faster_rates():
    assert analyze("khan2021-pakistan").conditions["horizon"] == pytest.approx(0.2, abs=0.01)
    fast = analyze("arfan2022-pakistan").conditions
    assert (fast["existence"], fast["horizon"]) == (False, None)
    assert "sufficient, not necessary" in fast["meaning"]["caveat"]


def test_r0_stands_when_the_run_diverges():
    found = analyze("arfan2022-pakistan", method="ab", step=0.1)
    assert (round(found.r0, 2), found.conditions) == (15.77, None)
    assert "diverges" in found.warnings[-1]
