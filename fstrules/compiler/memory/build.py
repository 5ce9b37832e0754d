"""A memory grammar to its analyser: remembered words, and the rules composed with the lexicon."""

from collections.abc import Collection, Sequence
from itertools import product, zip_longest

import pynini

from fstrules.compiler.alphabet import Alphabet
from fstrules.compiler.compiled import Compiled, Factor, Part
from fstrules.compiler.machine import Builder, Machine
from fstrules.compiler.memory.contexts import compile_rules
from fstrules.compiler.memory.morphemes import add_letter, compile_lexicon
from fstrules.formats.segmentation import JOINER, RESERVED, Segmentation, class_symbol, quote
from fstrules.formats.symbols import EPSILON, IDENTITY
from fstrules.grammar.folder import Grammar
from fstrules.grammar.memory.classes import find_inflections, unpack_ambiguous
from fstrules.grammar.memory.lexicon import OTHER, Spelling, read_lexicon
from fstrules.grammar.memory.rules import BOUNDARY, EDGE, RULES_FILE, read_rules
from fstrules.grammar.memory.words import read_words

LAST_RESORT_LETTER_COST = 100.0


def build(grammar: Grammar) -> Compiled:
    rules, lexicon, words = read_rules(grammar), read_lexicon(grammar), read_words(grammar)
    texts = [RESERVED, *(text for text, _ in lexicon.counts)]
    texts += ("".join((*context, *outcomes)) for context, outcomes in rules.by_context.items())
    texts += (text for entry in words for text in (entry.word, *(m.text for m in entry.analysis)))
    letters = sorted(set("".join(texts)) - {BOUNDARY, EDGE})
    alphabet = Alphabet()
    alphabet.spell(letters)

    contexts = _minimized(compile_rules(rules, letters, grammar.path_of(RULES_FILE)))
    morphemes = compile_lexicon(lexicon, letters, alphabet)
    guesser = _minimized(pynini.compose(contexts.arcsort("olabel"), morphemes.arcsort("ilabel")))
    # The rules take the word as given, so to generate one takes a model of words as well.
    speller = pynini.compose(_likely_words(words, letters), guesser.arcsort("ilabel"))
    remembered = _remembered(words, alphabet)
    open_class, _ = min(lexicon.class_costs(OTHER).items(), key=lambda item: item[1])
    classes = sorted({label for _, label in lexicon.counts} | {open_class})
    whole = _last_resort(letters, [open_class], alphabet, joins=False)
    joined = _last_resort(letters, classes, alphabet, joins=True)

    compiled = Compiled("memory", alphabet, {}, facts={"inflections": find_inflections(words)})
    for key, guessers in (("analyzer", (guesser, whole)), ("generator", (speller, joined))):
        factors = [
            Factor("segmenter", Machine.from_fst(pynini.invert(fst) if key == "generator" else fst))
            for fst in (remembered, *guessers)
        ]
        compiled.keys[key] = [Part.listed(factors[0]), *(Part((each,)) for each in factors[1:])]
    return compiled


def _likely_words(words: Sequence[Segmentation], letters: Collection[str]) -> pynini.Fst:
    spelling, builder = Spelling(entry.word for entry in words), Builder()
    after = {letter: builder.state() for letter in (OTHER, *letters)}
    for before, state in {EDGE: 0, **after}.items():
        builder.final(state, spelling.cost(before, EDGE))
        for letter, target in after.items():
            label = IDENTITY if letter == OTHER else ord(letter)
            builder.arc(state, label, label, target, spelling.cost(before, letter))
    return builder.fst().arcsort("olabel")


def _remembered(words: Sequence[Segmentation], alphabet: Alphabet) -> pynini.Fst:
    """The listed analyses cost nothing, so they come before every guess."""
    builder = Builder()
    below: dict[tuple[int, int, int], int] = {}
    for (word, analysis, _), _ in unpack_ambiguous(words):
        symbols: list[str] = []
        for text, label in analysis:
            symbols += [JOINER, *quote(text), class_symbol(label)]
        written = alphabet.spell(filter(None, symbols[1:]))
        state = 0
        for upper, lower in zip_longest(alphabet.spell(word), written, fillvalue=EPSILON):
            if (state, upper, lower) not in below:
                below[state, upper, lower] = builder.path(state, [upper], [lower])
            state = below[state, upper, lower]
        builder.final(state)
    return _minimized(builder.fst())


def _last_resort(
    letters: Collection[str], classes: Collection[str], alphabet: Alphabet, *, joins: bool
) -> pynini.Fst:
    """Where the rules leave no way: any word as one morpheme, or any morphemes simply joined."""
    builder = Builder()
    inside, end = builder.state(), builder.state()
    for state, letter in product((0, inside), (OTHER, *letters)):
        add_letter(builder, alphabet, state, letter, inside, LAST_RESORT_LETTER_COST)
    for label in classes:
        builder.arc(inside, EPSILON, alphabet.label(class_symbol(label)), end)
    if joins:
        builder.arc(end, EPSILON, alphabet.label(JOINER), 0)
    builder.final(end)
    return builder.fst()


def _minimized(fst: pynini.Fst) -> pynini.Fst:
    mapper = pynini.EncodeMapper(fst.arc_type(), encode_labels=True, encode_weights=True)
    return fst.encode(mapper).minimize(allow_nondet=True).decode(mapper)
