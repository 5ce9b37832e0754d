"""A language in which only the word before tells a noun from a verb."""

from random import Random

import pytest

from fstrules.compiler.alphabet import Alphabet
from fstrules.compiler.archive import write_archive
from fstrules.compiler.compiled import Compiled, Factor, Part
from fstrules.compiler.machine import Builder
from fstrules.lookup.morphology import Morphology

STEMS = ["walk", "talk", "drink", "look", "jump", "cook", "paint", "call", "dream", "fish"]


@pytest.fixture
def english(tmp_path):
    """Makes the analyser, with the given files. It has no capitals, and prefers nouns."""

    def make(sources=None):
        alphabet, words = Alphabet(), Builder()
        readings = [("the", "the", ["Det"], 0), ("she", "she", ["Prn"], 0)]
        for stem in STEMS:
            readings += [(f"{stem}s", stem, ["N", "Pl"], 0), (f"{stem}s", stem, ["V", "Sg3"], 1)]
            readings += [(stem, stem, ["N", "Sg"], 0)]
        readings += [("fish", "fish", ["N", "Pl"], 2), ("calls", "cal", ["Adv"], 3)]
        for word, lemma, tags, weight in readings:
            analysis = alphabet.spell(lemma) + alphabet.tags(tags)
            words.final(words.path(0, alphabet.spell(word), analysis, weight=weight))
        keys = {"analyzer": [Part.listed(Factor("words", words.machine()))]}
        path = tmp_path / f"english-{len(list(tmp_path.iterdir()))}.far"
        write_archive(Compiled("stems", alphabet, keys, sources=sources or {}), path)
        return Morphology(path)

    return make


@pytest.fixture
def treebank(tmp_path):
    """Forty sentences, in which the last two stems never occur."""
    random, text = Random(1), ""
    for _ in range(40):
        verb, noun = random.sample(STEMS[:-2], 2)
        clause = [("she", "she", "PRON", "_"), (f"{verb}s", verb, "VERB", "Person=3")]
        phrase = [("the", "the", "DET", "_"), (f"{noun}s", noun, "NOUN", "Number=Plur")]
        words = random.choice([clause + phrase, phrase + clause, clause, phrase])
        words = [*words, ("etc.", "etcetera", "ADV", "Abbr=Yes"), (".", ".", "PUNCT", "_")]
        for number, (form, lemma, upos, feats) in enumerate(words, 1):
            text += f"{number}\t{form}\t{lemma}\t{upos}\t_\t{feats}\t0\troot\t_\t_\n"
        text += "\n"
    path = tmp_path / "treebank.conllu"
    path.write_text(text)
    return path
