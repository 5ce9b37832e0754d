"""What a compiler hands to the archive writer."""

from dataclasses import dataclass, field
from typing import Any

import pynini

from fstrules.compiler.alphabet import Alphabet


@dataclass(frozen=True)
class Part:
    """One machine that lookup searches in place of a public key; the key is their union."""

    key: str
    start: int | None = None  # a state other than the machine's own start
    backwards: bool = False  # reads the input, and writes the output, from the end
    guessed: bool = True
    fallback: bool = False  # searched only when the other parts give nothing


@dataclass
class Compiled:
    """The content of an archive.

    A key without `parts` is searched as it is, and its results are guesses. The key `listed` is
    a deterministic acceptor of `lemma +FirstTag`. If the fact `lexicon` is true, lookup generates
    no guesses for those.
    """

    method: str
    alphabet: Alphabet
    machines: dict[str, pynini.Fst]
    parts: dict[str, list[Part]] = field(default_factory=dict)
    # The tag sequences that each generating key takes, in the order of the paradigm.
    slots: dict[str, list[tuple[str, ...]]] = field(default_factory=dict)
    # Small JSON facts that lookup needs for this method.
    facts: dict[str, Any] = field(default_factory=dict)
    # The grammar's files, so that explain, report and --trace work from the archive alone.
    sources: dict[str, str] = field(default_factory=dict)
