"""Whether an equilibrium is stable under a fractional operator, from its eigenvalues."""

from decimal import Context, Decimal, localcontext
from itertools import pairwise, zip_longest
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fracdash.solver.operators import MIN_ORDER, OPERATORS, IntegralForm

Eigenvalues = NDArray[np.complex128]
Verdict = Literal["stable", "unstable", "borderline"]


def is_unstable(eigenvalues: Eigenvalues, form: IntegralForm) -> NDArray[np.bool_]:
    """λ is stable when |arg μ| > gπ/2, with μ = bλ / (1 − aλ).

    A real λ above 1/a passes that test, though the smallest infection then jumps to a large one.
    So a real, positive λ is always unstable.
    """
    angle = np.abs(np.angle(eigenvalues * np.conj(1 - form.a * eigenvalues)))
    grows = (eigenvalues.imag == 0) & (eigenvalues.real > 0)
    return grows | ((angle < form.g * np.pi / 2) & (eigenvalues != 0))


def verdict(eigenvalues: Eigenvalues, form: IntegralForm) -> Verdict:
    """Borderline: an eigenvalue lies on the edge of the unstable region, and cannot decide."""
    narrower, wider = (form._replace(g=form.g + margin) for margin in (-1e-10, 1e-10))
    if is_unstable(eigenvalues, narrower).any():
        return "unstable"
    on_edge = is_unstable(eigenvalues, wider) | (eigenvalues == 0)
    return "borderline" if on_edge.any() else "stable"


def critical_orders(eigenvalues: Eigenvalues, operator: str) -> list[float]:
    """The orders at which the verdict changes, the highest first."""
    if not ((eigenvalues.real > 0) & (eigenvalues.imag != 0)).any():
        return []

    def unstable(order: float) -> bool:
        return bool(is_unstable(eigenvalues, OPERATORS[operator].form(order)).any())

    changes = []
    for high, low in pairwise(np.linspace(1, MIN_ORDER, 91).tolist()):
        if (at_high := unstable(high)) != unstable(low):
            while high - low > 1e-10:
                middle = (low + high) / 2
                low, high = (low, middle) if unstable(middle) == at_high else (middle, high)
            changes.append((low + high) / 2)
    return changes


def unstable_outline(form: IntegralForm, reach: float) -> Eigenvalues:
    """The edge of the unstable region, out to |λ| = `reach` at least: a sector, disc or lens."""
    ray = np.append(0, reach * np.geomspace(1e-3, 1e4, 120)) * np.exp(0.5j * form.g * np.pi)
    upper = ray / (form.b + form.a * ray)
    upper = upper[np.abs(upper) <= 4 * reach]
    tip = 1 / form.a if form.a * 4 * reach > 1 else 4 * reach
    return np.concatenate([upper, [tip], np.conj(upper[::-1])])


class RouthHurwitz(NamedTuple):
    coefficients: list[float]  # a₁ … aₙ of λⁿ + a₁ λⁿ⁻¹ + … + aₙ
    determinants: list[float]  # Δ₁ … Δₙ; they stop at one that is 0
    satisfied: bool  # all are positive, which is stability at order 1


def routh_hurwitz(eigenvalues: Eigenvalues) -> RouthHurwitz:
    # Rates that differ by orders of magnitude would cancel every digit of a float.
    with localcontext(Context(prec=300)):
        polynomial = [Decimal(1)]
        for root in eigenvalues[eigenvalues.imag >= 0].tolist():
            re, im = Decimal(root.real), Decimal(root.imag)
            factor = [Decimal(1), -2 * re, re * re + im * im] if im else [Decimal(1), -re]
            polynomial = list(np.convolve(np.array(polynomial), np.array(factor)))
        # Each determinant is the one before it times the next pivot of Routh's array.
        above, row, determinants = polynomial[::2], polynomial[1::2], [Decimal(1)]
        while row and determinants[-1]:
            determinants.append(determinants[-1] * row[0])
            ratio = above[0] / row[0] if row[0] else Decimal(0)
            pairs = zip_longest(above[1:], row[1:], fillvalue=Decimal(0))
            above, row = row, [x - ratio * y for x, y in pairs]
    return RouthHurwitz(
        [float(a) for a in polynomial[1:]],
        [float(determinant) for determinant in determinants[1:]],
        all(determinant > 0 for determinant in determinants),
    )
