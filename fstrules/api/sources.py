"""Find the text of a grammar, wherever the user points."""

import os
from collections.abc import Iterable
from pathlib import Path

from fstrules.api.loading import load, locate, open_archive
from fstrules.formats.errors import FstrulesError
from fstrules.formats.far import LEXICON_WORDS
from fstrules.formats.notice import notice
from fstrules.formats.suffixes import MANIFEST
from fstrules.formats.text import StrPath, read_text
from fstrules.grammar.folder import Grammar
from fstrules.grammar.sounds import SOUNDS_FILE, read_sounds
from fstrules.lookup.archive import Archive
from fstrules.lookup.morphology import Morphology


def as_paths(given: StrPath | Iterable[StrPath]) -> list[Path]:
    """The public functions take one path or several."""
    return [Path(given)] if isinstance(given, str | os.PathLike) else list(map(Path, given))


def read_grammar(name: StrPath, encoding: str | None = None) -> Grammar:
    """The grammar behind a built-in name, a folder or an archive."""
    grammar = _read(name, encoding)
    files = {name: text for name, text in grammar.files.items() if name != LEXICON_WORDS}
    return Grammar(files, grammar.folder)


def read_with_words(name: StrPath, encoding: str | None = None) -> Grammar:
    """The same, with the words of the archive's lexicon among its files."""
    grammar, path = _read(name, encoding), locate(name)
    if not path.is_dir() and lacks_its_words(open_archive(path)):
        notice("the words of its lexicon are left out, since the archive has no list of them", path)
    return grammar


def lacks_its_words(archive: Archive) -> bool:
    """A lexicon that was a transducer leaves no list, and nor did releases before format 3."""
    has_lexicon = archive.facts.get("lexicon") or archive.facts.get("transducer_lexicon")
    return bool(has_lexicon) and LEXICON_WORDS not in archive.sources()


def _read(name: StrPath, encoding: str | None) -> Grammar:
    path = locate(name)
    if path.is_dir():
        return Grammar.read(path, encoding)
    sources = open_archive(path).sources()
    if MANIFEST not in sources:
        raise FstrulesError("this archive was not compiled from a grammar, and has no rules", path)
    return Grammar(sources, os.fspath(path))


def opened(grammar: StrPath | Grammar | Morphology) -> Morphology:
    if isinstance(grammar, Grammar):
        return compiled_in_memory(grammar)
    return grammar if isinstance(grammar, Morphology) else load(grammar)


def compiled_in_memory(grammar: Grammar) -> Morphology:
    # A finished archive must be of use without pynini.
    from fstrules.api.compilers import build
    from fstrules.compiler.archive import archive_bytes

    return Morphology(Archive(archive_bytes(build(grammar))))


def grammar_behind(given: StrPath | Grammar | Morphology, morphology: Morphology) -> Grammar | None:
    """The grammar of what `opened` was given, with any lexicon's words. None if it has no rules."""
    sources = morphology.archive.sources()
    if MANIFEST not in sources or morphology.archive.facts.get("transducer_lexicon"):
        return None
    if isinstance(given, Grammar):
        return given
    path = morphology.archive.path if isinstance(given, Morphology) else locate(given)
    return Grammar(sources, os.fspath(path))


def read_seed(name: StrPath, encoding: str | None = None) -> Grammar:
    """What `--sounds` names: a grammar to take after, or one file of sound classes."""
    path = Path(name)
    if path.is_file() and path.suffix != ".far":
        text = read_text(path, encoding=encoding)
        read_sounds(text, os.fspath(path))
        return Grammar.create("stems", {SOUNDS_FILE: text})
    return read_grammar(name, encoding)
