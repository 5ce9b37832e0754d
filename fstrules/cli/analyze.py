"""`fstrules analyze`."""

from __future__ import annotations

from functools import partial

import click

from fstrules.api.loading import load
from fstrules.cli.options import format_option, lookup_options
from fstrules.cli.stream import Source, serve
from fstrules.lookup.morphology import make_query


@click.command("analyze")
@click.argument("words", nargs=-1, metavar="[WORD]...")
@lookup_options
@format_option("lookup", "json", "cg", "conllu")
def command(
    words: tuple[str, ...],
    grammar: str,
    path: str | None,
    n: int,
    beam: float | None,
    stems: bool,
    trace: bool,
    jobs: int,
    encoding: str | None,
    output_format: str,
) -> None:
    """Find the lemma and tags of words.

    Without WORD or -i, reads standard input, one word a line. With -f conllu, the input is
    CoNLL-U, and comes out with the best lemma filled in.

    \b
    Example:
      fstrules analyze sepale jalgadega
      fstrules analyze -g et.far -i words.txt -n 1 -f json
    """
    if trace and output_format not in ("lookup", "json"):
        raise click.UsageError("--trace needs -f lookup or -f json")
    if words and output_format == "conllu":
        raise click.UsageError("-f conllu reads CoNLL-U from -i FILE or standard input")
    source = Source(words, path, encoding)
    query = make_query(
        load(grammar), "analyzer", stems, 1 if output_format == "conllu" else n, beam
    )
    if output_format == "lookup" and not trace:
        serve(source.items(), lambda p: query.print(p.given, p.clean, p.notify), jobs, source.name)
        return

    from fstrules.cli import lemmatize
    from fstrules.cli.answers import Answers, Tracer

    if output_format == "conllu":
        answer = partial(lemmatize.with_lemmas, Answers(query.analyses, "lemma", None))
        serve(lemmatize.lines_of(source), answer, jobs, source.name)
    else:
        answers = Answers(query.analyses, output_format, Tracer(grammar) if trace else None)
        serve(source.items(), answers, jobs, source.name)
