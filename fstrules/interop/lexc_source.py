"""Write a grammar's listed words as lexc source that a person can go on with.

    LEXICON N
    sepp:sep N_sepp ;            a word: its lemma, the letters that never change, and its class

    LEXICON N_sepp ! sepp: sepp, sepa, seppa
    +N:a N_sepa_Endings ;        a class: each stem's last letters, and the endings that follow it

A lexc class is made of letters, so *sepp* and *latt* have one each, though they choose alike.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache
from os.path import commonprefix
from textwrap import wrap
from typing import NamedTuple

from fstrules.compiler.stems.classifier import InflectionClassifier
from fstrules.compiler.stems.inflection_classes import LexcEntry, ListedWord
from fstrules.grammar.context import AS_WRITTEN
from fstrules.grammar.spelling.interpreter import spell
from fstrules.grammar.stems.classes.listing import typicality
from fstrules.grammar.stems.endings import tags_of
from fstrules.grammar.stems.exceptions import Word
from fstrules.grammar.stems.lexicon import plain
from fstrules.grammar.stems.marks import with_single_marks
from fstrules.grammar.stems.model import StemGrammar

# The lexicon of the words that are made from others, and are lemmas too.
DERIVED = "Derived"
# So many forms show a lexicon in its comment.
SHOWN_FORMS = 4

_SPECIAL = re.compile(r'[!%:;<>#"0@{}\[\]\s]')
_KEYWORD = re.compile(r"LEXICON|Lexicon|END|Multichar_Symbols|Definitions|NOFLAGS|NoFlags")
_NOT_IN_A_NAME = re.compile(r"\W+")

# Tags such as +Sg+All, and letters.
Endings = tuple[tuple[str, str], ...]


class Branch(NamedTuple):
    """A line of a class: what it adds to each side, and the endings that follow."""

    lemma: str
    family: str
    letters: str
    endings: Endings


class Entry(NamedTuple):
    """`branches` are its class. A word with prefixes has an entry for each."""

    upper: str
    lower: str
    branches: tuple[Branch, ...]


@dataclass
class _Lexicons:
    """The classes and the lists of endings, each named after the first word that has it."""

    classes: dict[tuple[Branch, ...], tuple[str, Entry]] = field(default_factory=dict)
    endings: dict[Endings, tuple[str, str]] = field(default_factory=dict)
    _names: Counter[str] = field(default_factory=Counter)

    def class_name(self, entry: Entry, wanted: str) -> str:
        if entry.branches not in self.classes:
            self.classes[entry.branches] = self.new_name(wanted), entry
        return self.classes[entry.branches][0]

    def endings_name(self, branch: Branch, stem: str) -> str:
        if branch.endings not in self.endings:
            name = self.new_name(f"{branch.family}_{stem}_Endings")
            self.endings[branch.endings] = name, stem
        return self.endings[branch.endings][0]

    def new_name(self, wanted: str) -> str:
        name = _NOT_IN_A_NAME.sub("_", wanted).strip("_") or "Words"
        self._names[name] += 1
        # No name has a hyphen of its own, so a numbered one is new.
        is_taken = self._names[name] > 1 or name == "Root" or _KEYWORD.fullmatch(name)
        return f"{name}-{self._names[name]}" if is_taken else name


def lexc_text(grammar: StemGrammar, words: Iterable[Word]) -> str:
    speller, lexicons = _Speller(grammar), _Lexicons()
    roots: dict[str, set[str]] = defaultdict(set)
    for word in sorted(words, key=typicality):
        own, derived = speller.entries(word)
        name = f"{word.family}_{grammar.script.restore(plain(word.lemma))}"
        for root, entries in ((word.family, own), (DERIVED, derived)):
            for entry in entries:
                wanted = name if root != DERIVED else f"{name}_{DERIVED}"
                continuation = lexicons.class_name(entry, wanted)
                roots[root].add(f"{_pair(entry.upper, entry.lower)} {continuation} ;")
    names = {root: lexicons.new_name(root) for root in sorted(roots)}
    classes = list(_class_blocks(lexicons))
    blocks = [
        _symbols(lexicons),
        ["LEXICON Root", *(f"{name} ;" for name in names.values())],
        *([f"LEXICON {name}{_remark(root)}", *sorted(roots[root])] for root, name in names.items()),
        *classes,
        *_ending_blocks(lexicons),
    ]
    head = "! To add a word, copy the line of one that inflects alike: lemma:stem CLASS ;\n"
    return head + "\n\n".join("\n".join(block) for block in blocks) + "\n"


class _Speller:
    """Turns the compiler's entries, which come before spelling, into entries of finished words."""

    def __init__(self, grammar: StemGrammar) -> None:
        self._grammar, self._classifier = grammar, InflectionClassifier(grammar)
        self._is_plain = not (grammar.spelling or grammar.script.spellings)
        self._by_class: dict[Hashable, tuple[list[Entry], list[Entry]]] = {}
        self._plain_endings = cache(lambda number: self._endings("", number))

    def entries(self, word: Word) -> tuple[list[Entry], list[Entry]]:
        """Those of the word itself, and those of the lemmas that are derived from it."""
        listed = self._classifier.classify(word)
        if not self._is_plain:
            return self._entries(listed)
        # The words of one class differ only in their invariants.
        if listed.inflection not in self._by_class:
            self._by_class[listed.inflection] = self._entries(listed._replace(invariant=""))
        upper, lower = listed.invariant, plain(listed.invariant)
        own, derived = (
            [Entry(upper + each.upper, lower + each.lower, each.branches) for each in entries]
            for entries in self._by_class[listed.inflection]
        )
        return own, derived

    def _entries(self, listed: ListedWord) -> tuple[list[Entry], list[Entry]]:
        entries, restore = listed.entries(), self._grammar.script.restore
        groups: dict[tuple[bool, Hashable], list[Branch]] = defaultdict(list)
        for entry in entries:
            is_derived = (entry.lemma, entry.family) != (entries[0].lemma, entries[0].family)
            for letters, endings in self._stems(entry):
                branch = Branch(restore(entry.lemma), entry.family, letters, endings)
                groups[is_derived, entry.prefix].append(branch)
        found: tuple[list[Entry], list[Entry]] = [], []
        for (is_derived, _), branches in groups.items():
            upper = commonprefix([branch.lemma for branch in branches])
            lower = commonprefix([branch.letters for branch in branches])
            # A stem that is longer than its lemma would hide an ending from whoever copies it.
            lower = plain(upper) if lower.startswith(plain(upper)) else lower
            rests = (
                b._replace(lemma=b.lemma[len(upper) :], letters=b.letters[len(lower) :])
                for b in branches
            )
            found[is_derived].append(Entry(upper, lower, tuple(dict.fromkeys(rests))))
        return found

    def _stems(self, entry: LexcEntry) -> Iterator[tuple[str, Endings]]:
        """For each variant: the letters that all its words start with, and what follows."""
        start = entry.prefix.added + plain(entry.lemma)[len(entry.prefix.removed) :][: entry.shared]
        for letters, number, _ in entry.variants:
            if self._is_plain:
                stem, endings = start + letters, self._plain_endings(number)
            else:
                words = self._endings(start + letters, number)
                stem = commonprefix([self._spellings(start + letters)[0], *(w for _, w in words)])
                endings = tuple((tags, word[len(stem) :]) for tags, word in words)
            if endings:
                yield stem, endings

    def _endings(self, stem: str, number: int) -> Endings:
        pairs = (
            ("".join(f"+{tag}" for tag in [*cell.split(";")[1:], *filter(None, [clitic])]), word)
            for cell, clitic, letters, _ in self._classifier.continuations[number]
            for word in self._spellings(stem + letters)
        )
        return tuple(dict.fromkeys(pairs))

    def _spellings(self, marked: str) -> list[str]:
        rules, texts = self._grammar.spelling, [marked.removesuffix(AS_WRITTEN)]
        if rules and not marked.endswith(AS_WRITTEN):
            texts = [each.text for each in spell(rules, with_single_marks(marked))]
        return list(map(self._grammar.script.restore, texts))


