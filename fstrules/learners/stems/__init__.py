"""The stems method. Start at `learner`.

The words that these modules use, with English *city, cities* as the example:

    cell       a combination of tags that has forms: N;PL
    stem       what a cell adds its ending to: citie
    slot       the name of a stem, taken from a cell that uses it, or of a cell
    variant    the stem that one lemma has in one slot: (city, N;PL, citie)
    front      the rules that change the start of a stem, as Dutch ge- does
    base       a stem after its front has changed it: gewerk, from werk
    frame      how a cell is made: prefix + {front} + stem + ending
    pool       word classes that share their stems, such as V and V.PTCP
    stage      one of three steps from lemma to stem: end, grade, secondary
    edit       the change that a stage makes in one word: y -> ie
    division   the three edits, one for each stage, that lead from a lemma to a stem
    history    a stem's slot and its edits so far, which the context of a later rule may test
    rewrite    an edit as a rule writes it, perhaps with variables: C1 -> C1C1
    context    the tests that a word must pass for a rule: C _ #
    table      besides the user's table of forms: rules that choose an affix, as in [ending NAME]
    section    the rules of one stage or table, under a header in rules.txt: [end N]
    own rules  the user's rules in own-rules.txt, which decide before the learned ones
    seed       the grammar that `--sounds` names, whose sounds and tagged examples are used

Kuusik's STLearn is not on the way to rules.txt, unless a seed has tagged examples or a decision
list. It learns decision-list.txt, which `fstrules explain` reads: see `recognition_files`.
"""
