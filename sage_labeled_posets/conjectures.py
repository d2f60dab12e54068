r"""
Censuses and searches over families of posets.

Built-in invariants and conditions run in the kernel, and need no Sage until a poset is looked at.
"""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from importlib import import_module
from typing import Any

from ._census import families, functions, measures, runs, units
from ._formats import chains
from ._poset.presentation import Labeled
from ._runtime.arguments import brief, checked_flag, checked_integer, is_collection
from ._sage import signatures

__all__ = ["census", "family", "search"]


def _poset(labeled: Labeled) -> Any:
    from .labeled_poset import LabeledPoset

    return LabeledPoset._of(labeled)


def _labeled(poset: Any, selection: families.Selection) -> Labeled:
    labeling = "natural" if selection.labeling else None
    if isinstance(poset, str):
        return chains.parse(poset).labeled(labeling)
    from .labeled_poset import LabeledPoset

    read: Any = LabeledPoset
    return (poset if isinstance(poset, LabeledPoset) else read(poset, labeling))._labeled


class _Family:
    def __init__(self, source: families.Family) -> None:
        self._source = source
        self._members = units.members(source)

    def __iter__(self) -> Iterator[Any]:
        return self

    def __next__(self) -> Any:
        return _poset(next(self._members))

    def __repr__(self) -> str:
        return f"Family of {self._source}"


class _Posets(Sequence[Any]):
    """Labeled posets that are kept as strings, since Sage takes a millisecond to make each."""

    def __init__(self, strings: list[str]) -> None:
        self._strings = strings

    def __len__(self) -> int:
        return len(self._strings)

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return _Posets(self._strings[index])
        return _poset(chains.parse(self._strings[index]).labeled())

    def __eq__(self, other: object) -> bool:
        if isinstance(other, _Posets):
            return self._strings == other._strings
        return isinstance(other, list) and len(other) == len(self) and list(self) == other

    def __repr__(self) -> str:
        return f"[{', '.join([*map(repr, self._strings[:20]), *['...'] * (len(self) > 20)])}]"


# Saved results name these classes, so they keep their names and fields.
@dataclass(frozen=True, repr=False)
class _Census:
    """The result of ``census``: the ``total`` of members, the ``distinct`` values, and any ``collisions``."""

    total: int
    distinct: int
    collisions: list[_Posets] | None

    def __repr__(self) -> str:
        shared = "" if self.collisions is None else f", {len(self.collisions)} of them shared"
        return f"Census of {self.total} posets: {self.distinct} distinct values{shared}"


@dataclass(frozen=True, repr=False)
class _Search:
    """The result of ``search``: the ``total`` of members examined, and the labeled posets ``found``."""

    total: int
    found: _Posets

    def __repr__(self) -> str:
        return f"Search of {self.total} posets: found {len(self.found)}"


