"""`fstrules compile`."""

import click

from fstrules.api.collector import collector_paused
from fstrules.cli.options import encoding_option, lean_option
from fstrules.formats.progress import working


@click.command()
@click.argument("grammar")
@click.option("-o", "--output", required=True, metavar="FILE.far", help="The archive to write.")
@click.option(
    "--lexicon",
    multiple=True,
    metavar="FILE",
    help="Words to list: fs_lex, a table, lemmas, a Hunspell .dic, lexc, AT&T text, or a binary "
    "of HFST, OpenFst, foma or lttoolbox.",
)
@click.option(
    "--corpus",
    multiple=True,
    metavar="FILE",
    help="Text to weigh the readings by: CoNLL-U, a frequency list or plain text.",
)
@lean_option
@encoding_option
def command(
    grammar: str,
    output: str,
    lexicon: tuple[str, ...],
    corpus: tuple[str, ...],
    lean: bool,
    encoding: str | None,
) -> None:
    """Compile GRAMMAR, a built-in name or a folder, to an archive of transducers.

    \b
    Example:
      fstrules compile et -o et.far --lexicon fs_lex --corpus text.conllu
    """
    with working("Compiling"), collector_paused():
        from fstrules.api.building import compile

        compile(grammar, output, lexicon=lexicon, corpus=corpus, encoding=encoding, lean=lean)
