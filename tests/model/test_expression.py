import math

import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from fracdash import FracdashError
from fracdash.model.expression import parse_expression
from fracdash.model.latex import latex, symbol
from fracdash.model.tape import Tape


def value_and_slope(text, x=2.0):
    tape = Tape(1, 0)
    output = tape.add(parse_expression(text), {"x": 1})
    return tape.program([output, tape.jacobian([output], [1])[0][0]]).at((), 0.0, np.array([x]))


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1 + 2 * 3", 7),
        ("-x^2", -4),
        ("2^3^2", 512),
        ("x ** -1", 0.5),
        ("8 / x / x", 2),
        ("5 - x - 1", 2),
        ("min(3, x, 5) + max(x, 7)", 9),
        ("1.5e-1 * .5", 0.075),
        ("3 × x − 1", 5),
        ("x² · [1 + x] ÷ 4", 3),
        ("x⁻¹", 0.5),
    ],
)
def test_arithmetic_as_typed_or_pasted(text, value):
    assert value_and_slope(text)[0] == pytest.approx(value)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("__import__('os')", "unknown function"),
        ("x.real", "not allowed"),
        ("x if x else 1", "nothing joins"),
        ("2 x", r"write 2 \* x"),
        ("(x", "never closed"),
        ("0,5 * x", "decimals with a point"),
        ("ln(x)", "did you mean log"),
        ("x +", "ends too soon"),
        ("9^9^9^9", "too large"),
        ("1e999", "too large"),
        ("(" * 40 + "x" + ")" * 40, "nested"),
        ("-" * 100 + "x", "nested"),
        ("x+" * 1500 + "x", "2,000 characters"),
    ],
)
def test_refusals_say_what_to_write(text, message):
    with pytest.raises(FracdashError, match=message):
        value_and_slope(text)


X = sympy.Symbol("x", positive=True)
_LEAVES = st.sampled_from([("x", X), ("2", sympy.Integer(2)), ("0.5", sympy.S.Half)])
_FORMS = [
    ("({} + {})", lambda a, b: a + b),
    ("({} - {})", lambda a, b: a - b),
    ("({} * {})", lambda a, b: a * b),
    ("({} / (1 + {}^2))", lambda a, b: a / (1 + b**2)),
    ("((2 + sin({}))^cos({}))", lambda a, b: (2 + sympy.sin(a)) ** sympy.cos(b)),
    ("(log(1 + {}^2) * exp(-{}^2))", lambda a, b: sympy.log(1 + a**2) * sympy.exp(-(b**2))),
    ("sqrt(1 + {}^2 + {}^2)", lambda a, b: sympy.sqrt(1 + a**2 + b**2)),
]


def _combine(parts):
    (template, build), first, second = parts
    return template.format(first[0], second[0]), build(first[1], second[1])


@settings(max_examples=60)
@given(
    st.recursive(
        _LEAVES, lambda x: st.tuples(st.sampled_from(_FORMS), x, x).map(_combine), max_leaves=6
    )
)
def test_values_and_derivatives_are_sympys(pair):
    text, true = pair
    expected = [float(true.subs(X, 1.3)), float(true.diff(X).subs(X, 1.3))]
    assert value_and_slope(text, 1.3) == pytest.approx(expected, abs=1e-12)


def test_min_and_max_take_the_slope_of_the_side_that_they_choose():
    assert value_and_slope("min(x^2, 3 * x) + max(x^3, 1)")[1] == 4 + 12
    assert math.isinf(value_and_slope("1 / (x - 2)")[0])


def test_latex():
    assert symbol("beta_A") == r"{\beta}_{A}"
    assert latex(parse_expression("a * (b - c) / N")) == r"\frac{a\,\left(b - c\right)}{N}"
    assert latex(parse_expression("(a^b)^2 * 3")) == r"{\left({a}^{b}\right)}^{2} \cdot 3"
