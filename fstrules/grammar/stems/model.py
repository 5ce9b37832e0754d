"""A stems grammar, read from its files: sounds, tables of rules, endings, listed words, counts."""

from collections import defaultdict
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from functools import cached_property

from fstrules.formats.errors import suggestion
from fstrules.formats.notice import notice
from fstrules.formats.transliteration import Transliteration
from fstrules.grammar.folder import OWN_RULES_FILE, RULES_FILE, Grammar
from fstrules.grammar.notation import Line, Place, escape, split_count
from fstrules.grammar.script import read_transliteration
from fstrules.grammar.sounds import Sounds
from fstrules.grammar.spelling.rules import SPELLING, SpellingRule, read_spelling
from fstrules.grammar.stems.endings import (
    ENDINGS_FILE,
    HIDDEN,
    LISTS,
    Affix,
    Endings,
    Recipe,
    WordClass,
    is_stem_parent,
    read_endings,
    slot_of,
    stem_parent,
)
from fstrules.grammar.stems.exceptions import (
    CLASSES_FILE,
    COMMON_WORDS_FILE,
    EXCEPTIONS_FILE,
    Word,
    read_exceptions,
)
from fstrules.grammar.stems.frequencies import (
    CELLS_FILE,
    SHAPES_FILE,
    Frequencies,
    read_frequencies,
)
from fstrules.grammar.stems.own_rules import stems_by_header, twin_stems
from fstrules.grammar.stems.rules import ENDING, PREFIX, STAGES, Change, RuleReader
from fstrules.grammar.stems.table import LEAST_COST, SMOOTHING, RuleTable

# What the rules get wrong among the training words; learning replaces this file, not the other.
LEARNED_EXCEPTIONS_FILE = "learned-exceptions.txt"
# Forty times the Estonian grammar. Ordering a table's contexts takes time by their square.
MAX_RULES = 100_000

_SECTIONS = {
    RULES_FILE: ["slots", "smoothing", *STAGES, ENDING, PREFIX, SPELLING, "combinations"],
    OWN_RULES_FILE: [*STAGES, ENDING, PREFIX, SPELLING],
    ENDINGS_FILE: [*LISTS, "words", "position", "clitics", ENDING, PREFIX],
    EXCEPTIONS_FILE: ["words", "forms", "lemmas"],
    LEARNED_EXCEPTIONS_FILE: ["words", "forms", "lemmas"],
    COMMON_WORDS_FILE: ["common"],
    CLASSES_FILE: ["classes"],
    CELLS_FILE: ["cells"],
    SHAPES_FILE: ["letters", "shapes"],
}