def family(
    name: Any,
    n: int | None = None,
    *,
    labeling: str | None = None,
    connected: bool = False,
    max_width: int | None = None,
    max_height: int | None = None,
    input_format: str | None = None,
    unique: bool = False,
) -> Iterator[Any]:
    r"""
    Iterate lazily over a family of labeled posets.

    A named family has each member once, up to isomorphism that keeps strict and weak covers, on the
    elements `1, \ldots, n`. :func:`~sage_labeled_posets.census` and :func:`~sage_labeled_posets.search`
    take all of it, however far the iteration has gone.

    INPUT:

    - ``name`` -- one of these:

      - ``"posets"``, ``"trees"`` (whose Hasse diagram is a tree) or ``"rooted-trees"``, which are unlabeled
      - ``"labeled-posets"``, ``"ribbons"`` or ``"skew-shapes"``
      - a ``pathlib.Path`` of a file of posets
      - any iterable of labeled posets, or of what :class:`~sage_labeled_posets.LabeledPoset` reads

    - ``n`` -- the number of elements, for a named family

    - ``labeling`` -- ``"natural"``, ``"strict"`` or ``"all"``. By default an unlabeled family is natural,
      and given posets keep their labels.

    - ``connected``, ``max_width``, ``max_height`` -- filters; width and height count elements

    - ``input_format`` -- as for :meth:`~sage_labeled_posets.LabeledPoset.from_file`

    - ``unique`` -- whether to keep only the first of given posets that are isomorphic

    EXAMPLES::

        sage: from sage_labeled_posets import labeled_posets
        sage: [P.to_string() for P in labeled_posets.family("ribbons", 3)]
        ['1<2, 2<3', '2<1, 2<3', '1<2, 3<2', '2<1, 3<2']
        sage: next(labeled_posets.family("posets", 25, max_width=2))
        Finite labeled poset containing 25 elements
    """
    selection = families.Selection.of(labeling, connected, max_width, max_height)
    if isinstance(name, str) and (name.replace("_", "-") in families.NAMES or not os.path.isfile(name)):
        if n is None and "." in name:
            raise FileNotFoundError(f"{name!r} is no family, and no file: give one of these")
        return _Family(families.Generated(name, n, selection))
    if n is not None:
        raise ValueError(f"only a named family takes a size, but got {brief(n)}: leave it out")
    if isinstance(name, str | os.PathLike):
        return _Family(families.FromFile(name, input_format, selection, unique))
    if not is_collection(name) or hasattr(name, "cover_relations"):
        raise TypeError(f"{brief(name)} is not a family: give a name such as 'posets', or a list of posets")
    return _Family(families.Listed(_Converted(name, selection), selection, unique))


@dataclass
class _Converted:
    posets: Iterable[Any]
    selection: families.Selection
    used: bool = False

    def __iter__(self) -> Iterator[Labeled]:
        if isinstance(self.posets, _Family):
            return units.members(self.posets._source)
        if self.used and isinstance(self.posets, Iterator):
            raise ValueError(f"the family's {brief(self.posets)} is used up: give a list, or make it again")
        self.used = True
        return (_labeled(poset, self.selection) for poset in self.posets)


def _source(posets: Any, n: Any, options: dict[str, Any]) -> families.Family:
    whole: Any = posets
    if not isinstance(posets, _Family) or n is not None or options:
        whole = family(posets, n, **options)
    return whole._source


def _call(function: Any, labeled: Labeled) -> Any:
    return function(_poset(labeled))


def _named(value: Any) -> Any:
    """A test of ``properties`` stands for its name, and so applies to W."""
    return value.__name__ if getattr(value, "__module__", None) == f"{__package__}.properties" else value


def _measure(value: Any, by_name: Any, checkpoint: Any) -> Any:
    if isinstance(value := _named(value), str):
        try:
            return by_name(value)
        except ValueError as error:
            if str(error).startswith("unknown"):
                raise ValueError(f"{error}; or give a function of a labeled poset") from None
            raise
    if not callable(value):
        raise TypeError(f"{brief(value)} is no name and no function: give one, or a function of a poset")
    import_module(".labeled_poset", __package__)  # so that forked workers inherit Sage
    title = "" if checkpoint is None else functions.title(value)
    return measures.Measure(title, function=partial(_call, value))


