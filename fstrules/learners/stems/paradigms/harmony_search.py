"""Vowel harmony, found in the endings of a table: which vowels alternate, and after which.

In go pairs of lemma and form by cell; out come classes of vowels. In *evler, göller, kızlar,
yollar*, a and e fill one place in an ending, and the vowel before them tells which. So e and ö are
of one class, after which a gives way to e, and ı and o of another. `spelling_score` decides
whether that is harmony, or chance.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from itertools import combinations
from math import log

from fstrules.grammar.alignment import shared_start
from fstrules.grammar.stems.differences import Comparer
from fstrules.learners.letters import likest_class
from fstrules.learners.stems.paradigms import tuning
from fstrules.learners.stems.paradigms.harmony import MOST_CLASSES, MOST_LETTERS, Harmony
from fstrules.learners.stems.paradigms.spelling_score import Pairs, shortens
from fstrules.learners.stems.sound_classes import harmony_names

# Vowels further from the end belong to a changed stem, or to other words of the form.
LONGEST_ENDING = 14
# Hungarian has some six sets of alternating vowels. Many more are accents, which also go by the
# vowel before them (Greek -ου after an accent, -οῦ after none), and are left to the stems.
MOST_ALTERNATIONS = 10
# Neutral vowels are judged by so many of the commonest alternations, to bound the work.
JUDGING_PAIRS = 12

Pair = tuple[str, str]
# How many words have a vowel in their ending, by the vowels before it and that vowel.
Words = Counter[tuple[str, str]]
Choices = dict[Pair, Words]
# The last letters of a word, and the harmony class of those before them.
End = tuple[str, int]
# The share of each vowel in the endings after one class.
Shares = dict[str, float]
Tally = Counter[tuple[Pair, str]]
# The vowels of a class, and what follows them.
Group = tuple[list[str], Tally]


def find_harmony(
    cells: Iterable[Pairs], comparer: Comparer, neutral: frozenset[str] | None = None
) -> Harmony:
    """Each cell has pairs of lemma and form. Neutral vowels are found unless they are given."""
    cells = list(cells)
    harmony = _proposed(cells, comparer.vowels, neutral)
    both = ((pairs, _before_harmony(pairs, harmony)) for pairs in cells)
    is_worth = len(harmony.classes) > 1 and shortens(both, harmony.rule_count(), comparer)
    return harmony if is_worth else Harmony()


def _before_harmony(pairs: Pairs, harmony: Harmony) -> Pairs:
    """A cell's pairs with abstract vowels in what the lemma and the form do not share."""
    starts = [lemma[: shared_start(lemma, form)] for lemma, form in pairs]
    numbers, sides = list(map(harmony.class_of, starts)), []
    for words in zip(*pairs, strict=True):
        ends = [(word[len(s) :], n) for word, s, n in zip(words, starts, numbers, strict=True)]
        abstract = _abstract_ends(Counter(ends), harmony)
        sides.append([start + abstract[end] for start, end in zip(starts, ends, strict=True)])
    return list(zip(*sides, strict=True))


def _abstract_ends(ends: Counter[End], harmony: Harmony) -> dict[End, str]:
    """Of the abstract endings that would give each end, the one that gives the most words theirs.

    Hungarian e is the front vowel of both a and o, so -hez alone cannot tell; -hoz beside it does.
    """

    def made(ending: str) -> list[End]:
        return [(letters, number) for number, letters in enumerate(harmony.shapes(ending))]

    endings = sorted({harmony.abstract(*end) for end in ends})
    endings.sort(key=lambda ending: sum(ends[end] for end in made(ending)))
    chosen = {end: ending for ending in endings for end in made(ending)}
    return {end: chosen.get(end, end[0]) for end in ends}


