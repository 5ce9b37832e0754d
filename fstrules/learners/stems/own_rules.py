"""What the user's own rules already explain, so that it is not learned again.

With `p -> b / _ #` in own-rules.txt, *kitap: kitaba* teaches the stem-end stage nothing.
"""

from collections.abc import Mapping, Sequence

from fstrules.grammar.folder import OWN_RULES_FILE, Grammar
from fstrules.grammar.sounds import Sounds
from fstrules.grammar.spelling.interpreter import spell
from fstrules.grammar.spelling.rules import SPELLING, read_spelling
from fstrules.grammar.stems.endings import Affix
from fstrules.grammar.stems.model import checked_lines, lines_by_table
from fstrules.grammar.stems.own_rules import named_by, stage_headers
from fstrules.grammar.stems.patterns import BLOCKED, Edit
from fstrules.grammar.stems.rules import STAGES, Change, RuleReader
from fstrules.grammar.stems.table import History, RuleTable


def as_slot(cell: str) -> str:
    """A cell as the slot of a `History`, where a stem of the same name is a different thing."""
    return f"cell {cell}"


class OwnRules:
    def __init__(
        self, own: Grammar | None, sounds: Sounds, slots: Sequence[str], stems: Mapping[str, str]
    ) -> None:
        """`stems` has the stem slot of each cell, or nothing for a cell that has several."""
        lines = checked_lines(own, OWN_RULES_FILE) if own else []
        scopes = {}
        for place, names in stage_headers(lines).items():
            named, cells = named_by(names, place, list(stems), slots)
            cells.update(cell for cell, stem in stems.items() if stem in named)
            scopes[place] = named.union(map(as_slot, cells))
        # A rule that asks for a learned change matches no word here, so its words are learned too.
        changes: dict[str, frozenset[Change]] = {}
        reader, by_table = RuleReader(sounds, slots, changes, scopes), lines_by_table(lines)
        self._tables: dict[str | Affix, RuleTable] = {}
        for name in dict.fromkeys([*STAGES, *by_table]):
            table = RuleTable((), sounds, own=reader.read_table(by_table.get(name, ())))
            if table.own_contexts:
                self._tables[name] = table
            if name in STAGES[:-1]:
                changes[str(name)] = frozenset(edit[1:] for edit in table.edits)
        self.spelling = read_spelling((n for n in lines if n.header[0] == SPELLING), sounds)

    def __bool__(self) -> bool:
        return bool(self._tables)

    def has(self, table: Affix) -> bool:
        return table in self._tables

    def edit(self, name: str | Affix, word: str, history: History) -> Edit | None:
        """The best choice of a stage or table for a word, if an own rule decides there."""
        table = self._tables.get(name)
        if not table or table.decide(word, history) not in table.own_contexts:
            return None
        choices = table.choices(word, history)
        return min(choices, key=lambda choice: choice[1])[0] if choices else BLOCKED

    def spelled(self, marked: str) -> list[str]:
        return [each.text for each in spell(self.spelling, marked)]
