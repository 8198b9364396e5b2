import math
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fracdash import analyze, load, simulate
from fracdash.analysis.formula import r0_formula
from fracdash.analysis.reproduction import basic_number, effective_number, thresholds
from tests.support.models import SIR, with_flows


def _arfan(v):
    through_i = (1 - v.delta_p) * v.omega_p * (v.b_p + v.b_w * v.epsilon / v.theta)
    through_a = v.delta_p * v.omega_a * (v.kappa * v.b_p + v.b_w * v.sigma / v.theta)
    leaving = (1 - v.delta_p) * v.omega_p + v.delta_p * v.omega_a + v.m_p
    routes = through_i / (v.gamma_p + v.m_p) + through_a / (v.gamma_a + v.m_p)
    return v.n_p / v.m_p * routes / leaving


def _khan(v):
    m1, m2, m3 = v.kappa + v.delta + v.d, v.r1 + v.d + v.d1 + v.gamma, v.r2 + v.d
    m4, m5 = v.d + v.r3 + v.zeta, v.d + v.r4 + v.d2 + v.phi
    onset = m3 * v.r * (m5 + v.beta_H * v.gamma) + m2 * m5 * v.beta_A * (1 - v.r)
    quarantine = m2 * m3 * v.delta * v.zeta * v.beta_H
    return v.beta * (quarantine + m4 * v.kappa * onset) / (m1 * m2 * m3 * m4 * m5)


def _din(v):
    b = v.d0 + v.mu + v.sigma
    return b * v.Lambda * v.gamma / (v.d0 * (b * (v.d0 + v.h) + v.eta * (v.d0 + v.mu)))


def _vaccination(v):
    protected = v.phi / (v.phi + v.theta + v.mu)
    return v.beta / (v.gamma + v.mu) * (1 - v.efficacy * protected)


def _ross_macdonald(v):
    return math.sqrt(v.a**2 * v.b * v.c * (v.S_v + v.I_v) / (v.S + v.I) / (v.gamma * v.mu_v))


CLOSED_FORMS = {
    "seiarm": _arfan,
    "seir": lambda v: v.beta * v.psi / ((v.mu + v.psi) * (v.mu + v.gamma)),
    "seiqhr": _khan,
    "piq": _din,
    "sir": lambda v: v.beta / v.gamma,
    "sirs": lambda v: v.beta / v.gamma,
    "svir": _vaccination,
    "host-vector": _ross_macdonald,
}


@pytest.mark.parametrize("name", CLOSED_FORMS)
@settings(max_examples=25)
@given(seed=st.integers(0, 2**32))
def test_r0_is_the_closed_form_across_the_sliders(name, seed):
    scenario, random = load(name), np.random.default_rng(seed)
    values = {
        q.name: q.high * 10 ** random.uniform(-4, 0) for q in scenario.model.quantities.values()
    }
    true = CLOSED_FORMS[name](SimpleNamespace(**values))
    assert basic_number(scenario.with_values(values)) == pytest.approx(true, rel=1e-9)


@pytest.mark.parametrize("name", CLOSED_FORMS)
def test_each_built_in_model_has_a_formula(name):
    assert r0_formula(load(name))


def test_formulas():
    assert r0_formula(load({"model": SIR})) == [r"\frac{{\beta}}{{\gamma}}"]
    assert r0_formula(load({"model": SIR.replace(" / N", "")})) == [r"\frac{{\beta} N_0}{{\gamma}}"]
    assert r0_formula(load({"model": SIR.replace("gamma * I", "gamma^1000 * I + I")})) is None


def test_seasons_have_the_textbook_r0_as_the_mean_of_r_t_and_exactly_with_no_amplitude():
    assert basic_number(load("sirs-seasonal", set={"amplitude": 0})) == pytest.approx(0.4 / 0.2)
    uninfected = load("sirs-seasonal", days=365, set={"I": 0, "R": 0})
    assert effective_number(uninfected)[1:].mean() == pytest.approx(0.4 / 0.2)


def test_r_t_is_r0_times_the_susceptible_share_and_follows_interventions():
    scenario = load(
        "pakistan2020-fitted", interventions=[{"parameter": "beta", "day": 50, "factor": 0.8}]
    )
    run = simulate(scenario)
    true = basic_number(scenario) * run.S / run.N * np.where(run.index > 50, 0.8, 1)
    assert effective_number(scenario) == pytest.approx(true.to_numpy(), rel=1e-12)


def test_arfans_two_routes_become_three():
    found = analyze("arfan2022-wuhan")
    assert list(found.r0_by_route) == ["I", "A", "M"]
    assert sum(found.r0_by_route.values()) == pytest.approx(found.r0)
    assert analyze("host-vector").r0_by_route is None


def test_thresholds():
    assert thresholds(load("sir"), "beta") == pytest.approx([0.1])
    khan = load("khan2021-pakistan")
    assert thresholds(khan, "beta") == pytest.approx(
        [0.6349 / _khan(SimpleNamespace(**khan.values))]
    )
    assert thresholds(khan, "r5") == []


@pytest.mark.parametrize(
    ("source", "values", "why"),
    [
        ({"model": with_flows('"-> I" = "0.1"')}, {}, "infection is imported"),
        ("seir", {"mu": 0}, "never settles"),
        ("seir", {"Lambda": 0}, "dies out"),
        ("sir", {"gamma": 0}, "infectious for ever"),
        ("sirs-seasonal", {}, "depend on t"),
    ],
)
def test_an_undefined_r0_says_why(source, values, why):
    found = analyze(source, set=values)
    assert found.r0 is None
    assert found.warnings[0].startswith("R0 is undefined")
    assert why in found.warnings[0]


def test_a_compartment_that_infects_nobody_may_have_no_way_out():
    scenario = load("khan2021-pakistan", set={"Lambda": 0, "d": 0, "r5": 0, "d3": 0})
    assert basic_number(scenario) == pytest.approx(_khan(SimpleNamespace(**scenario.values)))


def test_a_population_with_a_carrying_capacity_rests_there():
    model = with_flows('"-> S" = "0.01 * S"', '"S ->" = "0.01 * S^2 / 1e5"').replace(" / N", "")
    assert basic_number(load({"model": model})) == pytest.approx(4e5)


def test_an_outbreak_below_the_threshold_is_explained():
    assert "R(0) = 2.48" in analyze("din2020-table2").warnings[0]
