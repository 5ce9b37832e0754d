"""Learn a context model from CoNLL-U.

In: an analyser and corpora. Out: the model's text files. Each token is paired with one of the
analyser's readings, which gives the words of the corpus and the mapping of tags to labels. Then the
weights are learned, by stochastic gradient descent on the likelihood of the right candidates.

A sentence is described by the counts of the other folds of the corpus. Counts that included it
would always be right about it, and the model would learn nothing for the words that are new.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from random import Random
from typing import NamedTuple

from fstrules.formats.conllu import UNSPECIFIED, is_conllu, read_sentences
from fstrules.formats.corpus import CorpusToken, read_corpus
from fstrules.formats.text import StrPath
from fstrules.lookup.morphology import Morphology
from fstrules.tagging import files
from fstrules.tagging._crf import Crf, Word
from fstrules.tagging.attested import attested_lemmas
from fstrules.tagging.candidates import Candidate, Lexicon
from fstrules.tagging.features import describe
from fstrules.tagging.files import Entry, Label, Lexeme, Weight
from fstrules.tagging.readings import Analyser, Reading, as_looked_up
from fstrules.tagging.templates import TEMPLATE_NAMES, new_crf
from fstrules.tagging.tokens import is_symbol
from fstrules.tagging.treebank_lemmas import learn_spellings
from fstrules.weighing.credit import best_agreeing, unmarked

# With more folds, the counts are nearer to those that `tag` has, and describing takes longer.
FOLDS = 8
# On EWT, further passes gain nothing.
PASSES = 3
# On EWT, any rate from half of this to twice this scores within 0.2 of a point.
LEARNING_RATE = 0.15
# On EWT, this drops three weights in four and loses no accuracy.
L1_PENALTY = 2.0
# A smaller corpus gets a smaller penalty, or nothing in it would be frequent enough to count.
FULL_PENALTY_TOKENS = 10_000
# Weights are written to this many decimals; those that round to nothing are left out.
DECIMALS = 2
# A corpus this many times smaller than that of the grammar's own model adds to that model.
SMALL_CORPUS = 4
# Untagged text is analysed only for so many of its commonest words, to bound the time.
MOST_UNTAGGED_WORDS = 100_000

Sentence = list[CorpusToken]


class Example(NamedTuple):
    words: list[Word]
    # For each word, the places of its right candidates.
    right: list[tuple[int, ...]]


def learn_tagger(
    morphology: Morphology,
    corpora: Sequence[StrPath],
    encoding: str | None = None,
    *,
    inherit: bool = True,
    penalty: float = L1_PENALTY,
) -> dict[str, str]:
    """The files of a context model. Untagged corpora alone only add lemmas to one that is there.

    With `inherit`, the analyser's own model fills in what the corpora lack.
    A greater `penalty` gives fewer weights.
    """
    sentences: list[Sentence] = []
    untagged = []
    for path in corpora:
        tagged = _tagged_sentences(path, encoding) if is_conllu(path, encoding) else []
        sentences += tagged
        if not tagged:
            untagged.append(path)
    own = morphology.archive.sources() if inherit else {}
    if not sentences and files.WEIGHTS_FILE not in own:
        return {}
    analyser = Analyser(morphology.archive, morphology.details(), unweighed=True)
    attested = files.read_lemmas(own)
    for lexeme, forms in _attested(analyser, untagged, encoding).items():
        attested[lexeme] = max(forms, attested.get(lexeme, 0))
    if not sentences:
        return {files.LEMMAS_FILE: files.lemmas_text(attested)}

    crf, inherited = new_crf(), files.read_words(own)
    size = sum(map(len, sentences))
    if inherited.total() > SMALL_CORPUS * size:
        for weight in files.read_weights(own, TEMPLATE_NAMES):
            crf.set_weight(*weight)
    else:
        inherited, own = Counter(), {}
    crf.start_learning(LEARNING_RATE, penalty * min(1, size / FULL_PENALTY_TOKENS))
    words = list(dict.fromkeys(token.form for sentence in sentences for token in sentence))
    readings = dict(zip(words, analyser.readings(words), strict=True))
    entries, examples = _examples(crf, readings, sentences, inherited, attested)
    spellings = learn_spellings(_lemma_pairs(sentences, readings), files.read_spellings(own))
    random = Random(0)
    for _ in range(PASSES):
        random.shuffle(examples)
        for example in examples:
            crf.learn(example.words, example.right)
    weights = [
        Weight(template, clue, trait, round(value, DECIMALS))
        for template, clue, trait, value in crf.weights()
    ]
    return {
        **files.word_files(entries),
        files.LEMMAS_FILE: files.lemmas_text(attested),
        files.SPELLINGS_FILE: files.spellings_text(spellings),
        files.WEIGHTS_FILE: files.weights_text((w for w in weights if w.value), TEMPLATE_NAMES),
    }


def _tagged_sentences(path: StrPath, encoding: str | None) -> list[Sentence]:
    sentences = []
    for tokens in read_sentences(path, encoding):
        sentence = [
            CorpusToken(
                as_looked_up(token.form),
                None if token.lemma == UNSPECIFIED else token.lemma,
                None if token.upos == UNSPECIFIED else token.upos,
                tuple(map("=".join, token.features.items())),
            )
            for token in tokens
        ]
        if any(token.lemma or token.upos for token in sentence):
            sentences.append(sentence)
    return sentences


def _attested(analyser: Analyser, paths: list[StrPath], encoding: str | None) -> dict[Lexeme, int]:
    counts: Counter[str] = Counter()
    for path in paths:
        for token, count in read_corpus(path, encoding).items():
            if token.form.isalpha():
                counts[token.form.lower()] += count
    forms = [form for form, _ in counts.most_common(MOST_UNTAGGED_WORDS)]
    return attested_lemmas(analyser.readings(forms))


def _lemma_pairs(
    sentences: list[Sentence], readings: Mapping[str, list[Reading]]
) -> Iterator[tuple[str, str, str]]:
    """Each token's lemma and UPOS, and the analyser's lemma of the same letters, if it has one."""
    for form, lemma, upos, _ in (token for sentence in sentences for token in sentence):
        if lemma and any(map(str.isalpha, lemma)) and not is_symbol(form):
            plain = unmarked(lemma).lower()
            own = next((each.lemma for each in readings[form] if each.plain == plain), "")
            yield lemma, upos or UNSPECIFIED, own


def _examples(
    crf: Crf,
    readings: Mapping[str, list[Reading]],
    sentences: list[Sentence],
    inherited: Counter[Entry],
    attested: Mapping[Lexeme, int],
) -> tuple[Counter[Entry], list[Example]]:
    """The counts of the whole corpus, and each sentence as the counts of the rest describe it."""
    tokens = dict.fromkeys(token for sentence in sentences for token in sentence)
    entry_of = {token: _entry(token, readings[token.form]) for token in tokens}
    entries = inherited + Counter(entry_of[token] for sentence in sentences for token in sentence)
    examples = []
    for number in range(FOLDS):
        fold = sentences[number * len(sentences) // FOLDS : (number + 1) * len(sentences) // FOLDS]
        held_out = Counter(token for sentence in fold for token in sentence)
        rest = entries.copy()
        for token, count in held_out.items():
            rest[entry_of[token]] -= count
        lexicon = Lexicon(+rest, attested)
        fold_forms = dict.fromkeys(token.form for token in held_out)
        offered = {form: lexicon.candidates(form, readings[form]) for form in fold_forms}
        words = {form: describe(crf, lexicon, form, offered[form]) for form in fold_forms}
        right = {token: _right(entry_of[token], offered[token.form]) for token in held_out}
        examples += [
            Example([words[token.form] for token in sentence], [right[token] for token in sentence])
            for sentence in fold
        ]
    return entries, examples


def _entry(token: CorpusToken, readings: list[Reading]) -> Entry:
    """The token with the tags of the reading that it stands for, or with none."""
    credited = best_agreeing(token, readings)
    lemma = unmarked(token.lemma or (credited[0].lemma if credited else token.form))
    if not (credited and credited[0].plain == lemma.lower()):
        if lemma.lower() == token.form.lower():
            credited = []
        elif not credited:
            credited = best_agreeing(token._replace(lemma=None), readings)
    label = Label(token.upos or UNSPECIFIED, "|".join(token.features) or UNSPECIFIED)
    form = token.form.lower() if lemma.islower() else token.form
    return Entry(form, lemma, credited[0].tags if credited else (), label)


def _right(entry: Entry, candidates: list[Candidate]) -> tuple[int, ...]:
    """The candidates that have most of the entry's lemma, UPOS and FEATS."""
    lemma, (upos, feats) = entry.lemma.lower(), entry.label
    scores = [
        2 * (each.reading.plain == lemma) + (each.label.upos == upos) + (each.label.feats == feats)
        for each in candidates
    ]
    best = max(scores)
    return tuple(place for place, score in enumerate(scores) if score == best)
