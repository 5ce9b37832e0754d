"""Compiling stages directly, against a `cdrewrite` for each rule of the stem-end stage, composed.

The cascade has the easier job: it ignores conditions and equality indices, and its rules are
optional, so that it does not make exactly one choice.
"""

import math
import time

import pynini

from fstrules.api.sources import read_grammar
from fstrules.compiler.stems.build import letters_named
from fstrules.compiler.stems.stages import build_stages
from fstrules.grammar.notation import EDGE, read_rule
from fstrules.grammar.stems.model import StemGrammar
from fstrules.grammar.stems.patterns import NO_FORM, read_pattern, spellings

PATIENCE_SECONDS = 30


def run(report):
    source = read_grammar("et")
    grammar = StemGrammar.of(source)
    letters = letters_named(grammar)
    start = time.process_time()
    stages = build_stages(grammar, letters)
    report("all three stages, built directly: s", time.process_time() - start)
    report("the stem-end stage: arcs", f"{len(stages[0].machine.arcs):,}")

    lines = [line for line in source.lines("rules.txt") if line.header[0] == "end"]
    with pynini.default_token_type("utf8"):
        anything = pynini.union(*map(pynini.escape, letters)).closure().optimize()
        cascade, done, start = anything, 0, time.process_time()
        for line in lines:
            rewrite = as_cdrewrite(line, grammar.sounds, anything)
            cascade, done = pynini.compose(cascade, rewrite).optimize(), done + 1
            if time.process_time() - start > PATIENCE_SECONDS:
                break
    name = f"a `cdrewrite` for each of {done:,} of the {len(lines):,} stem-end rules, composed"
    report(f"{name}: s", time.process_time() - start)
    report(f"{name}: arcs", f"{sum(map(cascade.num_arcs, cascade.states())):,}")


def as_cdrewrite(line, sounds, anything):
    rule = read_rule(line)

    def pattern(text):
        return read_pattern(text, sounds, line.place)

    def context(text):
        acceptor = pynini.accep("")
        for sound in pattern(text.strip(EDGE)):
            acceptor += pynini.union(*map(pynini.escape, sound.letters(sounds)))
        return acceptor.optimize()

    target = pattern("" if rule.target == NO_FORM else rule.target)
    changes = spellings(pattern(rule.source), target, sounds, line.place)
    change = pynini.union(*(pynini.cross(*map(pynini.escape, pair)) for pair in changes))
    change += pynini.accep("", weight=math.log1p(1 / (rule.count or 1)))
    left = "[BOS]" * rule.left.startswith(EDGE) + context(rule.left)
    right = context(rule.right) + "[EOS]" * rule.right.endswith(EDGE)
    return pynini.cdrewrite(change, left, right, anything, mode="opt")
