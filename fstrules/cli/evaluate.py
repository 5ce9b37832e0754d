"""`fstrules evaluate`."""

import json
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import click

from fstrules.cli.options import encoding_option, format_option, grammar_option
from fstrules.cli.window import window_option
from fstrules.formats.progress import working


@click.command()
@click.argument("gold", type=click.Path(path_type=Path))
@grammar_option
@format_option("text", "json")
@click.option(
    "--folds",
    type=click.IntRange(2),
    metavar="K",
    help="Cross-validate the memory method on GOLD itself, in K folds, without a grammar.",
)
@window_option
@encoding_option
def command(
    gold: Path,
    grammar: str,
    output_format: str,
    folds: int | None,
    window: int,
    encoding: str | None,
) -> None:
    """Score a grammar on GOLD: a table, a CoNLL-U file, or segmented words.

    \b
    Example:
      fstrules evaluate dev.tsv -g my-grammar
    """
    from fstrules.api.evaluating import cross_validate, evaluate

    with working("Evaluating"):
        if folds:
            figures = cross_validate(gold, folds, window, encoding)
        else:
            figures = evaluate(gold, grammar, encoding)
    if output_format == "json":
        click.echo(json.dumps(figures, ensure_ascii=False))
    else:
        click.echo("\n".join(_lines(figures, "")))


def _lines(figures: Mapping[str, Any], indent: str) -> Iterator[str]:
    for key, value in figures.items():
        name = indent + key.replace("_", " ")
        if isinstance(value, Mapping):
            yield name
            yield from _lines(value, indent + "  ")
        else:
            shown = f"{value:.2f}" if isinstance(value, float) else "-" if value is None else value
            yield f"{name:<32} {shown:>8}"
