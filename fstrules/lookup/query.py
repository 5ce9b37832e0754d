"""One way of asking an archive: a key, how many results, and where messages go."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import TYPE_CHECKING

from fstrules.lookup._kernel import MAX_SYMBOLS
from fstrules.lookup.archive import Archive
from fstrules.lookup.limits import limit_message
from fstrules.lookup.paradigm import spell
from fstrules.lookup.result import Details, Result

if TYPE_CHECKING:
    from fstrules.lookup._kernel import Found

# Takes the index of an input, and what there is to say about it.
Notify = Callable[[int, str], object]


class Query:
    """Its inputs are in NFC already."""

    def __init__(
        self, archive: Archive, key: str, n: int, beam: float | None, details: Details | None = None
    ) -> None:
        if n < 0 or not (beam is None or beam >= 0):
            raise ValueError("n and beam must be 0 or more")
        archive.require(key)
        self.archive = archive
        self.key = key
        self._bounds = min(n, 2**31), math.inf if beam is None else beam
        self._details = details

    def search(self, texts: list[str], notify: Notify) -> list[list[Found]]:
        answers = self.archive.use(self.key, lambda kernel: kernel.search(texts, *self._bounds))
        for index, (results, outcome) in enumerate(answers):
            if outcome:
                notify(index, limit_message(texts[index], outcome, len(results)))
        return [results for results, _ in answers]

    def print(self, shown: list[str], texts: list[str], notify: Notify) -> bytes:
        """The answers in the lookup format. No input may hold a line feed."""
        lines = "\n".join([*shown, ""]).encode()
        inputs = lines if texts == shown else "\n".join([*texts, ""]).encode()
        printed, remarks = self.archive.use(
            self.key, lambda kernel: kernel.print(lines, inputs, *self._bounds)
        )
        for index, outcome, results in remarks:
            notify(index, limit_message(texts[index], outcome, results))
        return printed

    def analyses(self, words: list[str], notify: Notify) -> list[list[Result]]:
        details = self._details
        return [
            [Result(found, (word, found[0]), details) for found in results if word]
            for word, results in zip(words, self.search(words, notify), strict=True)
        ]

    def forms(self, analyses: list[str], notify: Notify) -> list[list[Result]]:
        """Takes tags in any order. A lemma without tags gets the best form of each slot."""
        paradigm, answers = self.archive.paradigm(self.key), []
        for index, results in enumerate(self._forms(analyses, notify)):
            text = analyses[index]

            def tell(_: int, message: str, index: int = index) -> None:
                notify(index, message)

            if paradigm.is_bare_lemma(text):
                results = self._best_of_each_slot(text, tell) or results
            elif not results and (reordered := paradigm.reordered(text)) and reordered != text:
                results = self._forms([reordered], tell)[0]
            answers.append(results)
        return answers

    def _forms(self, analyses: list[str], notify: Notify) -> list[list[Result]]:
        return [
            [Result(found, (found[0], analysis), self._details) for found in results]
            for analysis, results in zip(analyses, self.search(analyses, notify), strict=True)
        ]

    def _best_of_each_slot(self, lemma: str, notify: Notify) -> list[Result]:
        """A listed lemma has only the slots of its word classes."""
        if len(lemma) > MAX_SYMBOLS:
            return []
        cells = [spell(lemma, slot) for slot in self.archive.paradigm(self.key).slots]
        listed = self.archive.use(self.key, lambda kernel: list(filter(kernel.lists, cells)))
        best = Query(self.archive, self.key, 1, None, self._details)
        found = [result for results in best._forms(listed or cells, notify) for result in results]
        # Where a listed word has only a guess, it has no such form.
        guess_cost = self.archive.facts.get("guess_costs", {}).get(self.key, math.inf)
        return [result for result in found if not listed or result.weight < guess_cost]
