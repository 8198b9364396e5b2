import numpy as np
import pytest

from fracdash import load, simulate
from fracdash.series.bundled import named_series
from fracdash.simulation.overlay import with_matched_fraction


@pytest.mark.parametrize(
    ("source", "changes", "words"),
    [
        ("sir", {"step": 0.3}, "does not divide a day, so 0.25 is used"),
        ("sir", {"step": 7}, "so 1 is used"),
        ("arfan2022-pakistan", {"order": 0.5}, "jump at the start"),
        ("arfan2022-pakistan", {"order": 0.3, "start": "continuous"}, "negative values appear"),
        ("pakistan2020-fitted", {}, "the total of cases falls from day 191"),
        ("sir", {"interventions": [{"parameter": "beta", "day": 500, "factor": 0}]}, "no effect"),
        ("pakistan2020-fitted", {"data": {"fraction": 2}}, "above 1"),
        ("pakistan2020-fitted", {"data": {"quantity": "new_cases"}}, "not measure the same thing"),
        ("pakistan2020-fitted", {"data": {"start": "2031-01-01"}}, "no data point lies within"),
    ],
)
def test_the_user_is_told(source, changes, words):
    assert any(words in warning for warning in simulate(source, **changes).attrs["warnings"])


def test_an_ordinary_run_has_no_warning():
    assert simulate("sir", step=0.1).attrs["warnings"] == []


def test_the_falling_total_is_shown_as_it_is_beside_a_rate_that_stays_positive():
    table = simulate("pakistan2020-fitted", days=400)
    assert table.new_cases.min() / table.new_cases.max() == pytest.approx(-0.014, abs=0.001)
    assert table.rate_cases.min() > 0


def test_r_squared_is_that_of_the_dated_points():
    table = simulate("pakistan2020-fitted", data={"start": "2020-03-11", "fraction": 0.5})
    observed = np.array(named_series("pakistan-2020").series.values[10:])
    residuals = observed - 0.5 * table.I[: len(observed)]
    assert table.attrs["data"]["r_squared"] == pytest.approx(
        1 - (residuals**2).mean() / observed.var()
    )
    assert simulate("pakistan2020-fitted").attrs["data"]["r_squared"] == pytest.approx(
        0.97, abs=0.005
    )


def test_a_model_in_millions_is_matched_to_the_peak_in_people():
    scenario = with_matched_fraction(load("arfan2022-wuhan"))
    height = scenario.data.fraction * 1e6 * simulate(scenario).new_cases.max()
    assert height == pytest.approx(max(named_series("china-2020").series.values), rel=1e-3)


def test_a_weekly_series_is_set_against_weekly_sums():
    new = simulate("sir").new_cases
    weeks = [[week, new.loc[7 * week - 6 : 7 * week].sum()] for week in range(1, 20)]
    table = simulate("sir", data={"series": {"points": weeks, "unit": "week"}})
    assert table.attrs["data"]["r_squared"] == pytest.approx(1)
