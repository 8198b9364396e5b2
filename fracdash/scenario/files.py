"""Scenarios on a disk, and what the commands call SOURCE."""

import json
import re
from pathlib import Path

from fracdash.errors import FracdashError, shorten, unknown
from fracdash.model.reader import load_model, read_model
from fracdash.resources import data_files
from fracdash.scenario.resolve import from_dict, preset, preset_files
from fracdash.scenario.scenario import Scenario
from fracdash.settings import MEGABYTE, settings
from fracdash.text import decode_document, wide_encoding
from fracdash.validation import in_file

# Also below a comment or a Markdown fence, so that the refusal speaks of JSON and not of flows.
_JSON_START = re.compile(r"\s*(?:(?://|```).*+\s+)?\{")


def load_source(source: str | Path) -> Scenario:
    """A preset's name, a built-in model's name, a model file or a scenario file."""
    models = data_files("models")
    if source in preset_files():
        return preset(str(source)).scenario
    if source in models:
        return Scenario.of(load_model(str(source)))
    path = Path(source)
    with in_file(path):
        if path.exists():
            with path.open("rb") as file:
                return read_file(file.read(int(settings().max_request_mb * MEGABYTE) + 1))
    if path.suffix or len(path.parts) > 1:
        raise FracdashError(f"there is no file {shorten(source, 200)}: check the path")
    raise FracdashError(unknown("preset or model", str(source), [*preset_files(), *models]))


def read_file(raw: bytes) -> Scenario:
    """A scenario file (JSON) or a model file (TOML), told apart by what it holds."""
    if len(raw) > (limit := settings().max_request_mb) * MEGABYTE:
        raise FracdashError(f"a scenario or model file may have {limit:g} MB: is this a data file?")
    text = decode_document(raw)
    if not text.strip():
        raise FracdashError("the file is empty: choose a scenario or a model file")
    try:
        if _JSON_START.match(text):
            return from_dict(parse_json(text))
        return Scenario.of(read_model(text))
    except FracdashError as error:
        if wide_encoding(raw) or "\ufffd" not in raw.decode(errors="replace"):
            raise
        raise FracdashError(f"{error}; its letters may be misread, so save it as UTF-8") from None


def parse_json(text: str | bytes) -> object:
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        raise FracdashError(
            f"the JSON is damaged or cut short at line {error.lineno}, column {error.colno} "
            f"({error.msg.lower().removesuffix(' at')})"
        ) from None
    except (ValueError, RecursionError):
        raise FracdashError(
            "this cannot be read as JSON: send UTF-8 text, plainly nested"
        ) from None


def saved_text(scenario: Scenario) -> str:
    return json.dumps(scenario.to_dict(), indent=1, ensure_ascii=False) + "\n"
