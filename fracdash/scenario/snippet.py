"""A few lines of Python that reproduce a run."""

from fracdash.model.reader import load_model
from fracdash.resources import data_files, resource
from fracdash.scenario.scenario import Scenario


def python_snippet(scenario: Scenario) -> str:
    """Every value goes through repr, so a user's text stays a string."""
    saved = scenario.to_dict()
    built_in = [
        name
        for name, path in data_files("models").items()
        if path.is_relative_to(resource("data")) and load_model(name) == scenario.model
    ]
    fields = ["operator", "order", "start", "method", "step", "days", "set", "interventions"]
    arguments = "".join(f"    {field}={saved[field]!r},\n" for field in fields if saved[field])
    source = {"model": built_in[0] if built_in else scenario.model.text}
    return (
        f"import fracdash\n\nscenario = fracdash.load(\n    {source!r},\n{arguments})\n"
        "run = fracdash.simulate(scenario)\nprint(run.tail())\n"
    )
