# distutils: language = c++
# cython: boundscheck=False, wraparound=False, cdivision=True
"""The plain interpreter's `Paradigm`, compiled, for listing many thousands of words.

In go a lemma, the forms that its entry gives, and some slots. Out come the likely forms of each,
with their costs: `sepp` and N;Sg;Gen give [("sepa", 0.0)]. The methods do what their namesakes in
the interpreter do, and a test holds the two to the same results.
"""

cimport cython
from libc.math cimport rint
from libc.stdint cimport int32_t, uint64_t

from fstrules.compiler.stems.table_masks import TableMasks
from fstrules.grammar.stems.endings import LEMMA, STEM, stem_parent
from fstrules.grammar.stems.interpreter import RANK_COST, particle_word
from fstrules.grammar.stems.own_rules import twin_stems
from fstrules.grammar.stems.patterns import BLOCKED
from fstrules.grammar.stems.rules import STAGES
from fstrules.grammar.stems.traits import MAX_SYLLABLES

cdef extern from "../../portable.hpp" namespace "fstrules":
    int lowest_bit(uint64_t) nogil

# A slot keeps the forms that cost at most this much more than its best: odds of 1 to 55.
cdef double BEAM = 4.0

# As `TableMasks` numbers them: the answers that are no letter, and the lack of a history.
cdef enum:
    OUTSIDE = 0
    OTHER = 1
    NOTHING = 0

# The places of the first two stages in STAGES, and a number for any table of endings.
cdef enum:
    END = 0
    GRADE = 1
    ENDING = -1

# The numbers of the slot that a stem is for, and of the changes made to it.
cdef struct History:
    int slot
    int end
    int grade

cdef History NO_HISTORY = History(NOTHING, NOTHING, NOTHING)


@cython.final
@cython.freelist(256)
cdef class Form:
    cdef str text
    cdef double cost
    cdef History history
    cdef bint is_blocked
    # What a prefix rule took off, to follow the form as a word of its own.
    cdef str particle


cdef inline Form new_form(str text, double cost, History history):
    cdef Form form = Form.__new__(Form)
    form.text, form.cost, form.history = text, cost, history
    return form


cdef inline bint precedes(Form one, Form other):
    """The interpreter's order: by cost to five decimals, then by text."""
    cdef double difference = rint(one.cost * 1e5) - rint(other.cost * 1e5)
    return difference < 0 or (difference == 0 and one.text < other.text)


cdef Form best_of(list forms, str text=None):
    """The best form that is not blocked, among those with this text if one is given."""
    cdef Form form, best = None
    for form in forms:
        if not form.is_blocked and (text is None or form.text == text):
            if best is None or precedes(form, best):
                best = form
    return best


cdef list likely(list forms):
    """Each text within the beam once, best first, and with the best at no cost."""
    cdef Form form, best = best_of(forms)
    cdef list kept = []
    cdef Py_ssize_t at
    for form in forms:
        if form.cost <= best.cost + BEAM and form is best_of(forms, form.text):
            at = len(kept)
            while at and precedes(form, kept[at - 1]):
                at -= 1
            kept.insert(at, form)
    return [(form.text, rint((form.cost - best.cost) * 100) / 100 + 0.0) for form in kept]


@cython.final
cdef class Choice:
    """An edit that a context offers."""

    cdef Py_ssize_t offset
    cdef str source, target
    cdef double cost
    cdef int change
    cdef bint blocks


