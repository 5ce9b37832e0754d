"""`test`: test paradigms against a grammar."""

from collections.abc import Iterable
from typing import Any

from fstrules.api.sources import as_paths, grammar_behind, opened
from fstrules.formats.errors import FstrulesError
from fstrules.formats.text import StrPath
from fstrules.grammar.folder import Grammar
from fstrules.lookup.morphology import Morphology
from fstrules.scoring.blame import Blamer
from fstrules.scoring.cases import Failure, failures, read_cases


def test(
    gold: StrPath | Iterable[StrPath],
    grammar: StrPath | Grammar | Morphology = "et",
    *,
    encoding: str | None = None,
) -> dict[str, Any]:
    """Run the cases of one file or several. Returns what `fstrules test -f json` prints."""
    return outcome(*run_cases(gold, grammar, encoding))


# Or pytest would run it, in any test file that imports it.
test.__test__ = False  # type: ignore[attr-defined]


def run_cases(
    gold: StrPath | Iterable[StrPath], grammar: StrPath | Grammar | Morphology, encoding: str | None
) -> tuple[int, list[Failure]]:
    """The number of cases, and those that fail."""
    files = [(path, read_cases(path, encoding)) for path in as_paths(gold)]
    if not files:
        raise FstrulesError("no file of cases to run")
    morphology = opened(grammar)
    has_lexicon = bool(morphology.archive.facts.get("lexicon"))
    blame = Blamer(lambda: grammar_behind(grammar, morphology), has_lexicon)
    failed = [each for path, cases in files for each in failures(cases, path, morphology, blame)]
    return sum(len(cases) for _, cases in files), failed


def outcome(cases: int, failed: list[Failure]) -> dict[str, Any]:
    listed = [failure.as_dict() for failure in failed]
    return {"passed": cases - len(failed), "failed": len(failed), "failures": listed}
