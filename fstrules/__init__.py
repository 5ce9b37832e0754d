"""Readable weighted rewriting rules, compiled to finite-state transducers."""

from __future__ import annotations

# The subpackage is imported first and its name freed, or it would later hide the function.
import fstrules.learn
from fstrules.version import __version__ as __version__

__all__ = [
    "FstrulesError",
    "Grammar",
    "Morphology",
    "Result",
    "compile",
    "export",
    "learn",
    "load",
    "weigh",
]

TYPE_CHECKING = False
if TYPE_CHECKING:
    from fstrules.api.building import compile
    from fstrules.api.exporting import export
    from fstrules.api.learning import learn
    from fstrules.api.loading import load
    from fstrules.api.weighing import weigh
    from fstrules.formats.errors import FstrulesError
    from fstrules.grammar.folder import Grammar
    from fstrules.lookup.morphology import Morphology
    from fstrules.lookup.result import Result
else:
    del fstrules, learn

    _MODULES = {
        "FstrulesError": "formats.errors",
        "Grammar": "grammar.folder",
        "Morphology": "lookup.morphology",
        "Result": "lookup.result",
        "compile": "api.building",
        "export": "api.exporting",
        "weigh": "api.weighing",
        "learn": "api.learning",
        "load": "api.loading",
    }

    def __getattr__(name):
        """Import on first use, so that lookup starts quickly and never loads pynini."""
        if name not in _MODULES:
            raise AttributeError(f"module 'fstrules' has no attribute {name!r}")
        return getattr(__import__(f"fstrules.{_MODULES[name]}", fromlist=[name]), name)

    def __dir__():
        return [*__all__, "__version__"]
