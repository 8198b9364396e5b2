"""Any text file as UTF-8."""

import codecs
import re
from collections.abc import Sequence
from itertools import islice
from typing import Any

from charset_normalizer import from_bytes

from fracdash.errors import FracdashError
from fracdash.series.words import folded, names_a_column
from fracdash.text import wide_encoding

_CODE_PAGES = [
    *("cp1252", "cp1250", "cp1254", "cp1251", "cp932", "gb18030", "cp949", "cp950", "euc_jp"),
    *("cp1253", "cp1255", "cp1256", "cp874"),
]
_PIECE = 1 << 22
_STRAY_AS_WESTERN = "fracdash-western"


def _as_western(error: Any) -> tuple[str, int]:
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error(_STRAY_AS_WESTERN, _as_western)


def as_utf8(raw: bytes, expected: Sequence[str] = ()) -> tuple[bytes, str | None]:
    """The text, and its code page if that was a guess. `expected` are texts it should hold."""
    guessed = None
    if encoding := wide_encoding(raw):
        raw = raw.decode(encoding, "replace").encode()
    elif len(re.findall(rb"[\x00-\x08\x0e-\x19]", raw[:4000])) > 0.1 * len(raw[:4000]):
        raise FracdashError("this is neither text nor a workbook: save it as CSV, Excel or ODS")
    elif not _is_utf8(raw):
        guessed = _code_page(raw, expected)
        raw = raw.decode(guessed, _STRAY_AS_WESTERN).encode()
    return raw.removeprefix(codecs.BOM_UTF8).replace(b"\0", b""), guessed


def _is_utf8(raw: bytes) -> bool:
    if raw.isascii():
        return True
    decoder = codecs.getincrementaldecoder("utf-8")()
    try:
        for start in range(0, len(raw), _PIECE):  # in pieces, as text can take four times the room
            decoder.decode(raw[start : start + _PIECE], final=start + _PIECE >= len(raw))
    except UnicodeDecodeError:
        return False
    return True


def _code_page(raw: bytes, expected: Sequence[str]) -> str:
    # Only the cells with letters beyond ASCII say anything, and they may all be in a footnote.
    found = re.finditer(rb"[\x80-\xff][^\r\n,;\t]{0,200}", raw)
    cells = (_from_start_of_word(raw, match) for match in islice(found, 5000))
    sample = b"\n".join(dict.fromkeys(cells))
    as_unicode = sample.decode("utf-8", "replace")
    if len(re.findall("[^\0-\x7f\ufffd]", as_unicode)) >= 2 * as_unicode.count("\ufffd"):
        return "utf-8"  # with stray bytes
    readings = {page: text for page in _CODE_PAGES if (text := _decoded(sample, page))}
    wanted = [folded(text) for text in expected if not text.isascii()]
    for page, text in readings.items():
        if wanted and all(word in folded(text) for word in wanted):
            return page
    for page, text in readings.items():
        if any(map(names_a_column, re.findall("[^\0-\u036f]{2,}", text)[:50])):
            return page
    if len(re.findall(rb"[A-Za-z]", sample)) > len(re.findall(rb"[\x80-\xff]", sample)):
        return "cp1252"  # a few accents among Latin letters
    best = from_bytes(sample, cp_isolation=list(readings) or _CODE_PAGES).best()
    return best.encoding if best else "cp1252"


def _from_start_of_word(raw: bytes, match: re.Match[bytes]) -> bytes:
    before = raw[max(0, match.start() - 40) : match.start()]
    return re.split(rb"[\r\n,;\t]", before)[-1] + match.group()


def _decoded(sample: bytes, page: str) -> str | None:
    text = sample.decode(page, "replace")
    return text if text.count("\ufffd") <= len(text) // 200 else None
