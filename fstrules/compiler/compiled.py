"""What a compiler returns: for each key, the small transducers that lookup composes.

A key is a name under which an archive can be searched. It is the union of its parts, and a part is
the composition of its factors:

    analyzer = (case @ lexicon) | (endings @ suffixes @ stages @ prior)

Factors tell each other things by markers: labels from FIRST_MARKER up, which no result shows.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from enum import IntEnum
from typing import Any

from fstrules.compiler.alphabet import Alphabet
from fstrules.compiler.machine import Machine

# The group of the factors that hold tables of rules.
RULES_GROUP = "rules"


@dataclass(frozen=True, eq=False)
class Factor:
    """One use of a machine in a cascade. Factors that share a machine store it once."""

    name: str  # its key in the archive; a number is added if another machine has it
    machine: Machine
    backwards: bool = False  # reads its input, and writes its output, from the end
    # Reads the machine's output side. That needs no second copy, but is slower to search.
    inverted: bool = False
    start: int | None = None  # a state other than the machine's own start
    # Lookup searches neighbours with one group and one direction as their product, which it builds
    # as far as words need it. It is a hint for speed, and holds for every use of the machine.
    group: str | None = None

    def inverse(self) -> "Factor":
        return replace(self, inverted=not self.inverted)


class Source(IntEnum):
    """Where the results of a part come from. `--guess unknown` stops at the first that has any."""

    LISTED = 0  # words that a lexicon or one of the grammar's lists has
    COMPOUND = 1  # made of listed words, or by a pattern such as that of numbers
    GUESS = 2


@dataclass(frozen=True)
class Part:
    """A cascade of factors, from the input side to the output side."""

    factors: tuple[Factor, ...]
    source: Source = Source.GUESS
    # The `guessed` of its results. A grammar's common words have it too, though they are LISTED.
    guessed: bool = True
    fallback: bool = False  # searched only when the other parts give nothing
    # It repeats another part behind one more factor, so the key as one transducer leaves it out if
    # that part is large.
    lookup_only: bool = False

    @classmethod
    def listed(cls, *factors: Factor) -> "Part":
        return cls(factors, Source.LISTED, guessed=False)

    def after(self, *factors: Factor) -> "Part":
        return replace(self, factors=(*factors, *self.factors))

    def then(self, *factors: Factor) -> "Part":
        return replace(self, factors=(*self.factors, *factors))


@dataclass
class Compiled:
    """The content of an archive."""

    method: str  # "stems", "templates", "memory", or FOREIGN_METHOD
    alphabet: Alphabet
    keys: dict[str, list[Part]]
    # The tag sequences that each generating key takes, in the order of the paradigm.
    slots: dict[str, list[tuple[str, ...]]] = field(default_factory=dict)
    # Small JSON facts that lookup needs for this method.
    facts: dict[str, Any] = field(default_factory=dict)
    # The grammar's files, so that explain, report and --trace work from the archive alone.
    sources: dict[str, str] = field(default_factory=dict)
    # A deterministic acceptor of `lemma +FirstTag`, with the # of compounds. If the fact `lexicon`
    # is true, lookup generates no guesses for these.
    listed: Machine | None = None
    # The public keys that are there as one transducer each. A lean archive has none.
    whole: dict[str, Machine] = field(default_factory=dict)

    def factors(self) -> Iterator[Factor]:
        return (factor for parts in self.keys.values() for p in parts for factor in p.factors)

    def with_key(self, key: str, parts: list[Part]) -> "Compiled":
        """A copy in which the key has these parts, and is no longer composed."""
        whole = {name: machine for name, machine in self.whole.items() if name != key}
        return replace(self, keys={**self.keys, key: parts}, whole=whole)

    def with_machines(self, change: Callable[[Machine], Machine]) -> "Compiled":
        """A copy with each machine changed. The change must keep the numbers of the states."""
        machines = [*(factor.machine for factor in self.factors()), *self.whole.values()]
        distinct = {id(machine): machine for machine in machines}
        changed = {identity: change(machine) for identity, machine in distinct.items()}

        def changed_part(part: Part) -> Part:
            factors = (replace(f, machine=changed[id(f.machine)]) for f in part.factors)
            return replace(part, factors=tuple(factors))

        return replace(
            self,
            keys={key: list(map(changed_part, parts)) for key, parts in self.keys.items()},
            whole={key: changed[id(machine)] for key, machine in self.whole.items()},
        )
