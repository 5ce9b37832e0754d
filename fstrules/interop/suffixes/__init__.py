"""`--guesser suffix`: a guesser with so few paths that HFST runs it as fast as a lexicon.

The exact guesser tries every rule at every letter. This one has learned its answers by heart:

    samples.py   makes up words of the language, and has the exact guesser read them
    cuts.py      puts each reading as a change at the word's edges: cut `le`, add `s+N+Sg+All`
    ends.py      keeps the ends of words that change the answer, each with its best cuts
    tries.py     spells the ends from left to right
    machine.py   makes the transducer that finds a word's longest end among those
    capitals.py  lets it read capitalised words
    guesser.py   runs these steps, and puts the result in the exact guesser's place
"""
