import mpmath
import numpy as np
import pytest

from fracdash.solver import weights
from fracdash.solver.kernels import memory_kernels, mittag_leffler_decay
from fracdash.solver.methods import METHODS
from tests.support.oracles import mittag_leffler

LAGS = [1, 2, 3, 23, 24, 25, 1000, 1_000_000]


def exact(method, g, m):
    """The published weights of f at a lag of m steps."""
    with mpmath.workdps(50):
        g, m = mpmath.mpf(g), mpmath.mpf(m)
        if method == "abm":
            return float((m + 1) ** (g + 1) - 2 * m ** (g + 1) + (m - 1) ** (g + 1))
        weight = m**g * (m + 1 + g) - (m - 1) ** g * (m + 1 + 2 * g)
        return float(weight - ((m - 1) ** (g + 1) - (m - 2) ** g * (m - 1 + g) if m > 1 else 0))


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("g", [0.1, 0.5, 0.9, 0.999, 1])
def test_weights_keep_their_digits_at_any_lag(method, g):
    found = METHODS[method].lag_weights(weights.power_law(g), np.array(LAGS, float))
    assert found == pytest.approx([exact(method, g, m) for m in LAGS], rel=1e-10, abs=0)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("g", [0.1, 0.5, 0.9, 0.999999])
def test_exponentials_give_every_far_weight(method, g):
    lags = np.unique(np.geomspace(33, 2**20, 40).round())
    _, ends = weights.exponentials(g, 31, 2**20)
    found = METHODS[method].lag_weights(ends, lags).sum(axis=1)
    assert found == pytest.approx([exact(method, g, m) for m in lags], rel=1e-11, abs=0)


@pytest.mark.parametrize("order", [0.5, 0.8, 0.99])
def test_the_drawn_mittag_leffler_function(order):
    x = np.array([0.05, 1.0, 4.0])
    true = [mittag_leffler(order, -value) for value in x]
    assert mittag_leffler_decay(order, x) == pytest.approx(true, rel=1e-3)


@pytest.mark.parametrize("order", [0.1, 0.5, 0.95, 0.99])
def test_the_mittag_leffler_tail_is_its_asymptotic_power_law(order):
    x = np.array([1e3, 1e4])
    true = sum(-((-x) ** -k) * float(mpmath.rgamma(1 - order * k)) for k in range(1, 5))
    assert mittag_leffler_decay(order, x) == pytest.approx(true, rel=1e-6)


def test_only_the_exponential_kernel_forgets_quickly():
    kernels = memory_kernels(0.5, np.array([100.0, 400.0]))
    assert kernels["caputo"] == pytest.approx(1 / np.sqrt(np.pi * np.array([100, 400])))
    assert kernels["abc"][0] / kernels["abc"][1] == pytest.approx(2, rel=0.01)
    assert kernels["cf"][0] == pytest.approx(2 * np.exp(-100))
