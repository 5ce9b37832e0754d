"""One result of a lookup."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from fstrules.lookup._kernel import Found

# From a word and its analysis to the fields that a grammar's method adds.
Details = Callable[[str, str], dict[str, Any]]


class Result:
    """The fields of the JSON output, as attributes.

    Every result has `output`, `weight`, `lemma`, `tags` and `guessed`. A grammar's method may add
    more, such as `root` or `morphemes`; these are worked out when they are first asked for.
    """

    __slots__ = ("_details", "_fields", "_word_and_analysis", "guessed", "output", "weight")

    def __init__(
        self, found: Found, word_and_analysis: tuple[str, str], details: Details | None = None
    ) -> None:
        self.output, self.weight, self.guessed, lemma, tags = found
        self._fields: dict[str, Any] = {"lemma": lemma, "tags": tags}
        self._word_and_analysis = word_and_analysis
        self._details = details

    @property
    def lemma(self) -> str:
        return str(self._all_fields()["lemma"])

    @property
    def tags(self) -> list[str]:
        return list(self._all_fields()["tags"])

    def as_dict(self) -> dict[str, Any]:
        """The result as `-f json` prints it."""
        fields = self._all_fields()
        return {"output": self.output, "weight": self.weight, **fields, "guessed": self.guessed}

    def _all_fields(self) -> dict[str, Any]:
        details = self._details
        if details is not None:
            self._fields = {**self._fields, **details(*self._word_and_analysis)}
            self._details = None
        return self._fields

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or name not in self._all_fields():
            raise AttributeError(f"this result has no {name!r}")
        return self._fields[name]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Result) and self.as_dict() == other.as_dict()

    def __hash__(self) -> int:
        return hash((self.output, self.weight))

    def __repr__(self) -> str:
        fields = ", ".join(f"{name}={value!r}" for name, value in self.as_dict().items())
        return f"Result({fields})"

    def __getstate__(self) -> tuple[Any, ...]:
        return self.output, self.weight, self.guessed, self._all_fields(), self._word_and_analysis

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        self.output, self.weight, self.guessed, self._fields, self._word_and_analysis = state
        self._details = None


def pair_of(result: Result) -> tuple[str, str]:
    """The word and its analysis, whichever of them was the input."""
    return result._word_and_analysis
