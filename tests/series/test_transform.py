from datetime import date

import pandas as pd
import pytest

from fracdash import FracdashError
from fracdash.series.bundled import named_series
from fracdash.series.series import Series
from fracdash.series.transform import crop, to_cumulative, to_new, weekly_mean


def test_new_to_cumulative_and_back():
    china = named_series("china-2020").series
    assert to_cumulative(china).values[-1] == 63_809
    assert to_new(to_cumulative(china)).points == china.points[1:]


def test_the_rise_over_a_gap_is_not_one_days_count():
    totals = Series(points=[(0, 1), (1, 3), (5, 50), (6, 54)], meaning="cumulative")
    assert to_new(totals).points == ((1, 2), (6, 4))


def test_the_weekly_mean_is_that_of_pandas():
    china = named_series("china-2020").series
    expected = pd.Series(china.values).rolling(7, center=True, min_periods=1).mean()
    assert weekly_mean(china).values == pytest.approx(expected.tolist())


def test_a_crop_includes_both_ends():
    china = named_series("china-2020").series
    assert crop(china, date(2020, 1, 14), date(2020, 1, 16)).points == china.points[2:5]
    with pytest.raises(FracdashError, match="runs from 2020-01-12"):
        crop(china, date(2021, 1, 1))


def test_current_cases_cannot_be_converted():
    with pytest.raises(FracdashError, match="falls with recoveries"):
        to_new(named_series("pakistan-2020").series)
