"""What is probably a mistake in a stems grammar, although the grammar compiles.

In goes a grammar; out come warnings, each with its line. `[ending Par]` gets one if no line of
endings.txt uses `{Par}`, since its rules then never apply.
"""

import re
from collections.abc import Hashable, Iterator
from difflib import get_close_matches

from fstrules.formats.errors import suggestion
from fstrules.grammar.context import ENDING_MARK, PREFIX_MARK
from fstrules.grammar.description import Problem
from fstrules.grammar.folder import RULES_FILE, Grammar
from fstrules.grammar.notation import Line
from fstrules.grammar.sounds import VOWELS
from fstrules.grammar.stems.endings import Affix, is_stem_parent, slot_of
from fstrules.grammar.stems.frequencies import CELLS_FILE, SHAPES_FILE
from fstrules.grammar.stems.hidden import HiddenRules, is_learned
from fstrules.grammar.stems.model import StemGrammar
from fstrules.grammar.stems.rules import ENDING, PREFIX, STAGES, Rule
from fstrules.grammar.stems.table import RuleTable
from fstrules.grammar.stems.traits import MAX_SYLLABLES

# Word classes that often have no inflection, so that their likeness to N, V or A is no slip.
_UNINFLECTED = re.compile(
    "abbr|ad[pv]|art|aux|conj|det|inte?r?j|name|neg|num|part|pcle|post|prep|pron|punct", re.I
)


def problems(grammar: Grammar, model: StemGrammar) -> Iterator[Problem]:
    used_slots = _used_slots(grammar, model)
    on_stem, further_out = (_conditions(model, used_slots, sees) for sees in (True, False))
    for table in model.stages.values():
        yield from _table_problems(table, on_stem, model)
    recipes = [
        recipe
        for each in (*model.endings.recipes.values(), *model.endings.clitics.values())
        for recipe in each
    ]
    used_tables = {affix for recipe in recipes for affix in recipe.affixes}
    on_stems = _tables_on_stems(model)
    for affix, table in model.tables.items():
        if affix in used_tables:
            yield from _table_problems(table, on_stem if affix in on_stems else further_out, model)
        elif by_hand := [rule for rule in table.rules if not is_learned(rule)]:
            section = PREFIX if affix.is_prefix else ENDING
            cause = f"no line of endings.txt uses {{{affix.text}}} as its {section}"
            names = [a.text for a in used_tables if a.is_table and a.is_prefix == affix.is_prefix]
            hint = suggestion(affix.text, sorted(names))
            yield Problem(
                by_hand[0].line.header_place, f"{cause}, so these rules never apply{hint}"
            )
    yield from _undefined_classes(model)
    yield from _undefined_in_counts(grammar, model)


def missing_marks(model: StemGrammar) -> dict[str, str]:
    """The marks that no word of the grammar has, each with the reason."""
    endings = model.endings
    recipes = [r for each in (*endings.recipes.values(), *endings.clitics.values()) for r in each]
    sides = {affix.is_prefix for recipe in recipes for affix in recipe.affixes}
    # Where the grammar has no affixes at all, they come from a lexicon.
    if not sides:
        return {}
    kinds = {PREFIX_MARK: "a prefix", ENDING_MARK: "an ending"}
    absent = (mark for mark in kinds if (mark == PREFIX_MARK) not in sides)
    return {mark: f"no line of endings.txt adds {kinds[mark]}" for mark in absent}


def _used_slots(grammar: Grammar, model: StemGrammar) -> set[str]:
    """The stem slots that some cell needs, or that are declared for a lexicon's sake."""
    recipes = (recipe for each in model.endings.recipes.values() for recipe in each)
    used = {slot_of(recipe.parent) for recipe in recipes if is_stem_parent(recipe.parent)}
    used.update(model.endings.shown_stems)
    if used != set(model.stem_slots):
        lines = grammar.lines(RULES_FILE)
        used.update(slot for line in lines if line.header[0] == "slots" for slot in line.fields)
    return used


def _tables_on_stems(model: StemGrammar) -> set[Affix]:
    """The tables that stand right on a stem, and so can ask how it was made."""
    recipes = model.endings.recipes

    def is_bare_stem(slot: str) -> bool:
        bare = (r.parent for r in recipes.get(slot, ()) if not any(a.text for a in r.affixes))
        return is_stem_parent(slot) or any(map(is_bare_stem, bare))

    asking = {a for a, table in model.tables.items() if table.index.asking.keys() & set(STAGES)}
    first_affixes = (
        (next((affix for affix in recipe.affixes if affix.text), None), recipe.parent)
        for each in (*recipes.values(), *model.endings.clitics.values())
        for recipe in each
    )
    # A clitic has no parent of its own, and may follow a bare stem.
    return {
        affix
        for affix, parent in first_affixes
        if affix and affix in asking and (not parent or is_bare_stem(parent))
    }


