"""Small root-and-template languages, regular enough that every form can be written by rule."""

import random
from itertools import product

PERSONS = {
    "1;SG": ("tu", "ʔ", "u"),
    "2;SG;MASC": ("ta", "t", "u"),
    "2;SG;FEM": ("ti", "t", "īna"),
    "3;SG;MASC": ("a", "y", "u"),
    "3;SG;FEM": ("at", "t", "u"),
    "1;PL": ("nā", "n", "u"),
    "2;PL;MASC": ("tum", "t", "ūna"),
    "2;PL;FEM": ("tunna", "t", "na"),
    "3;PL;MASC": ("ū", "y", "ūna"),
    "3;PL;FEM": ("na", "y", "na"),
}
# Past and present stems; a pair differs before a vowel and before a consonant.
ARABIC = {
    ("1a2a3", "a12u3"): "ktb drs xrj dxl ṭlb nẓr trk skn ḥkm rqṣ šʕr ʕbr",
    ("1a22a3", "u1a22i3"): "drs ʕlm ksr qdm fkr ḥḍr ṣdq nẓm",
    ("1ā2a3", "u1ā2i3"): "sfr šhd sʕd qbl ḥrb rqb",
    ("ta1a22a3", "ata1a22a3"): "klm ʕlm qdm ḥdθ ðkr",
    ("i1ta2a3", "a1ta2i3"): "jmʕ ḥrm ntẓ qrb ʕqd",
    ("ista12a3", "asta12i3"): "ʕml xdm qbl xrj fhm",
    ("1a23a4", "u1a23i4"): "trjm dḥrj zxrf brhn hnds",
    ("1ā3 1u3", "a1ū3 a1u3"): "qwl zwr ṣwm qwm dwr ʕwd",
    ("1a22 1a2a3", "a1u22 a12u3"): "mdd šdd ʕdd ḥll dqq mrr",
}
OBJECTS = {"": "", ";OBJ3M": "hu", ";OBJ3F": "hā", ";OBJ1P": "nā"}


def fill(pattern, root):
    return "".join(root[int(part) - 1] if part.isdigit() else part for part in pattern)


def arabic(objects=False):
    """Rows of lemma, form, tags and root."""
    for (past, present), roots in ARABIC.items():
        for root, (person, (ending, prefix, suffix)) in product(roots.split(), PERSONS.items()):

            def stem(patterns, following, root=root):
                return fill(patterns.split()[0 if following[0] in "auīū" else -1], root) + following

            forms = {"PST": stem(past, ending), "PRS": prefix + stem(present, suffix)}
            forms["FUT"] = "sa" + forms["PRS"]
            for (tense, form), (tag, clitic) in product(forms.items(), OBJECTS.items()):
                if objects or not tag:
                    yield stem(past, "a"), form + clitic, f"V;{tense};{person}{tag}", root


def unvowelled_arabic():
    letters = "bبtتθثjجḥحxخdدðذrرzزsسšشṣصḍضṭطẓظʕعfفqقkكlلmمnنhهwوyيʔأāاūوīي"
    table = str.maketrans(letters[::2], letters[1::2], "aiu")

    def write(word):
        single = "".join(a for a, b in zip(word, word[1:] + " ", strict=True) if a != b)
        return ("ا" if word[0] == "i" else "") + single.translate(table)

    for lemma, form, tags, root in arabic():
        yield write(lemma), write(form), tags, " ".join(root.translate(table))


def hebrew():
    """b, k and p are fricatives after a vowel."""
    cells = {
        "PST;3;SG;MASC": "1a2a3", "PST;3;SG;FEM": "1a23a", "PST;1;SG": "1a2a3ti",
        "PST;1;PL": "1a2a3nu", "PST;3;PL": "1a23u", "PRS;SG;MASC": "1o2e3",
        "PRS;PL;MASC": "1o23im", "FUT;3;SG;MASC": "yi12o3", "FUT;1;PL": "ni12o3",
        "FUT;3;PL": "yi12e3u", "NFIN": "li12o3",
    }  # fmt: skip
    roots = (
        "ktb šmr sgr gmr zkr špk šbr bdq pgš mkr spr gnb rdp ktš qšr bgd prs mšk drk gzr šql srq"
    )

    def soften(word):
        for vowel, (stop, fricative) in product("aeio", ("bv", "kx", "pf")):
            word = word.replace(vowel + stop, vowel + fricative)
        return word

    for root, (tags, pattern) in product(roots.split(), cells.items()):
        yield soften(fill("1a2a3", root)), soften(fill(pattern, root)), f"V;{tags}", root


def maltese():
    """One radical is written with two letters."""
    cells = {
        "PST;3;SG;MASC": "1a22a3", "PST;3;SG;FEM": "1a223et", "PST;1;SG": "1a22a3t",
        "PST;1;PL": "1a22a3na", "PRS;1;SG": "n1a22a3", "PRS;3;SG;MASC": "j1a22a3",
        "PRS;3;PL": "j1a223u",
    }  # fmt: skip
    roots = "għ-l-q ħ-b-t q-s-m għ-r-q ħ-r-b f-ħ-r b-x-r għ-t-s k-b-r ħ-l-s q-b-d għ-b-r"
    for root, (tags, pattern) in product(roots.split(), cells.items()):
        radicals = root.split("-")
        yield fill("1a22a3", radicals), fill(pattern, radicals), f"V;{tags}", root


def split_by_root(rows, every=4):
    """Rows to learn from, and those of every fourth root."""
    rows = list(rows)
    held_out = set(list(dict.fromkeys(row[3] for row in rows))[every - 1 :: every])
    return [r for r in rows if r[3] not in held_out], [r for r in rows if r[3] in held_out]


def sample(rows, size, seed=0):
    return random.Random(seed).sample(list(rows), size)


def write_table(path, rows):
    path.write_text("".join("\t".join(row) + "\n" for row in rows), encoding="utf-8")
    return path


HAND_WRITTEN = {
    "grammar.toml": 'format = 1\nmethod = "templates"\n',
    "sounds.txt": "W = a e i o u\nC = b d g k l m r s t w x y z\n",
    "roots.txt": """\
[classes]
1-2-3 -> 1e2e3e  10
1-2-2 -> 1e2e2e  1
1-w-3 -> 1o3e    2
[radicals]
b 1 2 0
[lemmas]
sebere s-b-r
""",
    "templates.txt": """\
2=w -> 1o3
IMP 3=2 -> 1e2
IMP -> 12e3  3
IMP -> 1e23  1
FREQ -> 1e2a2e3
* -> 1e2e3
""",
    "affixes.txt": """\
[prefix 1]
PASS -> te
[suffix 1]
IMP;FEM -> i
PFV 1 -> ku
PFV -> e
[cells]
V;PFV;3  4
V;PFV;1  4
V;PFV;1;PASS
V;PFV;3;FREQ
V;IMP;FEM  2
""",
    "alternations.txt": """\
l -> y / _ >i
k -> ε / k> _  3
k -> k / k> _  1
""",
}


def edited(name, old, new):
    assert old in HAND_WRITTEN[name]
    return {**HAND_WRITTEN, name: HAND_WRITTEN[name].replace(old, new, 1)}
