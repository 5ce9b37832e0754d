"""Readable weighted rewriting rules, compiled to finite-state transducers."""

from importlib import import_module
from typing import TYPE_CHECKING

from fstrules.version import __version__ as __version__

__all__ = [
    "FstrulesError",
    "Grammar",
    "Morphology",
    "Result",
    "classes",
    "compile",
    "evaluate",
    "export",
    "learn",
    "load",
    "suggest",
    "test",
    "weigh",
]

# Type checkers and editors read these imports. A running program imports each name on first use,
# so that lookup starts quickly and works without pynini and numpy.
if TYPE_CHECKING:
    from fstrules.api.building import compile
    from fstrules.api.classifying import classes
    from fstrules.api.evaluating import evaluate
    from fstrules.api.exporting import export
    from fstrules.api.learning import learn
    from fstrules.api.loading import load
    from fstrules.api.suggesting import suggest
    from fstrules.api.testing import test
    from fstrules.api.weighing import weigh
    from fstrules.formats.errors import FstrulesError
    from fstrules.grammar.folder import Grammar
    from fstrules.lookup.morphology import Morphology
    from fstrules.lookup.result import Result
else:
    _MODULES = {
        "FstrulesError": "formats.errors",
        "Grammar": "grammar.folder",
        "Morphology": "lookup.morphology",
        "Result": "lookup.result",
        "classes": "api.classifying",
        "compile": "api.building",
        "evaluate": "api.evaluating",
        "export": "api.exporting",
        "learn": "api.learning",
        "load": "api.loading",
        "suggest": "api.suggesting",
        "test": "api.testing",
        "weigh": "api.weighing",
    }

    def __getattr__(name):
        if name not in _MODULES:
            raise AttributeError(f"module 'fstrules' has no attribute {name!r}")
        return getattr(import_module(f"fstrules.{_MODULES[name]}"), name)

    def __dir__():
        return [*__all__, "__version__"]
