"""Rows of CSV whose cells a spreadsheet keeps as they are."""

from __future__ import annotations

import csv
import io
import re

# A spreadsheet would run these as formulas, read them as dates, or round them to 15 digits.
_CHANGED = re.compile(r"\s*(?:[=+@]|-(?![0-9]{1,15}$)|[0-9]+/[0-9]+$|[0-9]{16,}$)|[\t\r]")


def row(*cells: object) -> str:
    """An apostrophe marks a cell as text."""
    line = io.StringIO()
    csv.writer(line).writerow("'" + text if _CHANGED.match(text) else text for text in map(str, cells))
    return line.getvalue().removesuffix("\r\n")
