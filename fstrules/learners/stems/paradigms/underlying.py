"""Undo what spelling does in every cell alike, so that the stems need not learn it cell by cell.

In go the cells of a table; out come their forms as they are before spelling, and the rules that
spell them. The Greek genitive *ἀνθρώπου* of *ἄνθρωπος* becomes `ἄνθρώπου`: its stem only gains an
accent, and one spelling rule removes an accent that another follows. Each such change is only
proposed here; `spelling_score` decides.
"""

import unicodedata
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cache, lru_cache
from itertools import pairwise
from typing import NamedTuple

from fstrules.grammar.notation import EMPTY, escape
from fstrules.grammar.sounds import CONSONANTS, VOWELS, Sounds
from fstrules.grammar.stems.differences import Comparer
from fstrules.learners.stems.paradigms import tuning
from fstrules.learners.stems.paradigms.frames import Cells
from fstrules.learners.stems.paradigms.harmony import MOST_LETTERS, either
from fstrules.learners.stems.paradigms.spelling_score import shortens

# The class of sounds.txt that the rules for a moving accent need.
ACCENTED = "Accented"
# One lemma is an exception.
LEAST_LEMMAS = 2
# A rule holds if at most this share of the words that it concerns go against it.
MOST_AGAINST = 0.03
# A cell is the lemma's own if this share of its forms has the lemma's letters, marks aside.
LEAST_CITED = 0.9
# Marks that more of the forms in that cell add are the rule, and must be learned.
MOST_STRAY = 0.5


class Letter(NamedTuple):
    """A letter without accents or points, and those marks."""

    base: str
    marks: str

    def text(self) -> str:
        return unicodedata.normalize("NFC", self.base + self.marks)


Word = tuple[Letter, ...]
# Takes a lemma, its form and the places of a letter that they share; gives the form's letter.
Undo = Callable[[Word, Word, int, int], Letter]


@dataclass
class Underlying:
    cells: Cells
    # The lines of [spelling], and the letters of the class that they need.
    rules: list[str] = field(default_factory=list)
    accented: list[str] = field(default_factory=list)


def underlying_forms(cells: Cells, sounds: Sounds, may_add_class: bool) -> Underlying:
    found, respeller = Underlying(cells), _Respeller(sounds)
    words = {word for pairs in cells.values() for pair in pairs for word in pair}
    letters = sorted(set("".join(words)))
    if len(letters) > MOST_LETTERS:
        return found
    if strays := _stray_marks(cells, sounds):
        respeller.propose(found, _without_strays(strays, sounds), [])
    if finals := _final_letters(words):
        respeller.propose(found, _keeping_final, list(_final_rules(finals, letters, sounds)))
    accents = _accents(words) if may_add_class or ACCENTED in sounds.letters else set()
    rules = list(_accent_rules(accents, cells, letters, sounds)) if accents else []
    if accents and respeller.propose(found, _keeping_accent(accents, sounds), rules):
        found.accented = [each for each in letters if not accents.isdisjoint(_parts(each))]
    return found


def _final_rules(finals: list[str], letters: list[str], sounds: Sounds) -> Iterator[str]:
    marks = [each for each in letters if unicodedata.combining(each)]
    consonants = sounds.letters.get(CONSONANTS, frozenset())
    others = [escape(each) for each in letters if each.isalpha() and each not in consonants]
    context = f"_ {either(['>', *marks])}* {either([CONSONANTS] * bool(consonants) + others)}"
    yield "; These letters have another shape at the end of a word."
    yield from (f"{final} -> {_medial(final)} / {context}" for final in finals)


def _accent_rules(
    accents: set[str], cells: Cells, letters: list[str], sounds: Sounds
) -> Iterator[str]:
    classes = [name for name in (CONSONANTS, VOWELS) if name in sounds.letters]
    marks = [each for each in letters if unicodedata.combining(each)]
    context = f"_ {either([*classes, '>', *marks])}* {{{ACCENTED}}}"
    yield "; A word has one accent, so a later one takes away the lemma's."
    for letter in sorted(
        {each for pairs in cells.values() for lemma, _ in pairs for each in lemma}
    ):
        plain = "".join(each for each in _parts(letter) if each not in accents)
        if plain != _parts(letter):
            plain = escape(unicodedata.normalize("NFC", plain)) or EMPTY
            yield f"{escape(letter)} -> {plain} / {context}"


class _Respeller:
    def __init__(self, sounds: Sounds) -> None:
        self._shared = cache(self._shared_letters)
        self._comparer = Comparer(sounds.vowels)

    def propose(self, found: Underlying, undo: Undo, lines: list[str]) -> bool:
        """Undo a change in all forms, and add the lines that redo it, if that pays."""
        new = {
            tags: [(lemma, self._form(lemma, form, undo)) for lemma, form in pairs]
            for tags, pairs in found.cells.items()
        }
        written = [line for line in lines if not line.startswith(";")]
        rules = len(written) + "".join(written).count("|") / tuning.ALTERNATIVES_IN_A_RULE
        pays = shortens(zip(found.cells.values(), new.values(), strict=True), rules, self._comparer)
        if pays:
            found.cells, found.rules = new, found.rules + lines
        return pays

    def _form(self, lemma: str, form: str, undo: Undo) -> str:
        word, variant = _word(lemma), _word(form)
        letters = list(variant)
        for i, j in self._shared(_skeleton(word), _skeleton(variant)):
            letters[j] = undo(word, variant, i, j)
        return form if tuple(letters) == variant else "".join(each.text() for each in letters)

    def _shared_letters(self, lemma: str, form: str) -> list[tuple[int, int]]:
        if form.startswith(lemma):
            return [(at, at) for at in range(len(lemma))]
        differences = self._comparer.differences(lemma, form, may_shift=True)
        return [
            (before.end + step, before.variant_end + step)
            for before, after in pairwise(differences)
            for step in range(after.start - before.end)
        ]


