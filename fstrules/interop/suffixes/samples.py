"""Made-up words that are spread over the ends of words as a language's new words are.

In: a grammar. Out: analyses such as `vurtsikas+N+Sg+All`, for its generator to inflect. A stem is
drawn from its end: first by the ends that shapes.txt counts, and then by the runs of letters in the
listed lemmas, so that it has a likely number of syllables too.
"""

from __future__ import annotations

import math
from bisect import bisect
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from itertools import accumulate
from random import Random
from typing import TYPE_CHECKING

from fstrules.compiler.stems.costs import Costs
from fstrules.compiler.stems.routes import word_realisations
from fstrules.grammar.sounds import ANY
from fstrules.grammar.stems.endings import tags_of
from fstrules.grammar.stems.frequencies import START
from fstrules.grammar.stems.lexicon import plain
from fstrules.grammar.stems.model import StemGrammar
from fstrules.lookup.paradigm import spell

if TYPE_CHECKING:
    from fstrules.lookup._kernel import Found

# The time to export grows with the samples. A grammar needs more of them the more ends of stems it
# tells apart, and fewer if it has few cells. All constants here were chosen on the sweep's tables.
SAMPLES_PER_END = 24
LEAST_SAMPLES, MOST_SAMPLES = 200_000, 300_000
SAMPLES_PER_CELL = 2000
# The cells are drawn by their guessed share to this power, so that rare ones get samples too.
FLATTENING = 0.6
# The same for the best few forms of a cell.
FORM_FLATTENING = 0.3
# Drawing a stem takes longer than inflecting it.
CELLS_PER_STEM = 5
# The letters that the choice of the one before them depends on, away from the end of a stem.
RUN_LENGTH = 3
# Each distinct letter that was seen in a context counts so much for trying a shorter context.
# The ends of shapes.txt are those that many stems have, and so need less.
NOVELTY, NOVELTY_AT_END = 1.5, 0.3
# For a grammar that has no stems to show their length.
USUAL_LENGTH = 6
LONGEST_STEM = 24
_STEM_END = "\t"


def sample_words(
    grammar: StemGrammar, generate: Callable[[list[str]], list[list[Found]]]
) -> list[str]:
    """The same on each call, so that one grammar always gives one export."""
    random, words = Random(0), []
    for forms in filter(None, generate(_analyses(grammar, random))):
        odds = [math.exp(FORM_FLATTENING * (forms[0][1] - form[1])) for form in forms]
        words.append(random.choices(forms, odds)[0][0] if len(forms) > 1 else forms[0][0])
    return words


def _analyses(grammar: StemGrammar, random: Random) -> list[str]:
    realisations = word_realisations(grammar)
    costs = Costs(grammar, (), has_lexicon=False)
    shares = {
        (each.shape, spell(each.citation, (*tags_of(each.cell), *filter(None, [each.clitic])))): (
            math.exp(-FLATTENING * costs.guess(each._replace(cost=0.0)))
        )
        for each in realisations
    }
    if not shares:
        return []
    stems = {shape: _Stems(grammar, shape, random) for shape in dict(shares.keys())}
    ends = sum(map(len, grammar.frequencies.stem_ends.values()))
    wanted = max(LEAST_SAMPLES, SAMPLES_PER_END * ends)
    count = min(wanted, MOST_SAMPLES, SAMPLES_PER_CELL * len(shares))
    drawn = random.choices(list(shares), list(shares.values()), k=count)
    analyses = []
    for shape, model in stems.items():
        for at, cell in enumerate(cell for own, cell in drawn if own == shape):
            if not at % CELLS_PER_STEM:
                stem = model.draw()
            citation, plus, tags = cell.partition("+")
            analyses.append(grammar.script.restore(stem + citation) + plus + tags)
    return analyses


class _Stems:
    """A letter n-gram model that reads backwards."""

    def __init__(self, grammar: StemGrammar, family: str, random: Random) -> None:
        self._random = random.random
        before: dict[str, Counter[str]] = defaultdict(Counter)
        for word in grammar.exceptions:
            if not word.is_token_kind:
                stem = START + plain(word.lemma).removesuffix(grammar.endings.citation(word.family))
                for at, letter in enumerate(stem[:-1]):
                    for run in {stem[at + 1 : at + 2 + more] for more in range(RUN_LENGTH)}:
                        before[run][letter] += 1
        for end, count in grammar.frequencies.stem_ends.get(family, {}).items():
            if end:
                before[end[1:] + _STEM_END][end[0]] += math.ceil(count)
        letters = grammar.frequencies.letters or dict.fromkeys(grammar.sounds.letters[ANY], 1.0)
        before[""].update({letter: math.ceil(letters[letter]) for letter in sorted(letters)})
        before[""][START] = before[""].total() // USUAL_LENGTH + 1
        self._choices = {
            context: (list(counts), list(accumulate(counts.values())))
            for context, counts in before.items()
        }

    def draw(self) -> str:
        stem = ""
        while len(stem) < LONGEST_STEM and (letter := self._letter_before(stem)) != START:
            stem = letter + stem
        return stem

    def _letter_before(self, end: str) -> str:
        for context in _contexts(end):
            if found := self._choices.get(context):
                letters, sums = found
                novelty = NOVELTY_AT_END if context[-1:] == _STEM_END else NOVELTY * bool(context)
                place = self._random() * (sums[-1] + novelty * len(letters))
                if place < sums[-1]:
                    return letters[bisect(sums, place)]
        raise AssertionError("the empty context always gives a letter")


def _contexts(end: str) -> Iterator[str]:
    yield end + _STEM_END
    for length in range(min(len(end), RUN_LENGTH), -1, -1):
        yield end[:length]
