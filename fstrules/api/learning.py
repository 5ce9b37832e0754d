"""Choose a learner, and run it."""

import importlib
import os
from collections.abc import Iterable
from pathlib import Path

from fstrules.api.sources import as_paths, read_seed
from fstrules.formats.errors import FstrulesError, suggestion
from fstrules.formats.lexicon import is_fs_lex
from fstrules.formats.notice import notice
from fstrules.formats.progress import step
from fstrules.formats.text import StrPath, read_text
from fstrules.grammar.folder import METHODS, OWN_RULES_FILE, Grammar
from fstrules.learners.options import LearnOptions


def learn(
    data: StrPath | Iterable[StrPath],
    *,
    method: str = "stems",
    sounds: StrPath | None = None,
    window: int = LearnOptions.window,
    encoding: str | None = None,
    analogy: bool = True,
    own_rules: StrPath | None = None,
) -> Grammar:
    """Learn a grammar from one file or several. `Grammar.save` writes it as a folder.

    `sounds` is a file of sound classes, or a grammar whose sounds and tagged examples to use.
    `window` is the number of letters to each side that the memory method looks at.
    Without `analogy`, the grammar has only the cells that the table has.
    `own_rules` is an own-rules.txt; the stems method learns only what its rules leave unexplained.
    """
    paths = as_paths(data)
    if not paths:
        raise FstrulesError("no data to learn from")
    if method not in METHODS:
        raise FstrulesError(f"unknown method {method}{suggestion(method, METHODS)}")
    if sounds is None and method == "stems" and is_fs_lex(paths[0], encoding=encoding):
        sounds = "et"
    seed = None if sounds is None else read_seed(sounds, encoding)
    learner = importlib.import_module(f"fstrules.learners.{method}.learner")
    own = None
    if own_rules is not None:
        if method != "stems":
            raise FstrulesError(
                f"only the stems method takes own rules, and not {method}", own_rules
            )
        own = Grammar({OWN_RULES_FILE: read_text(own_rules)}, os.fspath(Path(own_rules).parent))
    options = LearnOptions(seed, encoding, window, notice, step, analogy, own)
    grammar: Grammar = learner.learn(paths, options)
    return grammar
