"""From a file's bytes to a table, or to a quick refusal."""

import re
from collections.abc import Sequence

from fracdash.errors import FracdashError, shorten
from fracdash.series.encoding import as_utf8
from fracdash.series.table import Table
from fracdash.series.workbook import is_workbook, sheet_as_csv
from fracdash.settings import MEGABYTE, settings

_NOT_TABLES = {
    rb"%PDF": "this is a PDF: look for a CSV or Excel download, or paste the table's cells",
    rb"\x89PNG|\xff\xd8\xff|GIF8": "this is a picture: look for a CSV or Excel download",
    rb"\x1f\x8b|BZh\d|\xfd7zXZ|7z\xbc|Rar!": "this is an archive: unpack it, and choose the table",
}
_NOT_DELIMITED = {
    rb"(?i)\s*<(!doctype|html|\?xml|table|head)": "this is a web page or XML: save it as CSV",
    rb'\s*(\{\s*"|\[\s*[\[{])': "this is JSON: save it as CSV",
    rb"\s*\Z": "there is nothing in this file: choose one that holds a table",
}


def check_size(size: int) -> None:
    limit = settings().max_upload_mb
    if size > limit * MEGABYTE:
        raise FracdashError(
            f"this file has {size / MEGABYTE:,.1f} MB, past the limit of {limit:g} MB: "
            "keep only the rows and columns that you need"
        )


def load_table(raw: bytes, sheet: str | None = None, expected: Sequence[str] = ()) -> Table:
    """`expected` are texts that the user has named, which help to tell the code page."""
    check_size(len(raw))
    _refuse(_NOT_TABLES, raw)
    if is_workbook(raw):
        text, chosen, sheets = sheet_as_csv(raw, sheet)
        try:
            table = Table(text, separator=",", sheet=chosen, sheets=sheets)
        except FracdashError as error:
            others = f" (the sheets are {shorten(', '.join(sheets), 200)})" * (len(sheets) > 1)
            raise FracdashError(f"in the sheet {shorten(chosen)}{others}, {error}") from None
        if len(sheets) > 1:
            table.notes.insert(0, f"read the sheet {shorten(chosen)}, one of {len(sheets)}")
        return table
    if sheet:
        raise FracdashError("only a workbook has sheets, and this file is text: leave out --sheet")
    text, code_page = as_utf8(raw, expected)
    _refuse(_NOT_DELIMITED, text)
    table = Table(text)
    if code_page:
        table.notes.insert(0, f"the file is not clean UTF-8, and was read as {code_page}")
    return table


def _refuse(kinds: dict[bytes, str], content: bytes) -> None:
    for pattern, refusal in kinds.items():
        if re.match(pattern, content):
            raise FracdashError(refusal)
