"""The output formats of `analyze` and `generate` that are made from Result objects."""

from __future__ import annotations

import json
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from fstrules.cli.stream import Chunk
from fstrules.lookup.query import Notify
from fstrules.lookup.result import Result, pair_of
from fstrules.lookup.weighed import joined_words

if TYPE_CHECKING:
    from fstrules.grammar.description import Step

# Room for the answers to a text's common words. When it is full, the cache starts afresh.
CACHE_BYTES = 16_000_000
# What Python spends on one cached answer beyond its text.
_ENTRY_BYTES = 200

Lookup = Callable[[list[str], Notify], list[list[Result]]]
_to_json = json.JSONEncoder(ensure_ascii=False, check_circular=False).encode


class Tracer:
    """Finds the lines of a grammar that lie behind a result."""

    def __init__(self, grammar: str) -> None:
        import importlib

        from fstrules.api.sources import read_grammar

        self._grammar = read_grammar(grammar)
        self._describe = importlib.import_module(
            f"fstrules.grammar.{self._grammar.method}.describe"
        )

    def steps(self, result: Result) -> list[Step]:
        return list(self._describe.trace(self._grammar, *pair_of(result)))


class Answers:
    """Looks chunks up and formats them. Running text repeats itself, so answers are cached."""

    def __init__(
        self,
        lookup: Lookup,
        output_format: str,
        traced_grammar: str | None = None,
        shows_slots: Callable[[str], bool] | None = None,
    ) -> None:
        self._lookup, self._shows_slots = lookup, shows_slots
        self._tracer = Tracer(traced_grammar) if traced_grammar else None
        self._format = {
            "lookup": self._as_lookup,
            "json": self._as_json,
            "cg": _as_cg,
            "lemma": _as_lemma,
        }[output_format]
        self._cache: dict[str, bytes] = {}
        self._cache_bytes = 0

    def __call__(self, chunk: Chunk) -> bytes:
        return b"".join(self.each(chunk.given, chunk.normalized, chunk.notify))

    def each(self, given: list[str], normalized: list[str], notify: Notify) -> list[bytes]:
        if self._cache_bytes > CACHE_BYTES:
            self._cache, self._cache_bytes = {}, 0
        cache = self._cache
        answers = [cache.get(text, b"") for text in given]
        new = [index for index, answer in enumerate(answers) if not answer]
        # These are not cached, so that a word gets its message each time it occurs.
        with_message = set()

        def notify_and_mark(place: int, message: str) -> None:
            with_message.add(new[place])
            notify(new[place], message)

        found = self._lookup([normalized[index] for index in new], notify_and_mark)
        for index, results in zip(new, found, strict=True):
            answers[index] = self._format(given[index], results).encode()
            if index not in with_message:
                cache[given[index]] = answers[index]
                self._cache_bytes += _ENTRY_BYTES + len(given[index]) + len(answers[index])
        return answers

    def _as_lookup(self, given: str, results: list[Result]) -> str:
        shows_slots = self._shows_slots is not None and self._shows_slots(given)
        lines = []
        for result in results:
            shown = pair_of(result)[1] if shows_slots else given
            lines.append(f"{shown}\t{result.output}\t{result.weight:.6f}\n")
            for step in self._tracer.steps(result) if self._tracer else ():
                lines.append(
                    f"\t{step.place.path}:{step.place.line}\t{step.stage}\t{step.rule}\t{step.result}\n"
                )
        return ("".join(lines) or f"{given}\t{given}+?\tinf\n") + "\n"

    def _as_json(self, given: str, results: list[Result]) -> str:
        fields = [result.as_dict() for result in results]
        if self._tracer:
            for result, shown in zip(results, fields, strict=True):
                shown["trace"] = list(map(_step_fields, self._tracer.steps(result)))
        return _to_json({"input": given, "results": fields}) + "\n"


def _step_fields(step: Step) -> dict[str, Any]:
    place = {"file": step.place.path, "line": step.place.line}
    return {"stage": step.stage, "rule": step.rule, "result": step.result, **place}


def _as_cg(given: str, results: list[Result]) -> str:
    """A cohort of a Constraint Grammar stream."""
    lines = [] if results else [f'\t"{given}" ?\n']
    for result in results:
        # Of joined words the last is the reading, and each one before it a deeper sub-reading.
        (lemma, tags), *others = joined_words(result.output)[::-1] or [(result.lemma, result.tags)]
        words = [(lemma, [*tags, f"<W:{result.weight:.6f}>"]), *others]
        lines += [
            "\t" * at + f'"{each}" {" ".join(own)}\n' for at, (each, own) in enumerate(words, 1)
        ]
    return f'"<{given}>"\n{"".join(lines)}'.replace("\\", "\\\\")


def _as_lemma(_given: str, results: list[Result]) -> str:
    return (results[0].lemma if results else "") or "_"