def _proposed(
    cells: list[Pairs], vowels: frozenset[str], neutral: frozenset[str] | None
) -> Harmony:
    letters = {letter for pairs in cells for pair in pairs for word in pair for letter in word}
    if len(letters) > MOST_LETTERS:
        return Harmony()
    choices, everywhere = _choices(cells, vowels)
    while True:
        skipped = _neutral(choices) if neutral is None else neutral
        explained = {p: words for p, words in choices.items() if _explained(p, words, skipped)}
        least = tuning.LEAST_PAIR_SHARE * sum(words.total() for words in explained.values())
        explained = {pair: words for pair, words in explained.items() if words.total() >= least}
        groups = _grouped(_tallies(explained, skipped))
        groups.sort(key=lambda group: ("" in group[0], -group[1].total()))
        after = [_shares_after(members, everywhere, skipped) for members, _ in groups]
        instead = [
            _instead(tally, own, after) for (_, tally), own in zip(groups, after, strict=True)
        ]
        # A vowel that may follow every class takes no part, whatever some endings suggest.
        changing = {vowel for each in instead for vowel in each}
        if all(changing.issuperset(pair) for pair in explained):
            break
        choices = {pair: words for pair, words in choices.items() if changing.issuperset(pair)}
    alternations = {tuple(each.get(vowel, vowel) for each in instead) for vowel in changing}
    if not 2 <= len(groups) <= MOST_CLASSES or len(alternations) > MOST_ALTERNATIONS:
        return Harmony()
    classes = [frozenset(members) - {""} for members, _ in groups]
    placed = list(classes)
    for vowel in vowels.difference(skipped, *placed):
        classes[-1 if vowel in letters else likest_class(vowel, placed)] |= {vowel}
    hidden = _hidden_classes(groups, explained, skipped)
    return Harmony(classes, skipped, instead, frozenset(letters), harmony_names(placed), hidden)


def _hidden_classes(
    groups: list[Group], choices: Choices, neutral: frozenset[str]
) -> frozenset[int]:
    """The classes that no word shows to reach past a neutral vowel.

    Hungarian kávéhoz shows that é lets backness through. It says nothing of rounding: körtéhez.
    """
    if "" not in groups[-1][0]:
        return frozenset()
    usual, hidden = _winners(groups[-1][1]), set()
    for number, (members, tally) in enumerate(groups[:-1]):
        own = {pair: vowel for pair, vowel in _winners(tally).items() if vowel != usual.get(pair)}
        votes = sum(
            count if vowel == own[pair] else -count * (vowel == usual.get(pair))
            for pair in own
            for (before, vowel), count in choices[pair].items()
            if before[-1:] in neutral and _deciding(before, neutral) in members
        )
        if votes <= 0:
            hidden.add(number)
    return frozenset(hidden)


def _choices(
    cells: Iterable[Sequence[tuple[str, str]]], vowels: frozenset[str]
) -> tuple[Choices, Words]:
    """The vowels that alternate at one place in an ending, and all the vowels of endings."""
    choices: Choices = defaultdict(Counter)
    everywhere: Words = Counter()
    for pairs in cells:
        # A place in an ending is known by the consonants from just before it to the end.
        places: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
        for lemma, form in pairs:
            skeleton = "".join("\n" if letter in vowels else letter for letter in form)
            start = max(shared_start(lemma, form), len(form) - LONGEST_ENDING, 1)
            for at in range(start, len(form)):
                if form[at] in vowels:
                    before = "".join(letter for letter in form[:at] if letter in vowels)
                    places[skeleton[at:]][form[at]].append(before)
                    everywhere[before, form[at]] += 1
        for by_vowel in places.values():
            common = [
                v for v in by_vowel if len(by_vowel[v]) >= tuning.LEAST_VOWEL_SHARE * len(pairs)
            ]
            for pair in combinations(sorted(common), 2):
                choices[pair].update((before, v) for v in pair for before in by_vowel[v])
    return choices, everywhere


def _deciding(before: str, neutral: frozenset[str]) -> str:
    return next((vowel for vowel in reversed(before) if vowel not in neutral), "")


def doubt(counts: Iterable[int]) -> float:
    """The nats that it takes to tell which of the choices each word made."""
    seen = [count for count in counts if count]
    return sum(count * log(sum(seen) / count) for count in seen)


def _explained(pair: Pair, words: Words, neutral: frozenset[str]) -> float:
    """The doubt between two vowels that the vowel before them removes; 0 if it is too little."""
    counts: dict[str, list[int]] = defaultdict(lambda: [0, 0])
    for (before, vowel), count in words.items():
        counts[_deciding(before, neutral)][pair.index(vowel)] += count
    whole = doubt(map(sum, zip(*counts.values(), strict=True)))
    left = sum(map(doubt, counts.values()))
    explained = whole - left - len(counts) / 2
    return (
        explained
        if left <= tuning.DOUBT_LEFT * whole and explained >= tuning.LEAST_EXPLAINED
        else 0.0
    )


