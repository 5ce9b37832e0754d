"""From the examples of one section of rules.txt to its rules.

    rewrites   each example's edit as a rule would write it, with variables for copied letters
    features   what a context may ask about an example
    contexts   a list of contexts, and the length of the description that it gives
    search     the shortest such list that `climbing` finds
    defaults   second thoughts on which rule is the general one
    trimming   exceptions and idle contexts taken out; `narrowing` fits the rest to their evidence
    unseen     the sounds that no example has where a rule looks
    writing    the lines, in the order that `ordering` gives

The tuned constants of all these stand in `tuning`.
"""
