"""`fstrules classes`."""

import json

import click

from fstrules.cli.options import encoding_option, format_option
from fstrules.formats.notice import notice
from fstrules.formats.progress import working


@click.command("classes")
@click.argument("grammar")
@format_option("text", "json")
@encoding_option
def command(grammar: str, output_format: str, encoding: str | None) -> None:
    """List the inflection classes of GRAMMAR's listed words, the largest first.

    A class is the set of choices that a lemma makes, and is named after a typical member. In a
    list of words, `kepp like=sepp` puts a word into one.

    \b
    Example:
      fstrules classes et | head -20
    """
    from fstrules.api.classifying import classes

    with working("Finding the classes"):
        found = classes(grammar, encoding=encoding)
    if not found:
        notice("it lists no inflected word with its word class, so it has no classes", grammar)
    for each in found:
        if output_format == "json":
            click.echo(json.dumps(each, ensure_ascii=False))
            continue
        size, examples = each["lemmas"], ", ".join(each["examples"])
        more = ", ..." * (size > len(each["examples"]))
        count = f"{size:,} lemma{'s' * (size > 1)}"
        name = f"{each['name']} {';'.join(each['tags'])}".rstrip()
        click.echo(f"{name}  {count}: {examples}{more}")
        click.echo("".join(f"  {rule}\n" for rule in each["rules"]))
