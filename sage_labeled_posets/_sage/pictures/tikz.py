"""Writes a labeled poset as a TikZ picture that needs no library of TikZ."""

from __future__ import annotations

import unicodedata

from ..._poset.presentation import Labeled
from . import layout

_SPECIAL = {character: f"\\{character}" for character in "{}$&#_%"} | {
    "\\": r"$\backslash$",
    "^": r"\^{}",
    "~": r"\~{}",
    "<": "$<$",
    ">": "$>$",
    "|": "$|$",
    "-": "$-$",
    '"': r"\texttt{\char34}",
    "`": r"\`{}",
    "∅": r"$\emptyset$",
}
_ACCENTS = dict(
    zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327", "`'^~=u.\"rHvc")
)
_GREEK = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΞΠΣΥΦΨΩΛ"


def escaped(text: str) -> str:
    """Spell text for plain pdfLaTeX. A character that it lacks appears as its code point."""
    return "".join(map(_character, text))


def _character(character: str) -> str:
    if character in _SPECIAL:
        return _SPECIAL[character]
    if character in _GREEK:
        name = unicodedata.name(character).split()[-1].replace("LAMDA", "LAMBDA")
        return f"$\\{name.title() if character.isupper() else name.lower()}$"
    base, *marks = list(unicodedata.normalize("NFD", character))
    if base.isascii() and base.isprintable() and not marks:
        return base
    if base.isascii() and base.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{base}}}"
    return f"U+{ord(character):04X}"


def picture(poset: Labeled) -> str:
    drawing = layout.hasse_diagram(poset)
    extent = max((max(box.x, box.y) for box in drawing.boxes), default=0)
    unit = min(0.8, 150 / (extent + 1))  # TeX has no lengths beyond 226 inches
    rows = [f"\\begin{{tikzpicture}}[x={unit:.4f}in, y={unit:.4f}in]"]
    for (a, b), curve in zip(poset.diagram.covers, drawing.curves):
        start, first, second, end = (f"({x:.3f},{y:.3f})" for x, y in curve)
        style = "[double, double distance=1.5pt]" if a > b else ""
        rows.append(f"  \\draw{style} {start} .. controls {first} and {second} .. {end};")
    for box in drawing.boxes:
        text = "\\\\[-2pt]".join(
            f"{{\\scriptsize {escaped(line)}}}" if i else escaped(line) for i, line in enumerate(box.lines)
        )
        size = f"minimum width={unit * box.width:.3f}in, minimum height={unit * box.height:.3f}in"
        corners = f"rounded corners={unit * box.height / 2 - 0.001:.3f}in"
        style = f"draw, fill=white, align=center, font=\\small, inner sep=1pt, {corners}, {size}"
        rows.append(f"  \\node[{style}] at ({box.x:.3f},{box.y:.3f}) {{{text}}};")
    return "\n".join([*rows, "\\end{tikzpicture}"])
