import numpy as np
import pytest
from scipy.integrate import solve_ivp

from fracdash.scenario.resolve import from_dict


@pytest.fixture(scope="session")
def sir_curves():
    """The closed SIR model by SciPy: the infectious and the running total, a value a day."""

    def solve(beta=0.5, gamma=0.2, days=60, susceptible=9990, infectious=10):
        def slope(t, y):
            new = beta * y[0] * y[1] / (susceptible + infectious)
            return [-new, new - gamma * y[1]]

        start, times = [susceptible, infectious], np.arange(days + 1)
        y = solve_ivp(slope, (0, days), start, "DOP853", times, rtol=1e-11, atol=1e-11).y
        return y[1], susceptible - y[0]

    return solve


@pytest.fixture(scope="session")
def with_series():
    """A scenario, of the sir model unless told, whose data are these values."""

    def make(values, meaning="current", days=None, data=None, **request):
        days = range(len(values)) if days is None else days
        points = [(int(day), float(value)) for day, value in zip(days, values, strict=True)]
        series = {"series": {"points": points, "meaning": meaning}}
        return from_dict({"model": "sir", "data": series | (data or {})} | request)

    return make


@pytest.fixture(scope="session")
def counts(sir_curves):
    return np.random.default_rng(1).poisson(sir_curves()[0])
