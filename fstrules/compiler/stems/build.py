"""A stems grammar, with or without a lexicon, to the cascades of an archive.

In: the grammar's files, and the entries of word lists. Out: for each key, a few parts, each a short
list of small transducers. `cascades` is the place to start reading. Its analyser is

    (case @ lexicon) | tokens | (endings @ suffixes @ stages @ prior)

The first part reads the listed `sepale` as `sepp+N+Sg+All`, the second reads numbers and
punctuation, and the last guesses `vurtsikas+N+Sg+All` for `vurtsikale`.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from fstrules.compiler.alphabet import Alphabet
from fstrules.compiler.compiled import Compiled, Part
from fstrules.compiler.problems import warn_about
from fstrules.compiler.spelling.cascade import Cascade
from fstrules.compiler.spelling.problems import problems as spelling_problems
from fstrules.compiler.stems import casing
from fstrules.compiler.stems.costs import Costs
from fstrules.compiler.stems.guesser import Guesser
from fstrules.compiler.stems.homonyms import listed_words
from fstrules.compiler.stems.lexicon import Lexicon
from fstrules.compiler.stems.prior import Prior
from fstrules.compiler.stems.reach import Reaches
from fstrules.compiler.stems.routes import Realisation, stem_realisations, word_realisations
from fstrules.compiler.stems.spelling_factors import SpellingFactors
from fstrules.compiler.stems.tokens import COMMON_SYMBOLS
from fstrules.compiler.transliteration import in_both_scripts, in_latin
from fstrules.formats.entry import Entry
from fstrules.formats.errors import FstrulesError
from fstrules.formats.far import LEXICON_WORDS
from fstrules.formats.progress import step
from fstrules.grammar.folder import Grammar
from fstrules.grammar.sounds import ANY
from fstrules.grammar.spelling.rules import SPELLING
from fstrules.grammar.stems.endings import tags_of
from fstrules.grammar.stems.frequencies import START
from fstrules.grammar.stems.lexicon import plain
from fstrules.grammar.stems.model import StemGrammar
from fstrules.grammar.stems.problems import missing_marks, problems
from fstrules.grammar.stems.stored_words import stored_text

# The private key that makes the stem of any stem slot; the public `rewriter` is built from it.
STEM_SLOTS = "stem_slots"
# The private key that is the generator without its spelling rules; `rewriter` applies them itself.
UNSPELLED = "unspelled"

# A lexicon of more entries than this leaves few words to guess, so the guesser is made smaller: its
# prior is pruned, and it gets no part for upper case. Changing either number changes weights.
LARGE_LEXICON = 20_000
# The pruned prior keeps only the stem ends that at least so many stems have.
LEAST_STEMS_BESIDE_LEXICON = 100


@dataclass
class Components:
    """All that the cascades are made of."""

    grammar: StemGrammar
    alphabet: Alphabet
    cells: list[Realisation]  # each way to make each cell of an open word class
    bare_stems: list[Realisation]  # the same for the stem slots, which `--stems` asks for
    lexicon: Lexicon
    guesser: Guesser
    spelling: SpellingFactors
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
    components = _components(grammar, spelling, lexicons)
    step("the lexicon")
    keys, lexicon = cascades(components), components.lexicon
    slots = {"generator": _tags([*grammar.cells(), *lexicon.added_cells()])}
    slots["stem_generator"] = _tags(grammar.endings.shown_stems) or slots["generator"]
    # By this cost, lookup tells the forms that a listed word has from those that are only guessed.
    guess_cost = components.costs.generated_guess
    facts: dict[str, object] = {
        "lexicon": bool(lexicons),
        "guess_costs": {"generator": guess_cost} if guess_cost else {},
        **({"inherent": grammar.endings.inherent} if grammar.endings.inherent else {}),
    }
    if gaps := _gaps(grammar) if source.version >= 3 else []:
        facts["gaps"] = gaps
    lemmas = lexicon.lemmas(with_common_words=not lexicons)
    sources = dict(source.files)
    if lexicons:
        sources[LEXICON_WORDS] = stored_text(each.word for each in lexicon.words)
    compiled = Compiled("stems", components.alphabet, keys, slots, facts, sources, listed=lemmas)
    return in_both_scripts(compiled, grammar.script)


def _gaps(grammar: StemGrammar) -> list[str]:
    """The analyses of the cells that the grammar's words lack, for which lookup makes no guess.

    The cells of another gender are not among them, since a homonym may well have those.
    """
    gaps: set[str] = set()
    for word in grammar.exceptions:
        lacking = {s for s, forms in word.forms.items() if not forms and grammar.is_cell(s)}
        if not lacking or word.is_common or word.is_token_kind:
            continue
        for start in grammar.endings.inherent:
            cells = {c for c in grammar.endings.cells(word.family) if c.startswith(f"{start};")}
            if cells <= lacking:
                lacking -= cells
        for lemma in map(grammar.script.restore, {word.lemma, plain(word.lemma)}):
            gaps.update("+".join([lemma, *tags_of(cell)]) for cell in lacking)
    return sorted(gaps)


def cascades(components: Components) -> dict[str, list[Part]]:
    """The whole analyser and generator. Each key is the union of its parts.

    In a grammar without spelling rules, `spelling` adds no factor.
    """
    grammar, alphabet, costs = components.grammar, components.alphabet, components.costs
    lexicon, guesser, spelling = components.lexicon, components.guesser, components.spelling
    cells, bare_stems = components.cells, components.bare_stems
    reaches = Reaches(grammar, spelling.abstract_letters)

    # word -> case -> spelling -> lexicon -> analysis
    listed = spelling.analysing(lexicon.analysers(costs))
    listed = casing.in_any_case(listed, lexicon.capitals, alphabet)
    # word -> spelling -> tokens -> analysis
    tokens = spelling.analysing(lexicon.token_analysers(costs))
    # word -> (case) -> spelling -> plain affixes -> tables -> stages -> prior -> analysis
    guessers = guesser.analysers(cells, reaches)
    rules = [Part(each).after(*spelling.before_guesser) for each in guessers]
    least_stems = LEAST_STEMS_BESIDE_LEXICON if components.has_large_lexicon else 0
    prior, stem_prior = components.prior.factors(costs.guess, [cells, bare_stems], least_stems)
    guesses = [part.then(prior) for part in _guesser_in_each_case(rules, components)]
    # analysis -> (lexicon, or cells -> stages -> tables -> plain affixes) -> spelling -> word
    inflecting = Part(guesser.generator([costs.in_generation(each) for each in cells]))
    unspelled = [*lexicon.generators(costs), inflecting]

    keys = {
        "analyzer": [*listed, *tokens, *guesses],
        "generator": spelling.generating(unspelled),
        STEM_SLOTS: [*lexicon.stem_generators(), Part(guesser.generator(bare_stems))],
    }
    if grammar.spelling:
        keys |= {SPELLING: [spelling.alone()], UNSPELLED: unspelled}
    if not grammar.endings.shown_stems:
        return {**keys, "stem_analyzer": keys["analyzer"], "stem_generator": keys["generator"]}
    stem_guessers = guesser.analysers(bare_stems, reaches)
    stem_guesses = [Part(each).then(stem_prior) for each in stem_guessers]
    stem_analyzer = [*lexicon.stem_analysers(costs), *stem_guesses]
    return {**keys, "stem_analyzer": stem_analyzer, "stem_generator": keys[STEM_SLOTS]}


def _guesser_in_each_case(rules: list[Part], components: Components) -> list[Part]:
    """The guesser's parts, and copies of them for `Vurtsikale` and `VURTSIKALE`.

    The prior, which comes last, lowers a first capital itself. So `Vurtsikale` needs a copy only
    where spelling rules must see the small letter.
    """
    capitals, alphabet = components.lexicon.capitals, components.alphabet
    parts = list(rules)
    if capitals and components.grammar.spelling:
        small_first = casing.small_first(capitals, alphabet)
        parts += [part.after(small_first) for part in rules]
    if capitals and not components.has_large_lexicon:
        upper_case = casing.upper_case(capitals, alphabet)
        parts += [replace(part.after(upper_case), lookup_only=True) for part in rules]
    return parts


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
    factors = SpellingFactors(grammar, spelling, alphabet)
    forwards, backwards = [factors.alone()], [factors.alone_undone()]
    keys = dict.fromkeys(("generator", "stem_generator", "rewriter", SPELLING), forwards)
    keys |= {"analyzer": backwards, "stem_analyzer": backwards}
    return Compiled("stems", alphabet, keys, sources=dict(source.files))


def _components(
    grammar: StemGrammar, spelling: Cascade, lexicons: Sequence[tuple[str, list[Entry]]]
) -> Components:
    lexicons = [(path, in_latin(entries, grammar.script)) for path, entries in lexicons]
    step("listed words")
    listed = listed_words(grammar, lexicons)

    # Every letter joins the alphabet before the first machine is built, since an identity arc
    # stands for the letters that are not in it.
    alphabet, letters = Alphabet(), letters_named(grammar)
    latin = "".join(grammar.script.spellings.values())
    alphabet.spell(sorted({*letters, *spelling.sigma.letters, *latin, *COMMON_SYMBOLS}))
    spelling_factors = SpellingFactors(grammar, spelling, alphabet)
    lexicon = Lexicon.of(grammar, listed, alphabet, spelling_factors.abstract_letters)
    alphabet.spell(map(chr, lexicon.capitals.values()))

    cells, bare_stems = word_realisations(grammar), stem_realisations(grammar.stem_slots)
    guesser = Guesser(grammar, cells, bare_stems, letters, alphabet)
    costs = Costs(grammar, listed, has_lexicon=bool(lexicons))
    prior = Prior(
        grammar.frequencies,
        alphabet,
        guesser.markers,
        letters,
        lexicon.capitals,
        costs.name,
        spelling_factors.abstract_letters,
    )
    return Components(
        grammar,
        alphabet,
        cells,
        bare_stems,
        lexicon,
        guesser,
        spelling_factors,
        prior,
        costs,
        has_large_lexicon=sum(len(entries) for _, entries in lexicons) > LARGE_LEXICON,
    )


def letters_named(grammar: StemGrammar) -> frozenset[str]:
    """The letters that some rule, affix or shape names; to the rules, all others are alike."""
    letters = set(grammar.sounds.letters[ANY])
    for table in (*grammar.stages.values(), *grammar.tables.values()):
        letters |= table.letters
    for recipes in (*grammar.endings.recipes.values(), *grammar.endings.clitics.values()):
        letters.update(*(a.text for recipe in recipes for a in recipe.affixes if not a.is_table))
        letters.update(" " for recipe in recipes if recipe.moves_particle)
    letters.update(*(each.citation for each in grammar.endings.classes.values()))
    letters.update(
        *(set("".join(ends)) - {START} for ends in grammar.frequencies.stem_ends.values())
    )
    return frozenset(letters)


def _tags(cells: list[str]) -> list[tuple[str, ...]]:
    return list(map(tags_of, dict.fromkeys(cells)))
