import math
import re

import numpy as np
import pytest

from fracdash import (
    FracdashError,
    analyze,
    claims,
    compare,
    load,
    sensitivity,
    sensitivity_map,
    simulate,
    solve,
)
from tests.support.models import SIR


def test_elasticities_of_a_closed_sir_model():
    found = sensitivity(load("sir", step=0.05))
    assert found.r0[["beta", "gamma", "order", "S"]].tolist() == pytest.approx(
        [1, -1, 0, 0], abs=1e-7
    )
    # The peak is N − ρ (1 + ln(S₀ / ρ)), with ρ = N γ / β.
    rho = 10_000 / 3
    peak = 10_000 - rho * (1 + math.log(9_990 / rho))
    assert found.peak["beta"] == pytest.approx(rho * math.log(9_990 / rho) / peak, rel=1e-3)
    # Both rates 1% faster is the same outbreak in 1% less time.
    assert found.peak_day["beta"] + found.peak_day["gamma"] == pytest.approx(-1, abs=1e-3)
    assert "R" not in found.index


@pytest.mark.parametrize("order", [1, 0.9])
def test_the_elasticity_of_the_order_is_that_between_two_runs(order):
    def sir(_, y):
        return [-0.3 * y[0] * y[1] / 1e4, 0.3 * y[0] * y[1] / 1e4 - 0.1 * y[1]]

    runs = [solve(sir, [9990, 10], 80, order=x, step=0.02) for x in (order, 0.999 * order)]
    between = math.log(runs[0].y[:, 1].max() / runs[1].y[:, 1].max()) / -math.log(0.999)
    assert sensitivity(load("sir", order=order)).peak["order"] == pytest.approx(between, rel=0.01)


def test_a_peak_past_the_horizon_has_no_day():
    assert sensitivity(load("sir", days=10)).peak_day.isna().all()


def test_maps():
    table = sensitivity_map("sir", "beta", "gamma")
    assert table.to_numpy() == pytest.approx(np.outer(1 / table.index, table.columns))
    peaks = sensitivity_map(load("sir", days=80), "beta", "order", "peak")
    corner = simulate("sir", days=80, order=peaks.index[0], set={"beta": peaks.columns[-1]})
    assert peaks.iloc[0, -1] == corner.I.max()


def test_a_comparison_over_two_variables():
    table = compare("khan2021-pakistan", "delta", [0, 0.4818], by="order", by_values=[1, 0.9])
    assert table.r0.round(2).tolist() == [1.42, 1.10, 1.42, 1.10]
    alone = simulate("khan2021-pakistan", order=1, set={"delta": 0})
    assert table.total_symptomatic[1, 0] == alone.total_symptomatic.iloc[-1]
    assert table.run[1, 0].active.max() == table.peak[1, 0] == alone.active.max()


def test_a_run_that_fails_leaves_the_others():
    table = compare(load("arfan2022-pakistan", step=0.01), "method")
    assert "diverges" in table.failure["ab"]
    assert table.peak["abm"] > 0


def test_a_parameter_may_be_named_like_a_solver_setting():
    scenario = load({"model": SIR.replace("beta", "step")})
    assert compare(scenario, "step", [0.25, 0.5]).r0.tolist() == [2, 4]
    assert compare(scenario, "solver.step", [0.25, 0.5]).r0.tolist() == [4, 4]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("betta",), "did you mean beta"),
        (("order", [2]), "at most 1"),
        (("beta", ["x"]), "numbers"),
        (("beta", range(9)), "up to 8"),
    ],
)
def test_bad_comparisons_are_refused(arguments, message):
    with pytest.raises(FracdashError, match=message):
        compare("sir", *arguments)


def test_cases_averted():
    lockdown = [{"parameter": "beta", "day": 10, "factor": 0.5}]
    base, less = simulate("sir"), simulate("sir", interventions=lockdown)
    effect = analyze("sir", interventions=lockdown).interventions
    assert effect["averted"]["cases"] == pytest.approx(less.S.iloc[-1] - base.S.iloc[-1])
    assert effect["peak_change"] == less.I.max() - base.I.max() < 0


def test_the_papers_findings_match_an_independent_solver():
    findings = " ".join(claims().finds)
    assert not re.search("[{}]", findings)
    for words in [
        "Day 49 at order 1, and day 66 at order 0.9",
        "correlation is -0.29",
        "The model peaks on day 9, and the data on day 123",
        "I peaks on day 14 and R on day 35",
        "I peaks on day 7 and R on day 15",
        "gives 2.31201",
        "give 1.0986",
        "On day 600, P is 5.47",
        "day 140 at order 1, and on day 224",
    ]:
        assert words in findings
