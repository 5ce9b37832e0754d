"""One way of asking an archive: a key, how many results, and where messages go.

In: a batch of words or analyses. Out: the best results of each. `analyses` and `forms` give them
as `Result`s. `print` has the kernel write the lookup format, so that no object is made for them:

    sepale <tab> sepp+N+Sg+All <tab> 13.635000
"""

from __future__ import annotations

import math
import re
from collections.abc import Callable
from typing import TYPE_CHECKING
from unicodedata import normalize

from fstrules.formats.far import FOREIGN_METHOD
from fstrules.formats.text import trim
from fstrules.lookup._kernel import MAX_SYMBOLS
from fstrules.lookup.archive import Archive
from fstrules.lookup.limits import limit_message
from fstrules.lookup.paradigm import Slot, spell
from fstrules.lookup.result import Details, Result

if TYPE_CHECKING:
    from fstrules.lookup._kernel import Found

# Takes the index of an input, and what there is to say about it.
Notify = Callable[[int, str], object]

# When to guess. The kernel takes the place in this list.
GUESS_MODES = ("always", "unknown", "never")
# One more mode, for `only_listed`. "never" still finds compounds of listed words; this does not.
_NOT_EVEN_COMPOUNDS = len(GUESS_MODES)

# Far more results than the kernel ever gives, and small enough for its integer type.
_LARGEST_N = 2**31

# The cost of each letter that `--relax` changes: a word that is there as typed comes first,
# unless the other is twenty times as common. It is set by hand.
RELAX_COST = 3.0

# A guess that is a third as likely as the best one may well be a parallel form.
PARALLEL_GUESS_BEAM = 1.1

# Soft hyphens, zero-width spaces and direction marks only steer the layout of a text.
_LAYOUT_MARKS = "\xad\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff"
# Joiners are layout too in most scripts, but Persian and the scripts of India spell with them.
_JOINERS = "\u200c\u200d"
_LAYOUT_MARK = re.compile(f"[{_LAYOUT_MARKS}]")
INVISIBLE = f"[{_LAYOUT_MARKS}{_JOINERS}]"
_INVISIBLE = re.compile(INVISIBLE)


def ignore(_index: int, _message: str) -> None:
    """The `Notify` of a search whose limits do not matter to the user."""


def visible(text: str) -> str:
    """The text in NFC and without its layout marks, unless it has nothing else."""
    return normalize("NFC", text if text.isalpha() else _LAYOUT_MARK.sub("", text) or text)


