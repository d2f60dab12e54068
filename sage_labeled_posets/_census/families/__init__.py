"""The families, and how each is cut into units of work."""

from .generated import NAMES, Generated
from .listed import FromFile, Listed
from .selection import LABELINGS, Block, Deal, Selection, Unit

__all__ = [
    "LABELINGS",
    "NAMES",
    "Block",
    "Deal",
    "Family",
    "FromFile",
    "Generated",
    "Listed",
    "Selection",
    "Unit",
]

Family = Generated | Listed
