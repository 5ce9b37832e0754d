"""A memory grammar to its cascades. The analyser is

    remembered | (contexts @ morphemes) | last_resort

in which `contexts` takes `lagen` to `laag+en`, and `morphemes` takes that to `laag[N]+en[m]`.
"""

from collections.abc import Collection, Sequence
from itertools import product

from fstrules.compiler.alphabet import Alphabet
from fstrules.compiler.compiled import Compiled, Factor, Part
from fstrules.compiler.machine import Builder, Machine
from fstrules.compiler.memory.contexts import compile_rules
from fstrules.compiler.memory.morphemes import add_letter, compile_lexicon
from fstrules.compiler.operations import inverted, minimized
from fstrules.formats.segmentation import JOINER, RESERVED, Segmentation, class_symbol, quote
from fstrules.formats.symbols import EPSILON, IDENTITY
from fstrules.grammar.folder import RULES_FILE, Grammar
from fstrules.grammar.memory.classes import find_inflections, unpack_ambiguous
from fstrules.grammar.memory.lexicon import OTHER, Lexicon, Spelling, read_lexicon
from fstrules.grammar.memory.rules import BOUNDARY, EDGE, Rules, read_rules
from fstrules.grammar.memory.words import read_words

# Far more than any letter costs by the rules and the lexicon, so this reading always comes last.
LAST_RESORT_LETTER_COST = 100.0


def build(grammar: Grammar) -> Compiled:
    rules, lexicon, words = read_rules(grammar), read_lexicon(grammar), read_words(grammar)
    letters, alphabet = _letters(rules, lexicon, words), Alphabet()
    alphabet.spell(letters)

    remembered = Factor("remembered", _remembered(words, alphabet))
    contexts = Factor("contexts", compile_rules(rules, letters, grammar.path_of(RULES_FILE)))
    morphemes = Factor("morphemes", compile_lexicon(lexicon, letters, alphabet))
    # The rules take the word as given, so to generate one takes a model of words as well.
    likely_words = Factor("likely_words", _likely_words(words, letters))
    # Looking ahead keeps the search out of most spellings, and that needs a copy of the machine.
    spellings = Factor("spellings", inverted(contexts.machine))
    new_classes = lexicon.class_costs(OTHER)
    likeliest_class = min(new_classes, key=new_classes.__getitem__)
    classes = sorted({label for _, label in lexicon.counts} | {likeliest_class})
    whole = Factor("whole_word", _last_resort(letters, [likeliest_class], alphabet, joins=False))
    joined = Factor("joined", inverted(_last_resort(letters, classes, alphabet, joins=True)))

    analyzer = [Part.listed(remembered), Part((contexts, morphemes)), Part((whole,))]
    generator = [
        Part.listed(remembered.inverse()),
        Part((morphemes.inverse(), spellings, likely_words)),
        Part((joined,)),
    ]
    keys = {"analyzer": analyzer, "generator": generator}
    return Compiled("memory", alphabet, keys, facts={"inflections": find_inflections(words)})


def _letters(rules: Rules, lexicon: Lexicon, words: Sequence[Segmentation]) -> list[str]:
    texts = [RESERVED, *(text for text, _ in lexicon.counts)]
    texts += ("".join((*context, *outcomes)) for context, outcomes in rules.by_context.items())
    texts += (text for entry in words for text in (entry.word, *(m.text for m in entry.analysis)))
    return sorted(set("".join(texts)) - {BOUNDARY, EDGE})


def _likely_words(words: Sequence[Segmentation], letters: Collection[str]) -> Machine:
    """An acceptor of any word, weighted by the letter bigrams of the remembered ones."""
    spelling, builder = Spelling(entry.word for entry in words), Builder()
    after = {letter: builder.state() for letter in (OTHER, *letters)}
    for before, state in {EDGE: 0, **after}.items():
        builder.final(state, spelling.cost(before, EDGE))
        for letter, target in after.items():
            label = IDENTITY if letter == OTHER else ord(letter)
            builder.arc(state, label, label, target, spelling.cost(before, letter))
    return builder.machine()


def _remembered(words: Sequence[Segmentation], alphabet: Alphabet) -> Machine:
    """The listed analyses cost nothing, so they come before every guess."""
    builder = Builder()
    for (word, analysis, _), _ in unpack_ambiguous(words):
        symbols: list[str] = []
        for text, label in analysis:
            symbols += [JOINER, *quote(text), class_symbol(label)]
        written = alphabet.spell(filter(None, symbols[1:]))
        builder.final(builder.branch(0, map(ord, word), written))
    return minimized(builder.machine())


def _last_resort(
    letters: Collection[str], classes: Collection[str], alphabet: Alphabet, *, joins: bool
) -> Machine:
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
    return builder.machine()
