"""`compile`: a grammar, with any lexicons and corpora, to an archive."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from fstrules.api.collector import collector_paused
from fstrules.api.compilers import build
from fstrules.api.corpora import with_corpora
from fstrules.api.sources import as_paths, read_grammar
from fstrules.compiler.archive import write_archive
from fstrules.compiler.compiled import Compiled
from fstrules.formats.atomic import protect_inputs
from fstrules.formats.entry import Entry
from fstrules.formats.errors import FstrulesError
from fstrules.formats.lexicon import read_lexicon
from fstrules.formats.notice import notice
from fstrules.formats.text import StrPath
from fstrules.grammar.folder import Grammar
from fstrules.interop.lexicon import apply_lexicons, is_transducer_lexicon
from fstrules.interop.public_keys import as_lean, as_plain
from fstrules.interop.source_code import refuse_source_code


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
    return build(source, [(str(path), _entries(path, encoding)) for path in lexicons])


def _entries(path: Path, encoding: str | None) -> list[Entry]:
    refuse_source_code(path, encoding)
    lexicon = read_lexicon(path, encoding)
    for message in lexicon.complaints():
        notice(message)
    return lexicon.entries
