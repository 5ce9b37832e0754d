"""A mistyped grammar compiles, or is refused with a FstrulesError that names its file."""

import random
import re
from importlib import import_module

import pytest

from fstrules.api.building import build
from fstrules.formats.errors import FstrulesError
from fstrules.grammar.folder import Grammar
from fstrules.learners.options import LearnOptions
from fstrules.report.page import render

STEMS = {
    "sounds.txt": "Z = W C\nW = a e i o u\nC = Q l m n s\nQ = k p t\n",
    "decision-list.txt": "[class 4]\nW(Q1Q1) : W(Q1W) 12 ; sepp-sepa\n",
    "rules.txt": """\
[slots]
N;Gen N;Par
[end N]
ε -> a / C _ # 30 ; sepp
el -> li / _ # slot=N;Gen syllables=2 4
[grade N;Gen]
Q1Q1 -> Q1 / W _ W 12
[secondary]
u -> o / _ a 3
[ending Par]
ε -> t / i _ # 5
ε -> ε 7
""",
    "endings.txt": """\
[stems]
N;Gen N;Par
[words N]
Sg;Nom = lemma
Sg;Gen = N;Gen
Sg;All = Sg;Gen + le 9
Sg;Par = N;Par + {Par}
[clitics]
Foc = {Gi}
[ending Gi]
ε -> ki
[compounds]
N;Sg;Gen
""",
    "exceptions.txt": "[words N]\nsusi N;Gen=soe Sg;Par=sutt,* 40\n[words Num]\n<number> +Sg=ε\n",
    "shapes.txt": "[letters]\na 20\ne 10\n[shapes N]\nl 3\n",
}
EXAMPLES = {
    "memory": "huizen\thuis @@en\tN m\nbomen\tboom @@en\tN m\nhuisje\thuis @@je\tN d\n",
    "templates": """\
sebere\tseberku\tV;PFV;1;SG\tsbr
sebere\tysebral\tV;IPFV;3;SG\tsbr
gedele\tgedelku\tV;PFV;1;SG\tgdl
wesede\twesejE\tV.CVB;1;SG\twsd
wesede\twesdo\tV.CVB;3;SG\twsd
""",
}
PIECES = [
    *"\n\t #_/\\[]{}()<>*+=,;:~-|.'\"εõ␣²aZWQX019",
    *("", "", "->", " 0", " 1e999", " 99999999999999", " 0.0000000001", " nan", "Q2", "= 5\n"),
]


def sample(method, folder):
    if method == "stems":
        return Grammar.create(method, STEMS)
    (folder / "examples.tsv").write_text(EXAMPLES[method], encoding="utf-8")
    learner = import_module(f"fstrules.learners.{method}.learner")
    learned = learner.learn([folder / "examples.tsv"], LearnOptions())
    return Grammar({n: re.sub(r"(?m)(^| +);.*", "", t) for n, t in learned.files.items()})


def mistyped(grammar, generator):
    name = generator.choice(sorted(grammar.files))
    tokens = re.findall(r"\w+|\W", grammar.files[name]) or [""]
    for _ in range(generator.randint(1, 2)):
        at = generator.randint(0, len(tokens))
        piece = generator.choice(generator.choice([PIECES, tokens or PIECES]))
        tokens[at : at + generator.choice([0, 1, 1, 3, 1000])] = [piece]
    return Grammar({**grammar.files, name: "".join(tokens)}, "mine")


def outcome(grammar):
    try:
        render(grammar, "mine")
        build(grammar)
    except FstrulesError as error:
        assert str(error).startswith("mine"), error
        return "refused"
    return "compiled"


@pytest.mark.parametrize(("method", "cases"), [("stems", 20), ("memory", 60), ("templates", 40)])
def test_mistyped_grammars(tmp_path, method, cases):
    grammar, generator = sample(method, tmp_path), random.Random(0)
    assert outcome(grammar) == "compiled"
    assert {outcome(mistyped(grammar, generator)) for _ in range(cases)} == {"compiled", "refused"}
