"""The weight that each derivative gives to a change made some time ago. For drawing only."""

from math import gamma, pi

import numpy as np

from fracdash.solver.operators import OPERATORS
from fracdash.solver.program import Array


def mittag_leffler_decay(order: float, x: Array) -> Array:
    """E_α(−x) for x ≥ 0, as a mean of exponentials: its spectral form, over a finite angle."""
    angles = order * pi * (np.arange(4000) + 0.5) / 4000
    rates = np.sin(angles) / np.sin(order * pi - angles)
    return np.exp(-(np.outer(x, rates) ** (1 / order))).mean(axis=1)


def memory_kernels(order: float, ago: Array) -> dict[str, Array]:
    """K in D y(t) = ∫₀ᵗ K(t − s) y′(s) ds, for an order below 1."""
    rate = order / (1 - order)
    return {
        "caputo": ago**-order / gamma(1 - order),
        "cf": np.exp(-rate * ago) / OPERATORS["cf"].form(order).a,
        "abc": mittag_leffler_decay(order, rate * ago**order) / OPERATORS["abc"].form(order).a,
    }
