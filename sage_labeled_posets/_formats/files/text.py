"""From bytes to text, and what all formats share: limits, comments and titles."""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterator
from fractions import Fraction

from ..._runtime.arguments import brief, in_bytes
from .. import chains, names

MOST_BYTES = 128 * 10**6
MOST_DEPTH = 50
MOST_DIGITS = 4000

ERROR_CELL = r"#(?:N/A|[A-Z/0]+[!?])"  # what a spreadsheet writes for a failed formula

# The words by which a header or a title calls the two elements of a relation.
SMALLER = {"lower", "low", "from", "source", "src", "smaller", "less", "lesser", "below", "bottom", "left"}
SMALLER |= {"tail", "start", "before", "first", "predecessor"}
LARGER = {"upper", "high", "higher", "to", "target", "dst", "larger", "bigger", "greater", "above", "top"}
LARGER |= {"right", "head", "end", "after", "second", "successor"}
COLUMNS = SMALLER | LARGER | {"parent", "child", "element", "cover", "covers"}

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_REPLACED = {"\r\n": "\n", "\r": "\n", "\ufeff": "", "\u200b": "", "\x1a": "", "\xa0": " ", "\u2212": "-"}


def check_size(size: int) -> None:
    if size > MOST_BYTES:
        raise ValueError(f"it passes the limit of {in_bytes(MOST_BYTES)}: split it, or use lines of digraph6")


def too_deep() -> ValueError:
    return ValueError(f"its brackets are nested past the limit of {MOST_DEPTH}: use simpler elements")


def integer(digits: str) -> int:
    if len(digits) > MOST_DIGITS:
        raise ValueError(f"{brief(digits)} passes the limit of {MOST_DIGITS:,} digits: use smaller labels")
    return int(digits)


def whole_number(word: str) -> int | None:
    """Read an integer, also as spreadsheets and numpy write one. What may have been rounded is none."""
    if found := re.fullmatch(r"'?([-+]?[0-9]+)(?:\.|[.,](?!000$)0+)?", word):  # 1,000 may be a thousand
        return integer(found[1])
    if found := re.fullmatch(r"[-+]?[0-9](?:\.([0-9]{1,30}))?[eE]\+?([0-9]{1,2})", word):
        value = Fraction(word)
        if value.denominator == 1 and len(found[1] or "") >= int(found[2]):
            return value.numerator
    return None


def decoded(data: bytes) -> str:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if encoding is None and b"\0" in data[:200]:
        encoding = "utf-16-le" if data[1:200:2].count(0) > data[:200:2].count(0) else "utf-16-be"
    for attempt in [encoding] if encoding else ["utf-8", "cp1252"]:
        try:
            text = data.decode(attempt)
        except UnicodeDecodeError:
            continue
        for old, new in _REPLACED.items():
            text = text.replace(old, new)
        if not re.search("[\0-\x08\x0e-\x1f]", text):
            return names.one_spelling(re.sub(r"(?m)^```\w*$", "", text) if "```" in text else text)
    raise ValueError("it is not text: unpack it, or save it as CSV or as plain text in UTF-8")


def significant_lines(text: str, first: int = 1) -> Iterator[tuple[int, str]]:
    """Yield the numbered lines, but for comments and those with only separators."""
    for number, found in enumerate(re.finditer("^.*", text, re.MULTILINE), first):
        line = found.group()
        if line.strip(' \t,;"') and not re.match(rf'\s*(?!{ERROR_CELL})(#|"# )', line) and not line.isspace():
            yield number, line


def is_wordy(line: str) -> bool:
    return re.search(r"[^\W\d_]{3}", line) is not None


def is_title(line: str) -> bool:
    """A title has words, and no relation, pair or list of numbers that would be lost with it."""
    if found := re.fullmatch(rf"[-\w ,]*?\b(\w++) *(?:{chains.SIGN}|->|→) *(\w+)[-\w ,]*", line.strip()):
        sides = {side.lower() for side in found.groups()}
        if max(map(len, sides)) > 1 and not sides <= COLUMNS:  # x < y and from -> to may explain the rest
            return False
    relation = rf"\w{chains.SIGN}\w|\d *(?:{chains.SIGN}|->) *-?\d"
    data = relation + r"|[\[({] *-?\d+ *, *-?\d|: *\d+(?:[ ,]+\d+)+\W*$"
    return is_wordy(line) and re.search(data, line) is None


def after_title(text: str, start: re.Pattern[str]) -> int | None:
    """Return where a pattern starts a line, if only comments and a few lines of words come before it."""
    titles = 0
    for found in re.finditer(r"^[^\S\n]*(?=[^#\s]).*", text, re.MULTILINE):
        if start.match(text, found.start()):
            return found.start()
        line = found.group()
        titles += bool(line.strip(" \t,;"))
        if titles > 5 or (line.strip(" \t,;") and not is_title(line)):
            break
    return None
