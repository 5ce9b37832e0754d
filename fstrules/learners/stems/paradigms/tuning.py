"""The tuned constants of paradigm design, in the order of its steps.

They were chosen on the development rows of the CoNLL-SIGMORPHON 2017 and SIGMORPHON 2023 tables,
and by folds over the lemmas of the six field tables.

These weigh one design against another. Limits that only bound the work, and the thresholds of
single tests, stand in the modules that use them.
"""

# --- harmony_search.py: which vowels alternate by harmony

# Two vowels alternate by harmony if knowing the vowel before them leaves at most this share of the
# entropy of the choice between them.
DOUBT_LEFT = 0.5
# It must also explain so many nats, which a handful of words do not by chance.
LEAST_EXPLAINED = 3.0
# Skipping a vowel as neutral must explain so many nats.
NEUTRAL_GAIN = 1.5
# The same for a vowel that alternates itself, since such a vowel is seldom neutral.
ALTERNATING_GAIN = 10.0
# A vowel this rare at its place in an ending is a slip or an exception.
LEAST_VOWEL_SHARE = 0.04
# The next four were chosen by folds over the lemmas of the tables that have harmony.
# A pair with a smaller share of all the alternating vowels comes of two endings that look alike.
LEAST_PAIR_SHARE = 0.01
# A vowel founds a class if this share of the vowels after it are the commoner of their pair.
DECISIVE_SHARE = 0.85
# A class that fewer of them follow rests on a name or two.
LEAST_CLASS_SHARE = 0.025
# A vowel gives way after a class if it keeps at most this share of the frequency that it has after
# another, and its rival is so many times as common in its place. The second pair is for a vowel
# that other endings do have there, as Finnish kirjoja has o.
GIVING_WAY = (0.5, 3), (0.75, 20)

# --- spelling_score.py: whether harmony, an accent or a final letter is left to spelling rules

# In nats: one such rule. It is what a rule of the stages costs with two classes in its context.
SPELLING_RULE = 4.0
# A rule that lists many letters counts once more for so many of them.
ALTERNATIVES_IN_A_RULE = 4

# --- sharing.py: the stem and the ending of each cell

# The probability of one more letter in a change that nothing has suggested.
CHANGE_LETTER = 0.04
# The same in an ending. It is the cheaper, so that a cell on its own takes the longest ending.
ENDING_LETTER = 0.2
# The probability that a change stops, and has no more letters.
NO_MORE_LETTERS = 0.3
# What a change gains in probability for each other stem that has it.
USUAL_CHANGE = 0.002
# In nats: a stem that takes the endings of another harmony class than its own.
DISHARMONY = 3.0
# In nats: a form that lacks the ending of its cell, and so is an exception.
UNCOVERED = 4.0
# An ending is tried if this share of the forms has it.
LEAST_COVERED = 0.66
# A form that has the ending of another harmony class counts so much towards that share.
DISHARMONIC_FIT = 0.6
# The prior weight of a new stem, where a cell with the very same tags would give its stem 1.
NEW_STEM = 0.02
# A cell suggests its stem to another this much less for each tag that only one of them has.
TAG_DECAY = 0.4
# A cell leaves the likeliest stem for a sibling of it if that gains so many nats.
OWN_STEM = 4.5
# It must gain so many more for each of its forms.
OWN_STEM_A_FORM = 0.02
# Siblings share their rules, so this share of what one of them knows comes from the other.
SIBLING_SHARE = 0.7
# Two stems with fewer forms than this may look the same by chance, and are not joined whole.
LEAST_MERGED = 20
# An ending may take so many letters that the lemma has there too (Turkish gel-mek, gel-miş).
MOST_SHARED = 2
# That takes so many forms, since one or two lemmas end alike by chance.
LEAST_FOR_SHARED = 3

# --- end_model.py: the change that the end of a word predicts

# Longer ends are nearly all unique, and so tell nothing of other words.
LONGEST_END = 5
# A word that was seen is seldom changed in a second way: its kinds of change weigh only so much.
DOUBT_OF_A_WORD = 0.25

# --- analogy.py: cells that the table lacks

# A new cell takes so many proportions, since one pair of cells shows no pattern.
LEAST_PROPORTIONS = 2
# A gap among common cells is filled only if each of its tags fills this share of the other gaps.
LEAST_REGULAR = 0.7
# Two tags do not go together if they never meet, where chance would have them meet so often.
LEAST_EXPECTED = 4.0
# A word class may gain so many cells for each that `gaps.unseen_cells` estimates it to lack. It is
# more than one, since some of the added cells will not be real.
ADDED_PER_MISSING_CELL = 2
# How far a cell is trusted that was itself inferred.
INFERRED_TRUST = 0.05

# --- proportions.py: the affixes of those cells

# A proportion old : new = own : ? makes in the affix `own` the change that turns `old` into `new`.
# Its answer weighs so much if `own` has the same letters as `old` from the change to one edge.
ANCHORED = 0.8
# The same if the place is known only by the side of the affix, or by the letters that are replaced.
SIDED = 0.5
# The same if nothing tells the place, and the new letters go at the outer edge.
UNSIDED = 0.1
# How much less an answer counts if it joins parts that were never seen to go together.
CLASH = 0.05

# --- known.py: what a lemma's known stems tell of its others

# The probability of a stem that a model does not propose.
UNPROPOSED = 0.01
# One stem tells of another only if so many lemmas have both.
LEAST_PAIRS = 2
# Against the rules, the known stems of a lemma together weigh at most so much.
KNOWN_STEMS_WEIGHT = 1.5
