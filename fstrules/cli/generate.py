"""`fstrules generate`."""

from __future__ import annotations

from functools import partial
from typing import Any

import click

from fstrules.cli.answers import Answers
from fstrules.cli.options import format_option, lookup_options
from fstrules.cli.request import Request
from fstrules.cli.stream import Answer, Chunk
from fstrules.formats.errors import FstrulesError
from fstrules.lookup.query import Notify, Query
from fstrules.lookup.result import Result


@click.command("generate")
@click.argument("analyses", nargs=-1, metavar="[LEMMA+TAGS]...")
@lookup_options
@click.option("--table", is_flag=True, help="Lay out the paradigm, with its parallel forms.")
@format_option("lookup", "json")
def command(analyses: tuple[str, ...], table: bool, output_format: str, **options: Any) -> None:
    """Make the forms of a lemma with tags.

    A lemma without tags gets the best form of every slot. Without arguments or -i, reads
    standard input, one item a line.

    \b
    Example:
      fstrules generate sepp+N+Sg+All
      fstrules generate --table maja
      fstrules generate --stems sepp
    """
    request = Request(analyses, **options)
    if table and request.traced_grammar:
        raise click.UsageError("give either --table or --trace, not both")
    query = request.query("generator")
    paradigm = query.archive.paradigm(query.key)
    if table and not paradigm.slots:
        raise FstrulesError("it names no slots, so it has no tables", query.archive.path)
    answer: Answer
    if not table:
        forms = partial(_forms, query)
        answer = Answers(forms, output_format, request.traced_grammar, paradigm.is_bare_lemma)
    elif output_format == "json":
        answer = Answers(partial(_table_forms, query), output_format)
    else:
        answer = partial(_tables, query)
    request.write_answers(answer, request.source.items(query.takes_text_as_typed))


def _forms(query: Query, texts: list[str], notify: Notify) -> list[list[Result]]:
    found = query.forms(texts, notify)
    for index, (text, results) in enumerate(zip(texts, found, strict=True)):
        if not results and (complaint := query.complaint(text)):
            notify(index, complaint)
    return found


def _table_forms(query: Query, texts: list[str], notify: Notify) -> list[list[Result]]:
    found = query.tables(texts, notify)
    for index, (text, forms) in enumerate(zip(texts, found, strict=True)):
        if not forms:
            notify(index, query.complaint(text) or f"{text[:100]} has no forms")
    return found


def _tables(query: Query, chunk: Chunk) -> bytes:
    from fstrules.lookup.table import format_table

    paradigm = query.archive.paradigm(query.key)
    found = _table_forms(query, chunk.normalized, chunk.notify)
    tables = (
        format_table(*paradigm.lemma_and_tags(text), forms, paradigm.slots)
        for text, forms in zip(chunk.normalized, found, strict=True)
    )
    return "".join(tables).encode()
