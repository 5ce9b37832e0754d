"""`fstrules export`."""

from pathlib import Path

import click

from fstrules.formats.progress import working


@click.command("export")
@click.argument("grammar")
@click.option(
    "--to",
    "kind",
    required=True,
    type=click.Choice(["hfst", "hfstol", "att", "openfst", "dot"]),
    help="The format to write.",
)
@click.option(
    "--fst",
    "key",
    default="analyzer",
    metavar="KEY",
    help="The transducer, such as generator or rewriter (default: analyzer).",
)
@click.option("--word", metavar="TEXT", help="With --to dot: draw the best paths of this input.")
@click.option(
    "--symbols",
    metavar="FILE",
    help="With --to openfst: read by this symbol table, for fstcompose after a lexicon.",
)
@click.option("-o", "--output", required=True, metavar="FILE", help="The file to write.")
def command(
    grammar: str, kind: str, key: str, word: str | None, symbols: str | None, output: str
) -> None:
    """Write one transducer of GRAMMAR for HFST, OpenFst, foma or Graphviz.

    \b
    Example:
      fstrules export et --to hfstol -o et.hfstol
      fstrules export et --to dot --word sepale -o sepale.dot
    """
    if word is not None and kind != "dot":
        raise click.UsageError("--word goes with --to dot")
    if symbols is not None and kind != "openfst":
        raise click.UsageError("--symbols goes with --to openfst")

    from fstrules.api.loading import archive_path, locate
    from fstrules.compiler.unpack import read_compiled
    from fstrules.formats.atomic import protect_inputs
    from fstrules.formats.notice import notice
    from fstrules.interop.export import export
    from fstrules.interop.openfst import read_symbol_table

    table = None if symbols is None else read_symbol_table(Path(symbols))
    archive = archive_path(grammar)
    protect_inputs(output, [archive, locate(grammar), symbols])
    with working("exporting"):
        compiled = read_compiled(archive)
        export(compiled, key, kind, Path(output), word=word, symbols=table, warn=notice)
