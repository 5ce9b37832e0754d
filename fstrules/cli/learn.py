"""`fstrules learn`."""

from pathlib import Path

import click

from fstrules.cli.options import encoding_option
from fstrules.cli.window import window_option
from fstrules.formats.atomic import require_folder_name
from fstrules.formats.progress import working
from fstrules.grammar.folder import METHODS, OWN_RULES_FILE


@click.command()
@click.argument("data", nargs=-1, required=True, type=click.Path(path_type=Path))
@click.option("-o", "--output", required=True, metavar="DIR", help="The grammar folder to write.")
@click.option("--method", type=click.Choice(METHODS), default="stems", show_default=True)
@click.option(
    "--sounds",
    metavar="NAME|FILE",
    help="Sound classes: a file, or those of a grammar. By default they are found in the data.",
)
@window_option
@click.option(
    "--analogy/--no-analogy",
    default=True,
    show_default=True,
    help="Whether to add the combinations of tags that a sparse table seems to lack.",
)
@click.option("--force", is_flag=True, help="Replace files in DIR that you have edited.")
@encoding_option
def command(
    data: tuple[Path, ...],
    output: str,
    method: str,
    sounds: str | None,
    window: int,
    analogy: bool,
    force: bool,
    encoding: str | None,
) -> None:
    """Learn a grammar folder from tables of words.

    DATA has a lemma, a form and tags in each row; for --method templates also the root, and for
    --method memory a word and its morphemes. Vabamorf's fs_lex is read too. Rules
    that you write into DIR/own-rules.txt are kept, and win over the learned ones.

    \b
    Example:
      fstrules learn table.tsv -o my-grammar
    """
    from fstrules.api.learning import learn
    from fstrules.formats.lexicon import is_fs_lex
    from fstrules.learners.summary import summary

    require_folder_name(output)
    own_rules = Path(output, OWN_RULES_FILE)
    with working("Learning"):
        grammar = learn(
            data,
            method=method,
            sounds=sounds,
            window=window,
            encoding=encoding,
            analogy=analogy,
            own_rules=own_rules if own_rules.is_file() else None,
        )
    grammar.save(output, force=force)
    is_table = len(data) == 1 and data[0].is_file() and not is_fs_lex(data[0], encoding=encoding)
    click.echo(summary(grammar, output, data[0] if is_table else None), err=True)
