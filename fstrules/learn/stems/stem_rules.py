"""From pairs of stem variants to the examples of each stage, and from examples to rules.txt."""

from collections import Counter
from collections.abc import Iterable

from fstrules.grammar.sounds import Sounds
from fstrules.grammar.stems.patterns import NO_CHANGE, Edit
from fstrules.grammar.stems.rules import PREFIX, STAGES
from fstrules.grammar.stems.table import History
from fstrules.learn.stems.changes import RuleSet
from fstrules.learn.stems.generalisation import Example, Generaliser, LearnedRule
from fstrules.learn.stems.questions import Questioner

# Examples by the header of the section that their rules will stand under.
Sections = dict[str, list[Example]]

# In nats of likelihood: what a context must explain to be worth its lines.
LEAST_GAIN = 3.0
MOST_RULES = 4900
# A choice this much rarer than the commonest in its context is left to the exception list.
LEAST_SHARE = {"end": 0.003, "grade": 0.003}
LEAST_SHARE_LATER = 0.04

_PREAMBLE = """\
; Learned rules: a -> b / left _ right, conditions, and the number of words that went so.
; In each section the most specific context decides, and of two that overlap, the first.
"""


def stage_edits(rule_set: RuleSet) -> list[Edit]:
    """The edit that each stage makes."""
    changes, word, edits = {str(c.stage): c for c in rule_set.changes}, rule_set.stem, []
    for stage in STAGES:
        edit = NO_CHANGE
        if change := changes.get(stage):
            offset = len(word) - change.position - len(change.source)
            edit = Edit.of(offset, change.source, change.target)
        edits.append(edit)
        word = edit.apply(word)
    return edits


def add_stem_examples(sections: Sections, stem: str, slot: str, edits: list[Edit]) -> History:
    word, history = stem, History(slot)
    for stage, edit in zip(STAGES, edits, strict=True):
        example = Example(word, history, edit, stem)
        if stage == STAGES[-1]:
            # A secondary change follows from the sounds that the grade change brought together.
            unchanged = history.grade if history.grade == NO_CHANGE[1:] else None
            example = Example(word, History(grade=unchanged), edit, stem, asks_traits=False)
        sections.setdefault(f"{stage} {slot.split(';')[0]}", []).append(example)
        word, history = edit.apply(word), history.after(stage, edit)
    return history


def rules_text(slots: Iterable[str], sections: Sections, sounds: Sounds) -> str:
    """The most detailed rules that stay within `MOST_RULES`. Prefix examples come reversed."""
    questioner = Questioner(sounds)
    generalisers = {
        header: Generaliser(
            examples,
            questioner,
            LEAST_SHARE.get(header.split()[0], LEAST_SHARE_LATER),
            header.startswith(f"{PREFIX} "),
        )
        for header, examples in sections.items()
        if examples
    }
    least_gain = LEAST_GAIN
    while True:
        rules = {
            header: each.rules(least_gain * _caution(header, each))
            for header, each in generalisers.items()
        }
        if sum(map(len, rules.values())) <= MOST_RULES or least_gain > 10 * LEAST_GAIN:
            break
        least_gain *= 1.15
    return written_rules(slots, rules, sections)


def written_rules(
    slots: Iterable[str], rules: dict[str, list[LearnedRule]], sections: Sections
) -> str:
    order = {stage: rank for rank, stage in enumerate(STAGES)}
    lines = [_PREAMBLE, "[slots]", *slots]
    for header in sorted(rules, key=lambda header: order.get(header.split()[0], len(order))):
        lines += ["", f"[{header}]", *map(str, rules[header])]
    lines += ["", "; How many pairs each combination of stages links; only reports read this."]
    return "\n".join([*lines, "[combinations]", *_combinations(sections), ""])


def _caution(header: str, generaliser: Generaliser) -> float:
    """How much more than usual a context of this table must gain."""
    if header.split()[0] in STAGES:
        # Changes inside the stem are few, so each of them counts for more.
        return 1.0 if header.split()[0] == STAGES[0] else 0.5
    # A table of endings multiplies the stem transducer, so a large one must earn its detail.
    return max(1.0, len(generaliser.examples) / 9000)


def _combinations(sections: Sections) -> list[str]:
    by_stage = [
        [example for header, each in sections.items() for example in each if header.split()[0] == s]
        for s in STAGES
    ]
    pairs = {
        (examples[0].word, *(example.edit for example in examples))
        for examples in zip(*by_stage, strict=True)
    }
    counts = Counter(
        " ".join(stage for stage, edit in zip(STAGES, edits, strict=True) if edit != NO_CHANGE)
        for _, *edits in pairs
    )
    return [f"{stages}  {count}" for stages, count in sorted(counts.items()) if stages]
