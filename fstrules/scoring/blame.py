"""The line of a grammar that made a wrong form.

Of all the steps behind *kitapa*, the one at fault is the first that the right form does not share.
"""

from collections.abc import Callable
from functools import cached_property
from importlib import import_module

from fstrules.grammar.alignment import shared_end, shared_start
from fstrules.grammar.description import Step
from fstrules.grammar.folder import Grammar
from fstrules.grammar.notation import EMPTY
from fstrules.lookup.result import Result, pair_of
from fstrules.scoring.cases import Cause


class Blamer:
    """`read` gives the grammar, or None for an analyser that has none. Passing tests never ask."""

    def __init__(self, read: Callable[[], Grammar | None], has_lexicon: bool) -> None:
        self._read, self._has_lexicon = read, has_lexicon

    def __call__(self, result: Result, wanted: str | None) -> Cause:
        form, analysis = pair_of(result)
        steps = self._trace(form, analysis)
        is_listed = any(step.stage == "exception" for step in steps)
        if self._has_lexicon and not (result.guessed or is_listed):
            return Cause(f"the lexicon's entry for {result.lemma}")
        if not steps:
            return Cause("the analyser makes another form")
        right = {(s.place, s.result) for s in self._trace(wanted, analysis)} if wanted else set()
        apart = [step for step in steps if (step.place, step.result) not in right]
        if wanted and not right:
            apart = [step for step in steps if step.result not in wanted]
        blamed = (apart or steps[-1:])[0]
        line = f"{blamed.place}: {blamed.rule}"
        # A rule that is missing has no line, and fails every cell that is built on its stem.
        start = shared_start(form, wanted or form)
        if blamed.stage == "cell" and wanted and start < len(result.lemma):
            end = shared_end(form[start:], wanted[start:])
            old, new = (text[start : len(text) - end] or EMPTY for text in (form, wanted))
            return Cause(f"no rule makes {old} -> {new}", f"made by {line}")
        return Cause(line)

    @cached_property
    def _grammar(self) -> Grammar | None:
        return self._read()

    def _trace(self, form: str, analysis: str) -> list[Step]:
        if self._grammar is None:
            return []
        describe = import_module(f"fstrules.grammar.{self._grammar.method}.describe")
        return list(describe.trace(self._grammar, form, analysis))
