import json
from datetime import date

import numpy as np
import pytest
from scipy import optimize, stats

from fracdash.budget import time_limit
from fracdash.errors import TimeLimitError
from fracdash.fitting.fit import fit
from fracdash.fitting.request import FitRequest
from fracdash.scenario.resolve import changed, from_dict, preset
from fracdash.simulation.run import simulate

RATES = ("beta", "gamma")


def fitted(scenario, free=RATES, **request):
    return fit(scenario, FitRequest(free=free, **request)).to_dict()


def values(found):
    return [estimate["value"] for estimate in found["estimates"].values()]


def warns(found, words):
    return any(words in warning for warning in found["warnings"])


@pytest.mark.parametrize(
    ("series", "first", "known", "warning"),
    [
        ("pakistan-2020", 4, 4601, "gamma is at its upper bound"),
        ("china-2020", 6, 236.4, "cannot determine beta"),
    ],
)
def test_known_optima_are_reached_from_the_models_defaults(series, first, known, warning):
    start = {"Lambda": 0, "mu": 0, "I": first}
    scenario = from_dict({"model": "seir", "set": start, "data": {"series": series}})
    found = fitted(scenario, ("beta", "psi", "gamma", "S", "E"))
    assert found["rmse"] == pytest.approx(known, rel=0.01)
    assert found["converged"]
    assert warns(found, warning)


def test_least_squares_agrees_with_scipy(with_series, sir_curves, counts):
    best = optimize.least_squares(lambda rates: sir_curves(*rates)[0] - counts, [0.5, 0.2])
    found, n = fitted(with_series(counts)), len(counts)
    assert values(found) == pytest.approx(best.x, rel=1e-3)
    assert found["r0"]["value"] == pytest.approx(best.x[0] / best.x[1], rel=1e-3)
    assert found["rmse"] == pytest.approx(np.sqrt(2 * best.cost / n), rel=0.01)
    assert found["aic"] == pytest.approx(n * np.log(2 * np.pi * np.e * found["rmse"] ** 2) + 6)
    assert found["r_squared"] == pytest.approx(1 - found["rmse"] ** 2 / counts.var())


def test_poisson_agrees_with_scipy(with_series, sir_curves, counts):
    def loss(rates):
        return -2 * stats.poisson.logpmf(counts, sir_curves(*rates)[0]).sum()

    best = optimize.minimize(loss, [0.5, 0.2], method="Nelder-Mead", options={"xatol": 1e-6})
    found = fitted(with_series(counts), noise="poisson")
    assert values(found) == pytest.approx(best.x, rel=1e-3)
    assert found["aic"] == pytest.approx(best.fun + 4, abs=0.5)


def test_a_fit_repeats_exactly_and_is_plain_json(with_series, counts):
    request = FitRequest(noise="negbin", holdout=5, forecast=10)
    first, second = (fit(with_series(counts), request) for _ in range(2))
    assert first.to_dict() == second.to_dict()
    assert json.loads(json.dumps(first.to_dict(), allow_nan=False)) == first.to_dict()
    for name, estimate in first.to_dict()["estimates"].items():
        assert first.scenario.numbers[name] == estimate["value"]


def test_progress_only_rises(with_series, counts):
    told = []
    fit(with_series(counts), FitRequest(free=RATES), lambda *news: told.append(news))
    shares = [share for share, _ in told]
    assert shares == sorted(shares) and shares[0] == 0 and shares[-1] == 1
    assert len(told) > 10 and all(words for _, words in told)


def test_a_time_limit_ends_the_search(with_series, counts):
    with pytest.raises(TimeLimitError), time_limit(-1):
        fitted(with_series(counts))


def test_a_weekly_series_meets_weekly_sums(with_series, sir_curves):
    total, firsts = sir_curves(days=70)[1], np.arange(1, 65, 7)
    found = fitted(with_series(total[firsts + 6] - total[firsts - 1], "new", firsts))
    assert values(found) == pytest.approx([0.5, 0.2], rel=2e-3)


def test_missing_days_are_not_zeros(with_series, sir_curves):
    days = [0, 3, 4, 11, 19, 20, 26, 41, 55]
    found = fitted(with_series(sir_curves()[0][days], days=days))
    assert found["points"]["day"] == days
    assert values(found) == pytest.approx([0.5, 0.2], rel=2e-3)


@pytest.mark.parametrize("quantity", ["total_cases", "new_cases"])
def test_a_cumulative_series_is_differenced_for_counts(with_series, sir_curves, quantity):
    total = sir_curves()[1] + 500
    found = fitted(with_series(total, "cumulative", data={"quantity": quantity}), noise="poisson")
    assert found["meaning"] == "new" and found["curve"]["day"][0] == 1
    assert found["points"]["observed"] == pytest.approx(np.diff(total))
    assert values(found) == pytest.approx([0.5, 0.2], rel=5e-3)
    assert not warns(found, "same thing")


def test_the_fraction_and_an_intervention_are_recovered(with_series):
    lockdown = {"parameter": "beta", "day": 25, "factor": 0.4}
    truth = simulate(from_dict({"model": "sir", "days": 80, "interventions": [lockdown]}))
    start = with_series(0.2 * truth.columns["I"], interventions=[lockdown | {"factor": 1}])
    found = fitted(start, ("fraction", "intervention1"))
    assert values(found) == pytest.approx([0.2, 0.4], rel=2e-3)
    assert found["r0"] == pytest.approx({"value": 3, "low": 3, "high": 3})


def test_dates_and_day_numbers_crop_alike():
    scenario = preset("pakistan2020-fitted").scenario
    by_date = fitted(scenario, ("beta",), first=date(2020, 3, 11), last=date(2020, 5, 1))
    assert by_date == fitted(scenario, ("beta",), first=10, last=61)
    assert by_date["points"]["day"] == list(range(10, 62))


def test_bounds_hold_and_are_warned_of(with_series, counts):
    found = fitted(with_series(counts), bounds={"gamma": (0.05, 0.15), "S": (1, 2)})
    assert found["estimates"]["gamma"]["value"] == 0.15
    assert found["estimates"]["gamma"]["high"] is None
    assert warns(found, "gamma is at its upper bound") and warns(found, "bounds of S")
    assert warns(found, "streaks")


def test_a_floored_mean_is_reported(with_series):
    scenario = with_series([0, 9, 20, 9, 4, 2, 1, 1], "new", set={"beta": 0})
    assert warns(fitted(scenario, ("gamma",), noise="poisson"), "floored")


def test_the_step_suits_fast_rates_and_a_given_one_is_verified(with_series, sir_curves):
    scenario = with_series(sir_curves(3, 0.6, days=15)[0])
    found = fitted(scenario)
    assert values(found) == pytest.approx([3, 0.6], rel=2e-3) and found["step"] < 0.1
    coarse = fitted(changed(scenario, {"step": 0.5}))
    assert coarse["step"] == 0.5 and warns(coarse, "smaller step")


def test_held_out_days_are_scored_and_never_fitted(with_series, counts):
    found = fitted(with_series(counts), holdout=20, forecast=30)
    assert values(found) == pytest.approx(values(fitted(with_series(counts[:-20]))), rel=1e-6)
    assert found["points"]["held_out"] == [False] * 41 + [True] * 20
    assert found["curve"]["day"] == list(range(91))
    errors = counts[-20:] - found["curve"]["value"][41:61]
    assert found["holdout"]["rmse"] == pytest.approx(np.sqrt(np.mean(errors**2)))
    naive = counts[-20:] - counts[-21]
    assert found["holdout"]["naive_rmse"] == pytest.approx(np.sqrt(np.mean(naive**2)))
