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

The words that these modules use; `compiler/compiled.py` explains key, part and factor:

    route          a stem slot and the affixes that are added to it: "N;Gen, then -le"
    realisation    a cell with one route that makes it
    marker         a label that one factor writes for a later one, and no result shows: <route>
    mark           the boundary < or > beside an affix, which spelling rules can see
    plain affix    fixed letters, such as -le; any other affix is chosen by a table of rules
    layer          the factors in which every route takes one step: a stage, or an affix
    history        the edits of earlier stages, which the context of a later rule may test
    shape          how the stems of a word class end, by the counts in shapes.txt
"""
