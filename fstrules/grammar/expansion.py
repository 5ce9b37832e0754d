"""Spell out the alternatives of a rule, for the sections that match a fixed number of letters.

With `S = s z sh`, the context `(S|o)e?` stands for six: Se, S, she, sh, oe and o. In the result,
a class is one of its single letters.
"""

from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations, product
from math import prod
from typing import cast

from fstrules.grammar.context import (
    MAX_SIGNS,
    Choice,
    Expression,
    LetterSet,
    Sound,
    Star,
    sounds_in,
)
from fstrules.grammar.notation import Place
from fstrules.grammar.sounds import Sounds

# Two classes of 40 letters, each with an index, stay within it.
MAX_EXPANSIONS = 2000
# How often * repeats here: enough for the consonants between two vowels.
MAX_REPEATS = 4

Flat = tuple[Sound | LetterSet, ...]
# The sound that each class with an index stands for.
Binding = dict[Sound, str]


def expansions(parts: Sequence[Expression], sounds: Sounds, place: Place) -> list[tuple[Flat, ...]]:
    """Each way to read all the parts of a rule without alternatives or long sounds."""
    if not sounds.long_sounds and all(type(item) is Sound for part in parts for item in part):
        return [cast(tuple[Flat, ...], tuple(parts))]
    indexed = {sound for part in parts for sound in sounds_in(part) if sound.number}
    # The empty string leaves a class as it is, to stand for its single letters.
    values = {s: ["", *sorted(long)] for s in indexed if (long := sounds.long_sounds.get(s.name))}
    found: dict[tuple[Flat, ...], None] = {}
    for binding in bindings(values, place):
        readings = [_flattened(substituted(part, binding), sounds, place) for part in parts]
        check_size(len(found) + prod(map(len, readings)), place)
        found.update(dict.fromkeys(product(*readings)))
    return list(found)


def letters_of(flat: Flat) -> str:
    """The text of a reading that has no classes."""
    return "".join(sound.name for sound in flat if isinstance(sound, Sound))


def bindings(values: Mapping[Sound, Sequence[str]], place: Place) -> Iterator[Binding]:
    """Each way to give the indexed classes a value, so that W1 and W2 get different ones."""
    variables = sorted(values)
    check_size(prod(len(values[variable]) for variable in variables), place)
    for chosen in product(*(values[variable] for variable in variables)):
        binding = {each: value for each, value in zip(variables, chosen, strict=True) if value}
        pairs = combinations(binding, 2)
        if not any(a.name == b.name and binding[a] == binding[b] for a, b in pairs):
            yield binding


def substituted(expression: Expression, binding: Binding) -> Expression:
    """The expression with letters in place of each bound class."""
    if not binding:
        return expression
    result: Expression = ()
    for item in expression:
        if isinstance(item, Star):
            result += (Star(substituted(item.repeated, binding)),)
        elif isinstance(item, Choice):
            result += (Choice(tuple(substituted(each, binding) for each in item.alternatives)),)
        elif isinstance(item, Sound) and item in binding:
            result += tuple(map(Sound, binding[item]))
        else:
            result += (item,)
    return result


def _flattened(expression: Expression, sounds: Sounds, place: Place) -> list[Flat]:
    readings: list[list[Flat]] = []
    for item in expression:
        if isinstance(item, Star):
            repeats = (item.repeated * count for count in range(MAX_REPEATS + 1))
            readings.append([flat for each in repeats for flat in _flattened(each, sounds, place)])
        elif isinstance(item, Choice):
            inner = (_flattened(each, sounds, place) for each in item.alternatives)
            readings.append([flat for each in inner for flat in each])
        elif isinstance(item, Sound) and item.is_class and item.name in sounds.long_sounds:
            # A class with an index has had its long sounds put in already.
            long = () if item.number else sorted(sounds.long_sounds[item.name])
            single: list[Flat] = [(item,)] if sounds.letters[item.name] else []
            readings.append(single + [tuple(map(Sound, each)) for each in long])
        else:
            readings.append([(item,)])
        check_size(prod(map(len, readings)), place)
    flats = [sum(pieces, ()) for pieces in product(*readings)]
    if max(map(len, flats), default=0) > MAX_SIGNS:
        raise place.error(f"this rule stands for one of over {MAX_SIGNS:,} sounds")
    return flats


def check_size(count: int, place: Place) -> None:
    if count > MAX_EXPANSIONS:
        raise place.error(
            f"the alternatives and indices of this rule stand for over {MAX_EXPANSIONS:,} rules"
        )
