"""`fstrules weigh`."""

from pathlib import Path

import click

from fstrules.cli.options import encoding_option
from fstrules.formats.progress import working


@click.command("weigh")
@click.argument("analyzer")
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
    default="#",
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
@encoding_option
def command(
    analyzer: str,
    corpora: tuple[str, ...],
    output: str,
    boundary: str,
    guesser: str | None,
    extend: bool,
    no_back_off: bool,
    encoding: str | None,
) -> None:
    """Rank the readings of any analyser by a corpus, and write an archive.

    ANALYZER is AT&T text, an HFST or OpenFst binary, or a .far archive.

    \b
    Example:
      fstrules weigh finnish.hfstol --corpus treebank.conllu -o finnish.far
      fstrules analyze -g finnish.far isänisälle
    """
    if not boundary:
        raise click.UsageError("--boundary needs a symbol")

    from fstrules.api.loading import archive_path, built_in_grammars
    from fstrules.compiler.archive import write_archive
    from fstrules.compiler.unpack import read_compiled
    from fstrules.formats.atomic import protect_inputs
    from fstrules.formats.notice import notice
    from fstrules.interop.guesser import add_guesser
    from fstrules.interop.keys import as_plain
    from fstrules.interop.weigh import read_analyzer, weigh_compiled

    source = Path(analyzer)
    if analyzer in built_in_grammars() or source.is_dir():
        source = archive_path(analyzer)
    protect_inputs(output, [analyzer, source, guesser, *corpora])
    guesser_archive = None if guesser is None else archive_path(guesser)
    with working("weighing"):
        compiled = weigh_compiled(
            read_analyzer(source, encoding),
            [Path(corpus) for corpus in corpora],
            encoding,
            boundary=boundary,
            back_off=not no_back_off,
            extend=extend,
            warn=notice,
        )
        if guesser_archive is not None:
            compiled = add_guesser(compiled, read_compiled(guesser_archive))
        write_archive(as_plain(compiled), output)
