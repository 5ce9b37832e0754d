"""Spelling rules: random cascades against foma and the interpreter, a long cascade, and fuzzing."""

import random
import string
import subprocess
import time

from benchmarks.harness import FSTRULES, WORK, measure
from fstrules.compiler.spelling.cascade import Cascade
from fstrules.formats.errors import FstrulesError
from tests import spelling_cascades as cascades

CASCADES = 1000
# These may have sources that overlap themselves, where foma's rules mean something else.
OVERLAPPING_CASCADES = 300
WORDS = 12
# Optional insertions can give a word more spellings than the interpreter keeps.
MAX_OUTPUTS = 1000
MISTYPED_RULES = 10_000
LONG_CASCADE = 50
VOWELS = "aeiouyäöüõ"
CONSONANTS = "".join(sorted(set(string.ascii_lowercase + "šžčñçðþł") - set(VOWELS))) + "ŋř"


def run(report):
    compare(report)
    compile_long_cascade(report)
    fuzz(report)


def compare(report):
    generator = random.Random(0)
    as_foma = as_hfst = as_interpreter = optional = 0
    for number in range(CASCADES + OVERLAPPING_CASCADES):
        for_foma = number < CASCADES
        texts = cascades.random_cascade(generator, for_foma)
        words = [cascades.random_word(generator) for _ in range(WORDS)]
        rules = cascades.rules_of("\n".join(text.ours for text in texts))
        cascade = Cascade(rules)
        factors = [factor.to_fst() for factor in cascade.factors]
        expected = {word: cascades.interpreted(rules, word) for word in words}
        ours = {
            word: outputs
            for word in expected
            if len(expected[word]) < MAX_OUTPUTS
            and len(outputs := cascades.transduced(cascade, word, factors)) < MAX_OUTPUTS
        }
        optional += any(rule.is_optional for rule in rules)
        as_interpreter += all(are_equal(ours[word], expected[word]) for word in ours)
        if for_foma:
            theirs = cascades.by_foma(texts, ours, WORK) if ours else []
            differing = [w for w, forms in zip(ours, theirs, strict=True) if set(ours[w]) != forms]
            as_foma += not differing
            as_hfst += bool(differing) and all(set(ours[w]) == by_hfst(texts, w) for w in differing)
    report("random cascades with foma's outputs", f"{as_foma:,} of {CASCADES:,}", "all")
    report("of the others, with HFST's outputs", f"{as_hfst} of {CASCADES - as_foma}", "all")
    name = f"with the interpreter's outputs and weights ({optional:,} have optional rules)"
    report(name, f"{as_interpreter:,} of {CASCADES + OVERLAPPING_CASCADES:,}", "all")


def by_hfst(rules, word):
    """A second opinion: foma loses an output of `e (->) e a // t t _` for `ette`."""
    steps = [f"{{{word}}}", *(rule.foma for rule in rules), '[">"|"<"] -> 0']
    regex = " .o. ".join(f"[{step}]" for step in steps)
    fst = subprocess.check_output(["hfst-regexp2fst", "-S"], input=f"[{regex}].l;".encode())
    return set(subprocess.check_output(["hfst-fst2strings"], input=fst).decode().splitlines())


def are_equal(costs, expected):
    return costs.keys() == expected.keys() and all(
        abs(cost - expected[text]) < 1e-3 for text, cost in costs.items()
    )


def compile_long_cascade(report):
    usages, sizes = [], []
    for seed in range(3):
        folder = WORK / "spelling"
        write_long_cascade(folder, random.Random(seed))
        usages.append(measure(FSTRULES, "compile", folder, "--lean", "-o", WORK / "spelling.far"))
        sizes.append((WORK / "spelling.far").stat().st_size / 1e6)
    name = f"{LONG_CASCADE} rules over {len(VOWELS + CONSONANTS)} letters, worst of three"
    report(f"{name}: compile, CPU s", max(usage.cpu_seconds for usage in usages), "5")
    report(f"{name}: lean archive, MB", max(sizes), "5")


def write_long_cascade(folder, generator):
    letters = VOWELS + CONSONANTS

    def context(edge):
        items = generator.choices(
            [*letters, *"WCWC>" * 8, "C*", "(W|>)"], k=generator.randint(0, 2)
        )
        return [*items, *[edge] * (generator.random() < 0.15)]

    rules = []
    while len(rules) < LONG_CASCADE:
        source, target = generator.sample([*letters, *"εεε"], 2)
        left, right = " ".join(reversed(context("#"))), " ".join(context("#"))
        share = " 30%" * (generator.random() < 0.1)
        if source != target and (source != "ε" or (left and right)):
            rules.append(f"{source} -> {target} / {left} _ {right}{share}\n")
    folder.mkdir(exist_ok=True)
    for name, text in {
        "grammar.toml": "format = 2\n",
        "sounds.txt": f"W = {' '.join(VOWELS)}\nC = {' '.join(CONSONANTS)}\n",
        "endings.txt": "[words N]\nSg = lemma\nPl = lemma + it\nLoc = Pl + sa\n",
        "rules.txt": "".join(["[spelling]\n", *rules]),
    }.items():
        (folder / name).write_text(text, encoding="utf-8")


def fuzz(report):
    """Any other exception than a FstrulesError ends the benchmark."""
    generator, refused, slowest = random.Random(0), 0, 0.0
    for _ in range(MISTYPED_RULES):
        text, start = cascades.mistyped_rule(generator), time.process_time()
        try:
            if rules := cascades.rules_of(text):
                _ = Cascade(rules).bounded_factors
        except FstrulesError:
            refused += 1
        slowest = max(slowest, time.process_time() - start)
    counts = f"{MISTYPED_RULES - refused:,} compile, {refused:,} are refused"
    report("mistyped rules", counts, "no crash")
    report("the slowest of them, CPU s", slowest, "no hang")
