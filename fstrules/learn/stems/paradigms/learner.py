"""Learn a grammar whose cells share stems, prefixes and endings."""

from fstrules.grammar.folder import Grammar
from fstrules.grammar.sounds import SOUNDS_FILE, read_sounds
from fstrules.grammar.stems.endings import ENDINGS_FILE
from fstrules.grammar.stems.lexicon import plain
from fstrules.grammar.stems.model import LEARNED_EXCEPTIONS_FILE, RULES_FILE, StemGrammar
from fstrules.grammar.stems.traits import NEUTRAL
from fstrules.learn.options import LearnOptions
from fstrules.learn.sounds import with_harmony
from fstrules.learn.stems.paradigms.analogy import inferred_frames
from fstrules.learn.stems.paradigms.design import Cells, design_for
from fstrules.learn.stems.paradigms.lemmas import lemmas_text
from fstrules.learn.stems.paradigms.rules import rules_text
from fstrules.learn.stems.paradigms.writing import HARMONY_NAMES, endings_text
from fstrules.learn.stems.recognition_files import recognition_files


def paradigm_files(cells: Cells, written_sounds: str, options: LearnOptions) -> dict[str, str]:
    sounds = read_sounds(written_sounds, SOUNDS_FILE)
    are_given = options.seed is not None and SOUNDS_FILE in options.seed.files
    neutral = sounds.letters.get(NEUTRAL, frozenset()) if are_given else None
    whole = {tags: [(plain(lemma), form) for lemma, form in each] for tags, each in cells.items()}
    design = design_for(whole, sounds.vowels, neutral)
    if not are_given and len(design.harmony.classes) > 1:
        classes = dict(zip(HARMONY_NAMES, design.harmony.classes, strict=False))
        written_sounds = with_harmony(sounds, classes | {NEUTRAL: design.harmony.neutral})
        sounds = read_sounds(written_sounds, SOUNDS_FILE)

    inferred = inferred_frames(design, {tags: len(each) for tags, each in cells.items()})
    shown = {tags: min(each, key=lambda pair: len(pair[0])) for tags, each in cells.items()}
    files = {
        SOUNDS_FILE: written_sounds,
        RULES_FILE: rules_text(design, sounds),
        ENDINGS_FILE: endings_text(design, inferred, shown),
    }
    grammar = StemGrammar.of(Grammar.create("stems", files))
    files[LEARNED_EXCEPTIONS_FILE] = lemmas_text(grammar, design, design.frames | inferred, cells)
    pairs = [(parts.lemma, parts.stem) for parts in design.parts]
    return files | recognition_files(options.seed, sounds, pairs, options.warn)
