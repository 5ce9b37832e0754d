"""Inflection classes. A class is the set of choices that a lemma makes in all its slots.

Classes are a view of the rules: *sepp* and *lepp* are one class, since both lose a doubled letter
and gain an *a* in the genitive stem, and choose alike elsewhere.

    changes      what turns one text into another, said so that it fits other words too
    choices      the changes of a word in each slot, and the forms that they give another word
    listing      the listed words, by class
    counts       classes.txt: how many of the training lemmas each class has
    completion   the slots that a word does not give: by `like=`, or by its likeliest class
"""
