# cython: language_level=3, auto_pickle=False
"""
The bridge to the C++ kernels.

Each kernel runs without the GIL, and raises ``MemoryError`` where it would pass the budget.
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from cpython.object cimport PyObject
from cpython.ref cimport Py_INCREF
from cpython.tuple cimport PyTuple_New, PyTuple_SET_ITEM
from libc.stdint cimport uint32_t as u32, uint64_t as u64
from libcpp.vector cimport vector

from . cimport _native as native


cdef extern from *:
    int count_trailing_zeros "__builtin_ctzll"(u64)
    void PyObject_GC_UnTrack(PyObject*)


def instruction_sets():
    """Return the names of the instruction sets that this processor runs."""
    return [native.instruction_sets()[i].name.decode() for i in range(native.instruction_sets().size())]


def previous_prime(u32 odd):
    """Return the largest prime below an odd number."""
    return native.previous_prime(odd)


cdef int poll(void* context, double fraction) noexcept nogil:
    with gil:
        try:
            PyErr_CheckSignals()
            (<Control>context).report(fraction)
        except BaseException as error:
            native.keep_error(error)
            return 1
    return 0


cdef class Control:
    """The budget and the threads of one computation. ``report`` hears how far it has got."""

    cdef native.Control state
    cdef object report

    def __init__(self, size_t budget, unsigned threads, int instruction_set, report):
        self.state.budget = budget
        self.state.threads = threads
        self.state.instruction_set = instruction_set
        self.state.poll = poll
        self.state.context = <void*>self
        self.report = report

    def room(self):
        """Return the bytes of the budget that no kernel holds."""
        return self.state.room()


@cython.no_gc_clear
cdef class Table:
    """Residues from a kernel."""

    cdef Control control
    cdef native.Array[u32]* cells

    def __cinit__(self, Control control):
        self.control = control
        self.cells = new native.Array[u32](control.state)

    def __dealloc__(self):
        del self.cells

    cdef bytes packed(self):
        return (<char*>self.cells.data())[:4 * self.cells.size()]


cdef vector[native.Pair] cover_list(covers):
    cdef vector[native.Pair] result
    cdef native.Pair pair
    for pair.lower, pair.upper in covers:
        result.push_back(pair)
    return result


@cython.no_gc_clear
cdef class Lattice:
    """The ideals of a poset."""

    cdef Control control
    cdef native.Lattice* lattice
    cdef native.Sweep* compiled

    def __cinit__(self, Control control, u32 n, covers):
        cdef vector[native.Pair] pairs = cover_list(covers)
        self.control = control
        with nogil:
            self.lattice = new native.Lattice(control.state, n, pairs)

    def __dealloc__(self):
        del self.compiled
        del self.lattice

    cdef native.Lattice* completed(self) except NULL:
        with nogil:
            self.lattice.complete()
        return self.lattice

    cdef native.Sweep* program(self) except NULL:
        if self.compiled == NULL:
            self.completed()
            with nogil:
                self.compiled = new native.Sweep(self.lattice[0])
        return self.compiled

    def explore(self, size_t most_nodes, u64 most_ideals):
        """Count the ideals until a limit is passed, and return whether the count is complete."""
        cdef bint done
        with nogil:
            done = self.lattice.explore(most_nodes, most_ideals)
        return done

    def ideals(self):
        """Return the number of ideals, or a lower bound until the count is complete."""
        return self.lattice.ideals_at_least()

    def arcs(self):
        """Return the number of arcs of the omega-graph."""
        cdef u64 count
        self.completed()
        with nogil:
            count = self.lattice.arcs()
        return count

    def covers(self):
        """Return the number of covers in the lattice, which is the additions in a pass."""
        return self.program().covers()

    def sweep(self, vector[u32] primes, size_t passes, vector[u32] weights):
        """Return the residues of the entry at P after each pass."""
        cdef Table table = Table(self.control)
        cdef native.Sweep* program = self.program()
        with nogil:
            program.run(primes, passes, weights, table.cells[0])
        return table.packed()

    def linear_extensions(self, vector[u32] primes):
        """Return the residues of the number of linear extensions."""
        cdef Table table = Table(self.control)
        self.completed()
        with nogil:
            native.count_linear_extensions(self.lattice[0], primes, table.cells[0])
        return table.packed()


@cython.no_gc_clear
cdef class Components:
    """The connected up-sets of a poset."""

    cdef Control control
    cdef native.Components* components

    def __cinit__(self, Control control, u32 n, covers):
        cdef vector[native.Pair] pairs = cover_list(covers)
        self.control = control
        with nogil:
            self.components = new native.Components(control.state, n, pairs)

    def __dealloc__(self):
        del self.components

    def explore(self, size_t most):
        """Search until there are more than ``most`` up-sets, and return whether all are found."""
        cdef bint done
        with nogil:
            done = self.components.explore(most)
        return done

    def up_sets(self):
        """Return the number of up-sets found."""
        return self.components.up_sets()

    def slots(self):
        """Return the number of vectors that these need."""
        return self.components.slots()

    def run(self, vector[u32] primes, size_t count):
        """Return the residues of Omega(1), ..., Omega(count)."""
        cdef Table table = Table(self.control)
        with nogil:
            self.components.run(primes, count, table.cells[0])
        return table.packed()


def tree_maps(Control control, vector[unsigned char] program, vector[u32] primes, size_t least, size_t most):
    """Return the residues of Omega(least), ..., Omega(most) for a forest."""
    cdef Table table = Table(control)
    with nogil:
        native.count_tree_maps(control.state, program, primes, least, most, table.cells[0])
    return table.packed()


@cython.no_gc_clear
cdef class Automaton:
    """The automaton of ascents and descents on a lattice of ideals."""

    cdef Control control
    cdef native.Automaton* automaton

    def __cinit__(self, Lattice lattice):
        self.control = lattice.control
        lattice.completed()
        with nogil:
            self.automaton = new native.Automaton(lattice.lattice[0])

    def __dealloc__(self):
        del self.automaton

    def size(self):
        """Return the number of nodes and arcs together."""
        return self.automaton.degrees.size() + self.automaton.targets.size()

    def states(self):
        """Return the number of states in each rank."""
        return [self.automaton.states.data()[k] for k in range(self.automaton.n + 1)]

    def agrees_with(self, Automaton other not None, u32 prime):
        """Tell whether both count each descent set alike, modulo a prime."""
        cdef bint agree = False
        if self.automaton.n == other.automaton.n:
            with nogil:
                agree = native.automata_agree(self.automaton[0], other.automaton[0], prime)
        return agree

    def rank(self, u32 k):
        """Return, for each node of rank ``k``, the states of the next rank that its arcs reach."""
        if k > self.automaton.n:
            raise IndexError(k)
        cdef size_t node, i, arc = self.automaton.first_arc.data()[k]
        cdef u32 degree
        nodes = []
        for node in range(self.automaton.first_node.data()[k], self.automaton.first_node.data()[k + 1]):
            degree = self.automaton.degrees.data()[node]
            nodes.append(tuple([self.automaton.targets.data()[arc + i] for i in range(degree)]))
            arc += degree
            PyErr_CheckSignals()
        return nodes

    def descent_sets(self, bint monomial, bint compositions, size_t limbs, size_t most):
        """Return the coefficients of K, keyed by descent set or by composition."""
        cdef native.DescentSets* found
        with nogil:
            found = new native.DescentSets(self.automaton[0], monomial, limbs, most)
        try:
            return terms_to_dict(found, self.automaton.n, compositions)
        finally:
            del found


cdef dict terms_to_dict(native.DescentSets* found, u32 n, bint compositions):
    cdef list numbers = list(range(n + 1))
    cdef dict result = {}
    cdef vector[u32] entries
    cdef u64* term = found.terms.data()
    cdef u64 rest
    cdef size_t index, i
    cdef object count
    for index in range(found.size()):
        entries.clear()
        for i in range(found.words):
            rest = term[i]
            while rest:
                entries.push_back(64 * i + count_trailing_zeros(rest))
                rest &= rest - 1
        if compositions and n:
            entries.push_back(n)
            for i in range(entries.size() - 1, 0, -1):
                entries[i] -= entries[i - 1]
        key = PyTuple_New(entries.size())
        for i in range(entries.size()):
            number = numbers[entries[i]]
            Py_INCREF(number)
            PyTuple_SET_ITEM(key, i, number)
        if entries.size():
            PyObject_GC_UnTrack(<PyObject*>key)  # integers form no cycle
        term += found.words
        count = term[found.limbs - 1]
        for i in range(found.limbs - 1, 0, -1):
            count = count << 64 | term[i - 1]
        result[key] = count
        term += found.limbs
        if index % 4096 == 0:
            PyErr_CheckSignals()
    return result
