"""Write the transducers of a grammar for another toolkit."""

from dataclasses import replace
from pathlib import Path

from fstrules.api.collector import collector_paused
from fstrules.api.loading import archive_path, locate, open_archive
from fstrules.api.sources import lacks_its_words, read_with_words
from fstrules.compiler.unpack import read_compiled
from fstrules.formats.atomic import protect_inputs, write_text
from fstrules.formats.errors import FstrulesError, suggestion
from fstrules.formats.notice import notice
from fstrules.formats.text import StrPath
from fstrules.grammar.stems.endings import ENDINGS_FILE
from fstrules.grammar.stems.model import StemGrammar
from fstrules.grammar.stems.stored_words import all_words
from fstrules.interop import export as formats
from fstrules.interop.guessing import GUESSERS, has_slow_guesser, with_guesser
from fstrules.interop.lexc_source import lexc_text
from fstrules.interop.openfst import read_symbol_table
from fstrules.interop.public_keys import public_keys


def export(
    grammar: StrPath,
    output: StrPath,
    *,
    to: str,
    fst: str | None = None,
    guesser: str = "exact",
    word: str | None = None,
    symbols: StrPath | None = None,
) -> None:
    """Export a built-in grammar, a grammar folder or an archive, as the command does.

    `fst` is the key to write. By default that is `analyzer`, and with `to="pynini"` every key.
    """
    for what, value, known in (("format", to, formats.FORMATS), ("guesser", guesser, GUESSERS)):
        if value not in known:
            raise FstrulesError(f"unknown {what} {value}{suggestion(value, list(known))}")
    if (word is not None and to != "dot") or (symbols is not None and to != "openfst"):
        raise FstrulesError("word goes with the format dot, and symbols with openfst")
    if to == "lexc":
        if fst is not None or guesser not in ("exact", "none"):
            raise FstrulesError("lexc source has the listed words alone: no other key, no guesser")
        _export_lexc(grammar, output)
        return
    table = None if symbols is None else read_symbol_table(Path(symbols))
    archive = archive_path(grammar)
    protect_inputs(output, [archive, locate(grammar), symbols])
    with collector_paused():
        compiled = read_compiled(archive)
        keys = public_keys(compiled) if to == "pynini" and fst is None else [fst or "analyzer"]
        if guesser == "exact" and to in ("hfst", "hfstol") and has_slow_guesser(compiled, keys[0]):
            notice("the exact guesser will be very slow in HFST; --guesser suffix is quick there")
        compiled = with_guesser(compiled, guesser, keys, notice)
        if to == "pynini":
            formats.export_for_pynini(compiled, keys, Path(output), notice)
        else:
            formats.export(
                compiled, keys[0], to, Path(output), word=word, symbols=table, warn=notice
            )


def _export_lexc(grammar: StrPath, output: StrPath) -> None:
    path = locate(grammar)
    protect_inputs(output, [path])
    if not path.is_dir() and lacks_its_words(open_archive(path)):
        cause = "the archive has no list of its lexicon's words; compile it again from such a list"
        raise FstrulesError(cause, path)
    source = read_with_words(grammar)
    if source.method != "stems":
        raise FstrulesError(f"a {source.method} grammar has no inflection classes for lexc", path)
    with collector_paused():
        model = StemGrammar.of(source)
        words = [word for word in all_words(source, model) if not word.is_token_kind]
        if ENDINGS_FILE not in source.files:
            # Of a table of bare stems, `learn` lists only the stems that the rules get wrong.
            words = [replace(word, is_whole=True) for word in words]
        if not words:
            raise FstrulesError("it lists no words; add some with `compile --lexicon`", path)
        write_text(output, lexc_text(model, words))
