# distutils: language = c++
# cython: auto_pickle = False
"""hubs.hpp, as hubs.py sees it."""

from libc.stdint cimport uint32_t
from libcpp.memory cimport unique_ptr
from libcpp.vector cimport vector

cdef extern from "hubs.hpp" namespace "fstrules" nogil:
    cdef struct PlainArc:
        pass
    cdef cppclass HubMaker:
        vector[PlainArc] arcs
        vector[uint32_t] starts
        HubMaker(const uint32_t*, const PlainArc*, size_t, size_t, uint32_t) except +
        void share_bundles(bint, bint) except +


def shared(bytes sources, bytes arcs, size_t states, uint32_t identity, rounds):
    cdef unique_ptr[HubMaker] owner
    cdef size_t count = len(arcs) // sizeof(PlainArc)
    owner.reset(
        new HubMaker(<uint32_t*><char*>sources, <PlainArc*><char*>arcs, count, states, identity)
    )
    cdef HubMaker* maker = owner.get()
    for by_target, by_class in rounds:
        maker.share_bundles(by_target, by_class)
    starts = (<char*>maker.starts.data())[:maker.starts.size() * sizeof(uint32_t)]
    return starts, (<char*>maker.arcs.data())[:maker.arcs.size() * sizeof(PlainArc)]
