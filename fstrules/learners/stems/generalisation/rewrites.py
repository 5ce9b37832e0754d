"""What a rule does to a word, with variables where it copies letters.

In go examples, each with the edit that was made; out comes the left and right side of a rule for
each. `stop -> stopp` and `beg -> begg` insert different letters, but both are `C1 -> C1C1`.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from math import prod
from typing import NamedTuple

from fstrules.grammar.expansion import MAX_EXPANSIONS
from fstrules.grammar.sounds import CONSONANTS, VOWELS, Sounds
from fstrules.grammar.stems.patterns import BLOCKED, NO_CHANGE, Edit, Pattern, Sound
from fstrules.grammar.stems.table import History

# A copied letter is looked for up to so many letters before the change.
COPY_REACH = 3
# Letters are copies if this share of the words that get them have them already. Else the likeness
# is chance: Estonian adds i to pill, but also to park.
COPY_SHARE = 0.8


class Example(NamedTuple):
    """The edit that one section made in one word. Words of prefix tables are read backwards."""

    lemma: str
    word: str
    history: History
    edit: Edit


class Rewrite(NamedTuple):
    """`source -> target`, where `source` ends `offset` letters before the end of the word."""

    offset: int
    source: Pattern
    target: Pattern

    @classmethod
    def literal(cls, edit: Edit) -> "Rewrite":
        return cls(edit.offset, tuple(map(Sound, edit.source)), tuple(map(Sound, edit.target)))


KEEP = Rewrite.literal(NO_CHANGE)
BLOCK = Rewrite.literal(BLOCKED)


def broad_class(letter: str, sounds: Sounds) -> Sound:
    """A letter as vowel or consonant; one that is neither stands for itself."""
    for name in (VOWELS, CONSONANTS):
        if letter in sounds.letters.get(name, ()):
            return Sound(name, True)
    return Sound(letter)


def rewrites_of(examples: Sequence[Example], sounds: Sounds) -> list[Rewrite]:
    """For each example, the rewrite with variables that other words bear out, else the literal."""
    cases = [(_before(example), example.edit) for example in examples]
    lemmas: dict[tuple[str, Edit], set[str]] = defaultdict(set)
    for case, example in zip(cases, examples, strict=True):
        lemmas[case].add(example.lemma)
    copies = {case: list(_copies(*case, sounds)) for case in lemmas}
    made: Counter[Edit] = Counter()
    explained: dict[Rewrite, Counter[Edit]] = defaultdict(Counter)
    for (before, edit), each in lemmas.items():
        made[edit] += len(each)
        for copy in copies[before, edit]:
            explained[copy][edit] += len(each)

    def is_borne_out(copy: Rewrite) -> bool:
        edits = explained[copy]
        is_regular = edits.total() >= COPY_SHARE * sum(made[edit] for edit in edits)
        return is_regular and (len(edits) > 1 or _is_length(copy))

    accepted = set(filter(is_borne_out, explained))
    chosen = {
        case: max(
            (copy for copy in candidates if copy in accepted),
            key=lambda copy: (len(explained[copy]), explained[copy].total()),
            default=Rewrite.literal(case[1]),
        )
        for case, candidates in copies.items()
    }
    return [chosen[case] for case in cases]


def _before(example: Example) -> str:
    """The letters before the edit that it might copy."""
    edit = example.edit
    start = len(example.word) - edit.offset - len(edit.source)
    return example.word[max(start - COPY_REACH, 0) : start] if edit.target else ""


def _copies(before: str, edit: Edit, sounds: Sounds) -> Iterator[Rewrite]:
    """The edit, widened by some letters before it, with variables for one or two letters."""
    for size in range(len(before) + 1):
        kept = before[len(before) - size :]
        source, target = kept + edit.source, kept + edit.target
        if kept and kept[0] not in edit.target:
            continue
        shared = [letter for letter in dict.fromkeys(source) if letter in target]
        letters = [letter for letter in shared if broad_class(letter, sounds).is_class]
        classes = [broad_class(letter, sounds) for letter in letters]
        # C1C2 -> C2C1 would also offer no change, as it does for two equal letters.
        is_swap = len(source) == len(target) and len(set(classes)) < len(classes)
        if (
            letters
            and not is_swap
            and prod(len(each.letters(sounds)) for each in classes) <= MAX_EXPANSIONS
        ):
            variables = {
                letter: classes[at]._replace(number=classes[: at + 1].count(classes[at]))
                for at, letter in enumerate(letters)
            }
            sides = (tuple(variables.get(c, Sound(c)) for c in side) for side in (source, target))
            yield Rewrite(edit.offset, *sides)


def _is_length(copy: Rewrite) -> bool:
    """Doubling and undoubling are so usual that one word is enough to show them."""
    return len(copy.source + copy.target) == 3 and len({*copy.source, *copy.target}) == 1
