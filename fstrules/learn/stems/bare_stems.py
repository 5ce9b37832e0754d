"""Learn from a table of stems without affixes, in which every slot is a stem slot."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from fstrules.grammar.folder import Grammar
from fstrules.grammar.sounds import SOUNDS_FILE, read_sounds
from fstrules.grammar.stems.endings import ENDINGS_FILE
from fstrules.grammar.stems.model import LEARNED_EXCEPTIONS_FILE, RULES_FILE, StemGrammar
from fstrules.learn.options import LearnOptions
from fstrules.learn.stems.mistakes import exceptions_text
from fstrules.learn.stems.paradigms.design import Cells
from fstrules.learn.stems.recognition import Recogniser
from fstrules.learn.stems.recognition_files import recognition_files
from fstrules.learn.stems.stem_rules import Sections, add_stem_examples, rules_text, stage_edits

# A word class with more slots than this has cells, not stems.
MOST_STEMS = 8
# A slot has an ending if so many of its forms add the same last letter, and a prefix if so
# many start otherwise than their lemma.
ENDING_SHARE, PREFIX_SHARE = 0.7, 0.05


def are_bare_stems(cells: Cells, seed: Grammar | None) -> bool:
    """Whether the slots are the seed's stem slots, or are few and show no affix."""
    lines = seed.lines(ENDINGS_FILE) if seed else ()
    stem_slots = {slot for line in lines if line.header == ("stems",) for slot in line.fields}
    if stem_slots.issuperset(map(";".join, cells)):
        return True
    sizes = Counter(tags[0] for tags in cells)
    return max(sizes.values()) <= MOST_STEMS and not any(map(_has_affix, cells.values()))


def _has_affix(pairs: Sequence[tuple[str, str]]) -> bool:
    added = Counter(form[-1:] for lemma, form in pairs if form[-1:] != lemma[-1:])
    shifted = sum(
        form[:1] != lemma[:1] or form.count(" ") > lemma.count(" ") for lemma, form in pairs
    )
    longer = Counter(form[-1:] for lemma, form in pairs if len(form) > len(lemma))
    commonest = max((added | longer).values(), default=0)
    return commonest >= ENDING_SHARE * len(pairs) or shifted > PREFIX_SHARE * len(pairs)


def bare_stem_files(cells: Cells, written_sounds: str, options: LearnOptions) -> dict[str, str]:
    sounds = read_sounds(written_sounds, SOUNDS_FILE)
    rows = [(lemma, ";".join(tags), form) for tags in cells for lemma, form in cells[tags]]
    rows.sort(key=lambda row: row[:2])
    pairs = list(dict.fromkeys((lemma, form) for lemma, _, form in rows))
    files = {SOUNDS_FILE: written_sounds}
    files |= recognition_files(options.seed, sounds, pairs, options.warn)
    recogniser = Recogniser.of(Grammar.create("stems", files))
    edits = {pair: stage_edits(found) for pair in pairs if (found := recogniser.explain(*pair))}

    sections: Sections = {}
    paradigms: dict[tuple[str, str], dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    for lemma, slot, form in rows:
        paradigms[lemma, slot.split(";")[0]][slot].append(form)
        if (lemma, form) in edits:
            add_stem_examples(sections, lemma, slot, edits[lemma, form])
    files[RULES_FILE] = rules_text(sorted(map(";".join, cells)), sections, sounds)
    grammar = StemGrammar.of(Grammar.create("stems", files))
    gold = [(lemma, family, forms) for (lemma, family), forms in paradigms.items()]
    files[LEARNED_EXCEPTIONS_FILE] = exceptions_text(grammar, gold)
    return files
