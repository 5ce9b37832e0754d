"""The lines behind an analysis, and a memory grammar's rules as the report lists them."""

from functools import lru_cache
from itertools import pairwise

from fstrules.formats.segmentation import JOINER, Analysis, read_analysis, write_analysis
from fstrules.grammar.description import RuleRow, Step
from fstrules.grammar.folder import Grammar
from fstrules.grammar.memory.classes import unpack_ambiguous
from fstrules.grammar.memory.lexicon import (
    MORPHEMES,
    PAIRS,
    WORD_EDGE,
    Lexicon,
    read_lexicon,
    write_unit,
)
from fstrules.grammar.memory.rules import BOUNDARY, SECTION, TICK, Rule, Rules, read_rules
from fstrules.grammar.memory.words import WORDS_FILE, read_words
from fstrules.grammar.notation import Place

_Remembered = dict[tuple[str, Analysis], int]


@lru_cache(maxsize=1)
def _parse(folder: str, files: tuple[tuple[str, str], ...]) -> tuple[Rules, Lexicon, _Remembered]:
    grammar = Grammar(dict(files), folder)
    lines = {(e.word, e.analysis): e.line for e, _ in unpack_ambiguous(read_words(grammar))}
    return read_rules(grammar), read_lexicon(grammar), lines


def trace(grammar: Grammar, word: str, analysis: str) -> list[Step]:
    rules, lexicon, remembered = _parse(grammar.folder, tuple(grammar.files.items()))
    morphemes = read_analysis(analysis)
    if line := remembered.get((word, morphemes)):
        place = Place(grammar.path_of(WORDS_FILE), line)
        return [Step("words", f"{word} -> {analysis}", analysis, place)]

    steps, done = [], ""
    outcomes = _cheapest_outcomes(rules, word, BOUNDARY.join(text for text, _ in morphemes))
    for position, outcome in enumerate(outcomes):
        done += outcome.replace(BOUNDARY, JOINER)
        if outcome != word[position] and (rule := _source_of(rules, word, position, outcome)):
            steps.append(Step(SECTION, str(rule), done + word[position + 1 :], rule.place))
    for count, (before, unit) in enumerate(pairwise((WORD_EDGE, *morphemes, WORD_EDGE)), 1):
        pair = lexicon.history(before), lexicon.history(unit)
        for stage, entry in ((MORPHEMES, (unit,)), (PAIRS, pair)):
            if entry in lexicon.places:
                text, so_far = " ".join(map(write_unit, entry)), write_analysis(morphemes[:count])
                steps.append(Step(stage, text, so_far, lexicon.places[entry]))
    return steps


def _cheapest_outcomes(rules: Rules, word: str, base: str) -> tuple[str, ...]:
    """What each letter becomes on the best way to `base`; nothing if there is no way."""
    ways: dict[int, tuple[int, tuple[str, ...]]] = {0: (0, ())}
    for position in range(len(word)):
        longer = [
            (length + len(outcome), (cost + ticks, (*outcomes, outcome)))
            for outcome, ticks in rules.ticks(rules.context_at(word, position)).items()
            for length, (cost, outcomes) in ways.items()
            if base.startswith(outcome, length)
        ]
        ways = dict(sorted(longer, reverse=True))
    return ways[len(base)][1] if len(base) in ways else ()


def _source_of(rules: Rules, word: str, position: int, outcome: str) -> Rule | None:
    """The most specific rule with this outcome: a context inherits those of the wider ones."""
    contexts = rules.context_at(word, position).generalisations()
    return next(filter(None, (rules.by_context.get(c, {}).get(outcome) for c in contexts)), None)


def rule_rows(grammar: Grammar) -> list[RuleRow]:
    rules, lexicon, _ = _parse(grammar.folder, tuple(grammar.files.items()))
    rows = []
    for context, outcomes in rules.by_context.items():
        ticks = rules.ticks(context)
        for outcome, rule in outcomes.items():
            cost = ticks[outcome] * TICK if outcome in ticks else None
            rows.append(
                RuleRow(
                    SECTION,
                    context.focus,
                    str(rule),
                    rule.frequency,
                    cost,
                    rule.comment,
                    rule.place,
                )
            )
    for morpheme, count in lexicon.counts.items():
        cost, place = lexicon.cost_alone(morpheme), lexicon.places[morpheme,]
        rows.append(
            RuleRow(MORPHEMES, morpheme.label, write_unit(morpheme), count, cost, "", place)
        )
    return rows
