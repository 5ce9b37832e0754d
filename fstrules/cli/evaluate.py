"""`fstrules evaluate`."""

import json
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import click

from fstrules.cli.options import encoding_option, format_option, grammar_option
from fstrules.cli.window import window_option
from fstrules.formats.notice import notice
from fstrules.formats.progress import working

_DEFAULT = click.core.ParameterSource.DEFAULT


@click.command()
@click.argument("gold", type=click.Path(path_type=Path))
@grammar_option
@format_option("text", "json")
@click.option(
    "--folds",
    type=click.IntRange(2),
    metavar="K",
    help="Learn from GOLD itself K times, and score each time on the lemmas that were left out.",
)
@click.option("--sounds", metavar="NAME|FILE", help="With --folds: sound classes, as for learn.")
@window_option
@encoding_option
def command(
    gold: Path,
    grammar: str,
    output_format: str,
    folds: int | None,
    sounds: str | None,
    window: int,
    encoding: str | None,
) -> None:
    """Score a grammar on GOLD: a table, a CoNLL-U file, or segmented words.

    \b
    Examples:
      fstrules evaluate dev.tsv -g my-grammar
      fstrules evaluate table.tsv --folds 5
    """
    from fstrules.api.evaluating import evaluate

    if sounds and not folds:
        raise click.UsageError("--sounds goes with --folds; a grammar has its own sounds")
    if folds and click.get_current_context().get_parameter_source("grammar") != _DEFAULT:
        notice("-g is not used: --folds learns its own grammars")
    with working("Evaluating"):
        if folds:
            figures = evaluate(gold, folds=folds, sounds=sounds, window=window, encoding=encoding)
        else:
            figures = evaluate(gold, grammar, encoding=encoding)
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
