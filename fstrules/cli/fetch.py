"""`fstrules fetch`."""

import sys

import click

from fstrules.formats.fetch import fetch, find_resource


@click.command("fetch")
@click.argument("name")
@click.option(
    "-o", "--output", "folder", default=".", metavar="DIR", help="Where to save it (default: here)."
)
def command(name: str, folder: str) -> None:
    """Download a public lexicon, verify its checksum, and print its path.

    NAME is vabamorf, the Estonian lexicon fs_lex.

    \b
    Example:
      fstrules fetch vabamorf
      fstrules compile et --lexicon fs_lex -o et.far
    """
    resource = find_resource(name)
    path = fetch(resource, folder, progress=sys.stderr.isatty())
    click.echo(f"{path} is {resource.credit}", err=True)
    click.echo(path)
