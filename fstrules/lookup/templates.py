"""The fields that results of a templates grammar add: root, stem and CV template.

In: a word and its analysis. The key `shapes` tells which patterns made them, and matching the lemma
`gedele` against its pattern `1e2e3e` gives the radicals g, d, l for the root's and the stem's.
"""

import re
from typing import TYPE_CHECKING, Any
from weakref import WeakKeyDictionary

from fstrules.formats.transliteration import Transliteration

if TYPE_CHECKING:
    from fstrules.lookup.morphology import Morphology

# The key `shapes` analyses romanised words, and puts the number of a shape before the tags.
_MARKED = re.compile(r"(?P<lemma>.*)⟨(?P<shape>[0-9]+)⟩(?P<tags>.*)", re.DOTALL)
# The analysis is nearly always among so many of the best; if not, all are searched.
_FIRST_RESULTS = 16
_scripts: "WeakKeyDictionary[Morphology, Transliteration]" = WeakKeyDictionary()


def details(morphology: "Morphology", word: str, analysis: str) -> dict[str, Any]:
    facts = morphology.archive.facts
    if morphology not in _scripts:
        _scripts[morphology] = Transliteration(facts["transliteration"])
    script = _scripts[morphology]
    latin_word, latin_analysis = script.romanize(word), script.romanize(analysis)
    for n in (_FIRST_RESULTS, 0):
        for output, _, _ in morphology.search("shapes", latin_word, n):
            marked = _MARKED.fullmatch(output)
            if marked and marked["lemma"] + script.romanize(marked["tags"]) == latin_analysis:
                shape = facts["shapes"][int(marked["shape"])]
                radicals = _radicals(shape["lemma"], marked["lemma"], facts["long_radicals"])
                root, stem = (_fill(shape[name], radicals) for name in ("root", "stem"))
                return {
                    "root": script.restore(root) if facts["roots_in_script"] else root,
                    "stem": script.restore(stem) if latin_word != word else stem,
                    "template": shape["template"],
                }
    return dict.fromkeys(("root", "stem", "template"))


def _radicals(pattern: list[str | int], lemma: str, long_radicals: list[str]) -> dict[str, str]:
    radical = "|".join([*map(re.escape, long_radicals), "."])
    expression = ""
    for at, part in enumerate(pattern):
        if isinstance(part, str):
            expression += re.escape(part)
        elif part in pattern[:at]:
            expression += f"(?P=r{part})"
        else:
            expression += f"(?P<r{part}>{radical})"
    match = re.fullmatch(expression, lemma)
    return match.groupdict() if match else {}


def _fill(pattern: list[str | int], radicals: dict[str, str]) -> str:
    return "".join(p if isinstance(p, str) else radicals.get(f"r{p}", "") for p in pattern)
