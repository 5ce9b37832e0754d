# distutils: language = c++
# cython: auto_pickle = False, boundscheck = False, wraparound = False, cdivision = True
"""A linear-chain conditional random field over the candidates of each word of a sentence.

In: words, each with clues and candidates, each candidate with traits and a score to start from.
Out: the chosen candidate of each word. A weight belongs to a template, a clue and a trait: under
the template "previous word, class", the pair (`ei`, `VERB Fin`) may weigh 1.3.

What the clues and traits mean is in templates.py. Here they are only numbered strings.
"""

from libc.math cimport exp, fabs, sqrt, INFINITY
from libc.stdint cimport uint32_t, uint64_t
from libcpp.vector cimport vector

# Where a template finds its clue. The numbers are those of `Source` in templates.py.
cdef enum Source:
    WORD, NEAREST_WORD, CANDIDATE, PREVIOUS_CANDIDATE

cdef enum:
    # The number of the empty string, and of any string that no weight mentions.
    NOTHING = 0
    # The number of EDGE, which is every clue of the places outside the sentence.
    OUTSIDE = 1
    # A key holds the template above the numbers of two strings.
    STRING_BITS = 28
    # How far a NEAREST_WORD template looks: about the length of a clause.
    REACH = 8
    # The filter of keys has 2 to this many bits: 256 kB, which stays in the processor's cache.
    FILTER_BITS = 21

EDGE = "<edge>"
# A candidate this far behind the best, before its neighbours' candidates are weighed, is dropped.
cdef double BEAM = 4.5
# The same before any neighbour is seen, which is once for each distinct word.
cdef double BEAM_OUT_OF_CONTEXT = 6.5
# Learning widens both by this, since a candidate that is dropped teaches nothing.
cdef double WIDER_IN_LEARNING = 3.0
# Smaller gradients are thinned out, which keeps most pairs that never matter out of the table.
cdef double LEAST_GRADIENT = 0.05
# Scores are clipped to this, so that no weights in an edited file can overflow `exp`.
cdef double MOST_SCORE = 60.0


cdef struct Template:
    Source source
    int offset, clue, trait
    uint64_t key

cdef struct Weight:
    uint64_t key
    float value
    # The sums that FTRL-Proximal keeps (McMahan and others 2013): z and n in their Algorithm 1.
    float pull, squares

# A candidate in the lattice of one sentence.
cdef struct Node:
    int candidate
    const uint32_t* traits
    bint right
    double potential, forward, backward, gradient
    # Where the links from the previous word's nodes begin.
    size_t links

cdef struct Link:
    double potential, gradient


cdef class Word:
    """A distinct word, made by `Crf.word`."""

    cdef vector[uint32_t] clues
    cdef vector[uint32_t] traits  # of one candidate after the other
    cdef vector[int] candidates  # their places in the caller's list
    cdef vector[int] lemmas  # equal for the candidates that share a lemma
    cdef vector[double] scores