class Query:
    """Its inputs are in NFC already."""

    def __init__(
        self,
        archive: Archive,
        key: str,
        n: int,
        beam: float | None,
        details: Details | None = None,
        guess: str = "always",
        relax: float | None = None,
    ) -> None:
        """With `relax`, listed words are found under other spellings too, at that cost a letter."""
        if n < 0 or not (beam is None or beam >= 0):
            raise ValueError("n and beam must be 0 or more")
        if guess not in GUESS_MODES:
            raise ValueError(f"guess must be one of {', '.join(GUESS_MODES)}, not {guess!r}")
        archive.require(key)
        self.archive = archive
        self.key = key
        # What the kernel takes after the inputs: n, beam, when to guess, and the cost of a variant.
        self._bounds = (
            min(n, _LARGEST_N),
            math.inf if beam is None else beam,
            GUESS_MODES.index(guess),
            -1.0 if relax is None else relax,
        )
        self._is_relaxed = relax is not None
        self._details = details
        self._guess = guess
        # A foreign analyser may read odd spaces, so its inputs are trimmed only if it does not.
        self.takes_text_as_typed = archive.method == FOREIGN_METHOD

    def only_listed(self) -> Query:
        """The same question, to the listed words alone."""
        query = Query(self.archive, self.key, *self._bounds[:2], self._details)
        query._bounds = (*self._bounds[:2], _NOT_EVEN_COMPOUNDS, -1.0)
        return query

    def search(self, texts: list[str], notify: Notify) -> list[list[Found]]:
        return self._search(self._spellings(texts), notify)

    def _search(self, texts: list[str], notify: Notify) -> list[list[Found]]:
        answers = self.archive.use(
            self.key, lambda kernel: kernel.search(texts, *self._bounds), self._is_relaxed
        )
        gaps, found = self.archive.gaps if self.key == "generator" else (), []
        for index, (results, outcome) in enumerate(answers):
            if outcome:
                notify(index, limit_message(texts[index], outcome, len(results)))
            if gaps and texts[index] in gaps:
                # A homonym may have the cell, so only the guesses go.
                results = [f for f in results if self._is_sure(guessed=f[2], weight=f[1])]
            found.append(results)
        return found

    def print(self, shown: list[str], texts: list[str], notify: Notify) -> bytes:
        """The answers to `texts` in the lookup format, each under its input as `shown`.

        No input may hold a line feed.
        """
        texts = self._spellings(texts)
        lines = "\n".join([*shown, ""]).encode()
        inputs = lines if texts == shown else "\n".join([*texts, ""]).encode()
        printed, remarks = self.archive.use(
            self.key, lambda kernel: kernel.print(lines, inputs, *self._bounds), self._is_relaxed
        )
        for index, outcome, results in remarks:
            notify(index, limit_message(texts[index], outcome, results))
        return printed

    def analyses(self, words: list[str], notify: Notify) -> list[list[Result]]:
        # The kernel's results are plain tuples, for speed. `found[0]` is the output.
        details, words = self._details, self._spellings(words)
        return [
            [Result(found, (word, found[0]), details) for found in results if word]
            for word, results in zip(words, self._search(words, notify), strict=True)
        ]

    def lists_word(self, text: str) -> bool:
        """Whether the text has a result that is no guess."""
        return any(not guessed for _, _, guessed, _, _ in self.search([text], ignore)[0])

    def forms(self, analyses: list[str], notify: Notify) -> list[list[Result]]:
        """Takes tags in any order. A lemma without tags gets the best form of each slot."""
        paradigm, answers = self.archive.paradigm(self.key), []
        analyses = self._spellings(analyses)
        for index, results in enumerate(self._forms(analyses, notify)):
            text, tell = analyses[index], _notify_about(index, notify)
            if paradigm.is_bare_lemma(text):
                results = self._best_of_each_slot(text, tell) or results
            elif not results and (reordered := paradigm.reordered(text)) and reordered != text:
                results = self._forms([reordered], tell)[0]
            answers.append(results)
        return answers

    def _spellings(self, texts: list[str]) -> list[str]:
        """Each text as typed, or without the invisible characters that would hide its word."""
        joined = "".join(texts)
        has_blanks = self.takes_text_as_typed and (" " in joined or not joined.isprintable())
        if has_blanks or not (joined.isascii() or _INVISIBLE.search(joined) is None):
            return list(map(self._spelling, texts))
        return texts

    def _spelling(self, typed: str) -> str:
        bare = normalize("NFC", _INVISIBLE.sub("", typed))
        bare = trim(bare) if self.takes_text_as_typed else bare
        if bare in (typed, ""):
            return typed
        # Of the two ways to drop marks, and none, a listed reading wins, and then the better guess.
        spellings = list(dict.fromkeys([typed, visible(typed), bare]))
        answers = self._search(spellings, ignore)
        found = [
            (text, results[0]) for text, results in zip(spellings, answers, strict=True) if results
        ]
        for text, (_, _, guessed, _, _) in found:
            if not guessed:
                return text
        weights = {text: weight for text, (_, weight, *_) in found if not _LAYOUT_MARK.search(text)}
        return min(weights, key=weights.__getitem__, default=bare)

    def _forms(self, analyses: list[str], notify: Notify) -> list[list[Result]]:
        return [
            [Result(found, (found[0], analysis), self._details) for found in results]
            for analysis, results in zip(analyses, self._search(analyses, notify), strict=True)
        ]

    def _best_of_each_slot(self, lemma: str, notify: Notify) -> list[Result]:
        best = Query(self.archive, self.key, 1, None, self._details, self._guess)
        return [forms[0] for forms in best._cells(lemma, (), notify)]

    def tables(self, texts: list[str], notify: Notify) -> list[list[Result]]:
        """For each lemma, the parallel forms of every slot, or of those that its tags begin."""
        paradigm, tables = self.archive.paradigm(self.key), []
        for index, text in enumerate(self._spellings(texts)):
            lemma, tags = paradigm.lemma_and_tags(text)
            is_lemma = paradigm.is_bare_lemma(lemma)
            cells = self._cells(lemma, tags, _notify_about(index, notify)) if is_lemma else []
            tables.append([form for forms in cells for form in self._parallel(forms)])
        return tables

    def upheld(self, analysis: str, forms: list[Result]) -> list[Result]:
        """Of the forms of one analysis, those that its table would show."""
        is_listed = self.archive.use(self.key, lambda kernel: kernel.lists(analysis))
        if not forms or (is_listed and forms[0].weight >= self._guess_cost()):
            return []
        return self._parallel(forms)

    def complaint(self, text: str) -> str | None:
        """What is wrong with the tags of an input that has no form, if anything."""
        paradigm = self.archive.paradigm(self.key)
        return paradigm.complaint(text, lambda other: bool(self.forms([other], ignore)[0]))

    def _cells(self, lemma: str, tags: Slot, notify: Notify) -> list[list[Result]]:
        """The forms of each slot that has any. A listed lemma has only its word classes' slots."""
        if len(lemma) > MAX_SYMBOLS:
            return []
        slots = self.archive.paradigm(self.key).slots
        cells = [spell(lemma, slot) for slot in slots if slot[: len(tags)] == tags]
        listed = self.archive.use(self.key, lambda kernel: list(filter(kernel.lists, cells)))
        found = self._of_own_gender(list(filter(None, self._forms(listed or cells, notify))))
        # Where a listed word has only a guess, it has no such form.
        return [forms for forms in found if not listed or forms[0].weight < self._guess_cost()]

    def _of_own_gender(self, cells: list[list[Result]]) -> list[list[Result]]:
        """Without the guesses for the tags under `[inherent]` that a listed lemma lacks."""
        inherent = set(self.archive.facts.get("inherent", ()))
        starts = [";".join(forms[0].tags[:2]) for forms in cells]
        own = {start for start, forms in zip(starts, cells, strict=True) if not forms[0].guessed}
        lacking = inherent - own if inherent & own else set()
        return [forms for start, forms in zip(starts, cells, strict=True) if start not in lacking]

    def _guess_cost(self) -> float:
        return float(self.archive.facts.get("guess_costs", {}).get(self.key, math.inf))

    def _is_sure(self, guessed: bool, weight: float) -> bool:
        """A grammar's common words are marked as guessed, but cost less than any real guess."""
        return not guessed or weight < self._guess_cost() < math.inf

    def _parallel(self, forms: list[Result]) -> list[Result]:
        """The forms of one slot that are right side by side, and not rival guesses."""
        sure = [form for form in forms if self._is_sure(form.guessed, form.weight)]
        return sure or [f for f in forms if f.weight <= forms[0].weight + PARALLEL_GUESS_BEAM]


def _notify_about(index: int, notify: Notify) -> Notify:
    """For the searches that are made on behalf of one input."""
    return lambda _index, message: notify(index, message)
