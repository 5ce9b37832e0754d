import json
import math
import random
import subprocess
from itertools import pairwise, product

import pytest

import fstrules
from fstrules.formats.errors import FstrulesError
from fstrules.formats.segmentation import Morpheme, write_analysis
from fstrules.grammar.folder import Grammar
from fstrules.grammar.memory.lexicon import POOL, WORD_EDGE, read_lexicon
from fstrules.grammar.memory.rules import BOUNDARY, EDGE, TICK, read_rules
from fstrules.learners.memory.learner import learn_from
from tests.segmented_words import TABLE, WORDS


def load(grammar, folder):
    fstrules.compile(grammar, folder / "words.far")
    return fstrules.load(folder / "words.far")


@pytest.fixture(scope="module")
def dutch(tmp_path_factory):
    return load(learn_from(WORDS, 5), tmp_path_factory.mktemp("dutch"))


def random_grammar(chance):
    def text(least, most):
        return "".join(chance.choices("abc", k=chance.randint(least, most)))

    rules = {"d -> +d"}
    for _ in range(25):
        left, right = (
            chance.choice(["", "", "#"]) + text(0, 2),
            text(0, 3) + chance.choice(["", "#"]),
        )
        focus = text(1, 1)
        for outcome in chance.sample([focus, f"+{focus}", f"a+{focus}", f"{focus}+b", "ε", "c"], 2):
            rules.add(f"{focus} -> {outcome} / {left} _ {right}")
    morphemes = sorted({f"{text(1, 3)}/{chance.choice('NV')}" for _ in range(12)})
    pairs = {" ".join(chance.sample([*morphemes[:6], "#", "*/N"], 2)) for _ in range(15)}

    def section(name, lines):
        return f"[{name}]\n" + "".join(f"{x} {chance.randint(1, 9)}\n" for x in sorted(lines))

    lexicon = section("morphemes", morphemes) + section("pairs", pairs)
    return Grammar.create(
        "memory", {"rules.txt": section("letters", rules), "morphemes.txt": lexicon}
    )


def interpret(rules, lexicon, word):
    """The cost of every analysis, by trying every choice."""

    def readings(text):
        for m in lexicon.counts:
            if m.text == text:
                yield (m, POOL, lexicon.cost_in_pool(m)) if m in lexicon.pooled else (m, m, 0)
        if text in lexicon.never_new:
            return
        spelling = sum(lexicon.spelling.cost(*pair) for pair in pairwise(EDGE + text + EDGE))
        for label, cost in lexicon.class_costs(text[-1]).items():
            yield Morpheme(text, label), POOL, lexicon.cost_in_pool(None) + spelling + cost

    costs = {}
    choices = (rules.ticks(rules.context_at(word, n)).items() for n in range(len(word)))
    for chosen in product(*choices):
        texts = "".join(outcome for outcome, _ in chosen).split(BOUNDARY)
        for path in product(*map(readings, texts)) if all(texts) else ():
            cost, history = TICK * sum(ticks for _, ticks in chosen), WORD_EDGE
            for morpheme, unit, within in (*path, (WORD_EDGE, WORD_EDGE, 0)):
                cost += lexicon.cost(history, unit) + within
                history = Morpheme("", morpheme.label) if unit == POOL else unit
            analysis = write_analysis([morpheme for morpheme, _, _ in path])
            costs[analysis] = min(cost, costs.get(analysis, math.inf))
    return costs


@pytest.mark.parametrize("seed", range(5))
def test_the_transducer_equals_the_plain_interpreter(seed, tmp_path):
    chance = random.Random(seed)
    grammar = random_grammar(chance)
    rules, lexicon, analyser = read_rules(grammar), read_lexicon(grammar), load(grammar, tmp_path)
    for _ in range(60):
        word = "".join(chance.choices("aabbccdé", k=chance.randint(1, 5)))
        expected = interpret(rules, lexicon, word)
        found = {
            r.output: r.weight for r in analyser.analyze(word, 0) if r.weight < 100 * len(word)
        }
        assert found == pytest.approx(expected, abs=0.02)


def test_a_remembered_word_comes_first_with_its_spelling_restored(dutch):
    best = dutch.analyze("abnormaliteiten")[0]
    assert (best.lemma, best.tags, best.guessed) == ("abnormaal+iteit+en", ["N"], False)
    assert best.morphemes[1] == {"text": "iteit", "class": "N_A*"}


def test_an_ambiguous_word_gets_both_analyses(dutch):
    results = dutch.analyze("kwartslagen", 5)
    assert {"kwart[N]+slag[N]+en[m]", "kwarts[N]+laag[N]+en[m]"} <= {r.output for r in results}
    assert all(result.guessed for result in results)


def test_ambiguous_classes_are_unpacked(dutch):
    assert [r.output for r in dutch.analyze("bakken", 2)] == ["bak[N]+en[m]", "bak[V]+en[i]"]


def test_new_morphemes_and_letters_are_admitted(dutch):
    assert dutch.analyze("Éoeken")[0].output == "Éoek[N]+en[m]"
    assert dutch.analyze("C++")[0].morphemes[0]["text"] == "C++"


def test_the_generator_spells_the_word(dutch):
    assert dutch.generate("laag[N]+en[m]")[0].output == "lagen"
    assert "kwartslagen" in [r.output for r in dutch.generate("kwarts[N]+laag[N]+en[m]")]
    assert dutch.generate("veld[N]+hoek[N]")[0].output == "veldhoek"


def test_a_word_that_the_rules_erase_is_left_whole(tmp_path):
    analyser = load(Grammar.create("memory", {"rules.txt": "[letters]\na -> ε\n"}), tmp_path)
    assert [r.morphemes for r in analyser.analyze("aa")] == [[{"text": "aa", "class": None}]]


def test_rules_that_need_too_many_states_are_refused(tmp_path, monkeypatch):
    monkeypatch.setattr("fstrules.compiler.memory.contexts.MAX_STATES_TIMES_LETTERS", 10)
    with pytest.raises(FstrulesError, match=r"rules\.txt: the rules are over the limit"):
        load(random_grammar(random.Random(0)), tmp_path)


def test_from_the_command_line_to_hfst(cli, tmp_path, require_tool):
    lookup = require_tool("hfst-lookup")
    (tmp_path / "words.tsv").write_text(TABLE, encoding="utf-8")
    cli("learn", "words.tsv", "--method", "memory", "-o", "nl", cwd=tmp_path)
    cli("export", "nl", "--to", "hfstol", "-o", "nl.hfstol", cwd=tmp_path)
    for word in ("kwartslagen", "Éoeken"):
        ours = json.loads(cli("analyze", word, "-g", "nl", "-f", "json", cwd=tmp_path).stdout)
        command = [lookup, "-q", tmp_path / "nl.hfstol"]
        printed = subprocess.check_output(command, input=f"{word}\n", encoding="utf-8")
        weight, output = min(
            (float(w), o) for _, o, w in map(str.split, printed.strip().split("\n"))
        )
        assert output == ours["results"][0]["output"]
        assert weight == pytest.approx(ours["results"][0]["weight"], abs=0.01)
