"""Rank the readings of any analyser by a corpus, and write the archive."""

from collections.abc import Iterable, Sequence
from os import PathLike
from pathlib import Path

from fstrules.api.collector import collector_paused
from fstrules.api.corpora import with_corpora
from fstrules.api.loading import archive_path, built_in_grammars
from fstrules.api.sources import as_paths
from fstrules.compiler.archive import write_archive
from fstrules.compiler.compiled import Compiled, Factor, Part
from fstrules.compiler.unpack import read_compiled
from fstrules.formats.atomic import protect_inputs
from fstrules.formats.errors import FstrulesError
from fstrules.formats.far import FOREIGN_METHOD
from fstrules.formats.symbols import COMPOUND_BOUNDARY
from fstrules.formats.text import StrPath
from fstrules.interop.public_keys import as_lean, as_plain
from fstrules.interop.reading import is_own_archive, read_analyzers
from fstrules.weighing.fallback import add_guesser


def weigh(
    analyzer: StrPath | Iterable[StrPath],
    output: StrPath,
    *,
    corpus: StrPath | Iterable[StrPath],
    boundary: str = COMPOUND_BOUNDARY,
    guesser: StrPath | None = None,
    extend: bool = False,
    back_off: bool = True,
    encoding: str | None = None,
    lean: bool = False,
) -> None:
    """Rank the readings of any analyser by a corpus, and write a .far archive.

    `analyzer` is one transducer or several, which are joined; or else one archive, grammar folder
    or built-in name. `corpus` is one file or several. The rest are the options of the command.
    """
    names = [analyzer] if isinstance(analyzer, str | PathLike) else list(analyzer)
    corpora = as_paths(corpus)
    if not names or not corpora:
        raise FstrulesError("weigh needs an analyser and a corpus")
    if not boundary:
        raise FstrulesError("the boundary must be a symbol, and is empty")
    protect_inputs(output, [*names, guesser, *corpora])
    guesser_archive = None if guesser is None else archive_path(guesser)
    with collector_paused():
        compiled = read_analyzer(names, encoding)
        if guesser_archive is not None:
            compiled = add_guesser(compiled, read_compiled(guesser_archive))
        compiled = with_corpora(
            compiled, corpora, encoding, boundary=boundary, back_off=back_off, extend=extend
        )
        write_archive(as_lean(compiled) if lean else as_plain(compiled), output)


def read_analyzer(names: Sequence[StrPath], encoding: str | None = None) -> Compiled:
    """A grammar or archive of ours, or the union of foreign transducers as an archive's content."""
    for name in names:
        is_grammar = name in built_in_grammars() or Path(name).is_dir()
        if is_grammar or is_own_archive(Path(name)):
            if len(names) > 1:
                cause = "a grammar or archive of fstrules is weighed alone; export it to join it"
                raise FstrulesError(cause, name)
            return read_compiled(archive_path(name))
    machine, alphabet = read_analyzers(as_paths(names), encoding)
    lexicon = Factor("lexicon", machine)
    keys = {"analyzer": [Part.listed(lexicon)], "generator": [Part.listed(lexicon.inverse())]}
    return Compiled(FOREIGN_METHOD, alphabet, keys)
