"""The tuned constants of rule learning, chosen together by cross-validation over lemmas.

The data were the Estonian stems, the six field tables, and the development sets of the sweep.

Prices are in nats: a context must save more than its price in describing the examples. They say
what a linguist expects of a rule, and so matter most where the examples are few.
"""

import math

# Any context, before its tests.
CONTEXT = 1.2
# Each line of a context.
LINE = 0.8
# Vowel or consonant.
CLASS = 0.6
# The start of the word. Dearer than counting syllables, which holds for longer onsets too.
WORD_START = 1.1
# A class such as the velars, which is less to be expected than vowel or consonant.
SUBCLASS = 1.1
# One letter, which is less to be expected than its class.
LETTER = 1.5
# A letter that the rule rewrites has to be named anyway.
SOURCE_LETTER = 0.3
# Each letter between the rewritten ones and the anchor, which has to be named too, as W or C.
INTERVENING_LETTER = 0.2
# Two equal letters, as in C1C1.
DOUBLE = 1.0
# One more letter in (k|g). Letters that share no class seldom behave alike.
ALTERNATIVE = 3.5
# A place that may hold any letter, written Z: near sounds matter more than far ones.
GAP = 1.5
# For the same reason, each place without a letter of its own between the anchor and a named letter.
SKIPPED_PLACE = 0.5
# Counting from a syllable, and not from the end of the word.
ANCHOR = 1.5
# Each condition. Harmony asks about a vowel at any distance, so it often fits by chance.
CONDITIONS = {"slot": 0.6, "syllables": 1.0, "end": 1.3, "grade": 1.3, "harmony": 2.5}
# One more slot in a group of slots.
ANOTHER_SLOT = 1.0

# The probability of an example that no rule explains, which makes it an exception at 5.3 nats.
EXCEPTION_SHARE = 0.005
# On top of its cost, for an example whose rule is not the first choice of its context.
ERROR = 1.0
# Smoothing in the search: so many words are added to a context's total, for rewrites not seen yet.
UNSEEN_REWRITE_WORDS = 0.5
# If n cells of a lemma make the same change, each weighs n to the power of minus this.
REPEAT_POWER = 0.45
# With fewer lemmas than this, examples weigh more: twice as much at its square root.
MANY_LEMMAS = 500
# With many more, they weigh no less than this.
LEAST_WEIGHT = 1.0
# A class is narrowed to a letter or subclass that all its examples share, if the chance of their
# sharing it is below e to the power of minus this.
COINCIDENCE = 4.0
# First letters that take no prefix, as German be- takes no ge-, need so many lemmas for a context.
LEAST_FOR_EDGE = 3
# A context of one lemma is kept if at most so many lemmas have the letters that it rewrites.
FEW_WITH_SAME_SOURCE = 4
# A rewrite that one lemma has in a context, as a second choice, is left to the exceptions if at
# most so many lemmas have it in the whole section.
FEW_WITH_SAME_CHANGE = 5
# A rule gets a line if its count is this share of its context's highest count.
WRITE_SHARE = 0.03
# Its count is first raised to this power, so that a rule with many words needs a smaller share.
WRITE_POWER = 1.5
# In the written grammar, a wider context counts as so many words in a narrower one.
SMOOTHING_WORDS = 0.5
# Beyond so many lemmas, ever more contexts fit by chance, and their overlaps multiply the states of
# a transducer. So `strictness` multiplies the smoothing and the prices of gaps and harmony. It
# divides WRITE_SHARE, since in a large table even a rare rule is well attested.
LARGE_TABLE = 1200
# How fast the strictness grows with the number of lemmas.
STRICTNESS_POWER = 0.7
# However strict, the smoothing stays within this.
MOST_SMOOTHING_WORDS = 1.5
# The prices of any context and of a class grow less, by this power of the strictness.
CONTEXT_POWER = 0.35


def strictness(lemmas: int) -> float:
    return max(1.0, math.pow(lemmas / LARGE_TABLE, STRICTNESS_POWER))
