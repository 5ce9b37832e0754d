"""Use the known forms of a lemma to choose its other stems.

In go the stems that a table gives for each lemma; out comes a choice for one that it lacks. No rule
can tell the vowel of Estonian *sepp*, but if the table has the genitive *sepa*, the other lemmas
show that the partitive then has *a* too: *seppa*.
"""

from collections import Counter, defaultdict
from collections.abc import Mapping
from math import log

from fstrules.grammar.stems.differences import Changes, Comparer
from fstrules.learners.stems.paradigms import tuning
from fstrules.learners.stems.paradigms.end_model import EndModel, variants

# Models are made for the pairs among at most so many stems of one lemma.
MOST_SOURCES = 12
# Fewer where the models would learn from more pairs than this, each of which must be aligned.
MOST_PAIRS = 36_000
# Of those, only the most reliable have a say: the others would be outvoted, and take time.
MOST_VOTERS = 4
# How reliable a stem is, is judged on so many lemmas.
MOST_JUDGED = 30


class KnownStems:
    """Learns how each stem follows from each other one, in the lemmas that have both."""

    def __init__(self, stems: Mapping[str, Mapping[str, str]], comparer: Comparer) -> None:
        """`stems` has the known stems of each lemma, by slot."""
        self.stems = stems
        affordable = MOST_PAIRS // max(sum(map(len, stems.values())), 1)
        self._source_count = min(max(affordable, MOST_VOTERS), MOST_SOURCES)
        self._models: dict[tuple[str, str], EndModel[Changes]] = defaultdict(EndModel)
        self._pairs: Counter[tuple[str, str]] = Counter()
        self._right: dict[tuple[str, str], float] = defaultdict(float)
        for lemma, known in stems.items():
            for source, word in self._sources(lemma).items():
                for target, stem in known.items():
                    if target != source:
                        model = self._models[source, target]
                        if self._pairs[source, target] < MOST_JUDGED:
                            self._pairs[source, target] += 1
                            self._right[source, target] += variants(model, word).get(stem, 0)
                        model.add(word, comparer.changes(word, stem))

    def choose(self, lemma: str, slot: str, by_rule: Mapping[str, float]) -> str | None:
        """`by_rule` has the probability that the rules give each stem."""
        sources = {
            (source, slot): word
            for source, word in self._sources(lemma).items()
            if self._pairs[source, slot] >= tuning.LEAST_PAIRS
        }
        # A known stem counts by the odds that it told this one right in other lemmas.
        odds = {
            p: (self._right[p] + 0.5) / (self._pairs[p] - self._right[p] + 0.5) for p in sources
        }
        if not odds:
            return max(by_rule, key=by_rule.__getitem__, default=None)
        odds = dict(sorted(odds.items(), key=lambda item: -item[1])[:MOST_VOTERS])
        scale = tuning.KNOWN_STEMS_WEIGHT / (sum(odds.values()) + 1)
        opinions = [(by_rule, 1.0)]
        opinions += [(variants(self._models[p], sources[p]), scale * odds[p]) for p in odds]
        candidates = sorted({stem for proposed, _ in opinions for stem in proposed})

        def score(stem: str) -> float:
            return sum(
                w * log(proposed.get(stem, 0) + tuning.UNPROPOSED) for proposed, w in opinions
            )

        return max(candidates, key=score, default=None)

    def _sources(self, lemma: str) -> dict[str, str]:
        return dict(list(self.stems[lemma].items())[: self._source_count])
