r"""
Labeled posets.

The class converts, delegates and documents; the work is done in the engine.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any
from weakref import WeakValueDictionary

from ._invariants import operator_recursions, enriched, evaluation, major_index, quasisymmetric, comparisons
from ._arithmetic import coefficients
from ._poset import ideals, operations, dimensions, skew
from ._runtime.arguments import brief, checked_choice, checked_flag
from ._poset.diagram import Diagram, is_linear_extension
from ._invariants.order_polynomial import OrderInvariants
from ._poset.presentation import Labeled
from ._sage import inputs, linear_maps, plain, signatures, values
from ._sage.pictures import plots, tikz
from ._sage.sage_names import QQ, DiGraph, FinitePoset, Integer, Set, latex, typecall
from ._sage.values import number
from ._formats import chains, files
from .omega_graph import OmegaGraph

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
    A Sage poset keeps its distinguished linear extension, which counts in equality as it does in Sage.

    Operations keep the labels wherever one labeling is the evident one. Products, ``with_bounds``,
    and Sage's other constructions that make new elements return plain posets.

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
        options = labeling, label_order, strict
        if not isinstance(data, FinitePoset):
            return cls._of(inputs.presentation(data).labeled(*options))
        if isinstance(data, LabeledPoset) and all(option is None for option in options):
            return cls._of(data._labeled, data._distinguished())
        labeled = inputs.presentation(data).labeled(*inputs.unwrapped(data, *options))
        return cls._of(labeled, inputs.linear_extension(data))

    @classmethod
    def _of(cls, labeled: Labeled, extension: Iterable[Any] | None = None) -> LabeledPoset:
        """Return the one instance for checked data, and for any distinguished linear extension."""
        labeled = Labeled(labeled.diagram, tuple(map(inputs.stored, labeled.elements)), labeled.labels)
        place = {x: i for i, x in enumerate(labeled.elements)}
        order = None if extension is None else tuple(place[x] for x in extension)
        key = cls, inputs.kind(labeled.elements), labeled, order
        poset = _instances.get(key)
        return _instances.setdefault(key, typecall(cls, labeled, order)) if poset is None else poset

    def __init__(self, labeled: Labeled, extension: tuple[int, ...] | None) -> None:
        self._labeled, self._diagram = labeled, labeled.diagram
        self._rank_of = {x: i for i, x in enumerate(labeled.elements)}
        # The order is shared with the plain poset, so that inherited methods answer alike on both.
        self._plain = plain.poset(labeled, extension)
        super().__init__(DiGraph(), (), plain.CATEGORY, True, None)
        for name in ("_elements", "_element_to_vertex_dict", "_hasse_diagram", "_with_linear_extension"):
            setattr(self, name, getattr(self._plain, name))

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
                ranks.append(self._rank_of[x])
            except (KeyError, TypeError):
                raise ValueError(
                    f"{brief(x)} is not an element of this poset: choose from {brief(list(self))}"
                ) from None
        return ranks

    def _set(self, mask: int) -> Any:
        return Set([self._labeled.elements[x] for x in ideals.members(mask)])

    # Files

    @classmethod
    def from_file(
        cls,
        path: Any,
        labeling: Any = None,
        *,
        label_order: Any = None,
        strict: Any = None,
        input_format: str | None = None,
    ) -> LabeledPoset:
        r"""
        Read the one poset in a file. A file with several is refused.

        INPUT:

        - ``labeling``, ``label_order``, ``strict`` -- as for :class:`LabeledPoset`; they replace any
          labels in the file

        - ``input_format`` -- ``"string"``, ``"json"``, ``"jsonl"``, ``"csv"``, ``"tsv"``,
          ``"csv-with-header"``, ``"pairs"``, ``"matrix"`` or ``"digraph6"``. By default the suffix
          decides, and then the content.

        EXAMPLES::

            sage: from sage_labeled_posets import LabeledPoset
            sage: import pathlib
            sage: path = pathlib.Path(tmp_dir(), "covers.csv")
            sage: _ = path.write_text("lower,upper\n2,1\n2,3\n")
            sage: LabeledPoset.from_file(path) == LabeledPoset("2<1, 2<3")
            True
        """
        return cls._of_entry(files.only_entry(path, input_format), labeling, label_order, strict)

    @classmethod
    def from_json(cls, text: str) -> LabeledPoset:
        r"""
        Read the text that :meth:`to_json` returns.

        EXAMPLES::

            sage: from sage_labeled_posets import LabeledPoset
            sage: P = LabeledPoset("a<b", labeling="strict")
            sage: LabeledPoset.from_json(P.to_json()) == P
            True
        """
        entries = list(files.json_form.read(text)) if isinstance(text, str) else []
        if len(entries) != 1:
            raise ValueError(f"{brief(text)} is not the JSON of one poset: give what to_json() returns")
        return cls._of_entry(entries[0])

    @classmethod
    def _of_entry(cls, entry: files.Entry, *labeling: Any) -> LabeledPoset:
        real: Any = cls.__base__ if cls.__name__.endswith("_with_category") else cls
        return real._of(entry.labeled(*labeling), entry.extension)

    def to_string(self) -> str:
        r"""
        Return the string form, with the labels as the elements. :class:`LabeledPoset` reads it back.

        EXAMPLES::

            sage: from sage_labeled_posets import LabeledPoset
            sage: LabeledPoset("a<b, c", labeling={'a': 7, 'b': 5, 'c': 9}).to_string()
            '7<5, 9'
        """
        return chains.write(self._labeled)

    def to_json(self) -> str:
        r"""
        Return the poset as JSON text, which :meth:`from_json` and :meth:`from_file` read back.

        The elements must be integers, strings, floats, truth values, ``None``, or tuples of these.

        EXAMPLES::

            sage: from sage_labeled_posets import LabeledPoset
            sage: print(LabeledPoset({'a': [(0, 1)]}, labeling="strict").to_json())
            {"elements": [[0, 1], "a"], "relations": [["a", [0, 1]]], "labels": [1, 2]}
        """
        return files.json_form.write(self._labeled, self._distinguished())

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
        return self._plain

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
        return self._like(operations.complement(self._labeled), self._distinguished())

    def is_diagram_isomorphic(self, other: LabeledPoset) -> bool:
        r"""
        Return whether an isomorphism to ``other`` keeps strict and weak covers.

        All invariants then agree. The inherited ``is_isomorphic`` ignores the labels.

        EXAMPLES::

            sage: from sage_labeled_posets import LabeledPoset
            sage: P = LabeledPoset("1<2, 3")
            sage: P.is_diagram_isomorphic(LabeledPoset("1<3, 2")), P.is_diagram_isomorphic(P.complement())
            (True, False)
        """
        return self.diagram_canonical_form() == plain.canonical_form(_data_of(other).diagram)

    def diagram_canonical_form(self) -> tuple[int, tuple[tuple[int, int, bool], ...]]:
        r"""
        Return a hashable value that is equal exactly for posets that are :meth:`is_diagram_isomorphic`.

        OUTPUT: `n`, and the covers on `0, \ldots, n-1` as triples ``(x, y, is_strict)``. The
        numbering is that of Sage's canonical labeling, so compare forms from one version of Sage.

        EXAMPLES::

            sage: from sage_labeled_posets import LabeledPoset
            sage: V = LabeledPoset("1<2, 1<3")
            sage: len({V.with_labeling(label_order=w).diagram_canonical_form() for w in Permutations(3)})
            3
        """
        return plain.canonical_form(self._diagram)

    # Operations that keep labels

    def relabel(self, relabeling: Any = None) -> LabeledPoset:
        r"""
        Return the poset with its elements renamed. Each label follows its element.

        The inherited ``canonical_label``, ``promotion`` and ``evacuation`` rename in this way too. To
        change the labels, use :meth:`with_labeling`.

        INPUT:

        - ``relabeling`` -- a dict, a function, or the new names in the order of ``list(self)``;
          by default `0, \ldots, n-1`

        EXAMPLES::

            sage: from sage_labeled_posets import LabeledPoset
            sage: LabeledPoset("2<1").relabel({1: 'top', 2: 'bottom'}).labeling()
            {'bottom': 2, 'top': 1}
        """
        name = inputs.new_names(self._elements, relabeling)
        renamed = operations.renamed(self._labeled, [name[x] for x in self._labeled.elements])
        keep = self._with_linear_extension and relabeling is not None
        return self._like(renamed, name.values() if keep else None)

    def with_linear_extension(self, linear_extension: Iterable[Any]) -> LabeledPoset:
        r"""
        Return the same labeled poset with a distinguished linear extension.

        EXAMPLES::

            sage: from sage_labeled_posets import LabeledPoset
            sage: P = LabeledPoset("2<1, 2<3").with_linear_extension([2, 3, 1])
            sage: list(P), P.strict_cover_relations()
            ([2, 3, 1], [(2, 1)])
        """
        ranks = self._ranks(linear_extension)
        if not is_linear_extension(ranks, self._diagram.n, self._diagram.covers):
            raise ValueError(
                f"{brief(linear_extension)} is not a linear extension: "
                "list each element once, after all those below it"
            )
        return self._like(self._labeled, [self._labeled.elements[x] for x in ranks])

    def dual(self) -> LabeledPoset:
        r"""
        Return the dual poset. Elements keep their labels, so weak and strict covers swap.

        EXAMPLES::

            sage: from sage_labeled_posets import LabeledPoset
            sage: LabeledPoset("1<2, 1<3").dual().strict_cover_relations()
            [(2, 1), (3, 1)]
        """
        return self._like(
            operations.dual(self._labeled), self._elements[::-1] if self._with_linear_extension else None
        )

    def rotated(self) -> LabeledPoset:
        r"""
        Return the poset upside down, with strict covers staying strict.

        This keeps `\Omega`, and reverses the compositions in `K`.

        EXAMPLES::

            sage: from sage_labeled_posets import LabeledPoset
            sage: P = LabeledPoset("1<3<2<4<5")
            sage: P.quasisymmetric_function(), P.rotated().quasisymmetric_function()
            (F[2, 3], F[3, 2])
        """
        return self.dual().complement()

    def subposet(self, elements: Iterable[Any]) -> LabeledPoset:
        r"""
        Return the induced subposet. Elements keep their labels.

        EXAMPLES::

            sage: from sage_labeled_posets import LabeledPoset
            sage: LabeledPoset("2<3<1").subposet([1, 2]).strict_cover_relations()
            [(2, 1)]
        """
        return self._like(operations.induced(self._labeled, self._ranks(elements)))

    def _convex_part(self, elements: Iterable[Any]) -> LabeledPoset:
        ranks = self._ranks(elements)
        return (
            self
            if len(ranks) == self._diagram.n
            else self._like(operations.convex_part(self._labeled, ranks))
        )

    def connected_components(self) -> list[LabeledPoset]:
        r"""
        Return the connected components. Elements keep their labels.

        EXAMPLES::

            sage: from sage_labeled_posets import LabeledPoset
            sage: [C.labeling() for C in LabeledPoset("3<1, 2").connected_components()]
            [{1: 1, 3: 3}, {2: 2}]
        """
        return [self._convex_part(part) for part in self._plain.connected_components()]

    def ordinal_summands(self) -> list[LabeledPoset]:
        r"""
        Return the ordinal summands, from the bottom. Elements keep their labels.

        EXAMPLES::

            sage: from sage_labeled_posets import LabeledPoset
            sage: [S.labeling() for S in LabeledPoset("2<1, 2<3").ordinal_summands()]
            [{2: 2}, {1: 1, 3: 3}]
        """
        return [self._convex_part(part) for part in self._plain.ordinal_summands()]

    def without_bounds(self) -> LabeledPoset:
        r"""
        Return a bounded poset without its bottom and top. Elements keep their labels.

        EXAMPLES::

            sage: from sage_labeled_posets import LabeledPoset
            sage: LabeledPoset("1<3<2<4").without_bounds().strict_cover_relations()
            [(3, 2)]
        """
        if not self.is_bounded():
            raise TypeError("the poset is missing either top or bottom: use subposet() to drop elements")
        return self._convex_part(self._elements[1:-1])

    def disjoint_union(self, other: LabeledPoset, labels: str = "pairs") -> LabeledPoset:
        r"""
        Return the disjoint union with another labeled poset.

        The labels become `1, \ldots, n`, and each operand keeps its strict covers.

        INPUT:

        - ``labels`` -- Sage's option for the *names* of the elements: ``"pairs"`` for `(0, x)` and
          `(1, y)`, or ``"integers"``

        EXAMPLES::

            sage: from sage_labeled_posets import LabeledPoset
            sage: P = LabeledPoset("2<1")
            sage: P.disjoint_union(P).labeling()
            {(0, 1): 1, (0, 2): 2, (1, 1): 3, (1, 2): 4}
        """
        return self._named(operations.combined(self._labeled, _data_of(other), stacked=False), other, labels)

    def ordinal_sum(self, other: LabeledPoset, strict: bool = False, labels: str = "pairs") -> LabeledPoset:
        r"""
        Return the ordinal sum, with another labeled poset on top.

        The labels become `1, \ldots, n`, and each operand keeps its strict covers.

        INPUT:

        - ``strict`` -- whether the covers across the cut are all strict, or all weak

        - ``labels`` -- as for :meth:`disjoint_union`

        EXAMPLES::

            sage: from sage_labeled_posets import LabeledPoset
            sage: P = LabeledPoset("1<2")
            sage: P.ordinal_sum(P).quasisymmetric_function()
            F[4]
            sage: P.ordinal_sum(P, strict=True).quasisymmetric_function()
            F[2, 2]
        """
        both = operations.combined(
            self._labeled, _data_of(other), stacked=True, strict=checked_flag(strict, "strict")
        )
        return self._named(both, other, labels)

    def _named(self, both: Labeled, other: LabeledPoset, style: str) -> LabeledPoset:
        if checked_choice(style, "value of labels", ("pairs", "integers")) == "pairs":
            return self._like(both)
        name = inputs.new_names([(side, x) for side, part in enumerate((self, other)) for x in part], None)
        return self._like(operations.renamed(both, [name[x] for x in both.elements]))

    # Pictures

    def plot(self, label_elements: bool = True, element_labels: Any = None, **options: Any) -> Any:
        r"""
        Return the Hasse diagram with its labels, and with strict covers as double lines.

        ``latex(P)`` gives the same picture in TikZ.

        INPUT:

        - ``label_elements`` -- whether to show each element's name under its label, unless all
          elements are their own labels

        - ``element_labels`` -- a dict of other names to show

        - ``element_color``, ``element_colors``, ``cover_color``, ``cover_colors`` -- as for Sage's posets

        - options of the figure, such as ``title`` and ``figsize``

        With any other of Sage's options, such as ``layout``, Sage draws the picture. It then marks
        strict covers with ``<``.

        EXAMPLES::

            sage: from sage_labeled_posets import LabeledPoset
            sage: LabeledPoset("2<1, 2<3").plot()
            Graphics object consisting of 9 graphics primitives
        """
        if isinstance(label_elements, dict):  # as Sage allows
            element_labels = label_elements
        options = {key: value for key, value in options.items() if value is not None}
        names = [
            str((element_labels or {}).get(x, x)) if label_elements else None for x in self._labeled.elements
        ]
        if all(key in plots.POSET_OPTIONS or plots.is_for_figure(key) for key in options):
            return plots.poset(self._labeled, names, **options)
        return plots.poset_by_sage(self._plain, self._labeled, names, **options)

    def _latex_(self) -> str:
        latex.add_package_to_preamble_if_available("tikz")
        return tikz.picture(self._labeled)

    def _rich_repr_(self, display_manager: Any, **options: Any) -> Any:
        return super()._rich_repr_(display_manager, **options) if plots.available() else None

    def omega_graph(self) -> OmegaGraph:
        r"""
        Return the `\omega`-graph, as a new :class:`OmegaGraph`.

        EXAMPLES::

            sage: from sage_labeled_posets import LabeledPoset
            sage: LabeledPoset("2<1").omega_graph().adjacency_matrix()
            [0 1 0]
            [0 0 1]
            [0 0 0]
        """
        return OmegaGraph(self)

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

    def strict_order_polynomial(self, var: Any = "q", *, algorithm: str = "auto") -> Any:
        r"""
        Return `\bar\Omega`, which counts the strictly increasing maps, whatever the labels.

        EXAMPLES:

        Reciprocity relates it to the order polynomial of the plain poset::

            sage: from sage_labeled_posets import LabeledPoset
            sage: P = LabeledPoset("2<1, 2<3")
            sage: P.strict_order_polynomial()
            1/3*q^3 - 1/2*q^2 + 1/6*q
            sage: q = polygen(QQ, 'q')
            sage: P.poset().order_polynomial() == -P.strict_order_polynomial()(-q)
            True
        """
        ring = values.rational_ring(var)
        return values.quotient(ring, *OrderInvariants(self._diagram, algorithm).strict_order_polynomial())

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
        return values.integer_ring(var)(OrderInvariants(self._diagram, algorithm).descent_polynomial())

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

    def gamma_vector(self, *, algorithm: str = "auto") -> list[Any]:
        r"""
        Return the `\gamma_k` with `W = t^s \sum_k \gamma_k t^k (1+t)^{d-2k}`, where `\gamma_0 \neq 0`.

        `W` must be palindromic, as it is if the poset :meth:`is_sign_graded`.

        EXAMPLES::

            sage: from sage_labeled_posets import labeled_posets
            sage: labeled_posets.Antichain(5).gamma_vector()
            [1, 22, 16]
        """
        descents = OrderInvariants(self._diagram, algorithm).descent_polynomial()
        return list(map(Integer, coefficients.gamma_vector(descents)))

    def is_sign_graded(self) -> bool:
        r"""
        Return whether the weak covers less the strict ones are equally many on every maximal chain.

        EXAMPLES::

            sage: from sage_labeled_posets import LabeledPoset
            sage: LabeledPoset("1<3<2, 4").is_sign_graded(), LabeledPoset("1<2<3, 4").is_sign_graded()
            (True, False)
        """
        return dimensions.is_sign_graded(self._diagram)

    def plan(self, *, algorithm: str = "auto") -> Any:
        r"""
        Return the route that the order polynomial would take, and its size, without computing it.

        If no route fits in memory, this raises :class:`TooLargeError`. The choice may change from one
        release to the next.

        OUTPUT: an object with the attributes ``algorithm``, ``size``, ``unit``, and for ``"sums"``
        the plans of the ``parts`` that have more than one element

        EXAMPLES::

            sage: from sage_labeled_posets import LabeledPoset
            sage: LabeledPoset(posets.UpDownPoset(300)).plan()
            tree: 300 elements
            sage: LabeledPoset(posets.Crown(40)).plan()
            components: 1,601 connected up-sets
            sage: LabeledPoset(posets.BooleanLattice(5)).plan()
            sums: 3 parts
              sweep: 7,579 ideals
        """
        return OrderInvariants(self._diagram, algorithm).plan()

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

    def evaluate_K(self, values: Iterable[Any], *, algorithm: str = "auto") -> Any:
        r"""
        Return `K(x_1, \ldots, x_m, 0, 0, \ldots)`, without finding the terms of `K`.

        INPUT:

        - ``values`` -- `x_1, \ldots, x_m`: rationals, or elements of a commutative ring, but no floats

        - ``algorithm`` -- ``"auto"``, ``"sweep"``, ``"tree"`` or ``"recursion"``

        EXAMPLES::

            sage: from sage_labeled_posets import LabeledPoset
            sage: P = LabeledPoset("2<1, 2<3")
            sage: P.evaluate_K([1, 1/2, -3])
            15/2
            sage: P.evaluate_K(ZZ['x, y'].gens())
            x^2*y + x*y^2
        """
        return number(evaluation.evaluate(self._diagram, values, algorithm))

    def K_fingerprint(self) -> Any:
        r"""
        Return `K` in `n` variables at a fixed pseudo-random point, modulo a fixed number of 248 bits.

        Posets with the same `K` have the same fingerprint, on every machine and in every release.
        :meth:`is_K_equivalent` bounds the chance that others do too.

        OUTPUT: an integer

        EXAMPLES::

            sage: from sage_labeled_posets import LabeledPoset
            sage: len({LabeledPoset(text).K_fingerprint() for text in ("2<1, 2<3", "1<2, 3<2", "1<2, 1<3")})
            2
        """
        return Integer(evaluation.fingerprint(self._diagram))

    def is_K_equivalent(self, other: LabeledPoset, proof: bool = True, *, algorithm: str = "auto") -> bool:
        r"""
        Return whether ``other`` has the same `K`.

        INPUT:

        - ``proof`` -- if false, equal fingerprints are taken to mean equal `K`. The answer ``False`` is
          still certain. For a random point, the answer ``True`` is wrong with probability at most
          `(n/p)^k`, where `p > 2 \cdot 10^9`, and `k` is the number of the fingerprint's eight primes
          modulo which the two `K` differ. So `k = 8` unless one of them divides the whole difference.

        EXAMPLES::

            sage: from sage_labeled_posets import LabeledPoset, labeled_posets
            sage: LabeledPoset("2<1, 2<3").is_K_equivalent(LabeledPoset("1<2, 3<2"))
            True
            sage: P = labeled_posets.ShiftedShape([9, 7, 5, 3, 1], labeling="natural")
            sage: P.is_K_equivalent(P.rotated())
            False
        """
        return comparisons.is_equivalent(self._diagram, _data_of(other).diagram, proof, algorithm)

    def is_K_dominated_by(self, other: LabeledPoset, basis: str = "F", *, algorithm: str = "auto") -> bool:
        r"""
        Return whether the `K` of ``other``, less this one, has no negative coefficient.

        INPUT:

        - ``basis`` -- ``"F"``, ``"M"``, or ``"s"`` for Schur functions if both `K` are symmetric

        EXAMPLES::

            sage: from sage_labeled_posets import LabeledPoset
            sage: strict, weak = LabeledPoset("2<1"), LabeledPoset("1<2")
            sage: strict.is_K_dominated_by(weak), strict.is_K_dominated_by(weak, "M")
            (False, True)
        """
        return comparisons.is_dominated(self._diagram, _data_of(other).diagram, basis, algorithm)

    def is_K_symmetric(self, *, algorithm: str = "auto") -> bool:
        r"""
        Return whether `K` is a symmetric function. The answer is exact.

        Stanley conjectured that this is so only if the poset :meth:`is_skew_shape`.

        EXAMPLES::

            sage: from sage_labeled_posets import LabeledPoset
            sage: LabeledPoset("2<1, 2<3").is_K_symmetric(), LabeledPoset("1<2, 1<3").is_K_symmetric()
            (True, False)
        """
        return comparisons.is_symmetric(self._diagram, algorithm)

    def is_skew_shape(self) -> bool:
        r"""
        Return whether the diagram is that of a skew shape, weak along rows and strict down columns.

        EXAMPLES::

            sage: from sage_labeled_posets import labeled_posets
            sage: labeled_posets.Box(2, 2, labeling=lambda c: c[1] - 2*c[0]).is_skew_shape()
            True
            sage: labeled_posets.Box(2, 2).is_skew_shape()
            False
        """
        return skew.shapes(self._diagram) is not None

    def schur_expansion(self, base_ring: Any = QQ, *, algorithm: str = "auto") -> Any:
        r"""
        Return `K`, which must be symmetric, in the Schur basis.

        OUTPUT: an element of Sage's ``SymmetricFunctions(base_ring).s()``

        EXAMPLES::

            sage: from sage_labeled_posets import LabeledPoset
            sage: LabeledPoset("1, 2, 3").schur_expansion()
            s[1, 1, 1] + 2*s[2, 1] + s[3]
        """
        values.checked_ring(base_ring)
        return values.schur(comparisons.schur_coefficients(self._diagram, algorithm), base_ring)

    # Refinements. Their algorithms are "auto", "sweep", "tree" and "recursion".

    def q_order_polynomial(self, m: int, var: Any = "q", *, algorithm: str = "auto") -> Any:
        r"""
        Return the sum of `q^{|f|}` over the `\omega`-order-preserving maps `f` to `\{0, \ldots, m-1\}`.

        Here `|f|` is the sum of the values, and so this is `K(1, q, \ldots, q^{m-1})`.

        OUTPUT: a polynomial in ``ZZ[var]``

        EXAMPLES::

            sage: from sage_labeled_posets import LabeledPoset
            sage: LabeledPoset("1<2").q_order_polynomial(3)
            q^4 + q^3 + 2*q^2 + q + 1
        """
        return values.integer_ring(var)(major_index.q_order_polynomial(self._diagram, m, algorithm))

    def major_index_polynomial(self, var: Any = "q", *, algorithm: str = "auto") -> Any:
        r"""
        Return the sum of `q^{\mathrm{maj}}` over the linear extensions read as words of labels.

        The major index is the sum of the positions of the descents.

        OUTPUT: a polynomial in ``ZZ[var]``

        EXAMPLES::

            sage: from sage_labeled_posets import labeled_posets
            sage: labeled_posets.Box(2, 2).major_index_polynomial()
            q^2 + 1
        """
        return values.integer_ring(var)(major_index.major_index_polynomial(self._diagram, algorithm))

    def descent_major_polynomial(self, var: Any = ("t", "q"), *, algorithm: str = "auto") -> Any:
        r"""
        Return the sum of `t^{\mathrm{des}} q^{\mathrm{maj}}` over the linear extensions.

        INPUT:

        - ``var`` -- the names of the two variables, first that for descents

        OUTPUT: a polynomial in ``ZZ[var]``

        EXAMPLES::

            sage: from sage_labeled_posets import labeled_posets
            sage: labeled_posets.Antichain(3).descent_major_polynomial()
            t^2*q^3 + 2*t*q^2 + 2*t*q + 1
        """
        ring = values.two_variable_ring(var)
        rows = major_index.descent_major_polynomial(self._diagram, algorithm)
        return ring({(des, maj): c for des, row in enumerate(rows) for maj, c in enumerate(row) if c})

    def peak_polynomial(self, var: Any = "t", *, algorithm: str = "auto") -> Any:
        r"""
        Return the sum, over the linear extensions, of `t` to the number of interior peaks.

        OUTPUT: a polynomial in ``ZZ[var]``

        EXAMPLES::

            sage: from sage_labeled_posets import labeled_posets
            sage: labeled_posets.Antichain(5).peak_polynomial()
            16*t^2 + 88*t + 16
        """
        return values.integer_ring(var)(enriched.peak_polynomial(self._diagram, algorithm))

    def enriched_order_polynomial(self, var: Any = "q", *, algorithm: str = "auto") -> Any:
        r"""
        Return Stembridge's enriched order polynomial.

        At `m` it counts the weakly increasing maps to `-1 < 1 < -2 < \cdots < -m < m` in which a weak
        cover may repeat only a positive value, and a strict cover only a negative one.

        OUTPUT: a polynomial in ``QQ[var]``

        EXAMPLES::

            sage: from sage_labeled_posets import LabeledPoset
            sage: LabeledPoset("1<3<2").enriched_order_polynomial()
            4/3*q^3 - 4/3*q
        """
        ring = values.rational_ring(var)
        return values.quotient(ring, *enriched.order_polynomial(self._diagram, algorithm))

    def enriched_quasisymmetric_function(
        self, basis: str = "F", base_ring: Any = QQ, *, algorithm: str = "auto"
    ) -> Any:
        r"""
        Return the sum of `\prod_p x_{|f(p)|}` over the maps that :meth:`enriched_order_polynomial` counts.

        The arguments and the output are as for :meth:`quasisymmetric_function`.

        EXAMPLES::

            sage: from sage_labeled_posets import LabeledPoset
            sage: LabeledPoset("1<3<2<4").enriched_quasisymmetric_function()
            4*F[1, 2, 1] + 4*F[1, 3] + 4*F[2, 1, 1] + 4*F[2, 2]
        """
        values.checked_ring(base_ring)
        terms = enriched.coefficients(self._diagram, basis, algorithm, values.BYTES_PER_TERM)
        return values.quasisymmetric(terms, basis, base_ring)

    # The two algorithms

    def invariant(self, operator: Any, initial: Any, *, algorithm: str = "auto") -> Any:
        r"""
        Return the invariant `\Psi` of the paper's Algorithm 3.1.

        It has `\Psi(\emptyset) = a` and `\Psi(P) = \Xi \sum_S \Psi(P \setminus S)`, where `S` runs
        over the non-empty `\omega`-natural ideals.

        INPUT:

        - ``operator`` -- `\Xi`: a linear function, or a square matrix that acts on column vectors

        - ``initial`` -- `a`: a value of any type with addition and multiplication by integers. A
          list stands for a vector. Values are never changed in place. The operator gets a copy of a
          vector or a matrix, and must not change an argument of another type.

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
        xi, a = linear_maps.operator(operator), linear_maps.value(initial)
        return operator_recursions.invariant(self._diagram, xi, a, algorithm)

    def unlabeled_invariant(
        self, operator: Any, initial: Any, *, strict: bool = False, algorithm: str = "auto"
    ) -> Any:
        r"""
        Return the invariant of the paper's Algorithm 4.1 or 4.2, which ignore the labels.

        These are :meth:`invariant` on a natural and on a strict labeling.

        INPUT:

        - ``strict`` -- if false, `S` runs over all non-empty ideals (Algorithm 4.1); if true, over the
          non-empty sets of minimal elements (Algorithm 4.2)

        EXAMPLES::

            sage: from sage_labeled_posets import LabeledPoset, operators
            sage: P = LabeledPoset("2<1, 2<3")
            sage: P.unlabeled_invariant(operators.delta_inverse, 1)
            1/3*q^3 + 1/2*q^2 + 1/6*q
            sage: P.unlabeled_invariant(operators.minus_nabla_inverse, 1, strict=True)
            -1/3*q^3 - 1/2*q^2 - 1/6*q
        """
        labeling = "strict" if checked_flag(strict, "strict") else "natural"
        return self.with_labeling(labeling).invariant(operator, initial, algorithm=algorithm)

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
        xi, a = linear_maps.family(operators), linear_maps.value(initial)
        return operator_recursions.graded_invariant(self._diagram, xi, a, algorithm)


signatures.declare(vars(LabeledPoset))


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
