# What both compiled modules take from native/.

cdef extern from "native/control.hpp" namespace "slp" nogil:
    cdef cppclass Control:
        size_t budget
        unsigned threads
        int instruction_set
        int (*poll)(void*, double) noexcept nogil
        void* context
        size_t room()

cdef extern from "native/errors.hpp" namespace "slp":
    void raise_error()
    void keep_error(object)
