"""Segmenting grammars: context rules, a morpheme lexicon and remembered words."""
