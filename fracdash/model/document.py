"""A model file as TOML: its limits, the slips that are forgiven, and the line that a key is on."""

import re
import tomllib
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from fracdash.errors import FracdashError

MAX_CHARACTERS = 50_000
MAX_LINE = 2_500

_STRING_OR_COMMENT = re.compile(r'("""[\s\S]*?"""|"(?:[^"\\\n]|\\.)*"|\'[^\'\n]*\'|#.*)')
_PASTED = str.maketrans({"“": '"', "”": '"', "−": "-", "–": "-", "\u00a0": " ", "\u202f": " "})
_NON_ASCII_KEY = re.compile(r"^([ \t]*)(?=\w*[^\x00-\x7f])(\w+)(?=[ \t]*=)", re.MULTILINE)
_HEADER = re.compile(r"""\s*\[\s*(\w+)\s*(?:\.\s*["']?([^\]"']+?)["']?\s*)?\]""")
_KEY = re.compile(r"""\s*(?:["“']([^"”']*)["”']|([^\s=.#]+))\s*[=.]""")

_ADVICE = {
    "Cannot overwrite": "this name is given twice; for two flows on one arrow, add their rates",
    "Cannot declare": "this section is given twice: join the two",
    "Invalid value": 'this value cannot be read: put an expression in quotes, as "beta * S"',
    "Expected '='": 'write name = value, with a flow\'s arrow in quotes, as "S -> I" = "..."',
    "Invalid statement": 'write name = value, with a flow\'s arrow in quotes, as "-> S" = "..."',
    "Expected newline": "the value runs on: write a plain number such as 0.5, or use quotes",
    "Illegal character": "a quotation mark is not closed, or the text has a control character",
    "Unterminated": "a quotation mark is not closed",
    "Unclosed": "a bracket or brace is not closed, or a comma is missing",
}


@dataclass(frozen=True)
class Document:
    text: str
    tables: dict[str, Any]

    def line(self, section: str, key: str = "") -> int:
        """Where a key is written; failing that, its section. The top level is the section ""."""
        lines = self._lines
        return lines.get((section, key)) or lines.get(("", section or key)) or 1

    @cached_property
    def _lines(self) -> dict[tuple[str, str], int]:
        lines: dict[tuple[str, str], int] = {}
        section = ""
        for number, line in enumerate(self.text.split("\n"), 1):
            if header := _HEADER.match(line):
                section = header[1]
                lines.setdefault((section, header[2]) if header[2] else ("", section), number)
            elif key := _KEY.match(line):
                lines.setdefault((section, key[1] or key[2]), number)
        return lines


def read_document(text: str) -> Document:
    if len(text) > MAX_CHARACTERS:
        raise FracdashError(f"a model file may have {MAX_CHARACTERS:,} characters: shorten it")
    for number, line in enumerate(text.split("\n"), 1):
        if len(line) > MAX_LINE:
            raise FracdashError(f"line {number}: a line may have {MAX_LINE:,} characters")
    try:
        return Document(text, tomllib.loads(_as_strict_toml(text)))
    except tomllib.TOMLDecodeError as error:
        where = re.search(r"\(at line (\d+)", str(error))
        number = int(where[1]) if where else text.rstrip().count("\n") + 1
        cause = str(error).partition(" (at ")[0]
        advice = next((v for k, v in _ADVICE.items() if cause.startswith(k)), None)
        raise FracdashError(f"line {number}: {advice or f'not valid TOML ({cause})'}") from None
    except RecursionError:
        raise FracdashError("brackets are nested too deeply for a model file") from None


def _as_strict_toml(text: str) -> str:
    """Outside strings and comments, straighten pasted quotes and signs, and quote a key like β."""
    pieces = _STRING_OR_COMMENT.split(text)
    pieces[::2] = [_NON_ASCII_KEY.sub(r'\1"\2"', code.translate(_PASTED)) for code in pieces[::2]]
    return "".join(pieces)
