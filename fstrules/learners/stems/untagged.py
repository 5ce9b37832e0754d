"""Tag pairs with the class of their change, for a language that has no tagged examples.

In go pairs of stem variants; out come examples for STLearn. In *kukka, kukan* the shared `a` after
the difference shows that `kk -> k` is inside the stem, so the pair gets class 4.

No alignment is searched for, so `grammar.alignment.align` is not needed: Kuusik's six classes
allow at most six readings of the first difference, and the shared letters choose among them.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence

from fstrules.grammar.alignment import shared_start
from fstrules.grammar.sounds import Sounds
from fstrules.grammar.stems.decision_list import STEM_END, Pattern, Site
from fstrules.learners.stems.changes import GRADE_LENGTHS, Change, grade_change
from fstrules.learners.stems.examples import TaggedExample
from fstrules.learners.stems.patterns import Shape

# STLearn tries each pattern against the other examples, so their number bounds its time.
MAX_EXAMPLES = 1000
# Pairs that look alike for so many sounds to the left of the change yield one example,
LEFT_CONTEXT = 1
# if they also look alike for so many to the right.
RIGHT_CONTEXT = 2
# A change belongs to an ending if nearly all its stems go on in the same way.
ENDING_SHARE = 0.9
# An ending may have so many shapes (-ta, -tä).
ENDING_SHAPES = 2
# Up to so many stems for each shape may end alike by chance, and prove nothing.
STEMS_FOR_A_SHAPE = 3
# So many shared letters are no coincidence.
SURE_ANCHOR = 3


class UntaggedClassifier:
    """Tells a change inside the stem from a change of its end, by the letters shared after it.

    That anchor may be chance (sanoa, sanovat), which shows in its being the same in every word.
    """

    def __init__(self, sites: Iterable[Site], sounds: Sounds) -> None:
        self._vowels = sounds.vowels
        rests: dict[tuple[str, str], dict[str, str]] = defaultdict(dict)
        for site in sites:
            if change := self._anchored_change(site):
                rests[change.source, change.target][site.stem] = _rest(site, change)
        self._inner: set[tuple[str, str]] = set()
        self._final: set[tuple[str, str]] = set()
        for letters, by_stem in rests.items():
            shapes = Counter(by_stem.values()).most_common(ENDING_SHAPES)
            if sum(count for _, count in shapes) < ENDING_SHARE * len(by_stem):
                self._inner.add(letters)
            elif len(by_stem) > STEMS_FOR_A_SHAPE * len(shapes):
                self._final.add(letters)

    def classify(self, site: Site) -> int:
        change = self._anchored_change(site)
        if change is None or self._belongs_to_ending(site, change):
            known = [change for change in self._readings(site) if self._is_known(site, change)]
            change = max(known, key=lambda c: (len(c.target), _doubles(c)), default=None)
        return change.kind if change and change.kind else STEM_END

    def is_aligned(self, site: Site) -> bool:
        """A prefix or a word in front shifts the stem, and leaves no letter facing its own."""
        stem, variant, position = site
        if position and stem[:SURE_ANCHOR] not in variant[position:]:
            return True
        change = self._anchored_change(site)
        return change is not None and change.apply(stem)[:-1] in variant[: len(stem) + 1]

    def _readings(self, site: Site) -> list[Change]:
        changes = filter(None, (grade_change(site, kind) for kind in GRADE_LENGTHS))
        return [change for change in changes if self._is_natural(site, change)]

    def _is_natural(self, site: Site, change: Change) -> bool:
        """Vowels alternate with vowels, and consonants with consonants."""
        source = change.source
        if change.position == site.position and source[:1] in self._vowels:
            # The second letter of a diphthong may be a glide (kijken, keek).
            source = source[0]
        return len({letter in self._vowels for letter in source + change.target}) == 1

    def _anchored_change(self, site: Site) -> Change | None:
        anchored = [change for change in self._readings(site) if _anchor(site, change)]
        return max(
            anchored, key=lambda c: (_anchor(site, c), _doubles(c), -len(c.source)), default=None
        )

    def _belongs_to_ending(self, site: Site, change: Change) -> bool:
        is_vowel_length = _doubles(change) and not self._vowels.isdisjoint(change.target)
        if is_vowel_length and _rest(site, change)[0] not in self._vowels:
            return False
        return (change.source, change.target) in self._final

    def _is_known(self, site: Site, change: Change) -> bool:
        """Whether a change can be told without an anchor (kukka, kukissa; dik, dikke)."""
        source, target, rest = change.source, change.target, _rest(site, change)
        if not source or not target:
            return False
        is_length = source == 2 * target if rest else target == 2 * source
        if is_length and self._vowels.isdisjoint(source):
            return True
        return bool(rest) and (source, target) in self._inner


def aligned_examples(sites: Sequence[Site], sounds: Sounds) -> list[TaggedExample]:
    """One example for each of the commonest patterns, of the class that most of its pairs have."""
    sites = list(filter(UntaggedClassifier((), sounds).is_aligned, sites))
    classifier = UntaggedClassifier(sites, sounds)
    alike: dict[Pattern, list[TaggedExample]] = defaultdict(list)
    for site in sites:
        pattern = Shape(site, sounds, spelled=True).pattern(LEFT_CONTEXT, RIGHT_CONTEXT)
        alike[pattern].append(TaggedExample(site, classifier.classify(site), by_letter=True))
    examples = []
    for group in sorted(alike.values(), key=len, reverse=True)[:MAX_EXAMPLES]:
        [(kind, _)] = Counter(example.kind for example in group).most_common(1)
        examples.append(next(example for example in group if example.kind == kind))
    return sorted(examples, key=lambda example: example.kind)


def _anchor(site: Site, change: Change) -> int:
    """How many letters the words share right after the change."""
    end = change.position + len(change.target)
    return shared_start(change.apply(site.stem)[end:], site.variant[end:])


def _doubles(change: Change) -> bool:
    return any(len(side) == 2 and side[0] == side[1] for side in (change.source, change.target))


def _rest(site: Site, change: Change) -> str:
    return site.stem[change.position + len(change.source) :]