def _parts(text: str) -> str:
    return unicodedata.normalize("NFD", text)


@cache
def _medial(letter: str) -> str:
    """The shape that a final letter has elsewhere: σ for ς. Any other letter stays."""
    name = unicodedata.name(letter, "")
    try:
        return unicodedata.lookup(name.replace("LETTER FINAL ", "LETTER ")) if name else letter
    except KeyError:
        return letter


@lru_cache(maxsize=2**15)
def _word(text: str) -> Word:
    letters: list[Letter] = []
    for character in text:
        base, marks = _parts(character)[0], _parts(character)[1:]
        if unicodedata.combining(base) and letters:
            letters[-1] = Letter(letters[-1].base, letters[-1].marks + _parts(character))
        elif all(map(unicodedata.combining, marks)):
            letters.append(Letter(base, marks))
        else:
            letters.append(Letter(character, ""))
    return tuple(letters)


def _skeleton(word: Word) -> str:
    return "".join(_medial(letter.base) for letter in word)


def _last_syllable(word: Word, sounds: Sounds) -> int:
    """Where the last run of vowels starts. From there on, a change may be the ending's."""
    is_vowel = [letter.base in sounds.vowels for letter in word]
    starts = [at for at in range(len(word)) if is_vowel[at] and not (at and is_vowel[at - 1])]
    return starts[-1] if starts else len(word)


def _stray_marks(cells: Cells, sounds: Sounds) -> set[str]:
    """Marks that some lemmas have only in their forms, even in the form that is the lemma.

    Such are the length marks in a table of Ancient Greek. No rule could tell where they go.
    """
    added = []
    for pairs in cells.values():
        if sum(
            len(lemma) <= len(form) <= 2 * len(lemma) for lemma, form in pairs
        ) < LEAST_CITED * len(pairs):
            continue
        words = [(_word(lemma), _word(form)) for lemma, form in pairs]
        same = [(lemma, form) for lemma, form in words if _skeleton(lemma) == _skeleton(form)]
        unchanged = sum(lemma == form for lemma, form in same)
        if len(same) >= LEAST_CITED * len(pairs) and unchanged >= (1 - MOST_STRAY) * len(same):
            added += [
                {
                    mark
                    for at in range(_last_syllable(lemma, sounds))
                    for mark in form[at].marks
                    if mark not in lemma[at].marks
                }
                for lemma, form in same
            ]
    # A mark that lemmas have too, such as an umlaut, is a real part of the spelling.
    lemmas = {_parts(lemma) for pairs in cells.values() for lemma, _ in pairs}
    return {
        mark
        for mark, count in Counter(mark for marks in added for mark in marks).items()
        if count >= LEAST_LEMMAS
        and sum(mark in each for each in lemmas) <= MOST_AGAINST * len(lemmas)
    }


def _without_strays(strays: set[str], sounds: Sounds) -> Undo:
    def undo(lemma: Word, form: Word, i: int, j: int) -> Letter:
        base, marks = form[j]
        if strays.isdisjoint(marks) or i >= _last_syllable(lemma, sounds):
            return form[j]
        return Letter(base, "".join(m for m in marks if m not in strays or m in lemma[i].marks))

    return undo


def _final_letters(words: set[str]) -> list[str]:
    """The letters that Unicode calls final, if the table has them only at the ends of words."""
    finals = sorted(letter for letter in set("".join(words)) if _medial(letter) != letter)
    having = [_word(word) for word in words if any(final in word for final in finals)]
    inner = sum(
        any(one.base in finals and other.base.isalpha() for one, other in pairwise(word))
        for word in having
    )
    return finals if inner <= MOST_AGAINST * len(having) else []


def _keeping_final(lemma: Word, form: Word, i: int, j: int) -> Letter:
    is_followed = j + 1 < len(form) and form[j + 1].base.isalpha()
    return Letter(lemma[i].base, form[j].marks) if is_followed else form[j]


def _accents(words: set[str]) -> set[str]:
    """The commonest mark that most words have once and none twice, and those that replace it."""
    marks = [
        [m for m in _parts(part) if unicodedata.combining(m)]
        for word in words
        for part in word.split()
    ]
    accents: set[str] = set()
    for mark, count in Counter(m for each in marks for m in sorted(set(each))).most_common():
        twice = sum(
            sum(m == mark or m in accents for m in each) > 1 for each in marks if mark in each
        )
        if twice <= MOST_AGAINST * count and (accents or 2 * count > len(marks)):
            accents.add(mark)
    return accents


def _keeping_accent(accents: set[str], sounds: Sounds) -> Undo:
    def later_accents(form: Word, j: int) -> Iterator[bool]:
        for letter in form[j + 1 :]:
            if not letter.base.isalpha():
                return
            yield not accents.isdisjoint(letter.marks)

    def undo(lemma: Word, form: Word, i: int, j: int) -> Letter:
        plain = "".join(mark for mark in lemma[i].marks if mark not in accents)
        is_lost = plain != lemma[i].marks and plain == form[j].marks
        is_moved = is_lost and i < _last_syllable(lemma, sounds) and any(later_accents(form, j))
        return Letter(form[j].base, lemma[i].marks) if is_moved else form[j]

    return undo
