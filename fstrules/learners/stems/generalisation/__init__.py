"""From the examples of one section of rules.txt to its rules.

    rewrites   each example's edit as a rule would write it, with variables for copied letters
    features   what a context may ask about an example
    contexts   a list of contexts, and the length of the description that it gives
    search     the shortest such list that `climbing` finds
    defaults   a general rule and its exceptions swapped, where that is shorter
    trimming   one-lemma and redundant contexts taken out; `narrowing` tightens the rest
    unseen     the sounds that no example has where a rule looks
    writing    the lines, in the order that `ordering` gives

The words that these modules add to the glossary of `learners.stems`:

    anchor     the place that a context counts letters from: the word's end, or a syllable's edge
    view       the examples as seen from one anchor
    label      the number of a rewrite in one view, where its distance from the anchor matters
    kind       the number of a rewrite wherever in the word it is made
    place      a position in the list of contexts, in which the first match decides
    price      the description length of a test, a context or a line, in nats

The tuned constants of all these stand in `tuning`.
"""
