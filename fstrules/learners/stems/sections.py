"""Learn the sections of rules.txt. Every source of stems, table or dictionary, comes this way.

In go stems and the choices of tables; out comes the text. One row's way to a rule:

    1. The variant (sepp, N;Gen, sepa) is divided among the stages: ε -> a, pp -> p, no change.
    2. Each stage gets one example: the word as it reaches that stage, and the edit made there.
    3. The examples of a section are generalised, here to `Q1Q1 -> Q1 / _ W# slot=Gen`.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import zip_longest
from typing import NamedTuple

from fstrules.grammar.alignment import shared_end, shared_start
from fstrules.grammar.sounds import Sounds
from fstrules.grammar.stems.endings import Affix
from fstrules.grammar.stems.patterns import BLOCKED, NO_CHANGE, Edit
from fstrules.grammar.stems.rules import PREFIX, STAGES
from fstrules.grammar.stems.table import History
from fstrules.learners.options import LearnOptions
from fstrules.learners.stems.generalisation import tuning
from fstrules.learners.stems.generalisation.features import Evidence
from fstrules.learners.stems.generalisation.ordering import readable_order
from fstrules.learners.stems.generalisation.rewrites import Example
from fstrules.learners.stems.generalisation.search import find_contexts
from fstrules.learners.stems.generalisation.trimming import trimmed
from fstrules.learners.stems.generalisation.unseen import guards, unseen_sounds
from fstrules.learners.stems.generalisation.writing import guard_line, lines_of
from fstrules.learners.stems.own_rules import OwnRules, as_slot
from fstrules.learners.stems.recognition_files import seed_recogniser
from fstrules.learners.stems.staging import Division, staged
from fstrules.learners.stems.staging import Variant as Variant
from fstrules.learners.stems.units import Units

# A change that is longer, or further from the edge, is no rule but an exception.
LONGEST_CHANGE = 16

_PREAMBLE = """\
; Learned rules: a -> b / left _ right, conditions, and the number of words that went so.
; In each section the most specific context decides, and of two that overlap, the first.
; But an indented rule is an exception to the one that it stands under, and decides before it.
"""


class Choice(NamedTuple):
    """One example for a table of affixes: it is to turn `word` into `result`.

    A result of None says that the word has no such form, which a rule writes as `*`.
    """

    lemma: str
    word: str
    result: str | None
    # The stem that the table stands on, if its rules may ask how that was made.
    made_as: Variant | None = None


class RuleLearner:
    """Collects examples, and writes the rules that they teach."""

    def __init__(
        self,
        sounds: Sounds,
        options: LearnOptions,
        slots: Iterable[str],
        own: OwnRules | None = None,
    ) -> None:
        self._units = Units(sounds)
        self._sounds, self._options, self._own = self._units.sounds, options, own
        self._slots = list(dict.fromkeys(slots))
        self._divisions: dict[Variant, Division] = {}
        # By the header of their section. The stages come first.
        self.examples: dict[str, list[Example]] = defaultdict(list)

    def add_stems(self, variants: Iterable[Variant], cells: Iterable[str] = ()) -> None:
        """Divide each stem's change among the stages, and give each stage an example.

        `cells` has the cell in which each variant was seen, since own rules may ask for it.
        """
        by_class, seen_in = defaultdict(list), defaultdict(list)
        for variant, cell in zip_longest(map(self._in_units, variants), cells):
            by_class[variant.slot.split(";")[0]].append(variant)
            seen_in[variant].append(as_slot(cell) if cell else variant.slot)
        recogniser = seed_recogniser(self._options.seed, self._sounds)
        recognise = cache(recogniser.divide) if recogniser else None
        for word_class, own in by_class.items():
            self._options.progress(f"stages of {word_class}")
            divisions = _without_suppletion(
                staged(own, self._sounds.vowels, recognise), self._sounds
            )
            self._divisions |= divisions
            by_stage = {stage: self.examples[f"{stage} {word_class}"] for stage in STAGES}
            for variant, division in divisions.items():
                slots = seen_in[variant] if self._own else [variant.slot]
                found = (e for slot in slots for e in self._stage_examples(variant, division, slot))
                for stage, example in dict.fromkeys(found):
                    by_stage[stage].append(example)

    def _stage_examples(
        self, variant: Variant, division: Division, slot: str
    ) -> list[tuple[str, Example]]:
        """An example for each stage that no own rule decides. No change is an example too.

        There are none if the own rules lead away from the stem, which is then an exception.
        """
        units, lemma = self._units, self._units.spelled(variant.lemma)
        # Own rules may make the whole stem, so first try them with no learned change at all.
        for edits in (Division(), division) if self._own else [division]:
            word, history, examples = variant.lemma, History(variant.slot), []
            for stage, edit in zip(STAGES, edits, strict=True):
                letters = units.spelled(word) if self._own else ""
                if self._own and (
                    own := self._own.edit(stage, letters, history._replace(slot=slot))
                ):
                    word, history = units.joined(own.apply(letters)), history.after(stage, own)
                elif edit.fits(word):
                    examples.append((stage, Example(lemma, word, history, edit)))
                    word, history = edit.apply(word), history.after(stage, edit)
            if word == variant.stem:
                return examples
        return []

    def add_table(self, header: str, choices: Iterable[Choice]) -> None:
        """`header` is that of an `[ending NAME]` or `[prefix NAME]` section."""
        section, name = header.split()
        is_prefix, joined = section == PREFIX, self._units.joined
        step = -1 if is_prefix else 1
        examples = self.examples[header]
        for lemma, word, result, made_as in dict.fromkeys(choices):
            history = History()
            if made_as and (division := self._divisions.get(self._in_units(made_as))):
                history = history.after("end", division.end).after("grade", division.grade)
            if self._own and self._own.edit(Affix(name, True, is_prefix), word[::step], history):
                continue
            read = joined(word)[::step]
            edit = BLOCKED if result is None else _one_edit(read, joined(result)[::step], is_prefix)
            if _is_short(edit):
                examples.append(Example(lemma, read, history, edit))

    def _in_units(self, variant: Variant) -> Variant:
        joined = self._units.joined
        return Variant(joined(variant.lemma), variant.slot, joined(variant.stem))

    def text(self) -> str:
        """Learn each section from its examples, and return rules.txt."""
        lines = [_PREAMBLE, "[slots]", *self._slots]
        for header, examples in self.examples.items():
            self._options.progress(f"rules for [{header}]")
            rules = list(self._rules(header, examples))
            # A stage may be left out, but a table that endings.txt names must have a line.
            section, name = header.split(maxsplit=1)
            is_own = self._own and self._own.has(Affix(name, True, section == PREFIX))
            if rules or not (section in STAGES or is_own):
                lines += ["", f"[{header}]", *(rules or ["ε -> ε"])]
        lines += ["", "; A wider context counts as so many words.", "[smoothing]"]
        strictness = tuning.strictness(len({variant.lemma for variant in self._divisions}))
        lines += [
            f"words {min(tuning.SMOOTHING_WORDS * strictness, tuning.MOST_SMOOTHING_WORDS):.1f}",
            "",
        ]
        lines += ["; How many pairs each combination of stages links; only reports read this."]
        return "\n".join([*lines, "[combinations]", *self._combinations(), ""])

    def _rules(self, header: str, examples: list[Example]) -> Iterator[str]:
        if all(example.edit == NO_CHANGE for example in examples):
            return
        section, name = header.split(maxsplit=1)
        slots = [slot for slot in self._slots if slot.split(";")[0] == name]
        # Rules are applied to letters, not sounds, so a rule for z also takes the z of sz. Hence
        # each sound of several letters must pass the tests for its letter at the word's edge.
        edge = 0 if section == PREFIX else -1
        edge_letters = {unit: sound[edge] for unit, sound in self._units.spellings.items()}
        evidence = Evidence(examples, slots, self._sounds, section, edge_letters)
        entries = trimmed(find_contexts(evidence))
        # Only a small table gets "never seen" remarks: a large one's gaps are the language's own.
        is_small = len(evidence.lemmas) < tuning.MANY_LEMMAS
        letters = set("".join(variant.lemma for variant in self._divisions))
        unseen = unseen_sounds(entries, letters) if is_small else {}
        for depth, entry in readable_order(entries):
            lacking = unseen.get(entry.context)
            lines = lines_of(
                entry, depth, lacking, evidence.slot_names, backwards=section == PREFIX
            )
            yield from map(self._units.written, lines)
        for context in guards(entries, evidence.edge_letters):
            yield self._units.written(guard_line(context, evidence.slot_names, section == PREFIX))

    def _combinations(self) -> list[str]:
        pairs = {(variant.lemma, division) for variant, division in self._divisions.items()}
        counts = Counter(
            " ".join(stage for stage, edit in zip(STAGES, each, strict=True) if edit != NO_CHANGE)
            for _, each in pairs
        )
        return [f"{stages}  {count}" for stages, count in sorted(counts.items()) if stages]


def _without_suppletion(
    divisions: dict[Variant, Division], sounds: Sounds
) -> dict[Variant, Division]:
    """Drop pairs such as go, went, which teach no rule and are listed as exceptions."""
    lemmas = defaultdict(set)
    for variant, division in divisions.items():
        lemmas[division.end].add(variant.lemma)

    def is_suppletive(lemma: str, end: Edit) -> bool:
        kept = lemma.removesuffix(end.source)
        takes_all_vowels = sounds.vowels.isdisjoint(kept) and not sounds.vowels.isdisjoint(lemma)
        return (takes_all_vowels or not kept) and len(end.source) > 1 and len(lemmas[end]) == 1

    return {
        variant: division
        for variant, division in divisions.items()
        if all(map(_is_short, division)) and not is_suppletive(variant.lemma, division.end)
    }


def _one_edit(word: str, result: str, may_be_inside: bool) -> Edit:
    """The shortest edit that does it, as near the end of the word as it can be.

    An ending is always at the edge, but a prefix table also makes infixes.
    """
    start = shared_start(word, result)
    old, new = word[start:], result[start:]
    kept = shared_end(old, new) if may_be_inside else 0
    return Edit.of(kept, old[: len(old) - kept], new[: len(new) - kept])


def _is_short(edit: Edit) -> bool:
    return edit.offset + max(len(edit.source), len(edit.target)) <= LONGEST_CHANGE