@dataclass
class StemGrammar:
    sounds: Sounds
    stem_slots: list[str]
    stages: dict[str, RuleTable]
    tables: dict[Affix, RuleTable]
    endings: Endings
    exceptions: list[Word]
    frequencies: Frequencies
    spelling: list[SpellingRule] = field(default_factory=list)
    # The script that users write. All else in the grammar is in its Latin letters.
    script: Transliteration = field(default_factory=lambda: Transliteration({}))
    # The lines of classes.txt. Each has the size of its class in place of a frequency.
    class_models: list[Word] = field(default_factory=list)
    _settled: dict[frozenset[str], bool] = field(default_factory=dict)

    def cells(self) -> list[str]:
        """Every cell, a class before those derived from it, and tags as cells.txt orders them."""
        ranks = {cell: rank for rank, cell in enumerate(self.frequencies.cells)}
        by_slot = {cell.partition(";")[2]: rank for cell, rank in reversed(ranks.items())}
        cells = []
        for family in self.endings.families():
            classes = [each for each in self.endings.classes.values() if each.family == family]
            for each in sorted(classes, key=lambda each: each.name != family):
                own = [(slot, slot.removeprefix(f"{each.name};")) for slot in each.slots]
                own.sort(key=lambda pair: ranks.get(pair[0], by_slot.get(pair[1], len(ranks))))
                cells += [slot for slot, _ in own if HIDDEN not in slot]
        return cells

    def is_cell(self, slot: str) -> bool:
        """Whether a slot holds words: it is no hidden step, and no stem but a cell's own."""
        if is_stem_parent(slot):
            recipes = self.endings.recipes.get(slot_of(slot), [])
            return [(each.parent, each.affixes) for each in recipes] == [(slot, ())]
        return HIDDEN not in slot

    def is_settled_by(self, given: frozenset[str]) -> bool:
        """Whether these slots leave no choice that depends on how the given stems were made."""
        if given not in self._settled:
            families = {slot.split(";")[0] for slot in given if slot in self.endings.recipes}
            self._settled[given] = bool(families) and not any(
                recipe.parent not in given or any(a.is_table for a in recipe.affixes)
                for slot, recipe in self._on_stems
                if slot not in given and slot.split(";")[0] in families
            )
        return self._settled[given]

    @cached_property
    def _on_stems(self) -> list[tuple[str, Recipe]]:
        recipes = self.endings.recipes
        return [(slot, r) for slot in recipes for r in recipes[slot] if is_stem_parent(r.parent)]

    @classmethod
    def of(cls, grammar: Grammar) -> "StemGrammar":
        sounds = grammar.sounds()
        for name in grammar.files.keys() - _SECTIONS.keys():
            for meant in get_close_matches(name, _SECTIONS.keys() - grammar.files.keys(), 1, 0.85):
                notice(f"this file is not read; did you mean {meant}?", grammar.path_of(name))
        lines = {name: checked_lines(grammar, name) for name in _SECTIONS}
        by_table = lines_by_table(lines[RULES_FILE] + lines[ENDINGS_FILE])
        slots, smoothing = _stem_slots(lines[RULES_FILE]), _smoothing(lines[RULES_FILE])

        endings, own = endings_of(grammar, slots), lines_by_table(lines[OWN_RULES_FILE])
        scopes = stems_by_header(lines[OWN_RULES_FILE], endings, slots)

        changes: dict[str, frozenset[Change]] = {}
        reader = RuleReader(sounds, [*slots, *twin_stems(endings)], changes, scopes)

        def table(name: str | Affix, least_cost: float = 0.0) -> RuleTable:
            rules, own_rules = (reader.read_table(each.get(name, ())) for each in (by_table, own))
            return RuleTable(rules, sounds, least_cost, smoothing, own_rules)

        stages = {}
        for stage in STAGES:
            stages[stage] = table(stage, LEAST_COST if stage == "end" else 0.0)
            if stage != STAGES[-1]:
                changes[stage] = frozenset(edit[1:] for edit in stages[stage].edits)
        tables = {name: table(name) for name in by_table | own if isinstance(name, Affix)}

        for recipes in (*endings.recipes.values(), *endings.clitics.values()):
            for recipe in recipes:
                _require_tables(recipe, tables)
        # The user's come last, and so see the vowels that harmony has filled in.
        rules = lines[RULES_FILE] + lines[OWN_RULES_FILE]
        spelling = read_spelling((line for line in rules if line.header[0] == SPELLING), sounds)
        if not endings.recipes and not spelling:
            cause = "no slot to make: add a section such as [end N;Gen] or [spelling], or endings"
            raise Place(grammar.path_of(RULES_FILE)).error(cause)
        listed = lines[EXCEPTIONS_FILE] + lines[COMMON_WORDS_FILE] + lines[LEARNED_EXCEPTIONS_FILE]
        exceptions = read_exceptions(listed, endings, slots)
        frequencies = read_frequencies(lines[CELLS_FILE] + lines[SHAPES_FILE])
        script = read_transliteration(grammar) if grammar.version >= 2 else Transliteration({})
        models = read_exceptions(lines[CLASSES_FILE], endings, slots)
        return cls(
            sounds,
            slots,
            stages,
            tables,
            endings,
            exceptions,
            frequencies,
            spelling,
            script,
            models,
        )


