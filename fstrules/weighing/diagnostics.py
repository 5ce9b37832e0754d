"""Notes for the user, where a corpus and an analyser do not fit together."""

from collections import Counter
from collections.abc import Mapping, Sequence
from warnings import catch_warnings

from fstrules.compiler.alphabet import Alphabet
from fstrules.formats.corpus import CorpusToken
from fstrules.formats.errors import suggestion
from fstrules.formats.notice import notice
from fstrules.lookup.morphology import Morphology
from fstrules.weighing.evidence import Readings

# An analyser can know this share of a foreign text's distinct words by chance.
FEW_KNOWN = 0.05
# So many of the commonest words are tried in other ways, to find the cause.
SAMPLE_WORDS = 200
# A cause must explain this share of them.
MANY = 0.2
# Enough to tell a script, or a wrong encoding.
LETTERS_SHOWN = 6


def check_boundary(boundary: str, written: Sequence[str]) -> None:
    if not any(symbol.endswith(boundary) for symbol in written):
        close = suggestion(boundary, sorted(written))
        notice(f"the analyser never writes {boundary}, so no reading counts as a compound{close}")


def check_coverage(
    corpus: Mapping[CorpusToken, int], readings: Readings, analyser: Morphology, alphabet: Alphabet
) -> None:
    """Digits and punctuation do not count, since an analyser of any language may know them."""
    words: Counter[str] = Counter()
    for token, count in corpus.items():
        if any(map(str.isalpha, token.form)):
            words[token.form] += count
    known = sum(bool(readings[word]) for word in words)
    if known < FEW_KNOWN * len(words):
        sample = [word for word, _ in words.most_common(SAMPLE_WORDS)]
        how_many = f"only {known:,} of the {len(words):,} distinct words" if known else "no word"
        cause = _likely_cause(sample, analyser, alphabet)
        notice(f"the analyser knows {how_many} of the corpus; {cause}")


def _likely_cause(words: Sequence[str], analyser: Morphology, alphabet: Alphabet) -> str:
    with catch_warnings(action="ignore"):
        written = sum(bool(analyser.search("generator", word.lower(), 1)) for word in words)
        in_capitals = sum(bool(analyser.search("analyzer", word.upper(), 1)) for word in words)
    if written and written >= FEW_KNOWN * len(words):
        return (
            "it writes such words, so it seems to be a generator: turn it round with hfst-invert, "
            "fstinvert or foma's `invert net`, or take Apertium's automorf file"
        )
    if in_capitals >= MANY * len(words):
        return "it reads upper case, so give it the corpus in upper case"
    known = {letter for symbol in alphabet.labels for letter in symbol}
    strange = [[letter for letter in word.lower() if letter not in known] for word in words]
    if sum(map(bool, strange)) >= MANY * len(words):
        counts = Counter(letter for letters in strange for letter in letters)
        letters = " ".join(letter for letter, _ in counts.most_common(LETTERS_SHOWN))
        return (
            f"it lacks letters such as {letters}: is the corpus in another language or script, "
            "or in need of --encoding?"
        )
    return "is the corpus in its language, and does the analyser read words and write analyses?"
