"""Linear extensions."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ..._invariants.order_polynomial import OrderInvariants
from .. import signatures
from ..sage_names import FinitePoset, Integer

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
        return Integer(OrderInvariants(self._diagram, algorithm).number_of_linear_extensions())


signatures.declare(vars(LinearExtensionMethods))
