r"""
Labeled posets.

The class converts, delegates and documents; the work is done in the engine.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any
from weakref import WeakValueDictionary

from ._engine import algorithms, ideals, quasisymmetric
from ._engine.arguments import brief
from ._engine.diagram import Diagram, positions
from ._engine.order import OrderInvariants
from ._engine.presentation import Labeled
from ._face import inputs, linear_maps, values
from ._face.sage_names import (
    QQ,
    DiGraph,
    FiniteEnumeratedSets,
    FinitePoset,
    FinitePosets,
    Integer,
    Set,
    typecall,
)

__all__ = ["LabeledPoset"]

_PICKLE_FORMAT = 1

# Equal posets are one object, as in Sage. Sage's own cache would also keep the last 128 alive.
_instances: WeakValueDictionary[Any, LabeledPoset] = WeakValueDictionary()


class LabeledPoset(FinitePoset):
    r"""
    A finite poset `P` with a labeling `\omega` by distinct integers.

    A cover `x \lessdot y` is *strict* if `\omega(x) > \omega(y)`, and else *weak*. A map `f` on `P`
    is `\omega`-*order-preserving* if `f(x) \leq f(y)` on each weak cover and `f(x) < f(y)` on each
    strict one. All invariants depend only on which covers are strict.

    INPUT:

    - ``data`` -- one of the following, where relations need not be covers:

      - a Sage poset or ``DiGraph``
      - a dict of upper covers
      - a tuple ``(elements, relations)``; the relations are pairs, or a function of two elements
      - a list of pairs ``(x, y)``, each meaning `x \leq y`
      - a string such as ``"1<3>2, 2<4, 5"``
      - ``None``, for the empty poset

    and at most one of these:

    - ``labeling`` -- a dict or a function from elements to labels, ``"natural"``, or ``"strict"``

    - ``label_order`` -- the elements by increasing label

    - ``strict`` -- the covers that are strict

    With none of the three, a labeled poset keeps its labels, and integers label themselves. For
    ``"natural"``, ``"strict"`` and ``strict=``, the labels `1, \ldots, n` go in turn to the first
    element, in the input's order, that may take them.

    Two labeled posets are equal if they have the same elements, order and labels. The result is
    always a facade: its elements are the plain values, which are also what a labeling is applied to.

    The invariants take ``algorithm``. The default ``"auto"`` chooses; ``"recursion"`` is the
    paper's recursion; the manual's page on algorithms has the others. A named algorithm never falls
    back to another.

    EXAMPLES::

        sage: from sage_labeled_posets import LabeledPoset
        sage: P = LabeledPoset("2<1, 2<3"); P
        Finite labeled poset containing 3 elements
        sage: P.strict_cover_relations()
        [(2, 1)]
        sage: P == LabeledPoset([(2, 1), (2, 3)]) == LabeledPoset({2: [1, 3]})
        True

    Other elements need labels::

        sage: V = {'root': ['left', 'right']}
        sage: LabeledPoset(V, labeling="strict").labeling()
        {'left': 1, 'right': 2, 'root': 3}
        sage: LabeledPoset(V, strict=[('root', 'left')]).labeling()
        {'left': 1, 'right': 3, 'root': 2}
        sage: LabeledPoset(V, label_order=['left', 'root', 'right']).is_equivalent(P)
        True

    The empty poset::

        sage: LabeledPoset().order_polynomial()
        1

    TESTS::

        sage: TestSuite(P).run()
    """

    _desc = "Finite labeled poset"

    @staticmethod
    def __classcall__(
        cls: Any, data: Any = None, labeling: Any = None, *, label_order: Any = None, strict: Any = None
    ) -> LabeledPoset:
        if not isinstance(data, LabeledPoset):
            return cls._of(inputs.presentation(data).labeled(labeling, label_order, strict))
        labeled = data._labeled
        if not (labeling is None and label_order is None and strict is None):
            labeled = inputs.presentation(data).labeled(labeling, label_order, strict)
        return cls._of(labeled, data._distinguished())

    @classmethod
    def _of(cls, labeled: Labeled, extension: Iterable[Any] | None = None) -> LabeledPoset:
        """Return the one instance for checked data, and for any distinguished linear extension."""
        labeled = Labeled(labeled.diagram, tuple(map(inputs.stored, labeled.elements)), labeled.labels)
        number = {x: i for i, x in enumerate(labeled.elements)}
        order = None if extension is None else tuple(number[x] for x in extension)
        key = cls, inputs.kind(labeled.elements), labeled, order
        poset = _instances.get(key)
        return _instances.setdefault(key, typecall(cls, labeled, order)) if poset is None else poset

    def __init__(self, labeled: Labeled, extension: tuple[int, ...] | None) -> None:
        self._labeled, self._diagram = labeled, labeled.diagram
        self._label_ranks = self._diagram.extension if extension is None else extension  # of the vertices
        vertices = range(self._diagram.n)
        arcs = self._diagram.renumbered(positions(self._label_ranks)).covers
        # Sage gets integers first, since its graphs merge, convert or refuse some values as vertices.
        hasse = DiGraph([vertices, arcs], format="vertices_and_edges")
        super().__init__(hasse, vertices, FinitePosets() & FiniteEnumeratedSets(), True, None)
        self._elements = tuple(labeled.elements[x] for x in self._label_ranks)
        self._element_to_vertex_dict = {x: i for i, x in enumerate(self._elements)}
        self._with_linear_extension = extension is not None

    def __reduce__(self) -> tuple[Any, ...]:
        labeled = self._labeled
        fields = labeled.elements, labeled.labels, labeled.diagram.covers, self._distinguished()
        return _unpickle, (_PICKLE_FORMAT, type(self).__base__, *fields)

    def _like(self, labeled: Labeled, extension: Iterable[Any] | None = None) -> LabeledPoset:
        """Return a poset of the same class. Sage makes ``type(self)`` a subclass of the real one."""
        real: Any = type(self).__base__
        return real._of(labeled, extension)

    def _distinguished(self) -> tuple[Any, ...] | None:
        return self._elements if self._with_linear_extension else None

    def _ranks(self, subset: Iterable[Any]) -> list[int]:
        """Return the numbers that the diagram has for some elements."""
        if not isinstance(subset, Iterable):
            raise TypeError(f"{brief(subset)} is not a set of elements: give a list or a set")
        ranks = []
        for x in subset:
            try:
                ranks.append(self._label_ranks[self._element_to_vertex(x)])
            except (ValueError, TypeError):
                raise ValueError(
                    f"{brief(x)} is not an element of this poset: choose from {brief(list(self))}"
                ) from None
        return ranks

    def _set(self, mask: int) -> Any:
        return Set([self._labeled.elements[x] for x in ideals.members(mask)])

    # Labels

    def labeling(self) -> dict[Any, Any]:
        r"""
        Return the labeling as a new dict, by increasing label.

        EXAMPLES::

            sage: from sage_labeled_posets import LabeledPoset
            sage: LabeledPoset("a<b", labeling={'a': 10, 'b': -3}).labeling()
            {'a': 10, 'b': -3}
        """
        return dict(zip(self._labeled.elements, map(Integer, self._labeled.labels)))

    def poset(self) -> Any:
        r"""
        Return the plain Sage poset, without labels.

        EXAMPLES::

            sage: from sage_labeled_posets import LabeledPoset
            sage: LabeledPoset("2<1, 2<3").poset() == Poset({2: [1, 3]})
            True
        """
        elements = self._distinguished()
        plain = FinitePoset(self, elements=elements)
        if any(inputs.kind(x) != inputs.kind(self._elements[self._element_to_vertex(x)]) for x in plain):
            # Sage has cached a poset on equal elements of other types.
            return FinitePoset(self, elements=elements, key=inputs.kind(self._elements))
        return plain

    def strict_cover_relations(self) -> list[tuple[Any, Any]]:
        r"""
        Return the covers `(x, y)` with `\omega(x) > \omega(y)`.

        EXAMPLES::

            sage: from sage_labeled_posets import LabeledPoset
            sage: LabeledPoset("1<3<2<4").strict_cover_relations()
            [(3, 2)]
        """
        elements = self._labeled.elements
        return [(elements[a], elements[b]) for a, b in self._diagram.covers if a > b]

    def is_naturally_labeled(self) -> bool:
        r"""
        Return whether every cover is weak.

        EXAMPLES::

            sage: from sage_labeled_posets import LabeledPoset
            sage: LabeledPoset("1<3>2").is_naturally_labeled(), LabeledPoset("1<2>3").is_naturally_labeled()
            (True, False)
        """
        return self._diagram.is_natural()

    def is_strictly_labeled(self) -> bool:
        r"""
        Return whether every cover is strict.

        EXAMPLES::

            sage: from sage_labeled_posets import LabeledPoset
            sage: LabeledPoset("2<1>3").is_strictly_labeled(), LabeledPoset("1<2>3").is_strictly_labeled()
            (True, False)
        """
        return self._diagram.is_strict()

    def is_omega_natural(self, S: Iterable[Any]) -> bool:
        r"""
        Return whether `\omega` preserves the order on the subset ``S``.

        EXAMPLES:

        Only the relations within ``S`` count::

            sage: from sage_labeled_posets import LabeledPoset
            sage: P = LabeledPoset("2<4<1<3")
            sage: P.is_omega_natural([2, 3]), P.is_omega_natural([2, 1]), P.is_omega_natural([])
            (True, False, True)
        """
        return ideals.is_natural(self._diagram, self._ranks(S))

    def omega_natural_ideals(self) -> Iterator[Any]:
        r"""
        Iterate lazily over the `\omega`-natural ideals, the empty one first.

        EXAMPLES::

            sage: from sage_labeled_posets import LabeledPoset
            sage: list(LabeledPoset("2<1, 2<3").omega_natural_ideals())
            [{}, {2}, {2, 3}]
        """
        return map(self._set, ideals.natural_steps(self._diagram, 0))

    def standardized(self) -> LabeledPoset:
        r"""
        Return the equivalent poset on `1, \ldots, n` in which each element is its own label.

        EXAMPLES::

            sage: from sage_labeled_posets import LabeledPoset
            sage: LabeledPoset("20<5, 20<70").standardized() == LabeledPoset("2<1, 2<3")
            True
        """
        return self._like(Labeled.standard(self._diagram))

    def is_equivalent(self, other: LabeledPoset) -> bool:
        r"""
        Return whether an isomorphism to ``other`` keeps the order of all labels.

        This is the paper's equivalence.

        EXAMPLES::

            sage: from sage_labeled_posets import LabeledPoset
            sage: P = LabeledPoset("1<2, 3")
            sage: P.is_equivalent(LabeledPoset("10<20, 30")), P.is_equivalent(LabeledPoset("1<3, 2"))
            (True, False)
        """
        return self._diagram == _data_of(other).diagram

    def with_labeling(
        self, labeling: Any = None, *, label_order: Any = None, strict: Any = None
    ) -> LabeledPoset:
        r"""
        Return the same poset with other labels, given as for :class:`LabeledPoset`.

        EXAMPLES::

            sage: from sage_labeled_posets import LabeledPoset
            sage: LabeledPoset("1<2<3").with_labeling(strict=[(2, 3)]).labeling()
            {1: 1, 2: 3, 3: 2}
        """
        real: Any = type(self).__base__
        return real(self, labeling, label_order=label_order, strict=strict)

    def complement(self) -> LabeledPoset:
        r"""
        Return the same poset with the same labels in reverse order, so weak and strict covers swap.

        EXAMPLES::

            sage: from sage_labeled_posets import LabeledPoset
            sage: P = LabeledPoset("1<5<2")
            sage: P.complement().labeling()
            {1: 5, 2: 2, 5: 1}
            sage: q = polygen(QQ, 'q')
            sage: P.complement().order_polynomial() == -P.order_polynomial()(-q)
            True
        """
        reverse = Labeled(self._diagram.complement(), self._labeled.elements[::-1], self._labeled.labels)
        return self._like(reverse, self._distinguished())

    # The order polynomial and its relatives

    def order_polynomial(self, var: Any = "q", *, algorithm: str = "auto") -> Any:
        r"""
        Return the order polynomial `\Omega`.

        `\Omega(m)` counts the `\omega`-order-preserving maps to `\{1, \ldots, m\}`. On a natural
        labeling this is Sage's own order polynomial.

        OUTPUT: a polynomial in ``QQ[var]``

        EXAMPLES::

            sage: from sage_labeled_posets import LabeledPoset
            sage: LabeledPoset("1<2").order_polynomial()
            1/2*q^2 + 1/2*q
            sage: LabeledPoset("2<1").order_polynomial(var='m')
            1/2*m^2 - 1/2*m
            sage: LabeledPoset().order_polynomial()
            1
        """
        ring = values.rational_ring(var)
        return values.quotient(ring, *OrderInvariants(self._diagram, algorithm).order_polynomial())

    def number_of_maps(self, m: int, *, algorithm: str = "auto") -> Any:
        r"""
        Return `\Omega(m)`, at the cost of that value alone.

        INPUT:

        - ``m`` -- an integer, not negative

        EXAMPLES:

        The Dedekind numbers::

            sage: from sage_labeled_posets import LabeledPoset
            sage: [LabeledPoset(posets.BooleanLattice(n)).number_of_maps(2) for n in range(6)]
            [2, 3, 6, 20, 168, 7581]
        """
        return Integer(OrderInvariants(self._diagram, algorithm).number_of_maps(m))

    def descent_polynomial(self, var: Any = "t", *, algorithm: str = "auto") -> Any:
        r"""
        Return `W`, the sum of `t^{\mathrm{des}}` over the linear extensions read as words of labels.

        OUTPUT: a polynomial in ``ZZ[var]``

        EXAMPLES::

            sage: from sage_labeled_posets import LabeledPoset
            sage: LabeledPoset("1, 2, 3").descent_polynomial()
            t^2 + 4*t + 1
        """
        return values.integer_ring(var)(OrderInvariants(self._diagram, algorithm).descents)

    def eulerian_polynomial(self, var: Any = "t", *, algorithm: str = "auto") -> Any:
        r"""
        Return the paper's Eulerian polynomial `e`, which is `t W`, and 1 on the empty poset.

        It is defined by `\sum_{m \geq 0} \Omega(m) t^m = e(t)/(1-t)^{n+1}`.

        OUTPUT: a polynomial in ``ZZ[var]``

        EXAMPLES::

            sage: from sage_labeled_posets import LabeledPoset
            sage: LabeledPoset("1, 2, 3").eulerian_polynomial()
            t^3 + 4*t^2 + t
            sage: LabeledPoset().eulerian_polynomial()
            1
        """
        return values.integer_ring(var)(OrderInvariants(self._diagram, algorithm).eulerian_polynomial())

    def eulerian_series(self, var: Any = "t", *, algorithm: str = "auto") -> Any:
        r"""
        Return `\tilde e = \sum_{m \geq 0} \Omega(m) t^m`.

        OUTPUT: an element of the fraction field of ``QQ[var]``

        EXAMPLES::

            sage: from sage_labeled_posets import LabeledPoset
            sage: t = polygen(QQ, 't')
            sage: LabeledPoset("2<1").eulerian_series() == t^2/(1 - t)^3
            True
        """
        ring = values.rational_ring(var)
        return values.series(ring, *OrderInvariants(self._diagram, algorithm).eulerian_series())

    def path_counts(self, *, algorithm: str = "auto") -> list[Any]:
        r"""
        Return `[c_0, \ldots, c_n]`, where `c_k` counts the paths of length `k` from `\emptyset` to
        `P` in the `\omega`-graph.

        So `c_k` counts the `\omega`-order-preserving maps onto `\{1, \ldots, k\}`, and
        `\Omega(q) = \sum_k c_k \binom{q}{k}`.

        EXAMPLES::

            sage: from sage_labeled_posets import LabeledPoset
            sage: LabeledPoset("2<1, 2<3").path_counts()
            [0, 0, 2, 2]
            sage: LabeledPoset().path_counts()
            [1]
        """
        return list(map(Integer, OrderInvariants(self._diagram, algorithm).path_counts()))

    def phi(self, *, algorithm: str = "auto") -> Any:
        r"""
        Return `\phi`, the coefficient of `q` in `\Omega`.

        EXAMPLES:

        On a strictly labeled shrub it is a Bernoulli number::

            sage: from sage_labeled_posets import LabeledPoset
            sage: LabeledPoset("5<1, 5<2, 5<3, 5<4").phi()
            -1/30
        """
        return values.rational(OrderInvariants(self._diagram, algorithm).phi())

    def number_of_linear_extensions(self, *, algorithm: str = "auto") -> Any:
        r"""
        Return the number of linear extensions, which is `W(1)`.

        EXAMPLES::

            sage: from sage_labeled_posets import LabeledPoset
            sage: LabeledPoset(posets.BooleanLattice(4)).number_of_linear_extensions()
            1680384
        """
        return Integer(OrderInvariants(self._diagram, algorithm).number_of_linear_extensions())

    # The quasisymmetric function

    def quasisymmetric_function(
        self, basis: str = "F", base_ring: Any = QQ, *, algorithm: str = "auto"
    ) -> Any:
        r"""
        Return `K`, the sum of `\prod_{p \in P} x_{f(p)}` over the `\omega`-order-preserving maps `f`.

        INPUT:

        - ``basis`` -- ``"F"`` for the fundamental basis, or ``"M"`` for the monomial basis

        - ``base_ring`` -- a commutative ring

        - ``algorithm`` -- ``"auto"``, ``"sweep"`` or ``"recursion"``

        OUTPUT: an element of Sage's ``QuasiSymmetricFunctions(base_ring)``

        EXAMPLES::

            sage: from sage_labeled_posets import LabeledPoset
            sage: P = LabeledPoset("1<3, 2<3")
            sage: P.quasisymmetric_function()
            F[1, 2] + F[3]
            sage: P.quasisymmetric_function("M")
            2*M[1, 1, 1] + 2*M[1, 2] + M[2, 1] + M[3]
            sage: LabeledPoset().quasisymmetric_function()
            F[]
        """
        values.checked_ring(base_ring)
        terms = quasisymmetric.coefficients(self._diagram, basis, algorithm, extra=values.BYTES_PER_TERM)
        return values.quasisymmetric(terms, basis, base_ring)

    def descent_set_counts(self, *, algorithm: str = "auto") -> dict[tuple[int, ...], int]:
        r"""
        Return the number of linear extensions with each descent set.

        These are the coefficients of `K` in the fundamental basis, without the cost of Sage's element.

        OUTPUT: a dict from sorted tuples of descents to Python integers

        EXAMPLES::

            sage: from sage_labeled_posets import LabeledPoset
            sage: LabeledPoset("1, 2, 3").descent_set_counts()
            {(): 1, (1,): 2, (1, 2): 1, (2,): 2}
        """
        return quasisymmetric.coefficients(self._diagram, "F", algorithm, compositions=False)

    # The two algorithms

    def invariant(self, operator: Any, initial: Any, *, algorithm: str = "auto") -> Any:
        r"""
        Return the invariant `\Psi` of the paper's Algorithm 3.1.

        It has `\Psi(\emptyset) = a` and `\Psi(P) = \Xi \sum_S \Psi(P \setminus S)`, where `S` runs
        over the non-empty `\omega`-natural ideals.

        INPUT:

        - ``operator`` -- `\Xi`: a linear function, or a square matrix that acts on column vectors

        - ``initial`` -- `a`: a value of any type with addition and multiplication by integers. A
          list stands for a vector. Values are never changed in place.

        .. WARNING::

            Every algorithm but ``"recursion"`` assumes that the operator is linear. It then returns
            `\sum_k c_k \Xi^k(a)`, with `n` calls of the operator.

        EXAMPLES:

        The order polynomial, and the Eulerian series::

            sage: from sage_labeled_posets import LabeledPoset, operators
            sage: P = LabeledPoset("2<1, 2<3")
            sage: P.invariant(operators.delta_inverse, QQ['q'].one())
            1/3*q^3 - 1/3*q
            sage: t = polygen(QQ, 't')
            sage: P.invariant(operators.multiplication_by(t/(1-t)), 1/(1-t)).factor()
            (2) * (t - 1)^-4 * t^2

        A matrix::

            sage: P.invariant(matrix([[1, 1], [0, 1]]), vector([0, 1]), algorithm="recursion")
            (10, 4)
        """
        xi, a = linear_maps.operator(operator), linear_maps.initial_value(initial)
        return algorithms.invariant(self._diagram, xi, a, algorithm)

    def graded_invariant(self, operators: Any, initial: Any, *, algorithm: str = "auto") -> Any:
        r"""
        Return the invariant `\Psi` of the paper's Algorithm 3.7, also known as Algorithm 3.2.

        It has `\Psi(\emptyset) = a` and `\Psi(P) = \sum_S \Xi_{|S|} \Psi(P \setminus S)`, where `S`
        runs over the non-empty `\omega`-natural ideals. The operators need not commute.

        INPUT:

        - ``operators`` -- a function `m \mapsto \Xi_m`, or a dict keyed by `m`. Each `\Xi_m` is
          given as for :meth:`invariant`.

        - ``initial`` -- `a`, as for :meth:`invariant`

        - ``algorithm`` -- ``"auto"``, ``"sweep"`` or ``"recursion"``

        .. WARNING::

            Every algorithm but ``"recursion"`` assumes that the operators are linear.

        EXAMPLES:

        `K`, and the Eulerian polynomial::

            sage: from sage_labeled_posets import LabeledPoset, operators
            sage: P = LabeledPoset("2<1, 2<3")
            sage: P.graded_invariant(operators.shift_sum, QuasiSymmetricFunctions(QQ).F().one())
            F[1, 2] + F[2, 1]
            sage: t = polygen(ZZ, 't')
            sage: P.graded_invariant(lambda m: operators.multiplication_by(t*(1-t)^(m-1)), 1)
            2*t^2
        """
        xi, a = linear_maps.family(operators), linear_maps.initial_value(initial)
        return algorithms.graded_invariant(self._diagram, xi, a, algorithm)


def _data_of(other: Any) -> Labeled:
    if not isinstance(other, LabeledPoset):
        raise TypeError(
            f"{brief(other)} has no labels: make it a LabeledPoset first, "
            "as in LabeledPoset(P, labeling='natural')"
        )
    return other._labeled


def _unpickle(version: int, cls: Any, *fields: Any) -> LabeledPoset:
    """Open a saved poset. Saved files name this function, so it must keep its name and module."""
    if version != _PICKLE_FORMAT:
        raise ValueError(f"this poset was saved in the newer format {version}: upgrade sage_labeled_posets")
    elements, labels, covers, extension = fields
    return cls._of(Labeled(Diagram(len(elements), covers), elements, labels), extension)
