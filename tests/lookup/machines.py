"""Small transducers for the tests of lookup, written as lists of arcs."""

from fstrules.compiler.alphabet import Alphabet
from fstrules.compiler.archive import write_archive
from fstrules.compiler.compiled import Compiled, Factor, Part
from fstrules.compiler.machine import Builder, Machine
from fstrules.formats.symbols import IDENTITY_NAME
from fstrules.lookup.morphology import Morphology

SLOTS = [("N", "Sg", "Gen"), ("N", "Sg", "All"), ("N", "IN+ABL"), ("V", "Inf")]


def machine(alphabet, arcs, finals):
    """`arcs` are (source, target, input, output, weight); `finals` maps states to weights."""
    builder = Builder()
    for _ in range(max([0, *finals, *(state for arc in arcs for state in arc[:2])])):
        builder.state()
    for source, target, upper, lower, weight in arcs:
        builder.arc(source, alphabet.label(upper), alphabet.label(lower), target, weight)
    for state, weight in finals.items():
        builder.final(state, weight)
    return builder.fst()


def factor(fst, name="words", **options):
    return Factor(name, Machine.from_fst(fst), **options)


def write_analyzer(path, alphabet, *parts):
    write_archive(Compiled("stems", alphabet, {"analyzer": list(parts)}), path)
    return Morphology(path)


def analyzer(path, arcs, finals):
    alphabet = Alphabet()
    return write_analyzer(path, alphabet, Part((factor(machine(alphabet, arcs, finals)),)))


def random_arcs(random, inputs, outputs, weights, states=6, arcs=22):
    """Arcs that read nothing (epsilon, flags) only lead onwards, so results are finitely many."""
    made = []
    while len(made) < arcs:
        source, target, upper = (
            random.randrange(states),
            random.randrange(states),
            random.choice(inputs),
        )
        is_flag = upper.startswith("@")
        if source < target or (upper and not is_flag):
            lower = upper if is_flag else random.choice(outputs)
            made.append((source, target, upper, lower, random.choice(weights)))
    return made, {state: random.choice(weights) for state in random.sample(range(states), 2)}


def toy_grammar():
    """A lexicon of two words, and a guesser that reads backwards, as a compiler would hand over."""
    alphabet = Alphabet()
    lexicon, listed, guesser = Builder(), Builder(), Builder()
    for word, lemma, tags, weight in [
        ("sepa", "sepp", SLOTS[0], 1.0),
        ("sepale", "sepp", SLOTS[1], 2.0),
        ("sepast", "sepp", SLOTS[2], 2.5),
        ("öö", "öö", SLOTS[0], 0.5),
    ]:
        analysis = alphabet.spell(lemma) + alphabet.tags(tags)
        lexicon.final(lexicon.path(0, alphabet.spell(word), analysis, weight=weight))
    for lemma in ("sepp", "öö"):
        labels = alphabet.spell(lemma) + alphabet.tags(["N"])
        listed.final(listed.path(0, labels, labels))
    stem = guesser.state()
    guesser.final(stem)
    for weight, (ending, tags) in enumerate(zip(["", "le", "st", "da"], SLOTS, strict=True), 5):
        guesser.path(0, alphabet.spell(ending[::-1]), alphabet.tags(tags[::-1]), stem, weight)
    for label in [*alphabet.letters(), alphabet.label(IDENTITY_NAME)]:
        guesser.arc(stem, label, label, stem, 0.25)
    words = Factor("lexicon", lexicon.machine())
    guess = Factor("guess", guesser.machine(), backwards=True)
    keys = {
        "analyzer": [Part.listed(words), Part((guess,))],
        "generator": [Part.listed(words.inverse()), Part((guess.inverse(),))],
    }
    slots, facts = {"generator": SLOTS}, {"lexicon": True}
    return Compiled("stems", alphabet, keys, slots, facts, {"a": "ö"}, listed.machine())