def checked_lines(grammar: Grammar, name: str) -> list[Line]:
    if name in (OWN_RULES_FILE, CLASSES_FILE) and name in grammar.files and grammar.version < 3:
        notice("this file is not read without 'format = 3' in grammar.toml", grammar.path_of(name))
        return []
    lines, sections = list(grammar.lines(name)), _SECTIONS[name]
    for line in lines:
        if not line.header:
            raise line.place.error(f"a section header, such as [{sections[0]}], must come first")
        if line.header[0] not in sections:
            hint = suggestion(line.header[0], sections)
            raise line.header_place.error(f"{name} has no section [{line.header[0]}]{hint}")
    if name == OWN_RULES_FILE and lines:
        # The user may write syllables, as the table does, where the grammar has their letters.
        spellings = read_transliteration(grammar).spellings
        letters = str.maketrans({sign: escape(spelling) for sign, spelling in spellings.items()})
        return [
            replace(n, fields=tuple(field.translate(letters) for field in n.fields)) for n in lines
        ]
    return lines


def lines_by_table(lines: list[Line]) -> dict[str | Affix, list[Line]]:
    by_table: dict[str | Affix, list[Line]] = defaultdict(list)
    rules = [line for line in lines if line.header[0] in (*STAGES, ENDING, PREFIX)]
    if len(rules) > MAX_RULES:
        raise rules[MAX_RULES].place.error(f"a grammar is limited to {MAX_RULES:,} rules")
    for line in rules:
        section, *names = line.header
        if section in STAGES:
            by_table[section].append(line)
        elif len(names) == 1:
            by_table[Affix(names[0], True, section == PREFIX)].append(line)
        else:
            raise line.header_place.error(f"expected one name, as in [{section} Par]")
    return by_table


def endings_of(grammar: Grammar, stem_slots: list[str]) -> Endings:
    """The grammar's endings; without any, each stem slot is a cell."""
    lines = checked_lines(grammar, ENDINGS_FILE)
    endings = read_endings([n for n in lines if n.header[0] not in (ENDING, PREFIX)], stem_slots)
    if not endings.recipes:
        nowhere = Line(Place(), (), "", (), Place())
        for slot in stem_slots:
            name = slot.split(";")[0]
            endings.classes.setdefault(name, WordClass(name)).slots.append(slot)
            endings.recipes[slot] = [Recipe(stem_parent(slot), (), 0.0, nowhere)]
    return endings


def _smoothing(lines: list[Line]) -> float:
    """As how many words a wider context counts."""
    for line in lines:
        if line.header[0] == "smoothing":
            fields, words = split_count(line)
            if fields != ["words"] or words is None:
                raise line.place.error("expected a line such as 'words 0.5'")
            return words
    return SMOOTHING


def _stem_slots(lines: list[Line]) -> list[str]:
    """The slots under [slots]; else those in headers, but for ones that only group others."""
    declared = [slot for line in lines if line.header[0] == "slots" for slot in line.fields]
    for line in lines:
        if line.header[0] == "slots" and any("->" in field for field in line.fields):
            raise line.place.error("a rule cannot stand under [slots]; is a header missing?")
    if declared:
        return list(dict.fromkeys(declared))
    headers = [line.header for line in lines if line.header[0] in STAGES]
    named = {slot: set(slot.split(";")) for header in headers for slot in header[1:]}
    return [slot for slot, tags in named.items() if not any(tags < t for t in named.values())]


def _require_tables(recipe: Recipe, tables: dict[Affix, RuleTable]) -> None:
    for affix in recipe.affixes:
        if affix.is_table and affix not in tables:
            section = PREFIX if affix.is_prefix else ENDING
            hint = suggestion(affix.text, [each.text for each in tables])
            raise recipe.line.place.error(
                f"there are no rules under [{section} {affix.text}]{hint}"
            )
