"""Linear extensions."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ..._invariants import linear_extensions
from .. import signatures
from ..sage_names import FinitePoset

if TYPE_CHECKING:
    pass


class LinearExtensionMethods(FinitePoset):
    def number_of_linear_extensions(self, *, algorithm: str = "auto") -> Any:
        r"""
        Return the number of linear extensions, which is `W(1)`.

        EXAMPLES::

            sage: from sage_labeled_posets import LabeledPoset
            sage: LabeledPoset(posets.BooleanLattice(4)).number_of_linear_extensions()
            1680384
        """
        return self._value(linear_extensions.number_of_linear_extensions, algorithm)


signatures.declare(vars(LinearExtensionMethods))
