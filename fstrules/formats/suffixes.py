"""Which files of a folder belong to its grammar."""

GRAMMAR_SUFFIXES = (".txt", ".tsv", ".toml")
# The file that makes a folder a grammar. It has the format version and the method.
MANIFEST = "grammar.toml"
