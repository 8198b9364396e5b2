"""The reader of expressions. It builds a tree from a whitelist, and runs nothing."""

import math
import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass

from fracdash.errors import FracdashError, shorten, unknown

MAX_LENGTH = 2_000
MAX_NESTING = 30

FUNCTIONS = ("exp", "log", "sqrt", "sin", "cos", "min", "max")


@dataclass(frozen=True)
class Number:
    value: float


@dataclass(frozen=True)
class Name:
    name: str


@dataclass(frozen=True)
class Call:
    function: str
    arguments: tuple["Expression", ...]


@dataclass(frozen=True)
class Power:
    base: "Expression"
    exponent: "Expression"


@dataclass(frozen=True)
class Sum:
    terms: tuple[tuple[str, "Expression"], ...]  # each after its sign, + or -


@dataclass(frozen=True)
class Product:
    factors: tuple[tuple[str, "Expression"], ...]  # each after * or /, the first after *


Expression = Number | Name | Call | Power | Sum | Product

# What a PDF or a word processor puts in place of the keys on a keyboard.
_TYPOGRAPHY = str.maketrans(
    dict.fromkeys("−–—‐‑", "-")
    | dict.fromkeys("×·⋅∙•∗", "*")
    | dict.fromkeys("÷⁄∕", "/")
    | dict.fromkeys("\u200b\u2060\u00ad\ufeff", "")
    | {"ˆ": "^", "[": "(", "]": ")"}
)
_SUPERSCRIPT = re.compile("[⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_TOKEN = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?|[^\W\d]\w*|\*\*|\S")


def plain(text: str) -> str:
    """One spelling for characters that look alike: 𝛽 is β, the micro sign is μ, and × is *."""
    text = _SUPERSCRIPT.sub(lambda match: f"^({match[0]})", text)
    return unicodedata.normalize("NFKC", text).translate(_TYPOGRAPHY)


def parse_expression(text: str) -> Expression:
    if len(text) > MAX_LENGTH:
        raise FracdashError(
            f"an expression may have {MAX_LENGTH:,} characters: move a part to [definitions]"
        )
    parser = _Parser(_TOKEN.findall(plain(text)))
    expression = parser.sum(0)
    parser.expect("")
    return expression


def names_in(expression: Expression) -> Iterator[str]:
    match expression:
        case Name(name):
            yield name
        case Call(_, arguments):
            for argument in arguments:
                yield from names_in(argument)
        case Power(base, exponent):
            yield from names_in(base)
            yield from names_in(exponent)
        case Sum(parts) | Product(parts):
            for _, part in parts:
                yield from names_in(part)


class _Parser:
    """Recursive descent, a method for each level of precedence. The token "" is the end."""

    def __init__(self, tokens: list[str]) -> None:
        self._tokens, self._at = [*tokens, ""], 0

    @property
    def _next(self) -> str:
        return self._tokens[self._at]

    def _take(self) -> str:
        self._at += 1
        return self._tokens[self._at - 1]

    def expect(self, wanted: str) -> None:
        found, before = self._next, shorten(self._tokens[self._at - 1])
        if found == wanted:
            self._take()
        elif not found:
            raise FracdashError("a bracket is never closed: add )")
        elif found == ")":
            raise FracdashError("a ) closes no bracket: remove it, or add (")
        elif found == ",":
            raise FracdashError("a comma is out of place: write decimals with a point, as 0.5")
        elif found == "(" or found[0].isalnum():
            found = shorten(found)
            raise FracdashError(f"nothing joins {before} and {found}: write {before} * {found}")
        else:
            raise FracdashError(f"{shorten(found)!r} is not allowed: use + - * / ^ and brackets")

    def sum(self, depth: int) -> Expression:
        terms = [(self._take() if self._next in ("+", "-") else "+", self._product(depth))]
        while self._next in ("+", "-"):
            terms.append((self._take(), self._product(depth)))
        return terms[0][1] if len(terms) == 1 and terms[0][0] == "+" else Sum(tuple(terms))

    def _product(self, depth: int) -> Expression:
        factors = [("*", self._power(depth))]
        while self._next in ("*", "/"):
            factors.append((self._take(), self._power(depth)))
        return factors[0][1] if len(factors) == 1 else Product(tuple(factors))

    def _power(self, depth: int) -> Expression:
        if depth > MAX_NESTING:
            raise FracdashError(
                f"an expression may be nested {MAX_NESTING} deep: move a part to [definitions]"
            )
        if self._next in ("+", "-"):
            return Sum(((self._take(), self._power(depth + 1)),))
        base = self._atom(depth)
        if self._next not in ("^", "**"):
            return base
        self._take()
        return Power(base, self._power(depth + 1))

    def _atom(self, depth: int) -> Expression:
        token = self._take()
        if not token:
            raise FracdashError("the expression ends too soon: add a name or a number")
        if token == "(":
            inner = self.sum(depth + 1)
            self.expect(")")
            return inner
        if re.match(r"\.?[0-9]", token):
            if not math.isfinite(float(token)):
                raise FracdashError(f"the number {shorten(token)} is too large")
            return Number(float(token))
        if not token.isidentifier():
            raise FracdashError(f"expected a name or a number, but found {shorten(token)!r}")
        if token in FUNCTIONS or self._next == "(":
            return self._call(token, depth)
        return Name(token)

    def _call(self, function: str, depth: int) -> Call:
        if function == "ln":
            raise FracdashError("unknown function ln: did you mean log?")
        if function not in FUNCTIONS:
            multiply = f"to multiply, write {shorten(function)} * (...)"
            raise FracdashError(f"{unknown('function', function, FUNCTIONS)} ({multiply})")
        if self._take() != "(":
            raise FracdashError(f"{function} is a function: write {function}(...)")
        arguments = [self.sum(depth + 1)]
        while self._next == ",":
            self._take()
            arguments.append(self.sum(depth + 1))
        self.expect(")")
        if (len(arguments) > 1) != (function in ("min", "max")):
            wanted = "two or more values" if len(arguments) == 1 else "one value"
            raise FracdashError(f"{function} takes {wanted}")
        return Call(function, tuple(arguments))
