"""Readable weighted rewriting rules, compiled to finite-state transducers."""

__version__ = "0.1.0"
