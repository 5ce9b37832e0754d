"""A stems grammar, with or without a lexicon, to the cascades of an archive.

In: the grammar's files, and the entries of word lists. Out: for each key, a few parts, each a short
list of small transducers. `cascades` is the place to start reading.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from fstrules.compiler.alphabet import Alphabet
from fstrules.compiler.compact import minimized
from fstrules.compiler.compiled import Compiled, Part
from fstrules.compiler.problems import warn_about
from fstrules.compiler.product import estimated_arcs
from fstrules.compiler.spelling.cascade import Cascade
from fstrules.compiler.spelling.problems import problems as spelling_problems
from fstrules.compiler.stems import casing
from fstrules.compiler.stems.costs import Costs
from fstrules.compiler.stems.guesser import Guesser, build_guesser
from fstrules.compiler.stems.homonyms import listed_words
from fstrules.compiler.stems.lexicon import Lexicon
from fstrules.compiler.stems.prior import Prior
from fstrules.compiler.stems.routes import Realisation, stem_realisations, word_realisations
from fstrules.compiler.stems.speller import Speller
from fstrules.compiler.stems.tokens import COMMON_SYMBOLS
from fstrules.compiler.transliteration import in_both_scripts, in_latin
from fstrules.formats.entry import Entry
from fstrules.formats.errors import FstrulesError
from fstrules.grammar.folder import Grammar
from fstrules.grammar.spelling.rules import SPELLING
from fstrules.grammar.stems.frequencies import START
from fstrules.grammar.stems.model import StemGrammar
from fstrules.grammar.stems.problems import missing_marks, problems

# The private key that makes the stem of any stem slot; the public `rewriter` is built from it.
STEM_SLOTS = "stem_slots"
# The private key that is the generator without its spelling rules; `rewriter` applies them itself.
UNSPELLED = "unspelled"

# Beside a lexicon of more words than this, little is guessed.
LARGE_LEXICON = 20_000
# There, a rarer end of a stem than this is not worth its states.
LEAST_STEMS_BESIDE_LEXICON = 100
# A public key holds a second guesser for words in upper case, unless one is larger than this.
LARGE_GUESSER_ARCS = 700_000


@dataclass
class Components:
    """All that the cascades are made of."""

    grammar: StemGrammar
    alphabet: Alphabet
    words: list[Realisation]
    bare_stems: list[Realisation]
    lexicon: Lexicon
    guesser: Guesser
    speller: Speller
    prior: Prior
    costs: Costs
    has_large_lexicon: bool


def build(source: Grammar, lexicons: Sequence[tuple[str, list[Entry]]] = ()) -> Compiled:
    """`lexicons` are the entries of word lists, each with its path."""
    grammar = StemGrammar.of(source)
    spelling = Cascade(grammar.spelling)
    warn_about([*problems(source, grammar), *spelling_problems(spelling, missing_marks(grammar))])
    if not grammar.endings.recipes:
        return _spelling_alone(source, grammar, spelling, lexicons)
    made = _components(grammar, spelling, lexicons)
    keys = cascades(made)
    slots = {"generator": _tags([*made.grammar.cells(), *made.lexicon.added_cells()])}
    slots["stem_generator"] = _tags(made.grammar.endings.shown_stems) or slots["generator"]
    guess_cost = made.costs.generated_guess
    facts = {
        "lexicon": bool(lexicons),
        "guess_costs": {"generator": guess_cost} if guess_cost else {},
    }
    listed = minimized(made.lexicon.lemmas(with_common_words=not lexicons))
    compiled = Compiled("stems", made.alphabet, keys, slots, facts, dict(source.files), listed)
    return in_both_scripts(compiled, grammar.script)


def cascades(made: Components) -> dict[str, list[Part]]:
    """The whole analyser and generator. Each key is the union of its parts."""
    lexicon, guesser, costs, capitals = made.lexicon, made.guesser, made.costs, made.prior.capitals
    speller = made.speller
    least_stems = LEAST_STEMS_BESIDE_LEXICON if made.has_large_lexicon else 0

    # word -> case -> spelling -> lexicon -> analysis
    listed = speller.analysing(lexicon.analysers(costs))
    listed = casing.in_any_case(listed, capitals, made.alphabet)
    listed += speller.analysing(lexicon.token_analysers(costs))
    # word -> (case) -> spelling -> endings -> affixes -> stems -> prior -> analysis
    [rules] = speller.analysing([Part(guesser.analyser(made.words))])
    guesses = [rules]
    if capitals and made.grammar.spelling:
        guesses.append(rules.after(casing.small_first(capitals, made.alphabet)))
    if capitals and not made.has_large_lexicon:
        in_upper_case = rules.after(casing.upper_case(capitals, made.alphabet))
        is_large = estimated_arcs([rules]) > LARGE_GUESSER_ARCS
        guesses.append(replace(in_upper_case, lookup_only=is_large))
    shapes, stem_shapes = made.prior.factors(
        costs.guess, [made.words, made.bare_stems], least_stems
    )
    # analysis -> cells -> stems -> affixes -> forms -> spelling -> word
    inflecting = Part(guesser.generator([costs.in_generation(each) for each in made.words]))
    unspelled = [*lexicon.generators(costs), inflecting]

    keys = {
        "analyzer": [*listed, *(part.then(shapes) for part in guesses)],
        "generator": speller.generating(unspelled),
        STEM_SLOTS: [*lexicon.stem_parts(None), Part(guesser.generator(made.bare_stems))],
    }
    if made.grammar.spelling:
        keys |= {SPELLING: [speller.alone()], UNSPELLED: unspelled}
    if not made.grammar.endings.shown_stems:
        return {**keys, "stem_analyzer": keys["analyzer"], "stem_generator": keys["generator"]}
    stem_guess = Part(guesser.analyser(made.bare_stems)).then(stem_shapes)
    stem_analyzer = [*lexicon.stem_parts(costs), stem_guess]
    return {**keys, "stem_analyzer": stem_analyzer, "stem_generator": keys[STEM_SLOTS]}


def _spelling_alone(
    source: Grammar,
    grammar: StemGrammar,
    spelling: Cascade,
    lexicons: Sequence[tuple[str, list[Entry]]],
) -> Compiled:
    """A grammar without cells: its analyses are marked words, such as `try>s`."""
    cause = "the grammar has no cells to list words in; add endings.txt, or write a lexc lexicon"
    if lexicons:
        raise FstrulesError(cause, lexicons[0][0])
    if grammar.exceptions:
        raise grammar.exceptions[0].place.error(cause)
    alphabet = Alphabet()
    alphabet.spell(sorted({*spelling.sigma.letters, *COMMON_SYMBOLS}))
    speller = Speller(grammar, spelling, alphabet)
    forwards, backwards = [speller.alone()], [speller.alone_undone()]
    keys = dict.fromkeys(("generator", "stem_generator", "rewriter", SPELLING), forwards)
    keys |= {"analyzer": backwards, "stem_analyzer": backwards}
    return Compiled("stems", alphabet, keys, sources=dict(source.files))


def _components(
    grammar: StemGrammar, spelling: Cascade, lexicons: Sequence[tuple[str, list[Entry]]]
) -> Components:
    lexicons = [(path, in_latin(entries, grammar.script)) for path, entries in lexicons]
    listed = listed_words(grammar, lexicons)

    # Every letter joins the alphabet before the first machine is built, since an identity arc
    # stands for the letters that are not in it.
    alphabet, letters = Alphabet(), letters_named(grammar)
    latin = "".join(grammar.script.spellings.values())
    alphabet.spell(sorted({*letters, *spelling.sigma.letters, *latin, *COMMON_SYMBOLS}))
    lexicon = Lexicon.of(grammar, listed, alphabet)
    # Where the sounds include capitals, these are letters of their own.
    has_case = not any(letter.isupper() for letter in grammar.sounds.letters["Z"])
    capitals = casing.capitals(map(chr, alphabet.letters())) if has_case else {}
    alphabet.spell(map(chr, capitals.values()))

    words, bare_stems = word_realisations(grammar), stem_realisations(grammar.stem_slots)
    guesser = build_guesser(grammar, words, bare_stems, letters, alphabet)
    costs = Costs(grammar, listed, has_lexicon=bool(lexicons))
    speller = Speller(grammar, spelling, alphabet)
    prior = Prior(
        grammar.frequencies,
        alphabet,
        guesser.markers,
        letters,
        capitals,
        costs.name,
        speller.abstract_letters,
    )
    is_large = sum(len(entries) for _, entries in lexicons) > LARGE_LEXICON
    return Components(
        grammar, alphabet, words, bare_stems, lexicon, guesser, speller, prior, costs, is_large
    )


def letters_named(grammar: StemGrammar) -> frozenset[str]:
    """The letters that some rule, affix or shape names; to the rules, all others are alike."""
    letters = set(grammar.sounds.letters["Z"])
    for table in (*grammar.stages.values(), *grammar.tables.values()):
        letters |= table.letters
    for recipes in (*grammar.endings.recipes.values(), *grammar.endings.clitics.values()):
        letters.update(*(a.text for recipe in recipes for a in recipe.affixes if not a.is_table))
        letters.update(" " for recipe in recipes if recipe.moves_particle)
    letters.update(*(each.citation for each in grammar.endings.classes.values()))
    letters.update(
        *(end.strip(START) for ends in grammar.frequencies.stem_ends.values() for end in ends)
    )
    return frozenset(letters)


def _tags(cells: list[str]) -> list[tuple[str, ...]]:
    return [tuple(cell.split(";")) for cell in dict.fromkeys(cells)]
