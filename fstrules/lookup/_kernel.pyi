from collections.abc import Iterable, Mapping
from mmap import mmap
from typing import Any, TypeAlias

MAX_SYMBOLS: int
MAX_RESULTS: int

# Output, weight, guessed, lemma, tags.
Found: TypeAlias = tuple[str, float, bool, str, list[str]]

class Image:
    def __init__(
        self,
        data: mmap,
        covered: int,
        sums: int,
        symbols: int,
        flags: Iterable[tuple[int, str, int, int]],
    ) -> None: ...

class Transducer:
    def __init__(
        self,
        image: Image,
        parts: Iterable[tuple[Mapping[str, Any], int, bool, bool, bool]],
        long_inputs: Iterable[int],
        reads_analyses: bool,
        listed: Mapping[str, Any] | None,
        guesses_listed: bool,
    ) -> None: ...
    def search(self, texts: list[str], n: int, beam: float) -> list[tuple[list[Found], int]]: ...
    def print(
        self, shown: bytes, inputs: bytes, n: int, beam: float
    ) -> tuple[bytes, list[tuple[int, int, int]]]: ...
    def lists(self, analysis: str) -> bool: ...
