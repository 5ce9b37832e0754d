"""Tagged examples from alignment, for a language that has none."""

from collections import Counter, defaultdict
from collections.abc import Iterable

from fstrules.grammar.sounds import Sounds
from fstrules.grammar.stems.decision_list import STEM_END, Site
from fstrules.learn.stems.changes import GRADE_LENGTHS, Change, grade_change, shared_length
from fstrules.learn.stems.examples import Example
from fstrules.learn.stems.patterns import Shape

MAX_EXAMPLES = 600


def classify_by_alignment(site: Site, sounds: Sounds) -> int:
    change = _anchored_change(site, sounds) or _doubling(site, sounds)
    return change.kind if change and change.kind else STEM_END


def aligned_examples(sites: Iterable[Site], sounds: Sounds) -> list[Example]:
    votes: dict[object, list[Example]] = defaultdict(list)
    for site in sites:
        votes[Shape(site, sounds).pattern(2, 3)].append(
            Example(site, classify_by_alignment(site, sounds))
        )
    chosen = []
    for group in sorted(votes.values(), key=len, reverse=True)[:MAX_EXAMPLES]:
        kind = Counter(e.kind for e in group).most_common(1)[0][0]
        chosen.append(next(e for e in group if e.kind == kind))
    return chosen


def _anchored_change(site: Site, sounds: Sounds) -> Change | None:
    best, longest = None, 0
    for kind in GRADE_LENGTHS:
        if change := grade_change(site, kind):
            end = change.position + len(change.target)
            anchor = shared_length(change.apply(site.stem), site.variant, end) - end
            if anchor > longest:
                best, longest = change, anchor
    return best


def _doubling(site: Site, sounds: Sounds) -> Change | None:
    for kind in (4, 5):
        change = grade_change(site, kind)
        if change and len(set(change.source + change.target) - sounds.vowels) == 1 == len(
            set(change.source + change.target)
        ):
            return change
    return None
