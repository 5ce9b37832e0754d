"""Run test paradigms: each case passes or fails, and a failure says why.

A case with k forms passes if they are the k best results, and each is analysed back.
"""

import os
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from fstrules.formats.paradigm_tests import Case, lemma_and_tags, merged, read_paradigm_tests
from fstrules.formats.symbols import COMPOUND_BOUNDARY
from fstrules.formats.table import read_table
from fstrules.formats.text import StrPath
from fstrules.lookup.morphology import Morphology, make_query
from fstrules.lookup.paradigm import spell
from fstrules.lookup.query import Query, ignore
from fstrules.lookup.result import Result

# Results that are looked at beyond a case's own forms. Most analyses are among so many, too.
SPARE_RESULTS = 10


class Cause(NamedTuple):
    """Why a case fails, in words."""

    shared: str  # the same for all failures that one change would mend
    detail: str = ""
    # The grammar has no such cell, so that the forms say nothing.
    is_unknown: bool = False

    def __str__(self) -> str:
        return "; ".join(filter(None, [self.shared, self.detail]))


class Failure(NamedTuple):
    case: Case
    path: str
    got: list[str]
    cause: Cause

    def as_dict(self) -> dict[str, Any]:
        expected = [*self.case.forms, *(f"~{form}" for form in self.case.wrong_forms)]
        return {
            **{"input": self.case.analysis, "expected": expected, "got": self.got},
            **{"file": self.path, "line": self.case.line, "cause": str(self.cause)},
        }


# Says what made a result, given the form that was wanted in its place, if there is one.
Blame = Callable[[Result, str | None], Cause]


def read_cases(path: StrPath, encoding: str | None) -> list[Case]:
    if cases := read_paradigm_tests(path, encoding):
        return cases
    rows = read_table(path, encoding=encoding)
    return merged(Case(spell(row.lemma, row.tags), (row.form,), (), row.line) for row in rows)


def failures(
    cases: Sequence[Case], path: StrPath, morphology: Morphology, blame: Blame
) -> Iterator[Failure]:
    slots = morphology.archive.slots
    cells = {lemma_and_tags(case.analysis)[1] for case in cases}
    stems = cells <= set(slots.get("stem_generator", ())) - set(slots.get("generator", ()))
    most = max(len(case.forms) for case in cases) + SPARE_RESULTS
    generator = make_query(morphology, "generator", stems, most, None)
    analysers = [make_query(morphology, "analyzer", stems, n, None) for n in (SPARE_RESULTS, 0)]
    for case in cases:
        is_bare = generator.archive.paradigm(generator.key).is_bare_lemma(case.analysis)
        [results] = [[]] if is_bare else generator.forms([case.analysis], ignore)
        got = [result.output for result in results[: len(case.forms) or 1]]
        if case.forms and not results:
            cause = _why_no_form(case.analysis, generator)
        elif wrong := _wrong_results(case, results, generator):
            cause = blame(wrong[0], next((form for form in case.forms if form not in got), None))
            got = list(dict.fromkeys([*got, *(result.output for result in wrong)]))
        elif len(got) < len(case.forms):
            cause = Cause("the grammar makes too few forms")
        elif not all(_is_analysed(form, case.analysis, analysers) for form in case.forms):
            cause = Cause("a form is not analysed back")
        else:
            continue
        yield Failure(case, os.fspath(path), got, cause)


def _wrong_results(case: Case, results: list[Result], generator: Query) -> list[Result]:
    """A guesser makes almost any form at some cost, so only those that it stands by are wrong."""
    upheld = generator.upheld(case.analysis, results)
    if not (case.forms or case.wrong_forms):
        return upheld
    unwanted = [result for result in results[: len(case.forms)] if result.output not in case.forms]
    return unwanted or [result for result in upheld if result.output in case.wrong_forms]


def _why_no_form(analysis: str, generator: Query) -> Cause:
    """A tag that the grammar lacks is named alone, so that all its cases have one cause."""
    paradigm, tags = generator.archive.paradigm(generator.key), lemma_and_tags(analysis)[1]
    if not paradigm.slots or paradigm.reordered(analysis):
        return Cause("the grammar makes no form")
    if lacking := [tag for tag in tags if not paradigm.has_tag(tag)]:
        return Cause(f"the grammar has no tag +{lacking[0]}", is_unknown=True)
    return Cause("the grammar has no such cell", spell("", tags) or "no tags", is_unknown=True)


def _is_analysed(form: str, analysis: str, analysers: list[Query]) -> bool:
    def pieces(text: str) -> list[str]:
        return sorted(text.replace(COMPOUND_BOUNDARY, "").split("+"))

    wanted = pieces(analysis)
    return any(
        pieces(result.output) == wanted
        for analyser in analysers
        for result in analyser.analyses([form], ignore)[0]
    )
