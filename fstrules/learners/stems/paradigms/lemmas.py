"""The lemmas of a table as listed words, with what the rules alone would get wrong.

In go a grammar without exceptions and its table; out comes learned-exceptions.txt. If the rules
make *Hünde* of *Hund*, its line is `Hund  N;NOM-PL=Hunde`, which mends *Hunden* too. Stems are
settled first, then what stands on them, and whole forms are listed only where that is not enough.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from math import exp
from typing import TypeVar

from fstrules.grammar.notation import Place
from fstrules.grammar.stems.differences import Comparer, front_edit
from fstrules.grammar.stems.endings import Affix, full_slot, stem_parent
from fstrules.grammar.stems.exceptions import Word, exception_line, with_implied_forms
from fstrules.grammar.stems.interpreter import Form, Paradigm, choose, ranked
from fstrules.grammar.stems.lexicon import plain
from fstrules.grammar.stems.model import StemGrammar
from fstrules.grammar.stems.patterns import Edit
from fstrules.learners.stems.paradigms.design import Design
from fstrules.learners.stems.paradigms.frames import Base, Cells, Frame, Parts, Tags
from fstrules.learners.stems.paradigms.known import KnownStems
from fstrules.learners.stems.paradigms.rules import Tables
from fstrules.learners.stems.paradigms.writing import base_slots, cell_slot

_PREAMBLE = """\
; The lemmas of the table. Each has the stems and forms that the rules would get wrong:
; those that the table gives, and those that follow from them."""

# A transducer repeats a listed lemma for each of its prefixes. Where that is too much, the lemmas
# are listed only with the cells that the table gives or the rules would get wrong.
# Lemmas get whole paradigms if their word class has at most so many prefixes and fronts,
FEW_FRONTS = 4
# or if its lemmas times its cells come to at most this.
MOST_WHOLE_CELLS = 30_000

# By the name of a slot, the stems or forms that a lemma has there.
Given = dict[str, tuple[str, ...]]
Key = TypeVar("Key")


@dataclass
class _Lemma:
    """What the table says about one lemma."""

    text: str
    forms: dict[Tags, list[str]] = field(default_factory=lambda: defaultdict(list))
    parts: list[Parts] = field(default_factory=list)


def lemmas_text(
    grammar: StemGrammar,
    design: Design,
    tables: Tables,
    cells: Cells,
    gaps: Iterable[tuple[str, Tags]],
) -> str:
    lines, slots = [_PREAMBLE], base_slots(design, tables, cells)
    for classes in design.pools.values():
        lemmas: dict[str, _Lemma] = {}
        spellings: dict[str, str] = {}
        for tags in (tags for tags in cells if tags[0] in classes):
            for written, form in cells[tags]:
                lemma = plain(written)
                lemmas.setdefault(lemma, _Lemma(lemma)).forms[tags].append(form)
                spellings[lemma] = max(written, spellings.get(lemma, ""), key=len)
        for written, tags in gaps:
            if plain(written) in lemmas and tags in design.frames:
                lemmas[plain(written)].forms.setdefault(tags, [])
        for parts in design.parts:
            if parts.tags[0] in classes:
                lemmas[parts.lemma].parts.append(parts)
        pool = _Pool(grammar, design, tables, slots, dict(sorted(lemmas.items())))
        for name in classes:
            own = {tags: frame for tags, frame in design.frames.items() if tags[0] == name}
            lines += ["", *pool.lines(name, own, spellings)]
    return "\n".join([*lines, ""])


def _commonest(pairs: Iterator[tuple[Key, str]]) -> dict[Key, str]:
    chosen: dict[Key, str] = {}
    for (slot, text), _ in Counter(pairs).most_common():
        chosen.setdefault(slot, text)
    return chosen


def _probabilities(forms: list[Form], step: int = 1) -> dict[str, float]:
    return {form.text[::step]: exp(-form.cost) for form in ranked(forms)}


class _Pool:
    """The lemmas of the word classes that share stems."""

    def __init__(
        self,
        grammar: StemGrammar,
        design: Design,
        tables: Tables,
        slots: Mapping[Base, str],
        lemmas: dict[str, _Lemma],
    ) -> None:
        self.grammar = grammar
        self.design = design
        self.tables = tables
        self.slots = slots
        self.lemmas = lemmas
        comparer, frames = Comparer(grammar.sounds.vowels), design.frames
        stems = {
            text: _commonest((frames[each.tags].stem, each.stem) for each in lemma.parts)
            for text, lemma in lemmas.items()
        }
        self.stems = KnownStems(stems, comparer)
        # A change at the front is a change at the end of the lemma read backwards.
        fronts = {text[::-1]: _commonest(self._fronts(lemma)) for text, lemma in lemmas.items()}
        self.fronts = KnownStems(fronts, comparer)

    def _fronts(self, lemma: _Lemma) -> Iterator[tuple[str, str]]:
        for each in lemma.parts:
            table, edit = self.design.frames[each.tags].front, front_edit(each.stem, each.base)
            if table and edit.fits(lemma.text[::-1]):
                yield table, edit.apply(lemma.text[::-1])

    def lines(
        self, name: str, frames: dict[Tags, Frame], spellings: Mapping[str, str]
    ) -> Iterator[str]:
        """The lines of one word class, under a header for each inherent tag, such as N;FEM."""
        members = [
            lemma
            for lemma in self.lemmas.values()
            if any(tags[0].split(".")[0] == name.split(".")[0] for tags in lemma.forms)
        ]
        fronts = {(frame.prefix, frame.front) for frame in frames.values()}
        is_whole = len(fronts) <= FEW_FRONTS or len(members) * len(frames) <= MOST_WHOLE_CELLS
        inherent = {each for each in self.design.inherent if each.startswith(f"{name};")}
        groups = defaultdict(list)
        for lemma in members:
            own = tuple(sorted({";".join(tags[:2]) for tags in lemma.forms} & inherent))
            groups[own].append(lemma)
        for own, group in sorted(groups.items()):
            yield f"[{'lemmas' if is_whole else 'forms'} {own[0] if len(own) == 1 else name}]"
            lacking = inherent.difference(own or inherent)
            had = {t: frame for t, frame in frames.items() if ";".join(t[:2]) not in lacking}
            for lemma, wrong, cells in self._wrong_by_rule(name, group, had):
                # A lemma of two genders shows them by its cells.
                listed = wrong if is_whole and len(own) < 2 else wrong | cells
                if is_whole or listed:
                    yield exception_line(spellings[lemma.text], listed)

    def _wrong_by_rule(
        self, name: str, lemmas: list[_Lemma], frames: dict[Tags, Frame]
    ) -> Iterator[tuple[_Lemma, Given, Given]]:
        """Each lemma, the stems and cells that the rules get wrong, and all its known cells."""
        bases = list(dict.fromkeys(frame.base for frame in frames.values()))
        stems = sorted({base.stem for base in bases})
        moving = {tags: frame for tags, frame in frames.items() if frame.moves_particle}
        for lemma in lemmas:
            cells = {cell_slot(t): tuple(forms) for t, forms in lemma.forms.items() if t[0] == name}
            entry = _Entry(self.grammar, lemma.text, name)
            entry.list_where_wrong(self._stems(lemma, stems, entry))
            entry.list_where_wrong(self._bases(lemma, bases, entry))
            entry.list_where_wrong(dict(self._separated(lemma, moving, entry)) | cells)
            yield lemma, entry.listed, cells

    def _stems(self, lemma: _Lemma, slots: list[str], entry: "_Entry") -> Given:
        known = self.stems.stems[lemma.text]
        chosen = {
            slot: known.get(slot) or self.stems.choose(lemma.text, slot, entry.by_rule(slot))
            for slot in slots
        }
        return {slot: (stem,) for slot, stem in chosen.items() if stem}

    def _bases(self, lemma: _Lemma, bases: list[Base], entry: "_Entry") -> Given:
        """The stems after their fronts, and with the mark of their harmony class."""
        frames = self.design.frames
        seen = _commonest((frames[each.tags].base, each.base) for each in lemma.parts)
        fronts = {base.front for base in bases if base.front and base not in seen}
        edits = {front: self._front_edit(lemma.text, front) for front in fronts}
        wanted: Given = {}
        for base in bases:
            edit = edits.get(base.front or "")
            stem = next(iter(entry.texts(base.stem)), "")[::-1]
            if base in seen:
                text = seen[base]
            elif edit and edit.fits(stem):
                text = edit.apply(stem)[::-1]
            else:
                text = next(iter(entry.texts(self.slots[base])), "")
                text = text.rstrip("".join(self.design.harmony.marks))
            if text:
                is_told = (lemma.text, self.design.harmony.class_of(text)) in self.design.classes
                if is_told or base in seen or edit:
                    wanted[self.slots[base]] = (text + self.design.mark(lemma.text, text),)
        return wanted

    def _front_edit(self, lemma: str, front: str) -> Edit | None:
        """What a front does to the start of a lemma, if its known forms belie the rules."""
        backwards = lemma[::-1]
        chosen = self.fronts.stems[backwards].get(front)
        if not chosen:
            forms = [Form(lemma)]
            for name in self.tables.by_front[front]:
                table = self.grammar.tables[Affix(name, is_table=True, is_prefix=True)]
                forms = [new for form in forms for new in choose("", table, form, backwards=True)]
            by_rule = _probabilities(forms, -1)
            chosen = self.fronts.choose(backwards, front, by_rule)
            if not chosen or chosen == next(iter(by_rule), None):
                return None
        return front_edit(lemma, chosen[::-1])

    def _separated(
        self, lemma: _Lemma, frames: dict[Tags, Frame], entry: "_Entry"
    ) -> Iterator[tuple[str, tuple[str, ...]]]:
        """A lemma that keeps or moves its particle in one cell does so in all that can move it."""
        seen = [p.particle for p in lemma.parts if self.design.frames[p.tags].moves_particle]
        for tags, frame in frames.items() if seen else ():
            for base in entry.texts(self.slots[frame.base]):
                if base.startswith(seen[0]):
                    harmony = self.design.harmony
                    ending = harmony.shapes(frame.ending)[harmony.class_of(base)]
                    base = base.removeprefix(seen[0]).rstrip("".join(harmony.marks))
                    form = frame.prefix + base + ending
                    yield cell_slot(tags), (f"{form} {seen[0]}".rstrip(),)


class _Entry:
    """One lemma's line in learned-exceptions.txt. `listed` has the stems and forms on it."""

    def __init__(self, grammar: StemGrammar, lemma: str, word_class: str) -> None:
        self.grammar = grammar
        self.word_class = word_class
        self.listed: Given = {}
        self._by_rule = Paradigm(grammar, lemma)
        self._word = Word(lemma, word_class, {}, Place())
        self._paradigm = self._narrowed()

    def by_rule(self, stem_slot: str) -> dict[str, float]:
        """The probability that the rules alone give each stem."""
        return _probabilities(self._by_rule.forms(stem_parent(stem_slot)))

    def texts(self, name: str) -> tuple[str, ...]:
        slot = self._slot(name)
        make = self._paradigm.words if self.grammar.is_cell(slot) else self._paradigm.forms
        return tuple(form.text for form in ranked(make(slot)))

    def list_where_wrong(self, wanted: Given) -> None:
        """List what the grammar gets wrong, and check again: one entry can change other slots."""
        while wrong := {name: texts for name, texts in wanted.items() if self.texts(name) != texts}:
            self.listed |= wrong
            wanted = {name: texts for name, texts in wanted.items() if name not in wrong}
            self._paradigm = self._narrowed()

    def _narrowed(self) -> Paradigm:
        self._word.forms = {self._slot(name): texts for name, texts in self.listed.items()}
        return self._by_rule.narrowed(with_implied_forms(self._word, self.grammar.endings).forms)

    def _slot(self, name: str) -> str:
        own = full_slot(self.word_class, name)
        return own if own in self.grammar.endings.recipes else stem_parent(name)
