"""Grammars, lexicons and counts to transducers."""
