"""`fstrules generate`."""

from __future__ import annotations

import click

from fstrules.api.loading import load
from fstrules.cli.answers import Answers, Tracer
from fstrules.cli.options import format_option, lookup_options
from fstrules.cli.stream import Source, serve
from fstrules.lookup.morphology import make_query
from fstrules.lookup.query import Notify
from fstrules.lookup.result import Result


@click.command("generate")
@click.argument("analyses", nargs=-1, metavar="[LEMMA+TAGS]...")
@lookup_options
@format_option("lookup", "json")
def command(
    analyses: tuple[str, ...],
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
    """Make the forms of a lemma with tags.

    A lemma without tags gets the best form of every slot. Without arguments or -i, reads
    standard input, one item a line.

    \b
    Example:
      fstrules generate sepp+N+Sg+All
      fstrules generate --stems sepp
    """
    source = Source(analyses, path, encoding)
    query = make_query(load(grammar), "generator", stems, n, beam)
    paradigm = query.archive.paradigm(query.key)

    def forms(texts: list[str], notify: Notify) -> list[list[Result]]:
        found = query.forms(texts, notify)
        for index, (text, results) in enumerate(zip(texts, found, strict=True)):
            if not results and (complaint := paradigm.complaint(text)):
                notify(index, complaint)
        return found

    tracer = Tracer(grammar) if trace else None
    answers = Answers(forms, output_format, tracer, paradigm.is_bare_lemma)
    serve(source.items(), answers, jobs, source.name)
