"""Scores on CoNLL-U: of the analyser's ranking, word by word, and of `tag`.

The ranking is scored in the four columns of Lindén and Pirinen. If the gold lemma of `tuli` is
`tuli`, and the readings are `tulema` and then `tuli`, the token counts as `later_right`.
"""

import re
from collections import Counter
from collections.abc import Iterable
from itertools import accumulate, chain, pairwise
from pathlib import Path
from statistics import fmean

from fstrules.formats.conllu import UNSPECIFIED, Token, read_sentences
from fstrules.formats.errors import FstrulesError
from fstrules.formats.text import read_text
from fstrules.lookup.morphology import Morphology
from fstrules.scoring.figures import Figures, percentages
from fstrules.tagging.documents import read_document, written_tokens
from fstrules.tagging.files import SPELLINGS_FILE, Label
from fstrules.tagging.labels import features_of
from fstrules.tagging.sentences import Abbreviations, split_sentences
from fstrules.tagging.tagger import Analysis, Tagger

COLUMNS = ("first_right", "later_right", "none_right", "no_analysis")

# Treebanks and analysers mark compounds, derivation and endings inside their lemmas.
_MARKS = re.compile("[_=+#]")


def bare_lemma(lemma: str) -> str:
    return _MARKS.sub("", lemma).lower() or lemma


def evaluate(gold: Path, morphology: Morphology, encoding: str | None = None) -> Figures:
    """Lemmas are scored on the alphabetic tokens that have one; UPOS and FEATS on all."""
    sentences = list(read_sentences(gold, encoding))
    tokens = Counter(
        (token.form, bare_lemma(token.lemma))
        for sentence in sentences
        for token in sentence
        if _has_scored_lemma(token)
    )
    if not tokens:
        raise FstrulesError("no alphabetic token has a lemma", gold)
    counts = dict.fromkeys(COLUMNS, 0)
    for (form, lemma), count in tokens.items():
        counts[_column(morphology, form, lemma)] += count
    shares = {name: 100 * count / tokens.total() for name, count in counts.items()}
    tagger = morphology.tagger()
    tagging = tagging_scores(sentences, tagger) | cutting_scores(
        gold, tagger.abbreviations, encoding
    )
    if tagger.has_model:
        has_spellings = SPELLINGS_FILE in morphology.archive.sources()
        exact = morphology.tagger(lemmas="treebank") if has_spellings else tagger
        tagging["exact_lemma"] = exact_lemmas(sentences, exact)
    return {"tokens": tokens.total(), **shares, "tag": tagging}


def tagging_scores(sentences: list[list[Token]], tagger: Tagger) -> Figures:
    """With the file's own tokens. UPOS and FEATS need a model, and gold labels."""
    tagged = tagger.tag([[token.form for token in sentence] for sentence in sentences])
    return percentages(
        [
            _verdict(token, analysis, tagger.has_model)
            for sentence, analyses in zip(sentences, tagged, strict=True)
            for token, analysis in zip(sentence, analyses, strict=True)
        ]
    )


def exact_lemmas(sentences: list[list[Token]], tagger: Tagger) -> float:
    """As UD's own scorer counts: all tokens, letter for letter. Any lemma is right for `_`."""
    tagged = tagger.tag([[token.form for token in sentence] for sentence in sentences])
    pairs = zip(chain(*sentences), chain(*tagged), strict=True)
    return 100 * fmean(token.lemma in (analysis.lemma, UNSPECIFIED) for token, analysis in pairs)


def cutting_scores(gold: Path, abbreviations: Abbreviations, encoding: str | None) -> Figures:
    """F1 of tokens and of sentences, when the file's text is run together and cut again."""
    batches = read_document([read_text(gold, encoding)], abbreviations, gold)
    right = [written_tokens(sentence) for batch in batches for sentence in batch]
    text = " ".join("".join(map(str.__add__, forms, gaps)).rstrip() for forms, gaps in right)
    ours = [s.forms for batch in split_sentences([text], abbreviations) for s in batch]
    theirs = [forms for forms, _ in right]
    return {
        "token_f1": _f1((form for s in ours for form in s), (form for s in theirs for form in s)),
        "sentence_f1": _f1(map("".join, ours), map("".join, theirs)),
    }


def _f1(ours: Iterable[str], theirs: Iterable[str]) -> float:
    """Of two ways to cut the same text, as in the CoNLL 2018 shared task: spaces do not count."""
    found, right = (
        set(pairwise(accumulate((len("".join(part.split())) for part in parts), initial=0)))
        for parts in (ours, theirs)
    )
    return 200 * len(found & right) / (len(found) + len(right))


def _has_scored_lemma(token: Token) -> bool:
    return token.form.isalpha() and token.lemma != UNSPECIFIED


def _verdict(token: Token, analysis: Analysis, has_labels: bool) -> dict[str, bool]:
    verdict = {}
    if _has_scored_lemma(token):
        verdict["lemma"] = bare_lemma(analysis.lemma) == bare_lemma(token.lemma)
    if has_labels and token.upos != UNSPECIFIED:
        verdict["upos"] = analysis.upos == token.upos
        verdict["feats"] = features_of(Label(analysis.upos, analysis.feats)) == token.features
    return verdict


def _column(morphology: Morphology, form: str, lemma: str) -> str:
    best = morphology.analyze(form, 1)
    if not best:
        return "no_analysis"
    if bare_lemma(best[0].lemma) == lemma:
        return "first_right"
    is_later = any(bare_lemma(each.lemma) == lemma for each in morphology.analyze(form, 0))
    return "later_right" if is_later else "none_right"
