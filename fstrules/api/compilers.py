"""Run the compiler of a grammar's method. `compile` and the cache both build on this."""

import importlib
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from fstrules.compiler.archive import write_archive
from fstrules.compiler.compiled import Compiled
from fstrules.formats.entry import Entry
from fstrules.formats.variants import VARIANTS_FILE, read_variants
from fstrules.grammar.folder import Grammar


def build(source: Grammar, lexicons: Sequence[tuple[str, list[Entry]]] = ()) -> Compiled:
    """Only the stems method takes `lexicons`: the path and the entries of each word list."""
    if source.version >= 3:
        # Only lookup uses the file, but a mistake in it should show now.
        read_variants(source.files.get(VARIANTS_FILE, ""), source.path_of(VARIANTS_FILE))
    compiler = importlib.import_module(f"fstrules.compiler.{source.method}.build")
    compiled: Compiled = compiler.build(source, lexicons) if lexicons else compiler.build(source)
    compiled.sources = {**source.files, **compiled.sources}
    return compiled


def compile_folder(folder: Path, output: Path) -> None:
    """Write the lean archive of a grammar folder, which is all that lookup needs."""
    write_archive(replace(build(Grammar.read(folder)), whole={}), output)
