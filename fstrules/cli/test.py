"""`fstrules test`."""

from __future__ import annotations

import json
import sys
from collections import defaultdict
from collections.abc import Iterator
from typing import TYPE_CHECKING

import click

from fstrules.cli.options import encoding_option, format_option, grammar_option
from fstrules.formats.progress import working

if TYPE_CHECKING:
    from fstrules.scoring.cases import Failure

# So many of the cells that the grammar lacks are named. JSON has them all.
SHOWN_CELLS = 3


@click.command("test")
@click.argument("gold", nargs=-1, required=True)
@grammar_option
@format_option("text", "json")
@encoding_option
def command(gold: tuple[str, ...], grammar: str, output_format: str, encoding: str | None) -> None:
    """Run test paradigms, and exit with status 1 if a case fails.

    GOLD is a table, lines of lemma+TAGS and a form, or the YAML of Giella's morph-test. A case
    with k forms passes if they are the k best results, and each is analysed back.

    \b
    Example:
      fstrules test nouns.yaml verbs.tsv -g my-grammar
    """
    from fstrules.api.testing import outcome, run_cases

    with working("Testing"):
        cases, failed = run_cases(gold, grammar, encoding)
    if output_format == "json":
        click.echo(json.dumps(outcome(cases, failed), ensure_ascii=False))
    else:
        total = f"{cases - len(failed):,} passed, {len(failed):,} failed"
        click.echo("\n".join([*_by_cause(failed), total]))
    sys.stdout.flush()
    sys.exit(bool(failed))


def _by_cause(failed: list[Failure]) -> Iterator[str]:
    """The commonest cause first, and last what the grammar has no cell for, a line each."""
    groups: dict[str, list[Failure]] = defaultdict(list)
    for failure in failed:
        groups[failure.cause.shared].append(failure)
    for cause, group in sorted(
        groups.items(), key=lambda g: (g[1][0].cause.is_unknown, -len(g[1]))
    ):
        count = f"{len(group):,} case{'s' * (len(group) > 1)}"
        if group[0].cause.is_unknown:
            cells = list(dict.fromkeys(filter(None, (failure.cause.detail for failure in group))))
            shown = ", ".join(cells[:SHOWN_CELLS]) + ", ..." * (len(cells) > SHOWN_CELLS)
            place = f"{group[0].path}:{group[0].case.line}"
            yield f"{place}: {': '.join(filter(None, [cause, shown]))} ({count})"
            continue
        yield f"{cause} ({count})"
        for failure in group:
            case, got = failure.case, ", ".join(failure.got) or "nothing"
            wanted = ", ".join([*case.forms, *(f"not {form}" for form in case.wrong_forms)])
            detail = failure.cause.detail
            text = f"{case.analysis}: expected {wanted or 'no form'}; got {got}"
            yield f"  {failure.path}:{case.line}: {text}" + f" ({detail})" * bool(detail)
        yield ""
