# distutils: language = c++
# cython: auto_pickle = False
"""The builder of a table's states, which is in tables/, as table_states.py sees it.

Past its limits on nodes and states, it raises OverflowError.
"""

from libc.stdint cimport UINT32_MAX, uint32_t
from libcpp.map cimport map
from libcpp.memory cimport unique_ptr
from libcpp.vector cimport vector

ctypedef vector[uint32_t] Numbers

cdef extern from "tables/states.hpp" namespace "fstrules" nogil:
    cdef struct Comparison:
        uint32_t earlier, later
        Numbers asking, if_same, if_different
    cdef struct Tests:
        vector[vector[Numbers]] by_letter
        vector[Numbers] pending, at_edge, next_traits, rests, by_traits, possible, assured
        vector[Numbers] by_history, alike
        vector[Comparison] comparisons
        Numbers is_comparable, asking_traits, groups
    cdef struct Edit:
        uint32_t offset
        Numbers letters, inputs, outputs, offering
        map[uint32_t, uint32_t] costs
    cdef struct TableArc:
        pass
    cdef struct Way:
        uint32_t state, cost
    cdef cppclass CTableStates "fstrules::TableStates":
        vector[TableArc] arcs
        Numbers sources
        uint32_t state_count
        CTableStates(Tests&, vector[Edit]&, Numbers&, Numbers&, size_t, size_t) except +
        Way entry(Numbers&, Numbers&) except +
        size_t node_count()


cdef class TableStates:
    cdef unique_ptr[CTableStates] states

    def __cinit__(
        self, Tests tests, vector[Edit] edits, Numbers labels, Numbers markers, size_t most_nodes,
        size_t most_states
    ):
        self.states.reset(new CTableStates(tests, edits, labels, markers, most_nodes, most_states))

    def entry(self, Numbers open, Numbers edits):
        cdef Way way
        with nogil:
            way = self.states.get().entry(open, edits)
        return None if way.state == UINT32_MAX else (way.state, way.cost)

    def size(self):
        return self.states.get().node_count() + self.states.get().state_count

    def arrays(self):
        cdef CTableStates* made = self.states.get()
        cdef size_t count = made.arcs.size()
        if not count:
            return made.state_count, b"", b""
        sources = (<char*>made.sources.data())[:count * sizeof(uint32_t)]
        return made.state_count, sources, (<char*>made.arcs.data())[:count * sizeof(TableArc)]
