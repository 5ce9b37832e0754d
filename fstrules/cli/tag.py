"""`fstrules tag`."""

from __future__ import annotations

import gc
import sys
from collections.abc import Iterable, Iterator
from itertools import count

import click

from fstrules.api.loading import load
from fstrules.cli.options import encoding_option, format_option, grammar_option, relax_option
from fstrules.cli.stream import Source, write

# The model and the remembered words are many small objects in no cycle. At its usual pace, the
# garbage collector would spend a third of the time reading them again.
OBJECTS_BETWEEN_COLLECTIONS = 1_000_000


@click.command("tag")
@click.argument("texts", nargs=-1, metavar="[TEXT]...")
@grammar_option
@click.option("-i", "--input", "path", metavar="FILE", help="Read running text or CoNLL-U.")
@format_option("conllu", "cg", "json")
@relax_option
@click.option(
    "--lemmas",
    type=click.Choice(["grammar", "treebank"]),
    default="grammar",
    help="Spell lemmas as the grammar does (default), or as the model's treebank: maa_ilm.",
)
@encoding_option
def command(
    texts: tuple[str, ...],
    grammar: str,
    path: str | None,
    output_format: str,
    relax: bool,
    lemmas: str,
    encoding: str | None,
) -> None:
    """Cut text into sentences and tokens, and choose each token's lemma and tags in context.

    Without TEXT or -i, reads standard input. CoNLL-U keeps its own tokens.

    \b
    Example:
      fstrules tag "Lapsed mängivad õues."
      fstrules tag -g et.far -i novel.txt > novel.conllu
    """
    from fstrules.tagging import output
    from fstrules.tagging.documents import read_document

    source = Source(texts, path, encoding)
    as_text = {"conllu": output.as_conllu, "cg": output.as_cg, "json": output.as_json}[
        output_format
    ]
    documents = _documents(source)
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
    tagger, numbers = load(grammar).tagger(relax, lemmas), count(1)
    for pieces in documents:
        name = None if texts else source.name
        for sentences in read_document(pieces, tagger.abbreviations, name):
            analyses = tagger.tag([sentence.forms for sentence in sentences])
            write("".join(map(as_text, sentences, analyses, numbers)).encode())
            sys.stdout.buffer.flush()


def _documents(source: Source) -> Iterator[Iterable[str]]:
    if not source.arguments:
        yield source.text()
        return
    source.check_arguments(one_line=False)
    if all(len(text.split()) <= 1 for text in source.arguments):
        # A sentence without quotes, which the shell has cut into words.
        yield [" ".join(source.arguments)]
    else:
        yield from ([text] for text in source.arguments)