@cython.final
cdef class Table:
    cdef object table
    cdef dict history_numbers
    cdef uint64_t[:, ::1] rows
    cdef uint64_t[::1] standing
    cdef int32_t[::1] letter_numbers, is_vowel, is_harmonic, position_rows, context_widths
    cdef int32_t[:, ::1] pairs
    cdef int slot_row, end_row, grade_row, syllables_row, harmony_row, most_syllables
    cdef list choices_by_context
    # How many letters from the end of the word the last decision depended on.
    cdef Py_ssize_t depth

    def __init__(self, table, history_numbers):
        masks = TableMasks(table, list(history_numbers))
        self.table, self.history_numbers = table, history_numbers
        self.rows, self.standing = masks.rows, masks.rows[0].copy()
        self.letter_numbers, self.position_rows = masks.letter_numbers, masks.position_rows
        self.is_vowel, self.is_harmonic = masks.is_vowel, masks.is_harmonic
        self.pairs, self.context_widths = masks.pairs, masks.context_widths
        self.slot_row, self.end_row, self.grade_row = masks.slot_row, masks.end_row, masks.grade_row
        self.syllables_row, self.harmony_row = masks.syllables_row, masks.harmony_row
        self.most_syllables = MAX_SYLLABLES
        self.choices_by_context = [None] * len(table.contexts)

    cdef inline int letter(self, str word, Py_ssize_t position) noexcept:
        """The number of the letter so far from the end."""
        if position >= len(word):
            return OUTSIDE
        cdef Py_ssize_t code = <Py_UCS4>word[len(word) - 1 - position]
        return self.letter_numbers[code] if code < self.letter_numbers.shape[0] else OTHER

    cdef inline void answer(self, int first_row, int number) noexcept:
        cdef Py_ssize_t block
        if first_row >= 0:
            for block in range(self.standing.shape[0]):
                self.standing[block] &= self.rows[first_row + number, block]

    cdef inline Py_ssize_t first_standing(self) noexcept:
        cdef Py_ssize_t block = 0
        while not self.standing[block]:  # The last context passes everything.
            block += 1
        return 64 * block + lowest_bit(self.standing[block])

    cdef Py_ssize_t decide(self, str word, History history) noexcept:
        """Read from the end of the word until the first context standing has no test left."""
        cdef Py_ssize_t at, position = 0, harmony_at = -1
        cdef int letter, syllables = 0
        for at in range(self.standing.shape[0]):
            self.standing[at] = self.rows[0, at]
        self.answer(self.slot_row, history.slot)
        self.answer(self.end_row, history.end)
        self.answer(self.grade_row, history.grade)
        if self.syllables_row >= 0:
            for at in range(len(word)):
                if self.is_vowel[self.letter(word, at)]:
                    syllables += not self.is_vowel[self.letter(word, at + 1)]
            self.answer(self.syllables_row, min(syllables, self.most_syllables))
        if self.harmony_row >= 0:
            harmony_at = 0
            while harmony_at < len(word) and not self.is_harmonic[self.letter(word, harmony_at)]:
                harmony_at += 1
            self.answer(self.harmony_row, self.letter(word, harmony_at))
        while self.context_widths[self.first_standing()] > position:
            letter = self.letter(word, position)
            self.answer(self.position_rows[position], letter)
            for at in range(self.pairs.shape[0]):
                if self.pairs[at, 1] == position and letter != OUTSIDE:
                    self.answer(
                        self.pairs[at, 2],
                        letter != OTHER and letter == self.letter(word, self.pairs[at, 0]),
                    )
            position += 1
        self.depth = max(position, harmony_at + 1)
        return self.first_standing()

    cdef list choices(self, Py_ssize_t context):
        cdef Choice choice
        if self.choices_by_context[context] is None:
            self.choices_by_context[context] = []
            for edit, cost in self.table.costs(self.table.contexts[context]).items():
                choice = Choice()
                choice.offset, choice.source, choice.target = edit
                choice.cost, choice.blocks = cost, edit == BLOCKED
                choice.change = self.history_numbers.get((edit.source, edit.target), NOTHING)
                self.choices_by_context[context].append(choice)
        return self.choices_by_context[context]


