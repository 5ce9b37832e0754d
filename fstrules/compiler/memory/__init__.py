"""Segmenting grammars to transducers."""
