import pytest

from fstrules.formats.errors import FstrulesError
from fstrules.formats.segmentation import Morpheme, Segmentation
from fstrules.grammar.memory.lexicon import read_lexicon
from fstrules.grammar.memory.rules import read_rules
from fstrules.grammar.memory.words import read_words
from fstrules.learners.memory.learner import learn, learn_from
from fstrules.learners.memory.tree import Pruning, learn_rules
from fstrules.learners.options import LearnOptions
from tests.segmented_words import TABLE, WORDS


def test_each_letter_is_counted_once_by_the_rule_that_decides_it():
    rules = read_rules(learn_from(WORDS, 5, Pruning(least_gain=0.2)))
    decided = [rules.context_at(word, n) for word, _, _ in WORDS for n in range(len(word))]
    assert any(context.right for context in decided)
    for context, outcomes in rules.by_context.items():
        assert sum(rule.frequency for rule in outcomes.values()) == decided.count(context)


def test_pruning_keeps_to_its_limits():
    def contexts(window, pruning):
        found = {rule.context for rule in learn_rules(WORDS, window, pruning)}
        return [context for context in found if context.left or context.right]

    assert len(contexts(5, Pruning(0))) > 10 >= len(contexts(5, Pruning(0, most_contexts=10)))
    assert max(len(side) for context in contexts(1, Pruning(0)) for side in context) == 1


def test_a_large_lexicon_gets_fewer_contexts_and_no_rare_spelling_changes():
    small, large = Pruning.for_lexicon(2000), Pruning.for_lexicon(30_000)
    assert small == Pruning() and large.most_contexts < small.most_contexts
    changes = [
        {(r.context.focus, r.outcome) for r in learn_rules(WORDS, 5, p)} for p in (small, large)
    ]
    assert ("p", "") in changes[0] - changes[1]
    assert ("z", "s") in changes[1]


def test_the_order_of_the_words_does_not_matter():
    assert learn_from(WORDS, 5).files == learn_from(WORDS[::-1], 5).files


def test_letters_that_look_like_notation_survive_the_files():
    signs = ["*", "#", "ε", "A", "1", ";", "[x]", "+", "\\", "/", "_", "a b", "␣", "->", "a=b"]
    words = [Segmentation(s + s, (Morpheme(s, s.replace(" ", "")),) * 2) for s in signs]
    grammar = learn_from(words, 5, Pruning(0))
    assert sorted(entry[:2] for entry in read_words(grammar)) == sorted(e[:2] for e in words)
    assert set(read_lexicon(grammar).counts) == {entry.analysis[0] for entry in words}
    assert {context.focus for context in read_rules(grammar).by_context} == set("".join(signs))


def test_files_with_and_without_classes_are_learned_without(tmp_path):
    paths = [tmp_path / "a.tsv", tmp_path / "b.tsv"]
    paths[0].write_text(TABLE, encoding="utf-8")
    paths[1].write_text("doeken\tdoek @@en\n", encoding="utf-8")
    warnings = []
    grammar = learn(paths, LearnOptions(warn=warnings.append))
    assert {label for _, label in read_lexicon(grammar).counts} == {""}
    assert "b.tsv: has no classes" in warnings[0]


def test_a_window_over_the_limit_is_refused():
    with pytest.raises(FstrulesError, match="1 to 10 letters"):
        learn([], LearnOptions(window=11))
