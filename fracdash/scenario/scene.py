"""A scene is a scenario with the view to show it in: what a link holds, and a lesson sets."""

from typing import Any

from fracdash.validation import Strict


class Scene(Strict):
    scenario: dict[str, Any]
    view: str = "explore"
    options: dict[str, Any] = {}  # by view: what each has been told to show


class Experiment(Scene):
    title: str
