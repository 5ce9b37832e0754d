"""`fstrules generate`."""

from __future__ import annotations

from typing import Any

import click

from fstrules.cli.answers import Answers
from fstrules.cli.options import format_option, lookup_options
from fstrules.cli.request import Request
from fstrules.lookup.query import Notify
from fstrules.lookup.result import Result


@click.command("generate")
@click.argument("analyses", nargs=-1, metavar="[LEMMA+TAGS]...")
@lookup_options
@format_option("lookup", "json")
def command(analyses: tuple[str, ...], output_format: str, **options: Any) -> None:
    """Make the forms of a lemma with tags.

    A lemma without tags gets the best form of every slot. Without arguments or -i, reads
    standard input, one item a line.

    \b
    Example:
      fstrules generate sepp+N+Sg+All
      fstrules generate --stems sepp
    """
    request = Request(analyses, **options)
    query = request.query("generator")
    paradigm = query.archive.paradigm(query.key)

    def forms(texts: list[str], notify: Notify) -> list[list[Result]]:
        found = query.forms(texts, notify)
        for index, (text, results) in enumerate(zip(texts, found, strict=True)):
            if not results and (complaint := paradigm.complaint(text)):
                notify(index, complaint)
        return found

    request.serve(Answers(forms, output_format, request.traced_grammar, paradigm.is_bare_lemma))
