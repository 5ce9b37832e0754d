"""`fstrules report`."""

from pathlib import Path

import click

from fstrules.cli.options import encoding_option
from fstrules.formats.progress import working


@click.command("report")
@click.argument("grammar")
@click.option("-o", "--output", required=True, metavar="FILE.html", help="The page to write.")
@encoding_option
def command(grammar: str, output: str, encoding: str | None) -> None:
    """Write GRAMMAR's paradigms, rules and exceptions as one HTML page with a filter.

    \b
    Example:
      fstrules report et -o et.html
    """
    from fstrules.api.sources import read_with_words
    from fstrules.formats.atomic import protect_inputs, write_text
    from fstrules.report.page import render

    source = read_with_words(grammar, encoding)
    protect_inputs(output, [source.folder])
    name = click.format_filename(Path(source.folder).resolve().name)
    with working("Writing the report"):
        write_text(output, render(source, name))
