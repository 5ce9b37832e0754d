# distutils: language = c++
# cython: auto_pickle = False
"""The search, which is in kernel/, as Python sees it. It runs without the GIL.

A damaged archive raises ValueError.
"""

from libc.stdint cimport int32_t, uint32_t, uint64_t
from libcpp.memory cimport unique_ptr
from libcpp.string cimport string
from libcpp.string_view cimport string_view
from libcpp.vector cimport vector


cdef extern from "kernel/image.hpp" namespace "fstrules" nogil:
    cdef cppclass CImage "fstrules::Image":
        CImage(const char*, uint64_t, uint64_t, uint64_t) except +

cdef extern from "kernel/symbols.hpp" namespace "fstrules" nogil:
    cdef cppclass CSymbols "fstrules::Symbols":
        CSymbols(const CImage&, uint64_t) except +
        void declare_flag(uint32_t, char, uint32_t, int32_t) except +

cdef extern from "kernel/machine.hpp" namespace "fstrules" nogil:
    cdef struct Layout:
        uint64_t states, state_count, arcs, end, lookahead

cdef extern from "kernel/search.hpp" namespace "fstrules" nogil:
    const size_t C_MAX_SYMBOLS "fstrules::MAX_SYMBOLS"
    const size_t C_MAX_RESULTS "fstrules::MAX_RESULTS"
    cdef struct Wanted:
        size_t n
        double beam
        int guess
        double relax
    cdef struct Span:
        uint32_t start, end
    cdef cppclass Found:
        string text
        double weight
        bint guessed
        vector[Span] tags
    cdef cppclass Answer:
        vector[Found] results
        int outcome
    cdef cppclass CTransducer "fstrules::Transducer":
        bint reads_analyses
        CTransducer(const CImage&, const CSymbols&, bint) except +
        void add_part(int, bint, bint) except +
        void add_group(bint) except +
        void add_factor(Layout, uint32_t, bint, bint) except +
        void set_listed(Layout, uint32_t, bint) except +
        void add_long_input(uint32_t) except +
        void add_variant(string_view, string_view) except +
    cdef cppclass Search:
        Answer answer(string_view, Wanted) except +
        bint lists(string_view) except +

cdef extern from "kernel/printer.hpp" namespace "fstrules" nogil:
    cdef cppclass Remark:
        size_t index, results
        int outcome
    cdef cppclass Printer:
        string printed
        vector[Remark] remarks
        Search search
        Printer(const CTransducer&) except +
        void print(string_view, string_view, Wanted) except +


MAX_SYMBOLS = C_MAX_SYMBOLS
MAX_RESULTS = C_MAX_RESULTS


cdef class Image:
    cdef const unsigned char[::1] data
    cdef unique_ptr[CImage] image
    cdef unique_ptr[CSymbols] symbols

    def __cinit__(
        self, const unsigned char[::1] data not None, uint64_t covered, uint64_t sums,
        uint64_t symbols, flags
    ):
        self.data = data
        self.image.reset(new CImage(<const char*>&data[0], data.shape[0], covered, sums))
        self.symbols.reset(new CSymbols(self.image.get()[0], symbols))
        for label, operation, feature, value in flags:
            self.symbols.get().declare_flag(label, ord(operation), feature, value)


cdef class Workspace:
    cdef unique_ptr[Printer] printer


cdef class Transducer:
    cdef Image image
    cdef unique_ptr[CTransducer] transducer
    cdef list idle  # a workspace for each thread that has searched at the same time

    def __cinit__(
        self, Image image not None, parts, long_inputs, bint reads_analyses, listed,
        bint guesses_listed, variants=()
    ):
        self.image = image
        self.idle = []
        cdef CTransducer* transducer = new CTransducer(
            image.image.get()[0], image.symbols.get()[0], reads_analyses
        )
        self.transducer.reset(transducer)
        # The start state -1, of an empty machine, becomes the kernel's NONE.
        for groups, source, guessed, fallback in parts:
            transducer.add_part(source, guessed, fallback)
            for factors, is_product in groups:
                transducer.add_group(is_product)
                for layout, start, backwards, inverted in factors:
                    transducer.add_factor(layout, <int32_t>start, backwards, inverted)
        if listed is not None:
            transducer.set_listed(listed, <int32_t>listed["start"], guesses_listed)
        for label in long_inputs:
            transducer.add_long_input(label)
        for typed, meant in variants:
            typed, meant = typed.encode(), meant.encode()
            transducer.add_variant(view(typed), view(meant))

    cdef Workspace borrow(self):
        if self.idle:
            return self.idle.pop()
        cdef Workspace workspace = Workspace()
        workspace.printer.reset(new Printer(self.transducer.get()[0]))
        return workspace

    def search(self, list texts not None, size_t n, double beam, int guess=0, double relax=-1):
        cdef Wanted wanted = Wanted(n, beam, guess, relax)
        cdef list encoded = [(<str?>text).encode() for text in texts]
        cdef vector[string_view] inputs
        for data in encoded:
            inputs.push_back(view(data))
        cdef vector[Answer] answers = vector[Answer](inputs.size())
        cdef Workspace workspace = self.borrow()
        cdef size_t index
        with nogil:
            for index in range(inputs.size()):
                answers[index] = workspace.printer.get().search.answer(inputs[index], wanted)
        self.idle.append(workspace)
        return [
            (self.results(answers[index], inputs[index]), answers[index].outcome)
            for index in range(inputs.size())
        ]

    cdef list results(self, Answer& answer, string_view input):
        cdef list results = []
        cdef Found* found
        cdef string_view analysis = input
        for index in range(answer.results.size()):
            found = &answer.results[index]
            if not self.transducer.get().reads_analyses:
                analysis = string_view(found.text.data(), found.text.size())
            lemma, tags = split(analysis, found.tags)
            results.append((found.text.decode("utf-8"), found.weight, found.guessed, lemma, tags))
        return results

    def print(
        self, bytes shown not None, bytes inputs not None, size_t n, double beam, int guess=0,
        double relax=-1
    ):
        cdef Wanted wanted = Wanted(n, beam, guess, relax)
        cdef string_view shown_lines = view(shown), input_lines = view(inputs)
        cdef Workspace workspace = self.borrow()
        cdef Printer* printer = workspace.printer.get()
        with nogil:
            printer.print(shown_lines, input_lines, wanted)
        remarks = [(remark.index, remark.outcome, remark.results) for remark in printer.remarks]
        cdef bytes printed = printer.printed
        self.idle.append(workspace)
        return printed, remarks

    def lists(self, str analysis not None):
        cdef bytes data = analysis.encode()
        cdef Workspace workspace = self.borrow()
        listed = workspace.printer.get().search.lists(view(data))
        self.idle.append(workspace)
        return listed


cdef string_view view(bytes data):
    return string_view(data, len(data))


cdef tuple split(string_view analysis, vector[Span]& spans):
    """The text without its tags, and the tags after the last letter."""
    cdef const char* text = analysis.data()
    cdef size_t done = 0
    cdef str lemma = ""
    cdef list tags = []
    cdef Span span
    for span in spans:
        if span.start > done:
            lemma += text[done:span.start].decode("utf-8")
            tags = []
        tags.append(text[span.start + 1:span.end].decode("utf-8"))
        done = span.end
    return lemma + text[done:analysis.size()].decode("utf-8"), tags
