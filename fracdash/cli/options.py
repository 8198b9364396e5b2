"""What the commands share: SOURCE with the options that change it, and how they print."""

from collections.abc import Callable, Iterable
from functools import wraps
from typing import Any, get_args

import click
import orjson

from fracdash.errors import FracdashError, shorten
from fracdash.scenario.files import load_source
from fracdash.scenario.resolve import changed
from fracdash.solver.methods import METHODS
from fracdash.solver.operators import OPERATORS
from fracdash.solver.problem import Start


def number(text: str, option: str) -> float:
    try:
        return float(text)
    except ValueError:
        raise FracdashError(f"{option} needs a number such as 0.5, not {shorten(text)!r}") from None


def _assignments(given: Iterable[str]) -> dict[str, float]:
    values = {}
    for assignment in given:
        name, equals, value = assignment.partition("=")
        if not equals:
            raise FracdashError(f"--set needs NAME=VALUE, such as beta=0.5, not {shorten(name)!r}")
        values[name.strip()] = number(value, f"--set {shorten(name)}")
    return values


def scenario_options(command: Callable[..., None]) -> Callable[..., None]:
    """Adds SOURCE and its options. The command gets the result as `scenario`."""

    @click.argument("source")
    @click.option("--operator", type=click.Choice(list(OPERATORS)), help="The derivative.")
    @click.option("--order", type=float, help="From 0.1 to 1; 1 has no memory.")
    @click.option("--days", type=float, metavar="INTEGER", help="The horizon.")
    @click.option("--step", type=float, help="In days. Automatic unless given.")
    @click.option("--method", type=click.Choice(list(METHODS)), help="ab is the papers' scheme.")
    @click.option("--start", type=click.Choice(get_args(Start)), help="How CF and ABC begin.")
    @click.option(
        "--set", multiple=True, metavar="NAME=VALUE", help="A parameter or an initial value."
    )
    @wraps(command)
    def with_scenario(source: str, **options: Any) -> None:
        names = ("operator", "order", "days", "step", "method", "start")
        given = {name: value for name in names if (value := options.pop(name)) is not None}
        given["set"] = _assignments(options.pop("set"))
        command(scenario=changed(load_source(source), given), **options)

    return with_scenario


def print_warnings(warnings: Iterable[str]) -> None:
    for warning in warnings:
        click.echo(f"warning: {warning}", err=True)


def print_json(document: dict[str, Any]) -> None:
    """The document to standard output, and its warnings to standard error too."""
    print_warnings(document["warnings"])
    options = orjson.OPT_INDENT_2 | orjson.OPT_SERIALIZE_NUMPY
    click.echo(orjson.dumps(document, option=options))