def _conditions(
    model: StemGrammar, slots: set[str], sees_history: bool
) -> dict[str, frozenset[Hashable]]:
    """The answers that each condition can get."""
    vowels = model.sounds.vowels
    conditions: dict[str, frozenset[Hashable]] = {
        "slot": frozenset(slots),
        "syllables": frozenset(range(MAX_SYLLABLES + 1 if vowels else 1)),
        "harmony": frozenset(["", *vowels.difference(model.sounds.neutral)]),
    }
    for stage in STAGES[:-1]:
        changes = [(edit.source, edit.target) for edit in model.stages[stage].edits]
        conditions[stage] = frozenset([None, *changes] if sees_history else [None])
    return conditions


def _table_problems(
    table: RuleTable,
    conditions: dict[str, frozenset[Hashable]],
    model: StemGrammar,
) -> Iterator[Problem]:
    causes: dict[Line, list[str | None]] = {}
    for rule in table.rules:
        if not is_learned(rule):
            causes.setdefault(rule.line, []).append(_unmet(rule, conditions, model))
    dead = {line.place: each[0] for line, each in causes.items() if all(each)}
    for place, cause in dead.items():
        yield Problem(place, f"this rule never applies: {cause}")
    if len(dead) < len(causes):
        hidden = HiddenRules(table, conditions).problems()
        yield from (problem for problem in hidden if problem.place not in dead)


def _unmet(
    rule: Rule, conditions: dict[str, frozenset[Hashable]], model: StemGrammar
) -> str | None:
    """Why no word can meet one of a rule's conditions, if that is so."""
    unmet = [
        name
        for name, answers in conditions.items()
        if name in rule.tests and answers.isdisjoint(rule.tests[name])
    ]
    if not unmet:
        return None
    name = unmet[0]
    if name == "slot":
        return _unused_slot(rule, conditions, model)
    if name in STAGES and conditions[name] == {None}:
        return f"only a table that stands right on a stem can ask {name}="
    if name in STAGES:
        return f"no rule under [{name}] makes the change that {name}= asks for"
    if not model.sounds.vowels:
        return f"{name}= needs the vowels, and sounds.txt defines no class {VOWELS}"
    if name == "harmony":
        neutral = model.sounds.neutral_class
        return f"harmony= needs a class with vowels of {VOWELS} that are not in {neutral}"
    return "its conditions on syllables contradict each other"


def _unused_slot(rule: Rule, conditions: dict[str, frozenset[Hashable]], model: StemGrammar) -> str:
    if not rule.tests["slot"]:
        return "no slot fits both its header and its slot="
    slot, header = min(map(str, rule.tests["slot"])), rule.line.header_place
    if slot not in model.endings.recipes:
        hint = suggestion(slot, sorted(map(str, conditions["slot"])))
        return f"no line of endings.txt uses the stem slot {slot} of its header ({header}){hint}"
    parents = [recipe.parent for recipe in model.endings.recipes[slot]]
    hint = "".join(f"; its stem is {slot_of(p)}" for p in parents[:1] if is_stem_parent(p))
    return f"{slot} in its header ({header}) is a cell, not a stem slot{hint}"


def _undefined_classes(model: StemGrammar) -> Iterator[Problem]:
    """A listed word of an unknown class is uninflected, which hides a mistyped class."""
    families = model.endings.families()
    firsts = {word.family: word for word in reversed(model.exceptions) if not word.forms}
    for family, word in firsts.items():
        alike = [each for each in families if each[0].lower() == family[:1].lower()]
        if family not in families and not _UNINFLECTED.fullmatch(family) and alike:
            [meant] = get_close_matches(family, alike, 1, 0.0)
            cause = f"nothing defines the word class {family}, so its words are not inflected"
            yield Problem(word.place, f"{cause}; did you mean {meant}?")


def _undefined_in_counts(grammar: Grammar, model: StemGrammar) -> Iterator[Problem]:
    cells = {*model.endings.recipes, *model.stem_slots}
    for word in model.exceptions:
        cells.update(word.forms, [word.word_class])
    if not model.frequencies.cells.keys() <= cells:
        for line in grammar.lines(CELLS_FILE):
            if (cell := line.fields[0]) not in cells:
                hint = suggestion(cell, list(model.endings.recipes))
                yield Problem(line.place, f"nothing defines the cell {cell}{hint}")
    families = {cell.split(";")[0] for cell in cells}
    if not model.frequencies.stem_ends.keys() <= families:
        headers = {line.header[-1]: line for line in grammar.lines(SHAPES_FILE)}
        for family in model.frequencies.stem_ends.keys() - families:
            yield Problem(headers[family].header_place, f"nothing defines the word class {family}")
