"""What each learned file tells its reader."""

ROOTS = """\
; Roots and lemmas. A digit stands for a radical.
; [classes]   a kind of root, the pattern of its lemmas, and how many lemmas had it
; [radicals]  how often a letter was the first, a middle or the last free radical
; [smoothing] the counts of all roots weigh as much as so many roots of one kind
; [lemmas]    known lemmas with their roots; any other lemma is a guess
"""
TEMPLATES = """\
; Root and template: conditions -> stem count. A digit stands for a radical.
; The first rule whose conditions all hold decides; tags that it does not name may be anything.
; Lines with the same conditions are one rule's alternatives. Without a count a line is certain.
; 1e2e3>1o3 is a stem and the alternant that the word has; results show the first.
; Conditions: * (always), a tag, before=V (the suffix starts with V, C or is #), after=C (likewise
; the end of the prefix), lemma=sebere, and of the class: class=1e2e3e, 3=y (a fixed radical),
; lacks=3, vowels=eee, radicals=3.
"""
AFFIXES = """\
; Affixes: conditions -> affix count. Each position is a decision list, as in templates.txt,
; and positions count from the stem outwards. ε is no affix.
; Further conditions are on the stem: template=1e23, begins=CC, ends=V.
; [cells] lists the combinations of tags. Those without a count were not in the table.
"""
ALTERNATIONS = """\
; Alternations inside the stem and at its edges: from -> to / left _ right count.
; They read #prefix<stem>suffix# as it was before any change; at each letter the first that fits
; decides. A capital is a class of sounds.txt, \\T is the letter T, and {dt} is d or t.
"""
