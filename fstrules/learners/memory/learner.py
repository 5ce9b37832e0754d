"""Segmented words to a grammar: context rules, a morpheme lexicon, and the words themselves.

The entry `walked  walk @@ed` gives the `e` an instance with a boundary before it. `tree` turns such
instances into rules like `e -> +e / _ d#`, and *walk* and *ed* are counted in the lexicon.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path

from fstrules.formats.errors import FstrulesError
from fstrules.formats.segmentation import Morpheme, Segmentation, read_segmentations
from fstrules.grammar.folder import RULES_FILE, Grammar
from fstrules.grammar.memory.classes import join_ambiguous, unpack_ambiguous
from fstrules.grammar.memory.lexicon import LEXICON_FILE, MORPHEMES, PAIRS, WORD_EDGE, write_unit
from fstrules.grammar.memory.rules import MAX_WINDOW, SECTION, Rule
from fstrules.grammar.memory.words import WORDS_FILE
from fstrules.learners.memory.tree import Pruning, learn_rules
from fstrules.learners.options import LearnOptions

_RULES_HEAD = f"""\
; letter -> what it stands for / left _ right   count   ; example
; + is a morpheme boundary and # the edge of the word. The longest context decides, and a count
; is the number of letters that the rule decided in the training words.

[{SECTION}]
"""
_LEXICON_HEAD = """\
; A morpheme in base spelling, its class after a / if it has one, and its count.
; Under [pairs], # is the edge of the word, and * a new morpheme or one that no pair names.
"""


def learn(paths: Sequence[Path], options: LearnOptions) -> Grammar:
    check_window(options.window)
    files = {path: read_segmentations(path, options.encoding, options.warn) for path in paths}
    words = [entry for entries in files.values() for entry in entries]
    bare = [path for path, entries in files.items() if not entries[0].analysis[0].label]
    if 0 < len(bare) < len(files):
        options.warn(f"{bare[0]}: has no classes, so those of the other files are ignored")
        words = [
            entry._replace(analysis=tuple(Morpheme(text) for text, _ in entry.analysis))
            for entry in words
        ]
    return learn_from(words, options.window)


def check_window(window: object) -> int:
    if not isinstance(window, int) or not 1 <= window <= MAX_WINDOW:
        raise FstrulesError(f"the window is 1 to {MAX_WINDOW} letters to each side, not {window}")
    return window


def learn_from(
    words: Sequence[Segmentation], window: int, pruning: Pruning | None = None
) -> Grammar:
    distinct = sorted({entry._replace(line=0) for entry in words})
    pruning = pruning or Pruning.for_lexicon(len({m for e in distinct for m in e.analysis}))
    files = {
        RULES_FILE: _rules_text(learn_rules(join_ambiguous(distinct), window, pruning)),
        LEXICON_FILE: _lexicon_text(distinct),
        WORDS_FILE: "".join(f"{entry}\n" for entry in distinct),
    }
    return Grammar.create("memory", files, window=window)


def _rules_text(rules: Sequence[Rule]) -> str:
    lines = [_RULES_HEAD]
    for before, rule in zip((rules[0], *rules), rules, strict=False):
        gap = "\n" if before.context.focus != rule.context.focus else ""
        lines.append(f"{gap}{rule!s:<28} {rule.frequency:>6}  ; {rule.comment}\n")
    return "".join(lines)


def _lexicon_text(words: Sequence[Segmentation]) -> str:
    readings = list(unpack_ambiguous(words))
    seen = Counter(morpheme for entry, _ in readings for morpheme in entry.analysis)
    counts: dict[tuple[Morpheme, ...], float] = defaultdict(float)
    pairs: dict[tuple[Morpheme, ...], float] = defaultdict(float)
    for entry, share in readings:
        for morpheme in entry.analysis:
            counts[morpheme,] += share
        # Morphemes seen once show where new ones are to be expected.
        units = (m if seen[m] > 1 else Morpheme("", m.label) for m in entry.analysis)
        for pair in pairwise((WORD_EDGE, *units, WORD_EDGE)):
            pairs[pair] += share
    lines = [_LEXICON_HEAD]
    for section, entries in ((MORPHEMES, counts), (PAIRS, pairs)):
        lines.append(f"\n[{section}]\n")
        for key, count in sorted(entries.items()):
            number = f"{count:.3f}".rstrip("0").rstrip(".")
            lines.append(f"{' '.join(map(write_unit, key))} {number}\n")
    return "".join(lines)
