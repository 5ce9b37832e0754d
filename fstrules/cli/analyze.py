"""`fstrules analyze`."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import Any

import click

from fstrules.cli.options import format_option, lookup_options, relax_option
from fstrules.cli.request import Request
from fstrules.cli.stream import Chunk
from fstrules.lookup.query import Query

SENTENCE_NOTE = "note: several words are analysed as one; for running text, use `fstrules tag`"


@click.command("analyze")
@click.argument("words", nargs=-1, metavar="[WORD]...")
@lookup_options
@relax_option
@format_option("lookup", "json", "cg", "conllu")
def command(words: tuple[str, ...], relax: bool, output_format: str, **options: Any) -> None:
    """Find the lemma and tags of words.

    Without WORD or -i, reads standard input, one word a line. With -f conllu, the input is
    CoNLL-U, and comes out with the best lemma filled in. For running text, use `tag`.

    \b
    Example:
      fstrules analyze sepale jalgadega
      fstrules analyze -g et.far -i words.txt -n 1 -f json
    """
    request = Request(words, **options)
    if request.traced_grammar and output_format not in ("lookup", "json"):
        raise click.UsageError("--trace needs -f lookup or -f json")
    if output_format == "conllu":
        if words:
            raise click.UsageError("-f conllu reads CoNLL-U from -i FILE or standard input")
        request.n = 1
    query = request.query("analyzer", relax)
    items = _noting_sentences(request.source.items(query.takes_text_as_typed), query)
    if output_format == "lookup" and not request.traced_grammar:
        request.write_answers(
            lambda chunk: query.print(chunk.given, chunk.normalized, chunk.notify), items
        )
        return

    from fstrules.cli.answers import Answers

    if output_format == "conllu":
        from fstrules.cli.lemmatize import lines_of, with_lemmas

        lemmas = Answers(query.analyses, "lemma")
        request.write_answers(partial(with_lemmas, lemmas), lines_of(request.source))
    else:
        request.write_answers(Answers(query.analyses, output_format, request.traced_grammar), items)


def _noting_sentences(arrivals: Iterator[list[Chunk]], query: Query) -> Iterator[list[Chunk]]:
    """The input, with one note at the first item that is running text."""
    for chunks in arrivals:
        noted = any(_note_sentence(chunk, query) for chunk in chunks)
        yield chunks
        if noted:
            yield from arrivals


def _note_sentence(chunk: Chunk, query: Query) -> bool:
    if " " not in "".join(chunk.normalized):
        return False
    for index, text in enumerate(chunk.normalized):
        words = sum(any(map(str.isalpha, word)) for word in text.split())
        # A lexicon may list a name or an idiom of several words.
        if words > 1 and not query.lists_word(text):
            chunk.notify(index, SENTENCE_NOTE)
            return True
    return False
