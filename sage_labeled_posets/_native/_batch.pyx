# cython: language_level=3, auto_pickle=False
"""
The bridge to the C++ kernels that work through many small posets at a time.

They run without the GIL, and call back for what machine words cannot settle.
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int64_t as i64, uint32_t as u32, uint64_t as u64
from libcpp.string cimport string
from libcpp.vector cimport vector

from . cimport _native_batch as native

MOST_ELEMENTS = native.SMALL
LARGE = native.LARGE


def pack_digraph6(string lines):
    """Return lines of digraph6 in the form that ``Survey.run_packed`` takes, if all are small posets."""
    cdef vector[u32] words
    cdef bint done
    with nogil:
        done = native.pack_digraph6(lines, words)
    return (<char*>words.data())[:4 * words.size()] if done else None


cdef native.Control unlimited
cdef native.SmallInvariants* single = new native.SmallInvariants(unlimited)  # used only under the GIL


def small_list(str name, u32 n, covers):
    """Return one list of ``batch/small_invariants.hpp`` for one poset, or None if words cannot settle it."""
    if n > native.SMALL:
        return None
    cdef native.Small poset
    cdef vector[i64] words
    cdef u32 lower, upper
    poset.n = n
    for lower, upper in covers:
        poset.up[lower] |= <u32>1 << upper
    return words if single.words(poset, name.encode(), words) else None


cdef int poll(void* context, double fraction) noexcept nogil:
    with gil:
        try:
            PyErr_CheckSignals()
        except BaseException as error:
            native.keep_error(error)
            return 1
    return 0


cdef int ask(void* context, const native.Small* poset, size_t place, vector[i64]& listed, string& answer) noexcept nogil:
    with gil:
        try:
            masks = None if poset == NULL else [poset.up[x] for x in range(poset.n)]
            answer.assign(<string>(<object>context)(masks, place, listed))
        except BaseException as error:
            native.keep_error(error)
            return 1
    return 0


@cython.no_gc_clear
cdef class Survey:
    """One unit of a census or a search; ``batch/survey.hpp`` explains the arguments.

    ``where`` and ``measure`` are None, or the arguments of a ``Measure`` that end with a callback.
    """

    cdef native.Control control
    cdef native.Survey* survey
    cdef object callbacks

    def __cinit__(
        self, size_t budget, *, str labeling, bint connected, u32 max_width, u32 max_height, where, measure,
        names=(), bint census=False, bint collisions=False, bint wanted=True, u64 skip=0, u64 limit=2**64 - 1
    ):
        self.control.budget = budget
        self.control.poll = poll
        self.callbacks = where, measure
        self.survey = new native.Survey(self.control)
        self.survey.labeling = labeling.encode()
        self.survey.connected = connected
        self.survey.max_width = max_width
        self.survey.max_height = max_height
        self.survey.names = [name.encode() for name in names]
        self.survey.census = census
        self.survey.collisions = collisions
        self.survey.wanted = wanted
        self.survey.skip = skip
        self.survey.limit = limit
        if where is not None:
            self.survey.where = self.measure(where)
        if measure is not None:
            self.survey.measure = self.measure(measure)

    cdef native.Measure* measure(self, tuple fields) except NULL:
        name, arguments, test, sized, strict, callback = fields
        return new native.Measure(
            self.control, name.encode(), arguments, test.encode(), sized, strict, ask, <void*>callback
        )

    def __dealloc__(self):
        if self.survey != NULL:
            del self.survey.where
            del self.survey.measure
            del self.survey

    def run_generator(self, str name, u32 n, u64 part, u64 parts):
        """Examine one part of a family, and return False if the limit was reached."""
        cdef string generator = name.encode()
        cdef bint complete
        with nogil:
            complete = self.survey.run_generator(generator, n, part, parts)
        return complete

    def run_packed(self, bytes packed not None):
        """Examine posets that are each 32-bit words: n, and then the masks of upper covers."""
        cdef const char* start = packed
        cdef size_t count = len(packed) // 4
        cdef bint complete
        with nogil:
            complete = self.survey.run_packed(<const u32*>start, count)
        return complete

    def total(self):
        return self.survey.total

    def finds(self):
        """Return the string of each find, after the number of members examined up to it."""
        return [(find.first, find.second.decode()) for find in self.survey.finds]

    def records(self):
        return self.survey.tally.records(1, 0)[0]


cdef class Tally:
    """The distinct keys in the records of a census. It is full past ``room`` bytes."""

    cdef native.Control control
    cdef native.Tally* tally
    cdef size_t room

    def __cinit__(self, size_t room):
        self.room = room
        self.control.poll = poll
        self.tally = new native.Tally(self.control)

    def __dealloc__(self):
        del self.tally

    def __len__(self):
        return self.tally.size()

    def add(self, bytes records not None, size_t start):
        """Add records from ``start`` until the tally is full, and return the end of those added."""
        cdef native.Text text = native.Text(<const char*>records, len(records))
        with nogil:
            start = self.tally.add_records(text, start, self.room)
        return start

    def split(self, size_t parts, u64 salt):
        """Return the records in parts, with those of one key together."""
        return self.tally.records(parts, salt)

    def collisions(self):
        """Return the members of each key that has several."""
        return [lines.decode().split("\n")[:-1] for lines in self.tally.collisions()]
