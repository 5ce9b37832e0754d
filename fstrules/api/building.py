"""Choose a compiler, give it lexicons and corpora, and write the archive."""

import importlib
import tempfile
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

from fstrules.api.learning import as_paths
from fstrules.api.sources import read_grammar
from fstrules.api.stage_cache import StageCache
from fstrules.api.usage import usage_of
from fstrules.compiler.archive import write_archive
from fstrules.compiler.compiled import Compiled
from fstrules.compiler.stems.build import StemCompiler
from fstrules.formats.atomic import protect_inputs
from fstrules.formats.corpus import CorpusToken, read_corpus
from fstrules.formats.errors import FstrulesError
from fstrules.formats.lexicon import read_lexicon
from fstrules.formats.notice import notice
from fstrules.formats.text import StrPath
from fstrules.grammar.folder import Grammar
from fstrules.grammar.stems.lexicon import parts
from fstrules.interop.lexicon import apply_lexicons, is_transducer_lexicon
from fstrules.interop.weigh import weigh_compiled
from fstrules.lookup.morphology import Morphology


def compile(
    grammar: Grammar | StrPath,
    output: StrPath,
    *,
    lexicon: StrPath | Iterable[StrPath] = (),
    corpus: StrPath | Iterable[StrPath] = (),
    encoding: str | None = None,
) -> None:
    """Compile a grammar, a grammar folder or a built-in name to a .far archive.

    Each of `lexicon` and `corpus` is one file or several.
    """
    source = grammar if isinstance(grammar, Grammar) else read_grammar(grammar, encoding)
    lexicons, corpora = as_paths(lexicon), as_paths(corpus)
    protect_inputs(output, [*lexicons, *corpora, source.folder])
    transducers = [path for path in lexicons if is_transducer_lexicon(path, encoding)]
    if transducers and len(transducers) < len(lexicons):
        raise FstrulesError("a transducer cannot be joined with a list of words", transducers[0])
    if source.method == "stems" and not transducers:
        compiled = _with_words(source, lexicons, corpora, encoding)
    elif lexicons and not transducers:
        raise FstrulesError(f"a {source.method} grammar takes no list of words", lexicons[0])
    else:
        compiled = build(source)
        if transducers:
            compiled = apply_lexicons(compiled, transducers, encoding)
        if corpora:
            compiled = weigh_compiled(compiled, corpora, encoding, warn=notice)
    compiled.sources = dict(source.files)
    write_archive(compiled, output)


def build(source: Grammar) -> Compiled:
    """The machines of a grammar alone, whatever its method."""
    if source.method == "stems":
        return _with_words(source, [], [], None)
    compiler = importlib.import_module(f"fstrules.compiler.{source.method}.build")
    compiled: Compiled = compiler.build(source)
    return compiled


def _with_words(
    source: Grammar, lexicons: list[Path], corpora: list[Path], encoding: str | None
) -> Compiled:
    tokens: Counter[CorpusToken] = Counter()
    for path in corpora:
        tokens += read_corpus(path, encoding=encoding)
    entries = []
    for path in lexicons:
        lexicon = read_lexicon(path, encoding)
        for message in lexicon.complaints():
            notice(message)
        entries.append((str(path), lexicon.entries))
    compiler = StemCompiler(source, entries, StageCache())
    if not tokens:
        return compiler.compiled()
    # The corpus is credited to the readings that the analyser has without it.
    with tempfile.TemporaryDirectory() as folder:
        draft = Path(folder, "draft.far")
        write_archive(compiler.analyser(), draft)
        listed = {(parts(each.lemma)[-1], each.family) for each in compiler.lexical.listings}
        usage = usage_of(tokens, Morphology(draft), listed)
    return compiler.compiled(usage)
