"""What `compile --corpus` and `weigh` both do with the corpora."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from fstrules.compiler.compiled import Compiled
from fstrules.formats.corpus import CorpusToken, read_corpus
from fstrules.formats.errors import FstrulesError
from fstrules.formats.symbols import COMPOUND_BOUNDARY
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
    tokens: Counter[CorpusToken] = Counter()
    for path in corpora:
        if not (own := +read_corpus(path, encoding=encoding)):
            raise FstrulesError("the corpus has no words", path)
        tokens += own
    return weighed(compiled, tokens, boundary=boundary, back_off=back_off, extend=extend)
