"""Transducers for grammars of the stems method. Start at `cascades` in build.py.

Any word is guessed by the rules. guesser.py puts these together:

    affix_sequences, routes          what is done to which stem to make each cell
    table_states, tables/            one table of rules as states, in pieces
    layers, steps                    the factors of the stages and of the tables of affixes
    affixes, reach, prior            those of the plain affixes, and of the tags

Listed words are inflected in advance, and read from their start. lexicon.py puts these together:

    homonyms                         the grammar's words and the lexicons' as one list
    classifier, continuations        each word's inflection class
    lexicon_builder, word_graph      the machine
"""