def _class_blocks(lexicons: _Lexicons) -> Iterator[list[str]]:
    """Endings that only one line has stand in its class. The others get a lexicon."""
    uses = Counter(branch.endings for branches in lexicons.classes for branch in branches)
    for branches, (name, example) in sorted(lexicons.classes.items(), key=lambda item: item[1][0]):
        forms = (example.lower + b.letters + b.endings[0][1] for b in branches)
        lines = [f"LEXICON {name} ! {example.upper + branches[0].lemma}: {_shown(forms)}"]
        for branch in branches:
            upper = "+".join([branch.lemma, *tags_of(branch.family)])
            if uses[branch.endings] > 1 and len(branch.endings) > 1:
                following = lexicons.endings_name(branch, example.lower + branch.letters)
                lines.append(f"{_pair(upper, branch.letters)} {following} ;")
            else:
                lines += [f"{_pair(upper + t, branch.letters + e)} # ;" for t, e in branch.endings]
        yield lines


def _ending_blocks(lexicons: _Lexicons) -> Iterator[list[str]]:
    for endings, (name, stem) in sorted(lexicons.endings.items(), key=lambda item: item[1]):
        forms = (f"{stem}-{letters}".rstrip("-") for _, letters in endings)
        lines = (f"{_pair(tags, letters)} # ;" for tags, letters in endings)
        yield [f"LEXICON {name} ! {_shown(forms)}", *lines]


def _symbols(lexicons: _Lexicons) -> list[str]:
    branches = {(b.family, b.endings) for each in lexicons.classes for b in each}
    sequences = {
        "+".join([tags, *tags_of(family)]) for family, endings in branches for tags, _ in endings
    }
    tags = sorted({f"+{tag}" for sequence in sequences for tag in sequence.split("+") if tag})
    return ["Multichar_Symbols", *wrap(" ".join(map(_escaped, tags)), 100, break_on_hyphens=False)]


def _remark(root: str) -> str:
    return " ! Words that are made from the others, and are lemmas too." * (root == DERIVED)


def _shown(forms: Iterable[str]) -> str:
    distinct: Sequence[str] = list(dict.fromkeys(forms))
    return ", ".join(distinct[:SHOWN_FORMS]) + ", ..." * (len(distinct) > SHOWN_FORMS)


def _pair(upper: str, lower: str) -> str:
    sides = [_escaped(side) or "0" for side in dict.fromkeys([upper, lower])]
    return ":".join(sides)


def _escaped(text: str) -> str:
    return "%" * bool(_KEYWORD.match(text)) + _SPECIAL.sub(r"%\g<0>", text)