def census(
    family: Any,
    n: Any = None,
    invariant: Any = None,
    *,
    where: Any = None,
    collisions: bool = False,
    executor: Any = None,
    checkpoint: Any = None,
    **options: Any,
) -> Any:
    r"""
    Count the distinct values of an invariant on a family, exactly.

    INPUT:

    - ``family``, ``n`` and further options -- as for :func:`labeled_posets.family
      <sage_labeled_posets.catalog.family>`, or what that returns. ``n`` may be left out.

    - ``invariant`` -- a built-in's name, by default ``"order_polynomial"``, with any arguments as in
      ``"number_of_maps(3)"``; or a function of a labeled poset, whose values are compared by ``==``

    - ``where`` -- a condition, as for :func:`search`; only the members that meet it count

    - ``collisions`` -- whether to list the members that share a value

    - ``executor`` -- a ``concurrent.futures.Executor`` or Dask's ``Client``; by default, a pool of as
      many processes as :func:`configure` has threads

    - ``checkpoint`` -- a file that keeps finished units, so that the same call resumes

    OUTPUT: an object with ``total``, ``distinct`` and ``collisions``. The last is a list of sequences
    of labeled posets, as in the result of :func:`search`, or ``None`` if not asked for.

    EXAMPLES::

        sage: from sage_labeled_posets import census
        sage: census("posets", 7)
        Census of 2045 posets: 685 distinct values
        sage: census("labeled-posets", 3, "quasisymmetric_function", collisions=True).collisions
        [['1<2, 3<2', '2<1, 2<3']]
        sage: census(["1<2", "2<1", "1, 2"], lambda P: P.width()).distinct
        2
    """
    if invariant is None and (isinstance(n, str) or (callable(n) and not hasattr(n, "__index__"))):
        n, invariant = None, n
    job = units.Job(
        _measure("order_polynomial" if invariant is None else invariant, measures.invariant, checkpoint),
        None if where is None else _measure(where, measures.condition, checkpoint),
        census=True,
        collisions=checked_flag(collisions, "collisions"),
    )
    total, distinct, classes = runs.census(_source(family, n, options), job, executor, checkpoint)
    return _Census(total, distinct, list(map(_Posets, classes)) if collisions else None)


def search(
    family: Any,
    n: int | None = None,
    *,
    fails: Any = None,
    holds: Any = None,
    of: Any = None,
    limit: int | None = None,
    where: Any = None,
    executor: Any = None,
    checkpoint: Any = None,
    **options: Any,
) -> Any:
    r"""
    Find the members of a family that fail, or meet, a condition.

    INPUT:

    - ``fails`` or ``holds`` -- a function of a labeled poset, or one of these names:

      - ``"real_rooted"``, ``"log_concave"``, ``"unimodal"``, ``"palindromic"``, ``"gamma_positive"``
        and ``"nonnegative"``, the tests of :mod:`~sage_labeled_posets.properties`
      - ``"K_symmetric"``, ``"skew_shape"`` and ``"sign_graded"``
      - ``"ehrhart_positive"``: `\Omega(q+1)` has no negative coefficient

    - ``of`` -- the polynomial for a test of the first kind: a built-in's name or a function; by default `W`

    - ``limit`` -- stop after this many finds

    The other arguments are as for :func:`census`.

    OUTPUT: an object with ``total``, the number of members examined, and ``found``, a sequence of
    labeled posets. Their elements are their labels, and the sequence prints them as strings.

    EXAMPLES::

        sage: from sage_labeled_posets import search
        sage: search("posets", 8, fails="real_rooted")
        Search of 16999 posets: found 0
        sage: result = search("posets", 4, fails="unimodal", of="major_index_polynomial", limit=1)
        sage: result.found[0].major_index_polynomial()
        q^2 + 1
    """
    if (fails is None) == (holds is None):
        raise ValueError("a search needs one condition: give either fails= or holds=")
    condition = _named(fails if holds is None else holds)
    if of is not None and not isinstance(condition, str):
        raise ValueError(f"of={brief(of)} is for a named test: a function gets the poset, so leave it out")
    polynomial = None if of is None else _measure(of, str, checkpoint)
    job = units.Job(
        _measure(condition, partial(measures.condition, of=polynomial), checkpoint),
        None if where is None else _measure(where, measures.condition, checkpoint),
        wanted=fails is None,
        limit=None if limit is None else checked_integer(limit, "the limit", 1),
    )
    found: list[str] = []
    total = runs.search(_source(family, n, options), job, found.append, executor, checkpoint)
    return _Search(total, _Posets(found))


signatures.declare(globals())
