"""The lemmas of a table as listed words, with what the rules alone would get wrong."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from math import exp

from fstrules.grammar.stems.endings import Affix, full_slot, stem_parent
from fstrules.grammar.stems.exceptions import exception_line
from fstrules.grammar.stems.interpreter import Form, Paradigm, choose, ranked
from fstrules.grammar.stems.lexicon import plain
from fstrules.grammar.stems.model import StemGrammar
from fstrules.learn.stems.paradigms.design import Cells, Design, Frame, Parts
from fstrules.learn.stems.paradigms.differences import Comparer, front_edit
from fstrules.learn.stems.paradigms.known import KnownStems
from fstrules.learn.stems.paradigms.sharing import Tags
from fstrules.learn.stems.paradigms.writing import base_slot, cell_slot, class_slot, is_harmonic

_PREAMBLE = """\
; The lemmas of the table. Each has the stems and forms that the rules would get wrong:
; those that the table gives, and those that follow from them."""

# A transducer repeats a listed lemma for each of its prefixes. Where that is too much, the lemmas
# are listed only with the cells that the table gives or the rules would get wrong.
FEW_FRONTS, MOST_WHOLE_CELLS = 4, 30_000

Given = dict[str, tuple[str, ...]]


@dataclass
class _Lemma:
    """What the table says about one lemma."""

    text: str
    forms: dict[Tags, list[str]] = field(default_factory=lambda: defaultdict(list))
    parts: list[Parts] = field(default_factory=list)


def lemmas_text(
    grammar: StemGrammar, design: Design, frames: Mapping[Tags, Frame], cells: Cells
) -> str:
    """`frames` has the cells of the table and those that were inferred."""
    lines = [_PREAMBLE]
    for classes in design.pools.values():
        lemmas: dict[str, _Lemma] = {}
        spellings: dict[str, str] = {}
        for tags in (tags for tags in cells if tags[0] in classes):
            for written, form in cells[tags]:
                lemma = plain(written)
                lemmas.setdefault(lemma, _Lemma(lemma)).forms[tags].append(form)
                spellings[lemma] = max(written, spellings.get(lemma, ""), key=len)
        for parts in design.parts:
            if parts.tags[0] in classes:
                lemmas[parts.lemma].parts.append(parts)
        pool = _Pool(grammar, design, dict(sorted(lemmas.items())))
        for name in classes:
            own = {tags: frame for tags, frame in frames.items() if tags[0] == name}
            lines += ["", *pool.lines(name, own, spellings)]
    return "\n".join([*lines, ""])


def _commonest(pairs: Iterator[tuple[str, str]]) -> dict[str, str]:
    chosen: dict[str, str] = {}
    for (slot, text), _ in Counter(pairs).most_common():
        chosen.setdefault(slot, text)
    return chosen


def _probabilities(forms: list[Form], step: int = 1) -> dict[str, float]:
    return {form.text[::step]: exp(-form.cost) for form in ranked(forms)}


class _Pool:
    """The lemmas of the word classes that share stems."""

    def __init__(self, grammar: StemGrammar, design: Design, lemmas: dict[str, _Lemma]) -> None:
        self.grammar = grammar
        self.design = design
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
        bases = list({base_slot(frame): frame for frame in frames.values()}.values())
        harmonic = list({base_slot(f): f for f in frames.values() if is_harmonic(f)}.values())
        members = [
            lemma
            for lemma in self.lemmas.values()
            if any(tags[0].split(".")[0] == name.split(".")[0] for tags in lemma.forms)
        ]
        fronts = {(frame.prefix, frame.front) for frame in frames.values()}
        is_whole = len(fronts) <= FEW_FRONTS or len(members) * len(frames) <= MOST_WHOLE_CELLS
        yield f"[{'lemmas' if is_whole else 'forms'} {name}]"
        for lemma in members:
            entry = _Entry(self.grammar, lemma.text, name)
            entry.settle(self._stems(lemma, sorted({frame.stem for frame in bases})))
            entry.settle(dict(self._bases(lemma, bases, entry)))
            entry.settle(dict(self._classes(lemma, harmonic, entry)))
            cells = {cell_slot(t): tuple(forms) for t, forms in lemma.forms.items() if t in frames}
            entry.settle(dict(self._separated(lemma, frames, entry)) | cells)
            named = entry.named if is_whole else entry.named | cells
            if is_whole or named:
                yield exception_line(spellings[lemma.text], named)

    def _stems(self, lemma: _Lemma, slots: list[str]) -> Given:
        known, by_rule = self.stems.stems[lemma.text], Paradigm(self.grammar, lemma.text)
        chosen = {
            slot: known.get(slot)
            or self.stems.choose(lemma.text, slot, _probabilities(by_rule.forms(stem_parent(slot))))
            for slot in slots
        }
        return {slot: (stem,) for slot, stem in chosen.items() if stem}

    def _bases(
        self, lemma: _Lemma, frames: list[Frame], entry: "_Entry"
    ) -> Iterator[tuple[str, tuple[str, ...]]]:
        seen = _commonest((base_slot(self.design.frames[p.tags]), p.base) for p in lemma.parts)
        backwards = lemma.text[::-1]
        for frame in frames:
            if not frame.front:
                continue
            if base_slot(frame) in seen:
                yield base_slot(frame), (seen[base_slot(frame)],)
                continue
            front = self.fronts.stems[backwards].get(frame.front)
            if not front:
                table = self.grammar.tables[Affix(frame.front, True, True)]
                by_rule = _probabilities(choose("", table, Form(lemma.text), True), -1)
                front = self.fronts.choose(backwards, frame.front, by_rule)
                if not front or front == next(iter(by_rule), None):
                    continue
            edit = front_edit(lemma.text, front[::-1])
            for stem in entry.texts(frame.stem):
                if edit.fits(stem[::-1]) and edit.apply(stem[::-1]):
                    yield base_slot(frame), (edit.apply(stem[::-1])[::-1],)

    def _classes(
        self, lemma: _Lemma, frames: list[Frame], entry: "_Entry"
    ) -> Iterator[tuple[str, tuple[str, ...]]]:
        """A base keeps the class that its vowels suggest, unless the lemma's forms belie that."""
        harmony = self.design.harmony
        telling = [each for each in lemma.parts if len(each.classes) < len(harmony.classes)]
        for frame in frames if telling else ():
            for base in entry.texts(base_slot(frame)):
                expected = harmony.class_of(base)
                alike = [each for each in telling if harmony.class_of(each.base) == expected]
                votes = Counter(number for each in alike for number in each.classes)
                if votes:
                    best = max(sorted(votes), key=lambda n: (votes[n], n == expected))
                    for number in range(len(harmony.classes)):
                        yield class_slot(frame, number), (base,) * (number == best)

    def _separated(
        self, lemma: _Lemma, frames: dict[Tags, Frame], entry: "_Entry"
    ) -> Iterator[tuple[str, tuple[str, ...]]]:
        """A lemma that keeps or moves its particle in one cell does so in all that can move it."""
        seen = [p.particle for p in lemma.parts if self.design.frames[p.tags].moves_particle]
        for tags, frame in frames.items() if seen else ():
            for base in entry.texts(base_slot(frame)) if frame.moves_particle else ():
                if base.startswith(seen[0]):
                    ending = frame.ending[self.design.harmony.class_of(base)]
                    form = frame.prefix + base.removeprefix(seen[0]) + ending
                    yield cell_slot(tags), (f"{form} {seen[0]}".rstrip(),)


class _Entry:
    """A line of the list, which grows until the grammar gives what is wanted."""

    def __init__(self, grammar: StemGrammar, lemma: str, word_class: str) -> None:
        self.grammar = grammar
        self.lemma = lemma
        self.word_class = word_class
        self.named: Given = {}
        self._paradigm = Paradigm(grammar, lemma, best_only=True)

    def texts(self, name: str) -> tuple[str, ...]:
        return tuple(form.text for form in ranked(self._paradigm.forms(self._slot(name))))

    def settle(self, wanted: Given) -> None:
        while wrong := {name: texts for name, texts in wanted.items() if self.texts(name) != texts}:
            self.named |= wrong
            wanted = {name: texts for name, texts in wanted.items() if name not in wrong}
            given = {self._slot(name): texts for name, texts in self.named.items()}
            self._paradigm = Paradigm(self.grammar, self.lemma, "", given, best_only=True)

    def _slot(self, name: str) -> str:
        own = full_slot(self.word_class, name)
        return own if own in self.grammar.endings.recipes else stem_parent(name)
