"""The likelihoods. Each is written as a sum of squares, so one optimiser serves all three."""

import math
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from scipy.optimize import minimize_scalar
from scipy.special import betaln, gammaln, xlog1py, xlogy

from fracdash.fitting.request import NoiseName
from fracdash.solver.control import TOLERANCE
from fracdash.solver.program import Array

SMALLEST_MEAN = 1e-3  # a count likelihood raises any smaller mean to this
SIZES = (0.01, 1e7)  # the negative binomial's; at the upper end it is Poisson's in all but name


@dataclass(frozen=True)
class Noise:
    name: NoiseName
    sigma: float = 1.0  # Gaussian: the standard deviation
    size: float = 10.0  # negative binomial: the variance is mean + mean² / size

    @property
    def is_count(self) -> bool:
        return self.name != "gaussian"

    @property
    def estimated(self) -> dict[str, float]:
        """The noise's own parameter, which counts in the AIC."""
        own = {"gaussian": {"sigma": self.sigma}, "negbin": {"size": self.size}}
        return own.get(self.name, {})

    def variance(self, mean: Array) -> Array:
        if not self.is_count:
            return np.full(len(mean), self.sigma**2)
        mean = np.maximum(mean, SMALLEST_MEAN)
        return mean if self.name == "poisson" else mean + mean**2 / self.size

    def residuals(self, observed: Array, mean: Array) -> Array:
        """Deviance residuals: their squares add up to `loss`, less a constant."""
        if not self.is_count:
            return (observed - mean) / self.sigma
        mean = np.maximum(mean, SMALLEST_MEAN)
        excess = observed - mean
        if self.name == "poisson":
            rest = excess
        else:
            rest = xlog1py(observed + self.size, excess / (mean + self.size))
        half_deviance = xlog1py(observed, excess / mean) - rest
        return np.sign(excess) * np.sqrt(2 * np.maximum(half_deviance, 0))

    def loss(self, observed: Array, mean: Array) -> float:
        """−2 times the log-likelihood."""
        if not self.is_count:
            squares = float(np.sum(self.residuals(observed, mean) ** 2))
            return squares + len(observed) * math.log(2 * math.pi * self.sigma**2)
        y, m, k = observed, np.maximum(mean, SMALLEST_MEAN), self.size
        if self.name == "poisson":
            terms = xlogy(y, m) - m - gammaln(y + 1)
        else:
            terms = -betaln(k, y + 1) - np.log(y + k) - k * np.log1p(m / k) - y * np.log1p(k / m)
        return -2 * float(np.sum(terms))

    def fitted_to(self, observed: Array, mean: Array) -> Self:
        """With its own parameter at the most likely value, given the means."""
        if self.name == "poisson":
            return self
        if self.name == "gaussian":
            # Below the solver's own tolerance, a closer fit is no evidence of anything.
            least = TOLERANCE * float(np.abs(observed).max())
            return replace(self, sigma=max(rmse(observed, mean), least))
        best = minimize_scalar(
            lambda log_size: replace(self, size=math.exp(log_size)).loss(observed, mean),
            bounds=np.log(SIZES),
            method="bounded",
            options={"xatol": 1e-3},
        )
        return replace(self, size=math.exp(best.x))


def rmse(observed: Array, mean: Array) -> float:
    return float(np.sqrt(np.mean((observed - mean) ** 2)))
