"""Capitals before the suffix guesser, within its five readings.

As in the exact guesser, `Vurtsikale` may be the name `Vurtsikas` or the word `vurtsikas`. A flag
diacritic remembers the spelling, and lets the name have its best three readings and the word two.
"""

from collections.abc import Mapping

from fstrules.compiler.alphabet import Alphabet
from fstrules.compiler.machine import Builder, Machine
from fstrules.compiler.stems.casing import LOWERING_COST, add_upper_case
from fstrules.formats.symbols import EPSILON, IDENTITY
from fstrules.interop.suffixes.ends import Answer

_KEPT, _LOWERED = "@P.Capital.Kept@", "@P.Capital.Lowered@"
# What follows each reading of an end, from the best on.
_TESTS = (), (), ("@D.Capital.Lowered@",), ("@D.Capital@",), ("@D.Capital@",)


def with_tests(answer: Answer) -> Answer:
    return tuple(
        (cut._replace(tags=cut.tags + test), cost)
        for (cut, cost), test in zip(answer, _TESTS, strict=False)
    )


def spellings(capitals: Mapping[int, int], alphabet: Alphabet, name_cost: float) -> Machine:
    """From a word to what is guessed for it. The flags are on the input side only."""
    builder, letters = Builder(), [*alphabet.letters(), IDENTITY]
    # One small letter for each capital: σ for Σ, and not ς too.
    usual_last = sorted(capitals, key=lambda small: chr(capitals[small]).lower() == chr(small))
    smalls = {capitals[small]: small for small in usual_last}
    copying, before_small = builder.state(), builder.state()
    builder.final(copying)
    builder.copies(copying, letters, copying)
    builder.copies(0, (label for label in letters if label not in smalls), copying)
    builder.copies(before_small, sorted(capitals), copying)
    builder.copies(before_small, (n for n in letters if n not in capitals), before_small)
    upper = add_upper_case(builder, {small: large for large, small in smalls.items()}, alphabet)
    kept, lowered = builder.state(), builder.state()
    builder.arc(kept, alphabet.label(_KEPT), EPSILON, before_small, name_cost)
    builder.arc(lowered, alphabet.label(_LOWERED), EPSILON, before_small, LOWERING_COST)
    for large, small in smalls.items():
        for written, target in ((large, kept), (small, lowered), (small, upper)):
            builder.arc(0, large, written, target)
    return builder.machine()
