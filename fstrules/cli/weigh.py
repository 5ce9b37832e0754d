"""`fstrules weigh`."""

import click

from fstrules.cli.options import encoding_option, lean_option
from fstrules.formats.progress import working
from fstrules.formats.symbols import COMPOUND_BOUNDARY


@click.command("weigh")
@click.argument("analyzers", metavar="ANALYZER...", nargs=-1, required=True)
@click.option(
    "--corpus",
    "corpora",
    multiple=True,
    required=True,
    metavar="FILE",
    help="CoNLL-U, a frequency list or plain text. Repeatable.",
)
@click.option("-o", "--output", required=True, metavar="FILE.far", help="The archive to write.")
@click.option(
    "--boundary",
    default=COMPOUND_BOUNDARY,
    metavar="SYMBOL",
    help="The output symbol between the parts of a compound (default: #).",
)
@click.option("--guesser", metavar="GRAMMAR", help="A grammar for the words that ANALYZER lacks.")
@click.option("--extend", is_flag=True, help="Add the corpus's own words that ANALYZER lacks.")
@click.option(
    "--no-back-off",
    is_flag=True,
    help="Give every unseen part the same cost, whatever its lemma and tags.",
)
@lean_option
@encoding_option
def command(
    analyzers: tuple[str, ...],
    corpora: tuple[str, ...],
    output: str,
    boundary: str,
    guesser: str | None,
    extend: bool,
    no_back_off: bool,
    lean: bool,
    encoding: str | None,
) -> None:
    """Rank the readings of any analyser by a corpus, and write an archive.

    ANALYZER is AT&T text, lexc, or a binary of HFST, OpenFst, foma or lttoolbox; several are
    joined. It may also be one grammar or .far archive.

    \b
    Example:
      fstrules weigh finnish.hfstol --corpus treebank.conllu -o finnish.far
      fstrules analyze -g finnish.far isänisälle
    """
    if not boundary:
        raise click.UsageError("--boundary needs a symbol")

    with working("Weighing"):
        from fstrules.api.weighing import weigh

        weigh(
            analyzers,
            output,
            corpus=corpora,
            boundary=boundary,
            guesser=guesser,
            extend=extend,
            back_off=not no_back_off,
            encoding=encoding,
            lean=lean,
        )
