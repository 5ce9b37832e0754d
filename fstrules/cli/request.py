"""The options of `analyze` or `generate`, put to use."""

from __future__ import annotations

from collections.abc import Iterable

from fstrules.api.loading import load
from fstrules.cli.stream import Answer, Chunk, Source, write_answers
from fstrules.lookup.morphology import make_query
from fstrules.lookup.query import Query


class Request:
    """The parameters are those of `lookup_options`, after the command's arguments."""

    def __init__(
        self,
        arguments: tuple[str, ...],
        grammar: str,
        path: str | None,
        n: int,
        beam: float | None,
        guess: str,
        stems: bool,
        trace: bool,
        jobs: int,
        encoding: str | None,
    ) -> None:
        self.source = Source(arguments, path, encoding)
        self.n = n
        self.traced_grammar = grammar if trace else None
        self._grammar, self._beam, self._stems, self._jobs = grammar, beam, stems, jobs
        self._guess = guess

    def query(self, direction: str, relax: bool = False) -> Query:
        return make_query(
            load(self._grammar), direction, self._stems, self.n, self._beam, self._guess, relax
        )

    def write_answers(self, answer: Answer, arrivals: Iterable[list[Chunk]]) -> None:
        write_answers(arrivals, answer, self._jobs, self.source.name)
