"""Seeded random cascades of spelling rules, each written in our notation and in foma's."""

import subprocess
from itertools import product
from typing import NamedTuple

import pynini

from fstrules.compiler.spelling.rewrite import can_overlap
from fstrules.compiler.spelling.sigma import string
from fstrules.formats.symbols import IDENTITY
from fstrules.grammar.notation import read_lines
from fstrules.grammar.sounds import read_sounds
from fstrules.grammar.spelling.interpreter import spell, with_marks
from fstrules.grammar.spelling.rules import read_spelling

SOUNDS = "W = a e\nC = k s t\nHiss = s ts\n"
CLASSES = {"W": ["a", "e"], "C": ["k", "s", "t"], "{Hiss}": ["s", "ts"]}
LETTERS = "aekst"
# No rule names x.
WORD_SIGNS = LETTERS * 3 + "x>><"
PIECES = [
    *" #_/\\[]{}()<>*?|+%=;-.εõ␣aZWCX019\x00\ufde1",
    *("", "->", "Z*", "C?", "(a|Z)", "(W*)*", "W1", "C2", "Z1", "{Hiss}", "{Hiss}1", " 50%"),
]


class Text(NamedTuple):
    ours: str
    foma: str


def rules_of(text, sounds=SOUNDS):
    lines = read_lines(f"[spelling]\n{text}", "rules.txt")
    return read_spelling(lines, read_sounds(sounds, "sounds.txt"))


def interpreted(rules, word):
    return {each.text: each.cost for each in spell(rules, with_marks(word))}


def transduced(cascade, word, factors=None):
    """The outputs and weights that pynini gives for a word whose only unnamed letter is x."""
    named = cascade.sigma.symbols
    unnamed = [sign for sign in with_marks(word) if sign not in named]
    labels = [ord(sign) if sign in named else IDENTITY for sign in with_marks(word)]
    lattice = string(labels, labels)
    for factor in factors or [each.to_fst() for each in cascade.factors]:
        lattice = pynini.compose(lattice, factor).project("output").rmepsilon()
    outputs, paths = {}, pynini.determinize(lattice, delta=1e-6).paths()
    while not paths.done():
        copied = iter(unnamed)
        text = "".join(next(copied) if n == IDENTITY else chr(n) for n in paths.olabels() if n)
        outputs[text] = float(paths.weight())
        paths.next()
    return outputs


def by_foma(rules, words, folder):
    """The set of foma's outputs for each word."""
    cascade = " .o. ".join(f"[{rule.foma}]" for rule in rules)
    script, binary = folder / "cascade.foma", folder / "cascade.bin"
    script.write_text(f'regex {cascade} .o. [[">"|"<"] -> 0];\nsave stack {binary}\n')
    binary.unlink(missing_ok=True)
    subprocess.run(["foma", "-q", "-f", script], capture_output=True, check=True)
    lines = "".join(f"{word}\n" for word in words)
    printed = subprocess.check_output(["flookup", "-i", binary], input=lines, text=True)
    blocks = printed.removesuffix("\n\n").split("\n\n")
    return [{line.partition("\t")[2] for line in block.split("\n")} for block in blocks]


def random_word(generator):
    return "".join(generator.choices(WORD_SIGNS, k=generator.randint(0, 7)))


def random_cascade(generator, for_foma=False):
    """foma's -> may skip a match for a later one that overlaps it, which cdrewrite never does.

    So for foma, an obligatory rule gets no source that can overlap itself.
    """
    rules, size = [], generator.randint(1, 4)
    while len(rules) < size:
        text = random_rule(generator)
        [rule] = rules_of(text.ours)
        if not for_foma or rule.is_optional or not can_overlap(rule.sources):
            rules.append(text)
    return rules


def random_rule(generator):
    share = generator.choice(["", "", "", " 20%", " 65%"])
    if generator.random() < 0.2:
        return _indexed_rule(generator, share)
    source = _sequence([_item(generator, 0) for _ in range(generator.choice([0, 1, 1, 1, 2]))])
    target = "".join(generator.choices(LETTERS + ">", k=generator.randint(not source.ours, 2)))
    left, right = _context(generator), _context(generator)
    if generator.random() < 0.2:
        left = _sequence([Text("#", ".#."), left])
    if generator.random() < 0.2:
        right = _sequence([right, Text("#", ".#.")])
    ours = f"{source.ours or 'ε'} -> {target or 'ε'} / {left.ours} _ {right.ours}{share}"
    change = f"{source.foma or '[..]'} {_arrow(share)} {_spelled(target)}"
    return Text(ours, f"{change} // {left.foma} _ {right.foma}")


def _indexed_rule(generator, share):
    """foma has no indices, so it gets a parallel rule for each letter."""
    name = generator.choice(list(CLASSES))
    shapes = ["X", "XX", "", "a"], ["X", "XX", "", "t"], ["", "X", "X>", "e"], ["", "X", "kX", ">"]
    usable = [
        (source, target, left, right)
        for source, target, left, right in product(*shapes)
        if "X" in source + left + right and source != target
    ]
    parts = generator.choice(usable)
    source, target, left, right = (part.replace("X", f"{name}1") for part in parts)
    parallel = []
    for sound in CLASSES[name]:
        old, new, before, after = (part.replace("X", sound) for part in parts)
        change = f"{_spelled(old) if old else '[..]'} {_arrow(share)} {_spelled(new)}"
        parallel.append(f"{change} // {_spelled(before, '')} _ {_spelled(after, '')}")
    return Text(
        f"{source or 'ε'} -> {target or 'ε'} / {left} _ {right}{share}", " ,, ".join(parallel)
    )


def _arrow(share):
    return "(->)" if share else "->"


def _spelled(text, empty="0"):
    return " ".join(f'"{sign}"' for sign in text) or empty


def _context(generator):
    items = []
    for _ in range(generator.choice([0, 1, 1, 2, 3])):
        kind, item = generator.random(), _item(generator, 0)
        if kind < 0.1:
            item = Text("Z", '[? - ">" - "<"]')
        elif kind < 0.25:
            item = Text(f"{item.ours}*", f"{item.foma}*")
        elif kind < 0.4:
            item = Text(f"{item.ours}?", f"({item.foma})")
        items.append(item)
    return _sequence(items)


def _item(generator, depth):
    kind = generator.random()
    if kind < 0.15 and depth < 2:
        sizes = generator.choices([1, 1, 2], k=2)
        one, other = (_sequence([_item(generator, depth + 1) for _ in range(n)]) for n in sizes)
        return Text(f"({one.ours}|{other.ours})", f"[{one.foma}|{other.foma}]")
    if kind < 0.5:
        name = generator.choice(list(CLASSES))
        return Text(name, f"[{'|'.join(map(_spelled, CLASSES[name]))}]")
    sign = generator.choice(LETTERS * 2 + ">><")
    return Text(sign, _spelled(sign))


def _sequence(items):
    return Text(*(" ".join(item[side] for item in items).strip() for side in (0, 1)))


def mistyped_rule(generator):
    """A random rule with pieces of notation put in, left out or repeated."""
    signs = list(random_rule(generator).ours)
    for _ in range(generator.randint(1, 3)):
        at, piece = generator.randint(0, len(signs)), generator.choice(PIECES)
        repeats = generator.choice([1, 1, 1, 1, 2, 9, 40, 400])
        signs[at : at + generator.choice([0, 0, 1, 3])] = piece * repeats
    return "".join(signs)
