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
Tally = Counter[tuple[Pair, str]]


def find_harmony(
    cells: Iterable[Pairs], comparer: Comparer, neutral: frozenset[str] | None = None
) -> Harmony:
    """Each cell has pairs of lemma and form. Neutral vowels are found unless they are given."""
    cells = list(cells)
    harmony = _proposed(cells, comparer.vowels, neutral)

    def before_harmony(lemma: str, form: str) -> tuple[str, str]:
        shared = lemma[: shared_start(lemma, form)]
        number = harmony.class_of(shared)
        old, new = (harmony.abstract(word[len(shared) :], number) for word in (lemma, form))
        return shared + old, shared + new

    both = ((pairs, [before_harmony(*pair) for pair in pairs]) for pairs in cells)
    is_worth = len(harmony.classes) > 1 and shortens(both, harmony.rule_count(), comparer)
    return harmony if is_worth else Harmony()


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
        groups = _grouped(_tallies(explained, skipped))
        groups.sort(key=lambda group: ("" in group[0], -group[1].total()))
        instead = [_instead(members, tally, everywhere, skipped) for members, tally in groups]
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
    groups: list[tuple[list[str], Tally]], choices: Choices, neutral: frozenset[str]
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


def _grouped(tallies: dict[str, Tally]) -> list[tuple[list[str], Tally]]:
    """Vowels are of one class if the same vowels follow them."""
    groups: list[tuple[list[str], Tally]] = []
    for vowel, tally in sorted(tallies.items(), key=lambda item: (-item[1].total(), item[0])):
        losses = [_lost(tally, other) for _, other in groups]
        if losses and min(losses) <= max(1, 0.05 * tally.total()):
            agreeing = [
                sum(tally[each] for each in _winners(other).items()) - 10 * loss
                for (_, other), loss in zip(groups, losses, strict=True)
            ]
            members, joint = groups[agreeing.index(max(agreeing))]
            members.append(vowel)
            joint.update(tally)
        else:
            groups.append(([vowel], Counter(tally)))
    return groups


def _lost(one: Tally, other: Tally) -> int:
    """How many more words would get the wrong vowel if the two chose as one."""

    def right(tally: Tally) -> int:
        return sum(tally[each] for each in _winners(tally).items())

    return right(one) + right(other) - right(one + other)


def _instead(
    members: list[str], tally: Tally, everywhere: Words, neutral: frozenset[str]
) -> dict[str, str]:
    """A vowel that seldom follows a class gives way to the one that beats it most clearly."""
    after: Counter[str] = Counter()
    for (before, vowel), count in everywhere.items():
        after[vowel] += count * (_deciding(before, neutral) in members)
    margins: dict[str, dict[str, int]] = defaultdict(dict)
    for pair, winner in _winners(tally).items():
        loser = pair[pair[0] == winner]
        if tally[pair, winner] > 2 * tally[pair, loser] and after[winner] > 2 * after[loser]:
            margins[loser][winner] = tally[pair, winner] - tally[pair, loser]
    return {loser: max(sorted(by), key=by.__getitem__) for loser, by in margins.items()}
