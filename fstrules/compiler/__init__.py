"""Grammars, lexicons and counts to transducers."""

from fstrules.formats.errors import NEEDS_PYNINI

try:
    import pynini  # noqa: F401
except ImportError as error:
    error.add_note(NEEDS_PYNINI)
    raise
