"""A corpus's words, divided into those that the grammar lists and those that it must guess."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from math import exp

from fstrules.formats.progress import step
from fstrules.formats.symbols import COMPOUND_BOUNDARY
from fstrules.lookup.morphology import BATCH_WORDS, Morphology, make_query
from fstrules.lookup.query import Query, ignore
from fstrules.lookup.result import Result

# A further or costlier guess has too small a share of its word to tell.
MOST_GUESSES = 12
BEAM = 8.0


@dataclass
class Coverage:
    tokens: int = 0
    listed_tokens: int = 0
    words: int = 0
    listed_words: int = 0

    def __str__(self) -> str:
        return (
            f"the listed words cover {self.listed_tokens / self.tokens:.1%} of {self.tokens:,} "
            f"tokens, and {self.listed_words / self.words:.1%} of {self.words:,} distinct words"
        )


@dataclass(slots=True)
class UnlistedWord:
    """A word in all the cases of letters that the corpus has it in."""

    spellings: dict[str, int] = field(default_factory=dict)
    # The probability of each lemma, by `lemma_key`.
    lemmas: dict[str, float] = field(default_factory=dict)


def lemma_key(lemma: str) -> str:
    """Guesses that differ only in capitals or in the cuts of a compound are one lemma."""
    return lemma.replace(COMPOUND_BOUNDARY, "").lower()


def guesser(morphology: Morphology) -> Query:
    return make_query(morphology, "analyzer", False, MOST_GUESSES, BEAM)


def divide(
    counts: Mapping[str, int], morphology: Morphology
) -> tuple[Coverage, list[UnlistedWord]]:
    listed = {word for word, results in _analysed(list(counts), _lister(morphology)) if results}
    tokens = sum(counts[word] for word in listed)
    coverage = Coverage(sum(counts.values()), tokens, len(counts), len(listed))
    unlisted: dict[str, UnlistedWord] = {}
    # A grammar whose sounds have capitals does not read the first word of a sentence.
    new = [word for word in counts if word not in listed and word.lower() not in listed]
    for word, results in _analysed(new, guesser(morphology)):
        shares: dict[str, float] = defaultdict(float)
        for result in results:
            shares[lemma_key(result.lemma)] += exp(results[0].weight - result.weight)
        if total := sum(shares.values()):
            own = unlisted.setdefault(word.lower(), UnlistedWord())
            own.spellings[word] = counts[word]
            for lemma, share in shares.items():
                own.lemmas[lemma] = max(own.lemmas.get(lemma, 0.0), share / total)
    return coverage, list(unlisted.values())


def _lister(morphology: Morphology) -> Query:
    return make_query(morphology, "analyzer", False, 1, None).only_listed()


def _analysed(words: list[str], query: Query) -> Iterator[tuple[str, list[Result]]]:
    for start in range(0, len(words), BATCH_WORDS):
        step(f"{start:,} of {len(words):,} words")
        batch = words[start : start + BATCH_WORDS]
        yield from zip(batch, query.analyses(batch, ignore), strict=True)
