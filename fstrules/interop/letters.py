"""One spelling for each letter of a foreign transducer.

Lookup brings words to Unicode NFC, and reads them a code point at a time. A transducer may spell
`é` as one code point, as two arcs, or as a multi-character symbol of two code points. A transducer
goes in, and one comes out that relates the NFC forms of the same strings:

    0 -e-> 1 -´-> 2    becomes    0 -ε-> (1, holding e) -é-> 2
           1 -s-> 3                      (1, holding e) -e-> 4 -s-> 3

Only the states that an accent can follow are rebuilt, so most transducers stay as they are.
"""

from collections.abc import Collection, Iterator
from dataclasses import replace
from functools import cache
from os.path import commonprefix
from typing import NamedTuple
from unicodedata import category, normalize

import numpy as np

from fstrules.compiler.alphabet import Alphabet
from fstrules.compiler.arcs import ArcLists, labels_of, only_arcs, relabelled, widened
from fstrules.compiler.machine import Builder, Machine
from fstrules.compiler.operations import inverted
from fstrules.formats.spelling import is_marked_letter
from fstrules.formats.symbols import EPSILON
from fstrules.interop.flags import flags_of
from fstrules.interop.transducer import Transducer

# A letter and three accents, which is the most that Unicode composes (Greek ᾧ). A loop of accents
# would otherwise need endless states.
_MOST_HELD = 4
# The vowels and final consonants of Hangul, which compose with the letter before but are no marks.
_HANGUL_JAMO = range(0x1161, 0x11C3)

Accents = frozenset[str]


class _Holding(NamedTuple):
    """A state of the old machine, reached with letters that an accent may still change."""

    state: int
    held: str


def in_nfc(transducer: Transducer, digraphs: Collection[str] = ()) -> Transducer:
    """Both sides in NFC, a code point an arc. On the output side, `digraphs` are spelled too."""
    machine, old = transducer
    letters = {label: s for s, label in old.labels.items() if len(s) == 1 or is_marked_letter(s)}
    with_digraphs = letters | {old.labels[symbol]: symbol for symbol in digraphs}
    silent = {EPSILON, *flags_of(old)}
    machine = _input_in_nfc(machine, letters, silent)
    machine = inverted(_input_in_nfc(inverted(machine), with_digraphs, silent))

    new = Alphabet()
    kept = {label: s for s, label in old.labels.items() if len(s) == 1 or label not in letters}
    machine = relabelled(machine, {label: new.label(symbol) for label, symbol in kept.items()})
    new_letters = labels_of(machine) - set(new.labels.values())
    new.spell(map(chr, new_letters))
    return Transducer(widened(machine, new_letters, writing=False), new)


def digraphs_of(analyzer: Transducer) -> list[str]:
    """Symbols such as `ch`: letters that the analyser reads in words are no tags when written."""
    read = labels_of(analyzer.machine, "input")
    symbols = analyzer.alphabet.labels.items()
    return [s for s, label in symbols if label in read and len(s) > 1 and _is_alphabetic(s)]


def _is_alphabetic(symbol: str) -> bool:
    return all(category(character)[0] in "LM" for character in symbol)


def _input_in_nfc(machine: Machine, letters: dict[int, str], silent: set[int]) -> Machine:
    """`letters` has the text of each label that is spelled. `silent` labels read nothing."""
    accents_after = _accents_after(machine, letters, silent)
    long_letters = [label for label, text in letters.items() if len(text) > 1]
    is_rebuilt = np.isin(machine.arcs["input"], long_letters) | (
        np.isin(machine.arcs["target"], list(accents_after))
        & np.isin(machine.arcs["input"], list(letters))
    )
    if not is_rebuilt.any():
        return machine
    builder = Builder()
    offset = builder.include(only_arcs(machine, ~is_rebuilt))
    numbers: dict[_Holding, int] = {}
    waiting: list[_Holding] = []

    def number_of(place: _Holding) -> int:
        if not place.held:
            return offset + place.state
        if place not in numbers:
            numbers[place] = builder.state()
            waiting.append(place)
        return numbers[place]

    def add_arc(source: _Holding, label: int, output: int, weight: float, target: int) -> None:
        text = source.held + letters.get(label, "")
        goes_on = label in letters or label in silent
        accents = accents_after.get(target) if goes_on else None
        settled, held = _split_settled(text, accents or frozenset())
        inputs = [*map(ord, settled), *([] if label in letters or label == EPSILON else [label])]
        # The output goes on the last arc, so that a flag or a wildcard keeps its pair.
        outputs = [*[EPSILON] * (len(inputs) - 1), output]
        builder.path(number_of(source), inputs, outputs, number_of(_Holding(target, held)), weight)

    rebuilt = only_arcs(machine, is_rebuilt)
    for state, arc in zip(rebuilt.sources.tolist(), rebuilt.arcs.tolist(), strict=True):
        add_arc(_Holding(state, ""), *arc)
    arcs = ArcLists(machine)
    while waiting:
        place = waiting.pop()
        for arc in arcs[place.state]:
            add_arc(place, *arc)
        if np.isfinite(final := machine.finals[place.state]):
            builder.final(builder.path(numbers[place], map(ord, place.held), []), float(final))
    whole = replace(builder.machine(), start=offset + machine.start)
    return Machine.from_fst(whole.to_fst().connect())


@cache
def _split_settled(text: str, accents: Accents) -> tuple[str, str]:
    """The NFC of a text in two: what none of the accents would change, and the rest."""
    text = normalize("NFC", text)
    with_accents = [normalize("NFC", text + accent) for accent in accents]
    cut = max(len(commonprefix([text, *with_accents])), len(text) - _MOST_HELD)
    return text[:cut], text[cut:]


def _accents_after(
    machine: Machine, letters: dict[int, str], silent: set[int]
) -> dict[int, Accents]:
    """For each state that has any, the accents that can be read before the next letter."""
    accents = {label: frozenset(_leading_accents(text)) for label, text in letters.items()}
    accents = {label: found for label, found in accents.items() if found}
    inputs = machine.arcs["input"]
    if not np.isin(inputs, list(accents)).any():
        return {}
    # Accents spread backwards, over the arcs that read nothing or another accent.
    passing = only_arcs(machine, np.isin(inputs, [*silent, *accents]))
    backwards = passing.arcs.copy()
    backwards["target"] = passing.sources
    arcs_into = ArcLists(replace(passing, sources=passing.arcs["target"], arcs=backwards))
    found: dict[int, Accents] = {}
    waiting = set(machine.arcs["target"][np.isin(inputs, list(accents))].tolist())
    nothing: Accents = frozenset()
    while waiting:
        state = waiting.pop()
        for label, _, _, source in arcs_into[state]:
            ahead = accents.get(label, nothing) | found.get(state, nothing)
            if not ahead <= found.get(source, nothing):
                found[source] = ahead | found.get(source, nothing)
                waiting.add(source)
    return found


def _leading_accents(text: str) -> Iterator[str]:
    for character in text:
        if category(character)[0] != "M" and ord(character) not in _HANGUL_JAMO:
            return
        yield character
