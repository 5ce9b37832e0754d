"""Write the transducers of a grammar for another toolkit."""

from pathlib import Path

from fstrules.api.collector import collector_paused
from fstrules.api.loading import archive_path, locate
from fstrules.compiler.unpack import read_compiled
from fstrules.formats.atomic import protect_inputs
from fstrules.formats.errors import FstrulesError, suggestion
from fstrules.formats.notice import notice
from fstrules.formats.text import StrPath
from fstrules.interop import export as formats
from fstrules.interop.guessing import GUESSERS, has_slow_guesser, with_guesser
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
