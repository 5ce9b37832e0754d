"""The tuned constants of the templates learner, in the order of its steps.

They were chosen by five folds over the roots of the Amharic verb tables.

A name in `_CHANCE` is a probability that a vote starts from (see `voting`), and that evidence soon
outweighs. Limits that only bound the work stand in the modules that use them.
"""

# --- radicals.py: where the radicals are in a word

# That a radical is as it is, which is usual.
KEPT_CHANCE = 0.9
# That it is gone.
GONE_CHANCE = 0.05
# That it is changed, which is rarer still.
CHANGED_CHANCE = 0.02
# One particular letter: in an affix, or as what a radical has changed to.
LETTER_CHANCE = 0.1
# That an affix has no further letter.
AFFIX_END_CHANCE = 0.5
# One particular letter at the very edge of the word.
OUTERMOST_CHANCE = 0.02
# Between the radicals: a radical again.
SLOT_CHANCE = 0.3
# Between the radicals: a consonant that the lemma does not have there.
INFIX_CHANCE = 0.003

# --- classes.py: the classes of roots

# A radical is weak in a place if this share of the roots that have it there ever lose it.
WEAK_SHARE = 0.3

# --- segmentation.py: where the stem ends, chosen by cross-validation over roots

# That a stem has no further letter outside its radicals, and likewise an affix.
END_CHANCE = 0.5
# One letter of a stem outside its radicals, which is rare.
EDGE_LETTER_CHANCE = 0.02
# But not so a vowel before them (`u1a22i3`), or one that a weak last radical leaves (`1e2a`).
EDGE_VOWEL_CHANCE = 0.4
# That a cell has an affix which no other word shows.
NEW_AFFIX_CHANCE = 0.02
# That a class has this core with this tag.
CORE_CHANCE = 0.05
# That this tag is the one that matters.
TAG_CHANCE = 0.1

# --- allomorphs.py: two shapes of one affix

# Affixes that differ in more letters than this are two affixes, not two shapes of one.
MAX_CHANGED = 2
# The longer affix is the base unless it is this much rarer than the shorter, as a slip would be.
BASE_SHARE = 0.15
# The radical picks the affix if at most this share of the words have a radical that takes both.
MAX_OVERLAP = 0.1

# --- positions.py: affix positions

# A part goes with some tags if this share of the cells with those tags have it.
COVERAGE = 0.7
# A part that saves fewer letters than this is likely to be a coincidence.
MIN_SAVING = 3

# --- crossing.py: classes that the table lacks

# A class is added if chance alone would give the table at least this much of a lemma of it.
MIN_EXPECTED = 0.1

# --- cells.py: cells that the table lacks

# Tags demand a feature, as 2;SG does a gender, if it is never missing in at least so many cells.
MIN_EVIDENCE = 3
# An unseen cell gets at most so many affixes in a position.
MAX_ANALOGIES = 3
# An affix with less than this share of the best one's odds is left out.
LEAST_SHARE = 0.1
# The odds of a neighbour's affix when no pair of cells speaks for or against it.
PRIOR_ODDS = 0.1

# --- lists.py: the counts of the decision lists

# A tag is telling if it has this share of the information that the best one has.
TELLING = 0.4
# The count of an outcome that a rule's own words lack, but like words have. It is less than one
# sighting, so it decides nothing, and yet a small table leaves fewer words without an analysis.
LIKE_WORDS_COUNT = 0.4
# For an unseen cell, the weight of the general rules beside 1 for the likeliest analogy.
GENERAL_RULE_WEIGHT = 0.5

# --- learner.py: the prior of a guessed root

# A table has few roots, so a letter's count in one kind of root says little. The wider counts
# weigh as much as so many roots; 60 did best in cross-validation over roots.
RADICAL_SMOOTHING = 60
