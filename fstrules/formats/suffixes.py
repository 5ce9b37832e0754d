"""Which files of a folder belong to its grammar."""

GRAMMAR_SUFFIXES = (".txt", ".tsv", ".toml")
