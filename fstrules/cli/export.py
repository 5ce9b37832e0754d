"""`fstrules export`."""

import click

from fstrules.formats.progress import working


@click.command("export")
@click.argument("grammar")
@click.option(
    "--to",
    "kind",
    required=True,
    type=click.Choice(["hfst", "hfstol", "att", "openfst", "pynini", "dot", "lexc"]),
    help="The format to write.",
)
@click.option(
    "--fst",
    "key",
    metavar="KEY",
    help="The transducer, such as generator or rewriter (default: analyzer; for pynini, all).",
)
@click.option(
    "--guesser",
    type=click.Choice(["exact", "fast", "suffix", "none"]),
    default="exact",
    help="exact (default): as analyze, and very slow in HFST. suffix: up to five readings by the "
    "end of the word, as quick as a lexicon. fast: all readings, ranked more simply. none: only "
    "listed words and their compounds.",
)
@click.option("--word", metavar="TEXT", help="With --to dot: draw the best paths of this input.")
@click.option(
    "--symbols",
    metavar="FILE",
    help="With --to openfst: read by this symbol table, for fstcompose after a lexicon.",
)
@click.option("-o", "--output", required=True, metavar="FILE", help="The file to write.")
def command(
    grammar: str,
    kind: str,
    key: str | None,
    guesser: str,
    word: str | None,
    symbols: str | None,
    output: str,
) -> None:
    """Write one transducer of GRAMMAR for HFST, OpenFst, pynini, foma or Graphviz.

    --to lexc writes source instead: the listed words, and a lexicon for each inflection class.

    \b
    Example:
      fstrules export et --to hfstol --guesser suffix -o et.hfstol
      fstrules export et --to dot --word sepale -o sepale.dot
    """
    if word is not None and kind != "dot":
        raise click.UsageError("--word goes with --to dot")
    if symbols is not None and kind != "openfst":
        raise click.UsageError("--symbols goes with --to openfst")

    with working("Exporting"):
        from fstrules.api.exporting import export

        export(grammar, output, to=kind, fst=key, guesser=guesser, word=word, symbols=symbols)
