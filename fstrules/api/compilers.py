"""Run the compiler of a grammar's method. `compile` and the cache both build on this."""

import gc
import importlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from fstrules.compiler.archive import write_archive
from fstrules.compiler.compiled import Compiled
from fstrules.grammar.folder import Grammar
from fstrules.interop.public_keys import as_lean


def build(source: Grammar) -> Compiled:
    """The cascades of a grammar alone, without lexicons or corpora."""
    compiler = importlib.import_module(f"fstrules.compiler.{source.method}.build")
    compiled: Compiled = compiler.build(source)
    compiled.sources = dict(source.files)
    return compiled


def compile_folder(folder: Path, output: Path) -> None:
    """Write the lean archive of a grammar folder, which is all that lookup needs."""
    source = Grammar.read(folder)
    with collector_paused():
        write_archive(as_lean(build(source)), output)


@contextmanager
def collector_paused() -> Iterator[None]:
    """Compiling makes millions of tuples that live to its end, which the collector would scan."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
