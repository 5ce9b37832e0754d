"""Choose a compiler, give it lexicons and corpora, and write the archive."""

import gc
import importlib
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from fstrules.api.corpora import with_corpora
from fstrules.api.learning import as_paths
from fstrules.api.sources import read_grammar
from fstrules.compiler.archive import write_archive
from fstrules.compiler.compiled import Compiled
from fstrules.compiler.stems import build as stems
from fstrules.formats.atomic import protect_inputs
from fstrules.formats.entry import Entry
from fstrules.formats.errors import FstrulesError
from fstrules.formats.lexicon import read_lexicon
from fstrules.formats.notice import notice
from fstrules.formats.text import StrPath
from fstrules.grammar.folder import Grammar
from fstrules.interop.keys import as_lean, as_plain
from fstrules.interop.lexicon import apply_lexicons, is_transducer_lexicon


def compile(
    grammar: Grammar | StrPath,
    output: StrPath,
    *,
    lexicon: StrPath | Iterable[StrPath] = (),
    corpus: StrPath | Iterable[StrPath] = (),
    encoding: str | None = None,
    lean: bool = False,
) -> None:
    """Compile a grammar, a grammar folder or a built-in name to a .far archive.

    Each of `lexicon` and `corpus` is one file or several. A `lean` archive holds only the small
    transducers that lookup composes, without the public keys that other tools read.
    """
    source = grammar if isinstance(grammar, Grammar) else read_grammar(grammar, encoding)
    lexicons, corpora = as_paths(lexicon), as_paths(corpus)
    protect_inputs(output, [*lexicons, *corpora, source.folder])
    with collector_paused():
        compiled = _with_lexicons(source, lexicons, encoding)
        if corpora:
            compiled = with_corpora(compiled, corpora, encoding)
        write_archive(as_lean(compiled) if lean else as_plain(compiled), output)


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


def build(source: Grammar) -> Compiled:
    """The cascades of a grammar alone, whatever its method."""
    compiler = importlib.import_module(f"fstrules.compiler.{source.method}.build")
    compiled: Compiled = compiler.build(source)
    compiled.sources = dict(source.files)
    return compiled


def _with_lexicons(source: Grammar, lexicons: Sequence[Path], encoding: str | None) -> Compiled:
    if not lexicons:
        return build(source)
    transducers = [path for path in lexicons if is_transducer_lexicon(path, encoding)]
    if len(transducers) == len(lexicons):
        return apply_lexicons(build(source), transducers, encoding)
    if transducers:
        raise FstrulesError("a transducer cannot be joined with a list of words", transducers[0])
    if source.method != "stems":
        raise FstrulesError(f"a {source.method} grammar takes no list of words", lexicons[0])
    return stems.build(source, [(str(path), _entries(path, encoding)) for path in lexicons])


def _entries(path: Path, encoding: str | None) -> list[Entry]:
    lexicon = read_lexicon(path, encoding)
    for message in lexicon.complaints():
        notice(message)
    return lexicon.entries
