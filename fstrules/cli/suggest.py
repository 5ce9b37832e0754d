"""`fstrules suggest`."""

import json

import click

from fstrules.cli.options import encoding_option, format_option, grammar_option
from fstrules.formats.progress import working


@click.command("suggest")
@click.argument("corpus", nargs=-1, required=True)
@grammar_option
@click.option(
    "-n",
    type=click.IntRange(0),
    default=100,
    metavar="N",
    help="The number of lemmas (default: 100); 0 is all.",
)
@format_option("text", "json", "table")
@encoding_option
def command(
    corpus: tuple[str, ...], grammar: str, n: int, output_format: str, encoding: str | None
) -> None:
    """Propose the lemmas that CORPUS has and the grammar lacks, the surest first.

    CORPUS is running text, a frequency list or CoNLL-U. Each lemma comes with its inflection class
    and the forms that attest it. `-f table` gives those forms for --lexicon or `learn`.

    \b
    Example:
      fstrules suggest news.txt -n 20
      fstrules suggest news.txt -g my-grammar -f table > new-words.tsv
    """
    from fstrules.api.suggesting import suggestions

    with working("Reading the corpus"):
        coverage, found = suggestions(corpus, grammar, n, encoding)
    # The other formats go to programs, which want nothing but the lemmas.
    click.echo(f"{str(coverage).capitalize()}.", err=output_format != "text")
    for each in found:
        if output_format == "json":
            click.echo(json.dumps(each.as_dict(), ensure_ascii=False))
        elif output_format == "table":
            for form, cell in each.rows:
                click.echo(f"{each.lemma}\t{form}\t{cell}")
        else:
            forms = ", ".join(f"{form} {count:,}" for form, count in each.forms.items())
            like = f"like={each.like}" if each.like else "-"
            click.echo(f"{each.lemma}\t{';'.join(each.tags)}\t{like}\t{forms}")
