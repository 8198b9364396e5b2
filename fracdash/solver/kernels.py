"""The weight that each derivative gives to a change made some time ago. For drawing only."""

from math import gamma, pi

import numpy as np

from fracdash.solver.operators import OPERATORS
from fracdash.solver.program import Array


def mittag_leffler_decay(order: float, x: Array) -> Array:
    """E_α(−x) for x ≥ 0, as a mean of exponentials: its spectral form, over a finite angle."""
    # The angles crowd toward both ends, since the long tail comes from the slowest rates alone.
    spacing = 0.05
    shares = 1 / (1 + np.exp(-np.arange(-30, 30, spacing)))
    rates = np.sin(order * pi * shares) / np.sin(order * pi * (1 - shares))
    return np.exp(-(np.outer(x, rates) ** (1 / order))) @ (spacing * shares * (1 - shares))


def memory_kernels(order: float, ago: Array) -> dict[str, Array]:
    """K in D y(t) = ∫₀ᵗ K(t − s) y′(s) ds, for an order below 1."""
    rate = order / (1 - order)
    return {
        "caputo": ago**-order / gamma(1 - order),
        "cf": np.exp(-rate * ago) / OPERATORS["cf"].form(order).a,
        "abc": mittag_leffler_decay(order, rate * ago**order) / OPERATORS["abc"].form(order).a,
    }
