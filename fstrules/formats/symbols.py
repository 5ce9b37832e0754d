"""Labels and symbol names that every archive shares.

A letter's label is its code point. Longer symbols, such as tags, are numbered from above Unicode.
"""

EPSILON = 0
# Copies any letter that the alphabet lacks. It is the first number above Unicode.
IDENTITY = 0x110000
# Reads or writes any letter that the alphabet lacks, without copying it.
UNKNOWN = 0x110001
# The first symbol of several letters. The numbers in between are kept free.
FIRST_LONG_LABEL = 0x110010
# From here on, labels are markers that one factor writes for the next. They have no names.
FIRST_MARKER = 1 << 28

EPSILON_NAME = "<eps>"
IDENTITY_NAME = "@_IDENTITY_SYMBOL_@"
UNKNOWN_NAME = "@_UNKNOWN_SYMBOL_@"

# OpenFst's text formats split on white space, so these letters go by name.
BLANK_NAMES = {" ": "@_SPACE_@", "\t": "@_TAB_@"}

COMPOUND_BOUNDARY = "#"
