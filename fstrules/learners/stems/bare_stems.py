"""Tell a table of stems without affixes, in which every slot is a stem slot, from other tables.

In go pairs of lemma and form by slot; out comes yes or no. *sepp: sepa*, *linn: linna* and
*kool: kooli* add no one letter, so they are stems. *cat: cats* and *day: days* show an ending.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence

from fstrules.grammar.alignment import shared_end, shared_start
from fstrules.grammar.folder import Grammar
from fstrules.grammar.notation import Place
from fstrules.grammar.stems.endings import ENDINGS_FILE, stem_parent
from fstrules.grammar.stems.exceptions import Word
from fstrules.learners.stems.paradigms.frames import Cells

# A word class with more slots than this has cells, not stems.
MOST_STEMS = 8
# A slot has an ending if this share of its forms add the same last letter.
ENDING_SHARE = 0.7
# It has a prefix if this share start otherwise than their lemma. Stems seldom change there.
PREFIX_SHARE = 0.05


def stem_slots(grammar: Grammar) -> list[str]:
    """Those under `[stems]` in endings.txt."""
    lines = grammar.lines(ENDINGS_FILE)
    return [slot for line in lines if line.header == ("stems",) for slot in line.fields]


def are_bare_stems(cells: Cells, seed: Grammar | None, vowels: frozenset[str]) -> bool:
    """Whether the slots are the seed's stem slots, or are few and show no affix."""
    if seed and set(stem_slots(seed)).issuperset(map(";".join, cells)):
        return True
    sizes = Counter(tags[0] for tags in cells)
    return max(sizes.values()) <= MOST_STEMS and not any(
        _has_affix(each, vowels) for each in cells.values()
    )


def _has_affix(pairs: Sequence[tuple[str, str]], vowels: frozenset[str]) -> bool:
    added = Counter(form[-1:] for lemma, form in pairs if form[-1:] != lemma[-1:])
    shifted = sum(_has_prefix(*pair) for pair in pairs)
    longer = Counter(form[-1:] for lemma, form in pairs if len(form) > len(lemma))
    # Harmony varies the last letter of -na and -nä, but not the consonant before it.
    syllables = Counter(
        form[-2]
        for lemma, form in pairs
        if len(form) > len(lemma) + 1 and form[-1] in vowels and form[-2] not in vowels
    )
    commonest = max([*(added | longer).values(), *syllables.values()], default=0)
    return commonest >= ENDING_SHARE * len(pairs) or shifted > PREFIX_SHARE * len(pairs)


def _has_prefix(lemma: str, form: str) -> bool:
    """An added syllable near the front counts too, as in basa, babasa and basa, bumasa."""
    grows_at_front = len(form) > len(lemma) + 1 and shared_end(lemma, form) > shared_start(
        lemma, form
    )
    return form[:1] != lemma[:1] or form.count(" ") > lemma.count(" ") or grows_at_front


def words_of_cells(cells: Cells) -> list[Word]:
    """Each lemma with its stems, as a dictionary would give it."""
    forms: dict[tuple[str, str], dict[str, tuple[str, ...]]] = defaultdict(dict)
    for tags, pairs in sorted(cells.items()):
        slot = stem_parent(";".join(tags))
        for lemma, stem in pairs:
            own = forms[lemma, tags[0]]
            own[slot] = (*own.get(slot, ()), stem)
    return [Word(*key, own, Place()) for key, own in sorted(forms.items())]
