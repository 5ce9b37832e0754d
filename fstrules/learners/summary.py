"""The few lines with which `learn` ends: what is unsure, what it learned, what to try next."""

import os
import shlex
from collections.abc import Iterator
from pathlib import Path

from fstrules.grammar.description import rule_count
from fstrules.grammar.folder import RULES_FILE, Grammar
from fstrules.grammar.notation import read_rule, unescape
from fstrules.grammar.script import read_transliteration
from fstrules.grammar.spelling.rules import SPELLING
from fstrules.grammar.stems.endings import BY_ANALOGY, HIDDEN
from fstrules.grammar.stems.frequencies import CELLS_FILE
from fstrules.grammar.stems.model import LEARNED_EXCEPTIONS_FILE, endings_of
from fstrules.learners.stems.generalisation.writing import UNSEEN

# The folds that the advice names: each grammar then learns from most of the table.
FOLDS = 5
# So many of the added cells are named; the rest are only counted.
SHOWN_CELLS = 2
# The same for the rules that need more evidence, which are those of at most so few lemmas.
SHOWN_RULES, FEW_LEMMAS = 5, 2


def summary(grammar: Grammar, folder: str, data: Path | None) -> str:
    """The grammar was saved in `folder`. `data` is its table, if `evaluate` can divide that."""
    facts = [_counted(rule_count(grammar), "rule")]
    if grammar.method == "stems":
        facts += _stem_facts(grammar)
    elif grammar.method == "templates":
        cells = [line for line in grammar.lines("affixes.txt") if line.header == ("cells",)]
        facts.append(_added([line.fields[0] for line in cells if len(line.fields) == 1]))
    said = list(_thin_evidence(grammar)) if grammar.method == "stems" else []
    said += [f"Learned {folder}: {', '.join(facts)}.", "Try next:"]
    for command, purpose in _next_steps(grammar, folder, data):
        said.append(f"  {shlex.join(['fstrules', *command])}  # {purpose}")
    return "\n".join(said)


def _thin_evidence(grammar: Grammar) -> Iterator[str]:
    """What more words would settle."""
    rules = [
        (n, read_rule(n))
        for n in grammar.lines(RULES_FILE)
        if "->" in n.fields and n.header[0] != SPELLING
    ]
    thin = [(line, rule) for line, rule in rules if rule.count and rule.count <= FEW_LEMMAS]
    gaps = [(line, rule) for line, rule in rules if UNSEEN in line.comment]
    gaps.sort(key=lambda pair: -(pair[1].count or 0))
    for heading, found, side in (
        ("Rules that rest on one or two lemmas", thin, 0),
        ("Sounds never seen where a rule depends on them", gaps, 2),
    ):
        if found:
            more = f" (the first {SHOWN_RULES} of {len(found):,})" * (len(found) > SHOWN_RULES)
            yield f"{heading}{more}:"
        for line, rule in found[:SHOWN_RULES]:
            remark = "in place of " * bool(side) + line.comment.partition(UNSEEN)[side]
            yield f"  {RULES_FILE}:{line.place.line}  {rule}  ({remark})"


def _stem_facts(grammar: Grammar) -> Iterator[str]:
    listed = list(grammar.lines(LEARNED_EXCEPTIONS_FILE))
    yield _counted(sum(len(line.fields) > 1 for line in listed), "listed exception")
    slots = [slot for n in grammar.lines(RULES_FILE) if n.header == ("slots",) for slot in n.fields]
    seen = {line.fields[0] for line in grammar.lines(CELLS_FILE)}
    yield _added(
        [
            cell
            for cell, recipes in endings_of(grammar, slots).recipes.items()
            if cell not in seen and HIDDEN not in cell
            if any(BY_ANALOGY in recipe.line.comment for recipe in recipes)
        ]
    )


def _added(cells: list[str]) -> str:
    text = f"{_counted(len(cells), 'cell')} added {BY_ANALOGY}"
    shown = ", ".join(cells[:SHOWN_CELLS]) + ", ..." * (len(cells) > SHOWN_CELLS)
    return f"{text} ({shown}; --no-analogy adds none)" if cells else text


def _next_steps(
    grammar: Grammar, folder: str, data: Path | None
) -> Iterator[tuple[list[str], str]]:
    listed = next(grammar.lines(LEARNED_EXCEPTIONS_FILE), None)
    if listed:
        lemma = read_transliteration(grammar).restore(unescape(listed.fields[0]))
        yield ["generate", "-g", folder, lemma], "a whole paradigm; try a new word too"
    if data:
        yield ["evaluate", os.fspath(data), "--folds", str(FOLDS)], "accuracy on unseen words"
    yield ["report", folder, "-o", f"{folder.rstrip('/')}.html"], "the rules on one page"


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"