cdef class Crf:
    cdef dict numbers
    cdef int trait_count
    # The templates by what they need: the word alone, its neighbours, or the previous candidate.
    cdef vector[Template] own, contextual, linking
    cdef vector[Weight] table  # open addressing, at most half full
    cdef size_t size
    # Most pairs have no weight. A clear bit here says so without a look into the large table.
    cdef vector[uint64_t] filter
    cdef bint learning
    cdef double rate, penalty
    cdef double skipped  # the sizes of the small gradients since one was last used
    # The lattice. The GIL is held throughout, so threads can share it.
    cdef vector[Node] nodes
    cdef vector[Link] links
    cdef vector[size_t] starts
    cdef vector[const uint32_t*] clues

    def __cinit__(self, templates, int trait_count):
        cdef Template each
        self.numbers = {"": NOTHING, EDGE: OUTSIDE}
        self.trait_count = trait_count
        self.table.resize(1024)
        self.filter.resize((1 << FILTER_BITS) // 64)
        for number, (source, offset, clue, trait) in enumerate(templates, 1):
            each = Template(source, offset, clue, trait, <uint64_t>number << 2 * STRING_BITS)
            if each.source == PREVIOUS_CANDIDATE:
                self.linking.push_back(each)
            elif each.offset:
                self.contextual.push_back(each)
            else:
                self.own.push_back(each)

    def set_weight(self, uint64_t template, str clue, str trait, double value):
        cdef uint64_t key = pair((template + 1) << 2 * STRING_BITS, self.add(clue), self.add(trait))
        if clue and trait:
            self.entry(key).value = value
            self.mark(key)

    def weights(self):
        """Template, clue, trait and value of each weight that is not zero."""
        cdef list strings = list(self.numbers)
        cdef uint64_t mask = (1 << STRING_BITS) - 1
        return [
            (
                (weight.key >> 2 * STRING_BITS) - 1,
                strings[weight.key >> STRING_BITS & mask],
                strings[weight.key & mask],
                weight.value,
            )
            for weight in self.table
            if weight.value
        ]

    def start_learning(self, double rate, double penalty):
        """Learning goes on from the weights that are set. `penalty` is the L1 term."""
        self.learning, self.rate, self.penalty = True, rate, penalty
        cdef Weight* weight
        for index in range(self.table.size()):
            weight = &self.table[index]
            if weight.value:
                weight.pull = weight.value / rate + (penalty if weight.value > 0 else -penalty)

    def word(self, tuple clues, list traits, list scores, list lemmas):
        """`traits`, `scores` and `lemmas` have an item for each candidate, and there is one."""
        cdef Word word = Word.__new__(Word)
        cdef Py_ssize_t index, place, width = self.trait_count
        cdef tuple own, earlier = None
        if not traits or any([len(own) != width for own in traits]):
            raise ValueError("a word needs candidates, each with all its traits")
        word.clues.reserve(len(clues))
        word.traits.resize(len(traits) * width)
        for clue in clues:
            word.clues.push_back(self.number(clue))
        for index in range(len(traits)):
            own = traits[index]
            for place in range(width):
                # Candidates share most of their traits, which saves looking them up.
                word.traits[index * width + place] = (
                    word.traits[(index - 1) * width + place]
                    if index and own[place] is earlier[place]
                    else self.number(own[place])
                )
            earlier = own
            word.candidates.push_back(index)
            word.scores.push_back(scores[index])
            word.lemmas.push_back(lemmas.index(lemmas[index]))
        if not self.learning and len(traits) > 1:
            self.score_out_of_context(word)
        return word

    def choose(self, list words):
        """For each word, the likeliest candidate among those with the likeliest lemma."""
        self.build_lattice(words, None)
        self.add_marginals(False, 1)
        return [self.likeliest(words[place], place) for place in range(len(words))]

    def learn(self, list words, list right):
        """One step towards the paths that keep to the `right` candidates of each word."""
        self.build_lattice(words, right)
        self.add_marginals(True, 1)
        self.add_marginals(False, -1)
        cdef Node* node
        cdef size_t place, index, before
        cdef double gradient
        for place in range(len(words)):
            for index in range(self.starts[place], self.starts[place + 1]):
                node = &self.nodes[index]
                node.gradient = self.thinned(node.gradient)
                if node.gradient:
                    self.update_node(place, node)
                for before in range(self.starts[place - 1] if place else 0, self.starts[place]):
                    gradient = self.thinned(self.link(place, before, node).gradient)
                    if gradient:
                        self.update_link(self.nodes[before].traits, node.traits, gradient)

    # ---- Strings and weights

    cdef uint32_t add(self, text) except? 0:
        return self.numbers.setdefault(text, len(self.numbers))

    cdef uint32_t number(self, text) except? 0:
        return self.add(text) if self.learning else self.numbers.get(text, NOTHING)

    cdef inline Weight* find(self, uint64_t key) noexcept:
        """The key's entry, or the free one where it would go."""
        cdef size_t mask = self.table.size() - 1
        cdef size_t index = scattered(key) >> 32 & mask
        while self.table[index].key and self.table[index].key != key:
            index = index + 1 & mask
        return &self.table[index]

    cdef Weight* entry(self, uint64_t key) except NULL:
        cdef vector[Weight] old
        if 2 * self.size >= self.table.size():
            old.resize(2 * self.table.size())
            old.swap(self.table)
            for kept in old:
                if kept.key:
                    self.find(kept.key)[0] = kept
        cdef Weight* weight = self.find(key)
        if not weight.key:
            weight.key = key
            self.size += 1
        return weight

    cdef inline double weight(self, Template* of, uint32_t clue, const uint32_t* traits) noexcept:
        cdef uint64_t key = pair(of.key, clue, traits[of.trait])
        cdef uint64_t bit = scattered(key) >> 64 - FILTER_BITS
        return self.find(key).value if self.filter[bit // 64] >> bit % 64 & 1 else 0

    cdef inline void mark(self, uint64_t key) noexcept:
        cdef uint64_t bit = scattered(key) >> 64 - FILTER_BITS
        self.filter[bit // 64] |= 1ULL << bit % 64

    cdef int update(
        self, Template* of, uint32_t clue, const uint32_t* traits, double gradient
    ) except -1:
        if not (clue and traits[of.trait]):
            return 0
        cdef Weight* weight = self.entry(pair(of.key, clue, traits[of.trait]))
        cdef double before = sqrt(weight.squares)
        weight.squares += gradient * gradient
        cdef double after = sqrt(weight.squares)
        weight.pull += gradient + (after - before) / self.rate * weight.value
        cdef double excess = max(fabs(weight.pull) - self.penalty, 0.0)
        weight.value = (excess if weight.pull > 0 else -excess) * self.rate / (1 + after)
        if weight.value:
            self.mark(weight.key)
        return 0

    # ---- Scores

    cdef uint32_t clue_near(self, Template* of, Py_ssize_t place) noexcept:
        cdef int step
        for step in range(REACH if of.source == NEAREST_WORD else 1):
            place += of.offset
            if not 0 <= place < <Py_ssize_t>self.clues.size():
                break
            if of.source == WORD or self.clues[place][of.clue]:
                return self.clues[place][of.clue]
        return OUTSIDE

    cdef double own_score(self, const uint32_t* clues, const uint32_t* traits) noexcept:
        cdef double score = 0
        cdef Template* of
        for index in range(self.own.size()):
            of = &self.own[index]
            score += self.weight(of, (clues if of.source == WORD else traits)[of.clue], traits)
        return score

    cdef double link_score(self, const uint32_t* before, const uint32_t* traits) noexcept:
        cdef double score = 0
        for index in range(self.linking.size()):
            score += self.weight(&self.linking[index], before[self.linking[index].clue], traits)
        return score

    cdef void score_out_of_context(self, Word word) noexcept:
        """Add what the word alone says to its scores, and keep only the candidates in reach."""
        cdef size_t index, kept = 0, width = self.trait_count, trait
        cdef double best = -INFINITY
        for index in range(word.scores.size()):
            word.scores[index] += self.own_score(word.clues.data(), &word.traits[index * width])
            best = max(best, word.scores[index])
        for index in range(word.scores.size()):
            if word.scores[index] >= best - BEAM_OUT_OF_CONTEXT:
                word.scores[kept] = word.scores[index]
                word.candidates[kept] = word.candidates[index]
                word.lemmas[kept] = word.lemmas[index]
                for trait in range(width):
                    word.traits[kept * width + trait] = word.traits[index * width + trait]
                kept += 1
        word.scores.resize(kept)

    # ---- The lattice

    cdef int build_lattice(self, list words, list right) except -1:
        cdef size_t place, index, before, first
        cdef Node* node
        cdef bint is_choice
        cdef double score = 0
        self.nodes.clear()
        self.links.clear()
        self.clues.clear()
        self.starts.assign(1, 0)
        for word in words:
            self.clues.push_back((<Word?>word).clues.data())
        for place in range(len(words)):
            self.add_nodes(words[place], place, () if right is None else right[place])
            self.starts.push_back(self.nodes.size())
            first = self.starts[place - 1] if place else 0
            # The one link between two words with one node each is on every path.
            is_choice = self.nodes.size() - first > 2
            for index in range(self.starts[place], self.starts[place + 1]):
                node = &self.nodes[index]
                node.links = self.links.size()
                for before in range(first, self.starts[place]):
                    if is_choice:
                        score = self.link_score(self.nodes[before].traits, node.traits)
                    self.links.push_back(Link(potential(score) if is_choice else 1, 0))
        return 0

    cdef int add_nodes(self, Word word, size_t place, tuple right) except -1:
        cdef vector[double] scores = word.scores
        cdef size_t index, number, width = self.trait_count
        cdef Template* of
        cdef uint32_t clue
        cdef Node node
        cdef double best = -INFINITY, wider = WIDER_IN_LEARNING if self.learning else 0
        if self.learning and scores.size() > 1:
            for index in range(scores.size()):
                scores[index] += self.own_score(word.clues.data(), &word.traits[index * width])
                best = max(best, scores[index])
            for index in range(scores.size()):
                if scores[index] < best - BEAM_OUT_OF_CONTEXT - wider and index not in right:
                    scores[index] = -INFINITY
        if scores.size() > 1:
            for number in range(self.contextual.size()):
                of = &self.contextual[number]
                clue = self.clue_near(of, place)
                for index in range(scores.size()):
                    if scores[index] > -INFINITY:
                        scores[index] += self.weight(of, clue, &word.traits[index * width])
        best = -INFINITY
        for index in range(scores.size()):
            best = max(best, scores[index])
        for index in range(scores.size()):
            node.right = self.learning and index in right
            if node.right or scores[index] >= best - BEAM - wider:
                node.candidate, node.traits = index, &word.traits[index * width]
                node.potential, node.gradient = potential(scores[index] - best), 0
                self.nodes.push_back(node)
        return 0

    cdef inline Link* link(self, size_t place, size_t before, Node* node) noexcept:
        return &self.links[node.links + before - self.starts[place - 1]]

    cdef void add_marginals(self, bint only_right, double sign) noexcept:
        """Forward-backward, which adds `sign` times each probability to its `gradient`."""
        cdef size_t length = self.clues.size(), place, index, before
        cdef vector[double] totals = vector[double](length)
        cdef Node* node
        cdef Link* link
        cdef double onward
        for place in range(length):
            for index in range(self.starts[place], self.starts[place + 1]):
                node = &self.nodes[index]
                node.forward, node.backward = place == 0, place == length - 1
                for before in range(self.starts[place - 1] if place else 0, self.starts[place]):
                    link = self.link(place, before, node)
                    node.forward += self.nodes[before].forward * link.potential
                node.forward *= node.potential if node.right or not only_right else 0
                totals[place] += node.forward
            for index in range(self.starts[place], self.starts[place + 1]):
                self.nodes[index].forward /= totals[place]
        for place in reversed(range(length)):
            for index in range(self.starts[place], self.starts[place + 1]):
                node = &self.nodes[index]
                if only_right and not node.right:
                    continue
                node.gradient += sign * node.forward * node.backward
                for before in range(self.starts[place - 1] if place else 0, self.starts[place]):
                    link = self.link(place, before, node)
                    onward = link.potential * node.potential * node.backward / totals[place]
                    self.nodes[before].backward += onward
                    link.gradient += sign * self.nodes[before].forward * onward

    cdef int likeliest(self, Word word, size_t place) noexcept:
        cdef size_t index, other, best = self.starts[place]
        cdef double share, best_share = -1
        cdef int lemma
        for index in range(self.starts[place], self.starts[place + 1]):
            share, lemma = 0, word.lemmas[self.nodes[index].candidate]
            for other in range(self.starts[place], self.starts[place + 1]):
                if word.lemmas[self.nodes[other].candidate] == lemma:
                    share += self.nodes[other].gradient
            if share > best_share or (
                share == best_share and self.nodes[index].gradient > self.nodes[best].gradient
            ):
                best, best_share = index, share
        return word.candidates[self.nodes[best].candidate]

    cdef double thinned(self, double gradient) noexcept:
        """Most small gradients become 0 and the rest grow, so that the sum stays about right."""
        if fabs(gradient) >= LEAST_GRADIENT:
            return gradient
        self.skipped += fabs(gradient)
        if self.skipped < LEAST_GRADIENT:
            return 0
        self.skipped -= LEAST_GRADIENT
        return LEAST_GRADIENT if gradient > 0 else -LEAST_GRADIENT

    cdef int update_node(self, size_t place, Node* node) except -1:
        cdef Template* of
        cdef const uint32_t* clues
        for index in range(self.own.size()):
            of = &self.own[index]
            clues = self.clues[place] if of.source == WORD else node.traits
            self.update(of, clues[of.clue], node.traits, node.gradient)
        for index in range(self.contextual.size()):
            of = &self.contextual[index]
            self.update(of, self.clue_near(of, place), node.traits, node.gradient)
        return 0

    cdef int update_link(
        self, const uint32_t* before, const uint32_t* traits, double gradient
    ) except -1:
        for index in range(self.linking.size()):
            self.update(&self.linking[index], before[self.linking[index].clue], traits, gradient)
        return 0


cdef inline uint64_t pair(uint64_t template, uint64_t clue, uint64_t trait) noexcept:
    return template | clue << STRING_BITS | trait


cdef inline uint64_t scattered(uint64_t key) noexcept:
    """Fibonacci hashing, whose high bits are the good ones."""
    return (key ^ key >> 29) * 0x9E3779B97F4A7C15ULL


cdef inline double potential(double score) noexcept:
    return exp(min(max(score, -MOST_SCORE), MOST_SCORE))
