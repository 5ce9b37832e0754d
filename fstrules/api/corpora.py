"""What `compile --corpus` and `weigh` both do with the corpora."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from fstrules.compiler.archive import archive_bytes
from fstrules.compiler.compiled import Compiled
from fstrules.formats.corpus import CorpusToken, read_corpus
from fstrules.formats.errors import FstrulesError
from fstrules.formats.symbols import COMPOUND_BOUNDARY
from fstrules.lookup.archive import Archive
from fstrules.lookup.morphology import Morphology
from fstrules.tagging.learning import learn_tagger
from fstrules.weighing.factors import weighed


def with_corpora(
    compiled: Compiled,
    corpora: Sequence[Path],
    encoding: str | None = None,
    *,
    boundary: str = COMPOUND_BOUNDARY,
    back_off: bool = True,
    extend: bool = False,
) -> Compiled:
    """The archive's content with weights for its readings, and a context model for `tag`."""
    tokens: Counter[CorpusToken] = Counter()
    for path in corpora:
        if not (own := +read_corpus(path, encoding=encoding)):
            raise FstrulesError("the corpus has no words", path)
        tokens += own
    compiled = weighed(compiled, tokens, boundary=boundary, back_off=back_off, extend=extend)
    # The tagger learns from the weighed readings, and the kernel searches only an archive's
    # layout. So the factors are laid out in memory, without the large public keys.
    searchable = replace(compiled, whole={})
    model = learn_tagger(Morphology(Archive(archive_bytes(searchable))), corpora, encoding)
    return replace(compiled, sources=compiled.sources | model)
