"""Small stems grammars for tests: written ones, random ones, and their oracle in cdrewrite."""

import pynini

from fstrules.compiler.archive import write_archive
from fstrules.compiler.stems.build import build
from fstrules.grammar.folder import Grammar
from fstrules.grammar.stems.model import StemGrammar
from fstrules.grammar.stems.patterns import BLOCKED
from fstrules.grammar.stems.rules import OTHER, OUTSIDE
from fstrules.interop.public_keys import as_plain
from fstrules.lookup.morphology import Morphology

SOUNDS = "W = B F N\nB = a u\nF = ä\nN = e i\nC = Q L\nQ = k p t d\nL = l s\n"

RULES = """\
[end N;Gen N;Par]
ε  -> i  / C _ #     30
ε  -> a  / C _ #     10
ε  -> a  / epp _ #   20
el -> li /   _ #     12
ε  -> ε  / W _ #     50

[grade N;Gen]
Q1Q1 -> Q1 / W _ W   40

[secondary]
Q1Q1 -> Q1 / _ L
"""

ENDINGS = """\
[stems]
N;Gen N;Par
[words N]
Sg;Nom = lemma
Sg;Gen = N;Gen
Sg;All = Sg;Gen + le
Sg;Par = N;Par + {Par}
Pl;Par = N;Par + sid   3
Pl;Par = N;Gen + {I}   1
[words N;Dim]
Sg;Nom = N;Gen + ke
Sg;All = N;Gen + kesele
as N = Sg;Nom
[ending Par]
ε -> t
ε -> ε / _ #  end=ε>W syllables=2
[ending I]
ε -> *
i -> eid / _ #  syllables=3+
[clitics]
Foc = {Gi}
[ending Gi]
ε -> gi
ε -> ki / Q _ #
[compounds]
N;Sg;Nom N;Sg;Gen
"""


def grammar(**files):
    named = {f"{name}.txt": text for name, text in {"sounds": SOUNDS, **files}.items()}
    return Grammar.create("stems", named)


def model(**files):
    return StemGrammar.of(grammar(**files))


def morphology(source, folder):
    write_archive(build(source), folder / "test.far")
    return Morphology(folder / "test.far")


def public_keys(source):
    """The alphabet, and each key of a plain archive in pynini."""
    compiled = as_plain(build(source))
    return compiled.alphabet, {key: machine.to_fst() for key, machine in compiled.whole.items()}


def random_word(rng):
    return "".join(rng.choices("aauäeikkppttdlsé", k=rng.randint(1, 7)))


def random_rules(rng, count, conditions=(), anchors=("#",), targets=()):
    def context(longest):
        sounds = ["W", "C", "Q", "B", "Z", "a", "k", "e", "W1W1", "C1C2"]
        return "".join(rng.sample(sounds, rng.randint(0, longest)))

    changes = ["ε -> a", "ε -> ε", "ε -> se", "W -> ε", "Q3Q3 -> Q3", "t -> d", "eL3 -> L3i"]
    lines = []
    for _ in range(count):
        left = rng.choice(["", "", "", "#"]) + context(2)
        right = context(len(anchors) - 1) + rng.choice(anchors)
        condition = rng.choice(["", "", *conditions])
        change = rng.choice([*changes, *targets])
        lines.append(f"{change} / {left} _ {right} {condition} {rng.choice([1, 3, 40, ''])}")
    return "\n".join([*lines, ""])


def by_cdrewrite(table, letters):
    """A table whose contexts are letters and classes, as a cdrewrite for each rule.

    The first rule that matches leaves a mark, and a second pass lets each mark make its choices.
    """

    def accept(*texts):
        return pynini.union(*(pynini.accep(text, token_type="utf8") for text in texts))

    marks = [chr(0xE000 + number) for number in range(len(table.contexts))]
    sigma = accept(*letters, *marks).closure().optimize()
    unmarked, marking, choosing = accept(*letters), sigma.copy(), []
    for context, mark in zip(table.contexts, marks, strict=True):
        left = accept("")
        for position in sorted(context.tests.keys() - {"slot"}, reverse=True):
            passing = context.tests[position]
            if OUTSIDE in passing:
                left += pynini.accep("[BOS]")
            else:
                left += unmarked if OTHER in passing else accept(*passing)
        rule = pynini.cross("", accept(mark))
        left = left if 0 in context.tests else unmarked
        marking = (marking @ pynini.cdrewrite(rule, left, "[EOS]", sigma)).optimize()
        for edit, cost in table.costs(context).items():
            if edit != BLOCKED:
                change = pynini.cross(accept(edit.source), accept(edit.target))
                end = unmarked**edit.offset if edit.offset else accept("")
                done = pynini.cross(accept(mark), pynini.accep("", weight=cost))
                choosing.append(unmarked.star + change + end + done)
    return marking @ pynini.union(*choosing)


def outputs(fst, labels):
    """Each output's least weight, by pynini alone."""
    word = pynini.Fst()
    word.add_states(len(labels) + 1)
    word.set_start(0).set_final(len(labels))
    for state, label in enumerate(labels):
        word.add_arc(state, pynini.Arc(label, label, 0, state + 1))
    found = {}
    for text, weight in ((o, float(w)) for _, o, w in _paths(word @ fst)):
        found[text] = min(weight, found.get(text, weight))
    return found


def _paths(fst):
    return fst.project("output").paths("utf8", "utf8").items() if fst.num_states() else []
