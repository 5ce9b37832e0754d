from collections.abc import Iterable, Mapping
from mmap import mmap
from typing import Any, TypeAlias

MAX_SYMBOLS: int
MAX_RESULTS: int

# Output, weight, guessed, lemma, tags.
Found: TypeAlias = tuple[str, float, bool, str, list[str]]
# Where the machine lies, start, backwards, inverted.
Factor: TypeAlias = tuple[Mapping[str, Any], int, bool, bool]
# One factor or more that read in one direction, and whether they are searched as their product.
Group: TypeAlias = tuple[list[Factor], bool]
# Groups, source, guessed, fallback.
Part: TypeAlias = tuple[list[Group], int, bool, bool]

class Image:
    def __init__(
        self,
        data: mmap | bytes,
        covered: int,
        sums: int,
        symbols: int,
        flags: Iterable[tuple[int, str, int, int]],
    ) -> None: ...

class Transducer:
    def __init__(
        self,
        image: Image,
        parts: Iterable[Part],
        long_inputs: Iterable[int],
        reads_analyses: bool,
        listed: Mapping[str, Any] | None,
        guesses_listed: bool,
        variants: Iterable[tuple[str, str]] = (),
    ) -> None: ...
    def search(
        self, texts: list[str], n: int, beam: float, guess: int = 0, relax: float = -1
    ) -> list[tuple[list[Found], int]]: ...
    def print(
        self, shown: bytes, inputs: bytes, n: int, beam: float, guess: int = 0, relax: float = -1
    ) -> tuple[bytes, list[tuple[int, int, int]]]: ...
    def lists(self, analysis: str) -> bool: ...
