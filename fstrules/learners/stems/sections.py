"""Learn the sections of rules.txt. Every source of stems, table or dictionary, comes this way.

In go stems and the choices of tables; out comes the text. One row's way to a rule:

    1. The variant (sepp, N;Gen, sepa) is divided among the stages: ε -> a, pp -> p, no change.
    2. Each stage gets one example: the word as it reaches that stage, and the edit made there.
    3. The examples of a section are generalised, here to `Q1Q1 -> Q1 / _ W# slot=Gen`.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from functools import cache
from typing import NamedTuple

from fstrules.grammar.sounds import Sounds
from fstrules.grammar.stems.patterns import BLOCKED, NO_CHANGE, Edit
from fstrules.grammar.stems.rules import PREFIX, STAGES
from fstrules.grammar.stems.table import History
from fstrules.learners.alignment import shared_end, shared_start
from fstrules.learners.options import LearnOptions
from fstrules.learners.stems.generalisation import tuning
from fstrules.learners.stems.generalisation.features import Evidence
from fstrules.learners.stems.generalisation.ordering import readable_order
from fstrules.learners.stems.generalisation.rewrites import Example
from fstrules.learners.stems.generalisation.search import find_contexts
from fstrules.learners.stems.generalisation.trimming import trimmed
from fstrules.learners.stems.generalisation.writing import lines_of
from fstrules.learners.stems.recognition_files import seed_recogniser
from fstrules.learners.stems.staging import Division, staged
from fstrules.learners.stems.staging import Variant as Variant

# A change that is longer, or further from the edge, is no rule but an exception.
LONGEST_CHANGE = 16

_PREAMBLE = """\
; Learned rules: a -> b / left _ right, conditions, and the number of words that went so.
; In each section the most specific context decides, and of two that overlap, the first.
"""


class Choice(NamedTuple):
    """What a table is to make of a word. No result is written `*`."""

    lemma: str
    word: str
    result: str | None
    # The stem that the table stands on, if its rules may ask how that was made.
    made_as: Variant | None = None


class RuleLearner:
    """Collects examples, and writes the rules that they teach."""

    def __init__(self, sounds: Sounds, options: LearnOptions, slots: Iterable[str]) -> None:
        self._sounds = sounds
        self._options = options
        self._slots = list(dict.fromkeys(slots))
        self._divisions: dict[Variant, Division] = {}
        # By the header of their section. The stages come first.
        self.examples: dict[str, list[Example]] = defaultdict(list)

    def add_stems(self, variants: Iterable[Variant]) -> None:
        """Divide each stem's change among the stages, and give each stage an example."""
        by_class = defaultdict(list)
        for variant in variants:
            by_class[variant.slot.split(";")[0]].append(variant)
        recogniser = seed_recogniser(self._options.seed, self._sounds)
        recognise = cache(recogniser.divide) if recogniser else None
        for word_class, own in by_class.items():
            self._options.progress(f"stages of {word_class}")
            divisions = _without_suppletion(
                staged(own, self._sounds.vowels, recognise), self._sounds
            )
            self._divisions |= divisions
            for variant, division in divisions.items():
                for stage, example in zip(STAGES, _examples(variant, division), strict=True):
                    self.examples[f"{stage} {word_class}"].append(example)

    def add_table(self, header: str, choices: Iterable[Choice]) -> None:
        """`header` is that of an `[ending NAME]` or `[prefix NAME]` section."""
        is_prefix = header.startswith(f"{PREFIX} ")
        step = -1 if is_prefix else 1
        examples = self.examples[header]
        for lemma, word, result, made_as in dict.fromkeys(choices):
            edit = BLOCKED if result is None else _one_edit(word[::step], result[::step], is_prefix)
            history = History()
            if made_as and (division := self._divisions.get(made_as)):
                history = history.after("end", division.end).after("grade", division.grade)
            if _is_short(edit):
                examples.append(Example(lemma, word[::step], history, edit))

    def text(self) -> str:
        """Learn each section from its examples, and return rules.txt."""
        lines = [_PREAMBLE, "[slots]", *self._slots]
        for header, examples in self.examples.items():
            self._options.progress(f"rules for [{header}]")
            rules = list(self._rules(header, examples))
            # A stage may be left out, but a table that endings.txt names must have a line.
            if rules or header.split()[0] not in STAGES:
                lines += ["", f"[{header}]", *(rules or ["ε -> ε"])]
        lines += ["", "; A wider context counts as so many words.", "[smoothing]"]
        lines += [f"words {tuning.SMOOTH}", ""]
        lines += ["; How many pairs each combination of stages links; only reports read this."]
        return "\n".join([*lines, "[combinations]", *self._combinations(), ""])

    def _rules(self, header: str, examples: list[Example]) -> Iterator[str]:
        if all(example.edit == NO_CHANGE for example in examples):
            return
        section, name = header.split(maxsplit=1)
        slots = [slot for slot in self._slots if slot.split(";")[0] == name]
        evidence = Evidence(examples, slots, self._sounds, section)
        found = find_contexts(evidence)
        for context_lines in readable_order(trimmed(found)):
            yield from lines_of(context_lines, evidence.slot_names, backwards=section == PREFIX)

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
    """Without those that can only be exceptions, such as go, went: no other word goes so."""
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


def _examples(variant: Variant, division: Division) -> Iterator[Example]:
    """One for each stage. No change is an example too."""
    word, history = variant.lemma, History(variant.slot)
    for stage, edit in zip(STAGES, division, strict=True):
        yield Example(variant.lemma, word, history, edit)
        word, history = edit.apply(word), history.after(stage, edit)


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
