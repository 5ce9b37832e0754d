"""Choose the measures that suit a grammar and a gold file."""

import importlib
from pathlib import Path
from typing import Any

from fstrules.api.loading import load
from fstrules.evaluate import text
from fstrules.formats.conllu import is_conllu

_MEASURES = {"templates": "templates", "memory": "memory"}


def evaluate(gold: Path, grammar: str, encoding: str | None) -> dict[str, Any]:
    is_text = is_conllu(gold, encoding=encoding)
    morphology = load(grammar)
    if is_text:
        return text.evaluate(gold, morphology, encoding)
    module = _MEASURES.get(morphology.archive.method, "table")
    measures = importlib.import_module(f"fstrules.evaluate.{module}")
    figures: dict[str, Any] = measures.evaluate(gold, morphology, encoding)
    return figures


def cross_validate(gold: Path, folds: int, window: int, encoding: str | None) -> dict[str, Any]:
    from fstrules.evaluate import memory

    return memory.cross_validate(gold, folds, window, encoding)
