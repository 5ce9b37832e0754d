"""Learn from tables of lemma, form and tags."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from fstrules.formats.table import Row
from fstrules.grammar.folder import Grammar
from fstrules.grammar.sounds import SOUNDS_FILE, read_sounds
from fstrules.grammar.stems.frequencies import CELLS_FILE, SHAPES_FILE
from fstrules.grammar.stems.model import LEARNED_EXCEPTIONS_FILE, RULES_FILE, StemGrammar
from fstrules.learn.options import LearnOptions
from fstrules.learn.sounds import sounds_text
from fstrules.learn.stems.mistakes import exceptions_text
from fstrules.learn.stems.priors import cells_text, shapes_text
from fstrules.learn.stems.recognition import Recogniser
from fstrules.learn.stems.recognition_files import recognition_files
from fstrules.learn.stems.stem_rules import Sections, add_stem_examples, rules_text, stage_edits


def learn_tables(rows: Sequence[Row], options: LearnOptions) -> Grammar:
    cells = list(dict.fromkeys((row.lemma, ";".join(row.tags), row.form) for row in rows))
    pairs = list(dict.fromkeys((lemma, form) for lemma, _, form in cells))
    files = {SOUNDS_FILE: sounds_text(options.seed, (word for pair in pairs for word in pair))}
    sounds = read_sounds(files[SOUNDS_FILE], SOUNDS_FILE)
    files |= recognition_files(options.seed, sounds, pairs, options.warn)
    recogniser = Recogniser.of(Grammar.create("stems", files))
    edits = {pair: stage_edits(found) for pair in pairs if (found := recogniser.explain(*pair))}

    sections: Sections = {}
    paradigms: dict[tuple[str, str], dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    stems = defaultdict(set)
    for lemma, slot, form in cells:
        family = slot.split(";")[0]
        paradigms[lemma, family][slot].append(form)
        stems[family].add(lemma)
        if (lemma, form) in edits:
            add_stem_examples(sections, lemma, slot, edits[lemma, form])
    counts = Counter(slot for _, slot, _ in cells)
    files[RULES_FILE] = rules_text(sorted(counts), sections, sounds)
    files[CELLS_FILE] = cells_text(dict(sorted(counts.items())))
    files[SHAPES_FILE] = shapes_text(stems)
    grammar = StemGrammar.of(Grammar.create("stems", files))
    gold = [(lemma, family, forms) for (lemma, family), forms in paradigms.items()]
    files[LEARNED_EXCEPTIONS_FILE] = exceptions_text(grammar, gold)
    return Grammar.create("stems", files)
