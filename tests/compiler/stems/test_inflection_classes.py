"""Listed words against the plain interpreter, on random grammars."""

import random
from pathlib import Path

import pytest

from fstrules.compiler.stems import marked_inflector
from fstrules.compiler.stems._inflector import Inflector
from fstrules.compiler.stems.classifier import InflectionClassifier
from fstrules.grammar.notation import Place
from fstrules.grammar.stems.endings import stem_parent
from fstrules.grammar.stems.exceptions import Word
from fstrules.grammar.stems.interpreter import Paradigm, ranked
from fstrules.grammar.stems.lexicon import plain
from tests import stem_grammars as toy

SUFFIXED = """\
[words N]
Sg;Nom = lemma
Sg;Gen = N;Gen
Sg;All = Sg;Gen + le       3
Sg;All = N;Par + {T} + l   1
Sg;Par = N;Par + {T}
Pl;Par = Sg;Par + i + {T}
[words N;Dim]
Sg;Nom = N;Gen + ke
Sg;All = Sg;Nom + le
as N = Sg;Nom
[clitics]
Foc = {Gi}
[compounds]
N;Sg;Gen
"""
PREFIXED = """\
[words N]
Neg = epä + Sg;All
Prt = {P} + N;Gen + t
Sep = N;Gen + s + <Off>
[prefix P]
ε -> ka 3
ε -> k / # _ W 3
[prefix Off]
ε -> ε 1
ka -> ε / # _ 3
"""
TRAITS = ["syllables=2", "syllables=3+", "harmony=B"]


def random_grammar(rng):
    def rules(count, *conditions, **options):
        return toy.random_rules(rng, count, [*conditions, *rng.sample(TRAITS, 2)], **options)

    stages = (
        f"[end N;Gen N;Par]\n{rules(40, 'slot=Gen', targets=['ε -> *'])}"
        f"[grade]\n{rules(5, 'end=ε>W', anchors=('#', ''))}[secondary]\n{rules(3, 'grade=t>d')}"
    )
    clitic = rng.choice([rules(3), "ε -> gi\nε -> ki / Q _ #\n", "ε -> gi\nW -> ki / _ #\n"])
    tables = f"[ending T]\n{rules(6, 'end=ε>W', targets=['ε -> *'])}[ending Gi]\n{clitic}"
    return toy.model(rules=stages, endings=SUFFIXED + rng.choice(["", "", PREFIXED]) + tables)


def random_entry(rng, grammar, is_open):
    lemma = rng.choice(["", "", "sa", "pu#"]) + toy.random_word(rng)
    given = {}
    for slot in rng.sample([stem_parent("N;Gen"), "N;Sg;Par"], 0 if is_open else rng.randint(0, 2)):
        by_rule = [form.text for form in Paradigm(grammar, plain(lemma)).forms(slot)]
        given[slot] = tuple(rng.sample([*dict.fromkeys(by_rule), "ulla"], 1))
    return Word(lemma, "N", given, Place(), is_open=is_open, starts_compound=True)


def spelled_out(classifier, entries):
    """Each form of some entries, as lemma, cell, clitic and text."""
    return {
        (each.lemma, form.cell, form.clitic, form.letters)
        for each in entries
        for form in classifier.spelled_out(each)
    }


@pytest.mark.parametrize("seed", range(12))
def test_the_compiled_inflector_gives_the_interpreters_forms(seed):
    rng = random.Random(seed)
    grammar = random_grammar(rng)
    inflector, slots = Inflector(grammar), tuple(grammar.endings.recipes)
    for count in range(30):
        word = random_entry(rng, grammar, is_open=count % 3 == 0)
        arguments = plain(word.lemma), "", word.forms, not word.is_open
        inflector.start(*arguments)
        paradigm = Paradigm(grammar, *arguments)
        for slot, found in zip(slots, inflector.likely_forms(slots), strict=True):
            forms = ranked(paradigm.forms(slot))
            expected = {f.text: f.cost - forms[0].cost for f in forms}
            expected = {text: cost for text, cost in expected.items() if cost <= 4}
            assert [text for text, _ in found] == list(expected)
            assert dict(found) == pytest.approx(expected, abs=0.006)


@pytest.mark.parametrize("seed", range(12))
def test_a_listed_word_spells_out_its_paradigm(seed):
    rng = random.Random(seed)
    grammar = random_grammar(rng)
    classifier, (focus,) = InflectionClassifier(grammar), grammar.endings.clitics["Foc"]
    for _ in range(30):
        word = random_entry(rng, grammar, is_open=False)
        paradigm = Paradigm(grammar, plain(word.lemma), "", word.forms, best_only=True)
        expected = set()
        for cell in grammar.endings.cells("N"):
            forms = ranked(paradigm.forms(cell))
            for form in (form for form in forms if form.cost <= forms[0].cost + 4):
                hosts = Paradigm(grammar, "").attach(focus, form)
                expected.add((word.lemma, cell, None, form.text))
                expected.update((word.lemma, cell, "Foc", host.text) for host in hosts)
        own = [each for each in classifier.classify(word).entries() if each.lemma == word.lemma]
        assert spelled_out(classifier, own) == expected


@pytest.mark.parametrize("seed", range(8))
def test_a_bare_lemma_is_listed_alike_whatever_came_before_it(seed):
    rng = random.Random(seed)
    grammar = random_grammar(rng)
    words = [random_entry(rng, grammar, is_open=True) for _ in range(15)]
    words += [
        Word(start + word.lemma[cut:], "N", {}, Place(), is_open=True, starts_compound=True)
        for word in words
        for start, cut in [("kalu", 0), ("kalut", 1), ("kelä", 0), ("tä#li", 1), ("li", 0)]
    ]

    def listed_in_order(words):
        classifier, found = InflectionClassifier(grammar), {}
        for word in words:
            listed = classifier.classify(word)
            entries = [*listed.entries(), listed.stems()]
            found[word] = spelled_out(classifier, entries), listed.first_parts()
        return found

    assert listed_in_order(words) == listed_in_order(words[::-1])


def test_words_that_inflect_alike_share_a_class():
    classifier = InflectionClassifier(toy.model(rules=toy.RULES, endings=toy.ENDINGS))
    sepp, lepp, tuli = (
        classifier.classify(Word(w, "N", {}, Place())) for w in ("sepp", "lepp", "tuli")
    )
    assert (sepp.invariant, lepp.invariant) == ("sep", "lep")
    assert sepp.inflection is lepp.inflection is not tuli.inflection


def test_both_inflectors_have_one_beam():
    source = Path(marked_inflector.__file__).with_name("_inflector.pyx").read_text("utf-8")
    assert f"cdef double BEAM = {marked_inflector.BEAM}\n" in source
