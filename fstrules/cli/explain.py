"""`fstrules explain`."""

import json
import sys
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any

import click

from fstrules.api.sources import read_grammar
from fstrules.cli.options import encoding_option, format_option, grammar_option
from fstrules.cli.stream import Source
from fstrules.formats.columns import read_columns
from fstrules.formats.errors import FstrulesError
from fstrules.formats.text import trim
from fstrules.learners.stems.explanation import Explanation, Summary
from fstrules.learners.stems.recognition import Recogniser

Pairs = list[tuple[str, str]]


@click.command("explain")
@click.argument("words", nargs=-1, metavar="[STEM VARIANT]")
@grammar_option
@click.option(
    "-i", "--input", "path", metavar="PAIRS", help="Read pairs from a file's first two columns."
)
@click.option("--summary", is_flag=True, help="Count rule sets and combinations of stages.")
@format_option("text", "json")
@encoding_option
def command(
    words: tuple[str, ...],
    grammar: str,
    path: str | None,
    summary: bool,
    output_format: str,
    encoding: str | None,
) -> None:
    """Show the changes that link a stem to its variant.

    A ' marks third quantity, and may be left out. Without a pair or -i, pairs are read from
    standard input, one a line.

    \b
    Example:
      fstrules explain ütle öel
      fstrules explain -i pairs.tsv --summary
    """
    if words and (len(words) != 2 or not all(map(trim, words))):
        raise click.UsageError("give two words: a stem and its variant")
    source = Source(words, path, encoding)
    rules = read_grammar(grammar)
    if rules.method != "stems":
        cause = f"explain needs a grammar of the stems method, and this one is {rules.method}"
        raise FstrulesError(cause, grammar)
    recogniser = Recogniser.of(rules, warn=lambda text: click.echo(f"fstrules: {text}", err=True))

    def explained(pairs: Pairs) -> Iterator[Explanation]:
        return (Explanation.of(stem, variant, recogniser) for stem, variant in pairs)

    batches = map(explained, _batches(source, path, encoding))
    if summary:
        total = Summary(chain.from_iterable(batches))
        _write([_json(total.fields())] if output_format == "json" else _summary_lines(total))
    elif output_format == "json":
        for batch in batches:
            _write(_json(explanation.fields()) for explanation in batch)
    else:
        for batch in batches:
            _write(chain.from_iterable(map(_explanation_lines, batch)))


def _batches(source: Source, path: str | None, encoding: str | None) -> Iterator[Pairs]:
    if source.arguments:
        [[chunk]] = source.items()
        yield [(chunk.given[0], chunk.given[1])]
    elif path and path != "-":
        yield [(cells[0], cells[1]) for _, cells in read_columns(path, 2, encoding=encoding)]
    else:
        for batch in source.batches():
            pairs = []
            for number, line in enumerate(batch.given, batch.start):
                cells = [cell.strip() for cell in line.split("\t" if "\t" in line else None)]
                if len(cells) >= 2 and all(cells[:2]):
                    pairs.append((cells[0], cells[1]))
                elif any(cells):
                    yield pairs
                    raise FstrulesError("expected a stem and its variant", source.name, number)
            yield pairs


def _write(lines: Iterable[str]) -> None:
    sys.stdout.writelines(f"{line}\n" for line in lines)
    sys.stdout.flush()


def _json(fields: dict[str, Any]) -> str:
    return json.dumps(fields, ensure_ascii=False)


def _explanation_lines(explanation: Explanation) -> Iterator[str]:
    stem, variant, quantity, rule_set = explanation
    yield f"{stem} - {variant}"
    if rule_set is None:
        yield "  exception: no rule set links the pair"
    else:
        width = max((len(str(change)) for change in rule_set.changes), default=0)
        for change, step in zip(rule_set.changes, rule_set.steps[1:], strict=True):
            kind = f"class {change.kind}" if change.kind else ""
            yield f"  {change.stage:<9}  {kind:<7}  {change!s:<{width}}  {step}"
        if quantity:
            yield "  quantity changes"
        elif not rule_set.changes:
            yield "  no change"
    yield ""


def _summary_lines(summary: Summary) -> Iterator[str]:
    yield "Rule sets"
    for rules, count in summary.counts.most_common():
        changes = ", ".join(f"{change.stage} {change}" for change in rules)
        yield f"{count:>8}  {changes}  ; {' - '.join(summary.examples[rules])}"
    yield "\nCombinations of stages, among the pairs in which a letter changes"
    for stages, count, share in summary.combinations():
        yield f"{count:>8}  {share:6.2f}%  {stages}"
    yield "\nTotals"
    for name, count in summary.totals.items():
        yield f"{count:>8}  {name.replace('_', ' ')}"