@cython.final
cdef class Inflector:
    """Inflects one word at a time: `start` it, then ask for `likely_forms`."""

    cdef object grammar
    cdef dict history_numbers, stem_numbers, recipes, tables
    cdef list stages
    cdef double rank_cost

    cdef str stem
    cdef object given
    cdef bint best_only, is_complete
    cdef dict made, stems_by_rule
    # So many first letters of the stem only counted as syllables; negative if its start mattered.
    # The letter before a change is not among them, since it says if a new vowel adds a syllable.
    cdef readonly Py_ssize_t unread

    def __init__(self, grammar):
        self.grammar, self.rank_cost = grammar, RANK_COST
        edits = [BLOCKED, *[edit for stage in STAGES for edit in grammar.stages[stage].edits]]
        slots = [*grammar.stem_slots, *twin_stems(grammar.endings)]
        answers = dict.fromkeys([None, *slots, *[edit[1:] for edit in edits]])
        self.history_numbers = {answer: number for number, answer in enumerate(answers)}
        self.stem_numbers = {stem_parent(s): self.history_numbers[s] for s in slots}
        self.stages = [Table(grammar.stages[stage], self.history_numbers) for stage in STAGES]
        self.recipes, self.tables = {}, {}

    def start(self, str stem, str citation, given, bint best_only):
        self.stem, self.given, self.best_only = stem, given, best_only
        self.unread = len(stem) - 1
        self.is_complete = given and self.grammar.is_settled_by(frozenset(given))
        self.stems_by_rule = {}
        self.made = {
            STEM: [new_form(stem, 0, NO_HISTORY)],
            LEMMA: [new_form(stem + citation, 0, NO_HISTORY)],
        }

    def likely_forms(self, tuple slots):
        return [likely(self.forms(slot)) for slot in slots]

    cdef list forms(self, str slot):
        cdef list forms = self.made.get(slot)
        if forms is None:
            forms = self.given_forms(slot) if slot in self.given else self.made_forms(slot)
            self.made[slot] = forms
        return forms

    cdef list given_forms(self, str slot):
        cdef list forms = []
        cdef bint is_asked = slot in self.stem_numbers and not self.is_complete
        cdef list by_rule = self.stems(slot) if is_asked else []
        cdef Form same
        for text in self.given[slot]:
            same = best_of(by_rule, text)
            forms.append(
                new_form(text, self.rank_cost * len(forms), same.history if same else NO_HISTORY)
            )
        return forms

    cdef list made_forms(self, str slot):
        cdef list forms = []
        cdef Form parent
        cdef double cost
        if slot in self.stem_numbers:
            forms = self.stems(slot)
            return self.narrow(self.like_the_given(forms) if self.best_only else forms)
        for parent_slot, cost, affixes in self.recipes_of(slot):
            for parent in self.forms(parent_slot):
                forms += self.attach(parent, cost, affixes)
        return forms

    cdef list recipes_of(self, str slot):
        if slot not in self.recipes:
            self.recipes[slot] = [
                (recipe.parent, recipe.cost, self.affixes_of(recipe))
                for recipe in self.grammar.endings.recipes[slot]
            ]
        return self.recipes[slot]

    cdef list affixes_of(self, recipe):
        affixes = []
        for number, affix in enumerate(recipe.affixes):
            if affix.is_table and affix not in self.tables:
                self.tables[affix] = Table(self.grammar.tables[affix], self.history_numbers)
            if affix.text:
                moves = recipe.moves_particle and number == 0
                affixes.append((affix.text, self.tables.get(affix), affix.is_prefix, moves))
        return affixes

    cdef list attach(self, Form parent, double cost, list affixes):
        cdef list forms = [new_form(parent.text, parent.cost + cost, parent.history)], longer, added
        cdef Form form
        cdef str text
        cdef Table table
        cdef bint is_prefix, moves_particle
        for text, table, is_prefix, moves_particle in affixes:
            longer = []
            if is_prefix:
                self.unread = -1
            for form in forms:
                if table is None:
                    form.text = text + form.text if is_prefix else form.text + text
                    longer.append(form)
                else:
                    added = []
                    self.choose(table, form, added, ENDING, is_prefix, moves_particle)
                    longer += self.narrow(added)
            for form in longer:
                form.history = NO_HISTORY
            forms = longer
        for form in forms:
            if form.particle:
                form.text += form.particle
        return forms

    cdef list like_the_given(self, list stems):
        cdef Form form, best = best_of(stems), expected
        cdef list alike
        for slot in self.given:
            if slot in self.stem_numbers:
                expected = best_of(self.stems(slot))
                if (best.history.end if best else -1) == (expected.history.end if expected else -1):
                    ends = [form.history.end for form in self.forms(slot)]
                    alike = [form for form in stems if form.history.end in ends]
                    if alike:
                        return alike
        return stems

    cdef list stems(self, str slot):
        cdef list forms = self.stems_by_rule.get(slot), changed
        cdef Form form
        cdef int stage
        if forms is None:
            forms = [new_form(self.stem, 0, History(self.stem_numbers[slot], NOTHING, NOTHING))]
            for stage in range(len(self.stages)):
                changed = []
                for form in forms:
                    if form.is_blocked:
                        changed.append(form)
                    else:
                        self.choose(self.stages[stage], form, changed, stage, False, False)
                forms = changed
            self.stems_by_rule[slot] = forms
        return forms

    cdef int choose(
        self, Table table, Form form, list results, int stage, bint backwards, bint moves_particle
    ) except -1:
        """Add to `results` every form that one table makes of a form."""
        cdef str text = form.text[::-1] if backwards else form.text
        cdef list choices = table.choices(table.decide(text, form.history))
        cdef Py_ssize_t start, end
        cdef Choice choice
        cdef Form result
        self.unread = min(self.unread, len(text) - table.depth)
        for choice in choices:
            result = new_form("", form.cost + choice.cost, form.history)
            if choice.blocks:
                result.is_blocked = True
            else:
                end = len(text) - choice.offset
                start = end - len(choice.source)
                self.unread = min(self.unread, start - 1)
                if start < 0 or not text.endswith(choice.source, 0, end):
                    continue
                if end < len(text):
                    result.text = text[:start] + choice.target + text[end:]
                else:
                    result.text = text[:start] + choice.target
            if backwards:
                result.text = result.text[::-1]
            result.particle = particle_word(choice.source) if moves_particle else form.particle
            if stage == END:
                result.history.end = choice.change
            elif stage == GRADE:
                result.history.grade = choice.change
            results.append(result)
        return 0

    cdef list narrow(self, list forms):
        cdef Form form, best = None
        if not self.best_only:
            return [form for form in forms if not form.is_blocked]
        for form in forms:
            if best is None or precedes(form, best):
                best = form
        return [] if best is None or best.is_blocked else [best]


def shared_length(str text, list forms, Py_ssize_t margin):
    """How many first letters of `text` every form has, before its last `margin` letters."""
    cdef Py_ssize_t shared = len(text), at
    cdef str form
    for slot_forms in forms:
        for form, _ in <list>slot_forms:
            shared = min(shared, len(form) - margin)
            for at in range(shared):
                if form[at] != text[at]:
                    shared = at
                    break
    return max(shared, 0)


def without_start(list forms, Py_ssize_t letters):
    """The forms of each slot without their first letters, in a shape that can be hashed."""
    cdef str form
    return tuple([tuple([(form[letters:], cost) for form, cost in <list>each]) for each in forms])
