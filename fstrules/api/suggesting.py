"""`suggest`: the lemmas that a corpus has and a grammar lacks."""

from collections import Counter
from collections.abc import Iterable
from itertools import islice
from typing import Any

from fstrules.api.collector import collector_paused
from fstrules.api.sources import as_paths, grammar_behind, opened
from fstrules.formats.corpus import read_corpus
from fstrules.formats.errors import FstrulesError
from fstrules.formats.progress import step
from fstrules.formats.text import StrPath
from fstrules.grammar.folder import Grammar
from fstrules.grammar.stems.model import StemGrammar
from fstrules.grammar.stems.stored_words import all_words
from fstrules.lookup.morphology import Morphology
from fstrules.suggesting.classifying import ClassFitter, Suggestion, suggestion
from fstrules.suggesting.readings import Coverage, divide, guesser, lemma_key
from fstrules.suggesting.support import surest_first


def suggest(
    corpus: StrPath | Iterable[StrPath],
    grammar: StrPath | Grammar | Morphology = "et",
    n: int = 100,
    *,
    encoding: str | None = None,
) -> list[dict[str, Any]]:
    """The n surest new lemmas, or with 0 all, as `fstrules suggest -f json` prints them."""
    return [each.as_dict() for each in suggestions(corpus, grammar, n, encoding)[1]]


def suggestions(
    corpus: StrPath | Iterable[StrPath],
    grammar: StrPath | Grammar | Morphology,
    n: int,
    encoding: str | None,
) -> tuple[Coverage, list[Suggestion]]:
    if n < 0:
        raise ValueError("n must be 0 or more")
    morphology = opened(grammar)
    if morphology.archive.method == "memory":
        raise FstrulesError("a memory grammar gives morphemes, and has no lemmas to suggest")
    with collector_paused():
        coverage, words = divide(_word_counts(corpus, encoding), morphology)
        source, fitter, known = grammar_behind(grammar, morphology), None, set()
        if words and source and source.method == "stems":
            step("inflection classes")
            model = StemGrammar.of(source)
            listed = all_words(source, model)
            fitter = ClassFitter(model, listed)
            known = {lemma_key(model.script.restore(word.lemma)) for word in listed}
        new = (each for each in surest_first(words) if each.lemma not in known)
        query = guesser(morphology)
        return coverage, [suggestion(each, query, fitter) for each in islice(new, n or None)]


def _word_counts(corpus: StrPath | Iterable[StrPath], encoding: str | None) -> Counter[str]:
    """Numbers and signs are no words for a lexicon. A corpus's own lemmas are not looked at."""
    counts: Counter[str] = Counter()
    for path in (paths := as_paths(corpus)):
        step(path.name)
        for token, count in read_corpus(path, encoding).items():
            form = token.form
            if form.isalpha() or (form[:1].isalpha() and not any(map(str.isdigit, form))):
                counts[form] += count
    if not counts.total():
        raise FstrulesError("the corpus has no words", paths[0] if paths else None)
    return +counts