def _neutral(choices: Choices) -> frozenset[str]:
    """Skip vowels, one more at a time, while that explains the endings better."""
    commonest = sorted(choices.items(), key=lambda item: -item[1].total())[:JUDGING_PAIRS]
    used = sorted({v for _, words in commonest for before, _ in words for v in before[-1:]})

    alternating = {vowel for pair, _ in commonest[:2] for vowel in pair}

    def worth(skipped: frozenset[str]) -> float:
        total = sum(_explained(pair, words, skipped) for pair, words in commonest)
        return total * (1 - 0.01 * len(skipped)) - sum(
            tuning.ALTERNATING_GAIN if vowel in alternating else tuning.NEUTRAL_GAIN
            for vowel in sorted(skipped)
        )

    neutral: frozenset[str] = frozenset()
    while True:
        best = max([neutral, *(neutral | {vowel} for vowel in used)], key=worth)
        if best == neutral:
            return neutral
        neutral = best


def _tallies(choices: Choices, neutral: frozenset[str]) -> dict[str, Tally]:
    tallies: dict[str, Tally] = defaultdict(Counter)
    for pair, words in choices.items():
        for (before, vowel), count in words.items():
            tallies[_deciding(before, neutral)][pair, vowel] += count
    return tallies


def _winners(tally: Tally) -> dict[Pair, str]:
    return {pair: max(pair, key=lambda vowel: tally[pair, vowel]) for pair, _ in tally}


def _grouped(tallies: dict[str, Tally]) -> list[Group]:
    """Vowels are of one class if the same vowels follow them.

    A false class splits every alternation in two. So none is founded by a vowel that both vowels of
    a pair follow, as they do Hungarian í, and a tiny one joins its nearest.
    """
    groups: list[Group] = []
    for vowel, tally in sorted(tallies.items(), key=lambda item: (-item[1].total(), item[0])):
        is_decisive = _right(tally) >= tuning.DECISIVE_SHARE * tally.total()
        is_unlike = all(_lost(tally, other) > max(1, 0.05 * tally.total()) for _, other in groups)
        if not groups or (is_decisive and is_unlike):
            groups.append(([vowel], Counter(tally)))
        else:
            _join_nearest(([vowel], tally), groups)
    least = tuning.LEAST_CLASS_SHARE * sum(tally.total() for tally in tallies.values())
    large = [group for at, group in enumerate(groups) if not at or group[1].total() >= least]
    for group in (group for group in groups if group not in large):
        _join_nearest(group, large)
    return large


def _join_nearest(group: Group, others: list[Group]) -> None:
    vowels, tally = group

    def agreement(other: Group) -> int:
        return sum(tally[each] for each in _winners(other[1]).items()) - 10 * _lost(tally, other[1])

    members, joint = max(others, key=agreement)
    members += vowels
    joint.update(tally)


def _lost(one: Tally, other: Tally) -> int:
    """How many more words would get the wrong vowel if the two chose as one."""
    return _right(one) + _right(other) - _right(one + other)


def _right(tally: Tally) -> int:
    """How many words have the commoner vowel of their pair."""
    return sum(tally[each] for each in _winners(tally).items())


def _shares_after(members: list[str], everywhere: Words, neutral: frozenset[str]) -> Shares:
    after: Counter[str] = Counter()
    for (before, vowel), count in everywhere.items():
        after[vowel] += count * (_deciding(before, neutral) in members)
    return defaultdict(float, {vowel: n / (after.total() or 1) for vowel, n in after.items()})


def _instead(tally: Tally, after: Shares, after_each: list[Shares]) -> dict[str, str]:
    """A vowel that seldom follows a class gives way to the one that beats it most clearly."""
    margins: dict[str, dict[str, int]] = defaultdict(dict)
    for pair, winner in _winners(tally).items():
        loser = pair[pair[0] == winner]
        won, lost = tally[pair, winner], tally[pair, loser]
        left = after[loser] / (max(each[loser] for each in after_each) or 1)
        if any(left <= most and won > margin * lost for most, margin in tuning.GIVING_WAY):
            margins[loser][winner] = won - lost
    return {loser: max(sorted(by), key=by.__getitem__) for loser, by in margins.items()}
