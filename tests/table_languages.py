"""Small made-up languages, each a function from a lemma to its forms by tags."""

import random
from itertools import product

CONSONANTS = "bdfgklmnprst"
BACK, FRONT = "aıou", "eiöü"


def lemmas(count, make=None, seed=0):
    """Distinct lemmas; by default of the shape CVCVC."""
    draw = random.Random(seed).choice
    found = {}
    while len(found) < count:
        found[(make or plain_lemma)(draw)] = None
    return list(found)


def plain_lemma(draw):
    return "".join(map(draw, [CONSONANTS, "aeiou", CONSONANTS, "aeiou", CONSONANTS]))


def rows_of(language, words):
    return [(lemma, form, tags) for lemma in words for tags, form in language(lemma).items()]


def prefixing(lemma):
    subjects, tenses = {"1": "ni", "2": "u", "3": "a"}, {"PRS": "na", "PST": "li", "FUT": "ta"}
    return {f"V;{t};{s}": subjects[s] + tenses[t] + lemma for t, s in product(tenses, subjects)}


def particle_lemma(draw):
    return draw(["", "", "ver", "auf", "zu"]) + plain_lemma(draw)[:3] + "en"


def particle_verbs(lemma):
    """A circumfix, which ver- blocks, and particles that leave their verb."""
    start, stem = lemma[:-5], lemma[-5:-2]
    kept, moved = ("", f" {start}") if start in ("auf", "zu") else (start, "")
    endings = {"V;PRS;1": "e", "V;PRS;2": "st", "V;PST;1": "te", "V;PST;2": "test"}
    forms = {tags: kept + stem + ending + moved for tags, ending in endings.items()}
    return forms | {"V;NFIN": lemma, "V;PTCP": f"{start}{'' if kept else 'ge'}{stem}t"}


def umlauting(lemma):
    plural = lemma[:3] + lemma[3].translate(str.maketrans("aou", "äöü")) + lemma[4:]
    return {
        "N;NOM;SG": lemma,
        "N;GEN;SG": f"{lemma}s",
        "N;NOM;PL": f"{plural}er",
        "N;DAT;PL": f"{plural}ern",
    }


def harmonic_lemma(draw):
    vowels = draw([BACK, FRONT])
    return "".join(map(draw, ["bdgkst", vowels, "lmnr", vowels, ["l", "m", "n", "r", "z", ""]]))


def harmonic(lemma):
    """A is a or e, and I is one of four vowels, after the vowel before it. (x) avoids a clash."""
    numbers = {"SG": [], "PL": ["lAr"]}
    owners = {"": [], ";PSS1S": ["(I)m"], ";PSS2S": ["(I)n"], ";PSS1P": ["(I)mIz"]}
    cases = {"NOM": [], "ACC": ["(y)I"], "DAT": ["(y)A"], "LOC": ["dA"], "ABL": ["dAn"]}
    forms = {}
    for case, number, owner in product(cases, numbers, owners):
        word = lemma
        for suffix in numbers[number] + owners[owner] + cases[case]:
            if suffix[0] == "(":
                is_needed = (word[-1] in BACK + FRONT) == (suffix[1] == "y")
                suffix = suffix[1] * is_needed + suffix[3:]
            for letter in suffix:
                last = (BACK + FRONT).index(next(c for c in word[::-1] if c in BACK + FRONT))
                word += {"A": "aaaaeeee"[last], "I": "ııuuiiüü"[last]}.get(letter, letter)
        forms[f"N;{case};{number}{owner}"] = word
    return forms


def neutral_lemma(draw):
    vowels = draw(["aou", "äöy"])
    return "".join(map(draw, [CONSONANTS, vowels, CONSONANTS, draw([vowels, "ei"])]))


def with_neutral_vowels(lemma):
    a, o = "ao" if lemma[1] in "aou" else "äö"
    endings = {"INE": f"ss{a}", "ELA": f"st{a}", "ADE": f"ll{a}", "Q": f"k{o}", "ALL": "lle"}
    return {f"N;{case}": lemma + ending for case, ending in endings.items()}


def periphrastic(lemma):
    return {
        "V;PRS;POS": f"{lemma}a",
        "V;PRS;NEG": f"ei {lemma}a",
        "V;PRF;POS": f"on {lemma}nud",
        "V;PRF;NEG": f"ei on {lemma}nud",
        "V;FUT;POS": f"saab {lemma}ek mi sin",
        "V;FUT;NEG": f"ei saab {lemma}ek mi sin",
    }


def theme_vowels(lemma):
    """Nothing in the lemma tells its vowel, but any of its forms tells the others."""
    vowel = random.Random(lemma).choice("aiu")
    endings = {"GEN;SG": "", "INE;SG": "s", "ADE;SG": "l", "NOM;PL": "d"}
    plural = {"a": "ode", "i": "ede", "u": "ute"}[vowel]
    return {f"N;{tags}": lemma + vowel + e for tags, e in endings.items()} | {
        "N;GEN;PL": lemma + plural,
        "N;INE;PL": lemma + plural + "s",
    }


def in_script(rows, letters):
    """The same table with other letters for a to z."""
    table = str.maketrans("abcdefghijklmnopqrstuvwxyz", letters)
    return [(lemma.translate(table), form.translate(table), tags) for lemma, form, tags in rows]


def polypersonal(lemma):
    """Subject, tense and object each have a place. The future marks its subject twice."""
    subjects = dict(enumerate(["ni", "u", "a", "tu", "m", "wa", "ki"], 1))
    objects = {"": "", ";O1": "ni", ";O2": "ku", ";O3": "m", ";O4": "tu", ";O5": "zi", ";O6": "vi"}
    tenses = {
        "PRS": "{0}na",
        "PST": "{0}li",
        "PRF": "{0}me",
        "COND": "{0}nge",
        "FUT": "{0}ta {0}ki",
    }
    return {
        f"V;{tense};S{subject}{object_}": tenses[tense].format(subjects[subject])
        + objects[object_]
        + lemma
        for tense, subject, object_ in product(tenses, subjects, objects)
    }
