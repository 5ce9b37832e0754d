"""The lemmas that a corpus has and a grammar lacks.

readings     what the listed words cover, and the guesses for all other words
support      words share themselves among their lemmas, so that forms support each other
classifying  the inflection class that fits a lemma's attested forms
"""
