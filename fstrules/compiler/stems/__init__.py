"""Transducers for grammars of the stems method. Start at `cascades` in build.py.

Any word is guessed by the rules, read from its end. guesser.py puts these together:

    affix_sequences, routes          what is done to which stem to make each cell
    context_automaton, table_states  one table of rules as states
    stages, affixes, prior           the factors

Listed words are inflected in advance, and read from their start. lexicon.py puts these together:

    homonyms                         the grammar's words and the lexicons' as one list
    classifier, continuations        each word's inflection class
    lexicon_builder, word_graph      the machine
"""
