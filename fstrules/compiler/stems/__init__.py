"""Transducers for grammars of the stems method."""
