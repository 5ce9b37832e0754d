"""Learn from a dictionary whose entries give the stems and principal forms of written endings."""

from collections.abc import Iterator, Sequence
from os.path import commonprefix
from pathlib import Path

from fstrules.formats.errors import FstrulesError
from fstrules.formats.lexicon import read_lexicon
from fstrules.grammar.folder import Grammar
from fstrules.grammar.sounds import SOUNDS_FILE
from fstrules.grammar.stems.endings import ENDINGS_FILE, LEMMA, STEM, Affix, Endings, stem_parent
from fstrules.grammar.stems.exceptions import COMMON_WORDS_FILE, EXCEPTIONS_FILE, Word
from fstrules.grammar.stems.frequencies import CELLS_FILE, SHAPES_FILE
from fstrules.grammar.stems.lexicon import words_of
from fstrules.grammar.stems.model import (
    LEARNED_EXCEPTIONS_FILE,
    RULES_FILE,
    StemGrammar,
    checked_lines,
    endings_of,
    lines_by_table,
)
from fstrules.grammar.stems.patterns import BLOCKED, Edit
from fstrules.grammar.stems.rules import ENDING, STAGES
from fstrules.grammar.stems.table import History
from fstrules.learn.options import LearnOptions
from fstrules.learn.stems.generalisation import Example
from fstrules.learn.stems.mistakes import Gold, exceptions_text
from fstrules.learn.stems.priors import shapes_text
from fstrules.learn.stems.recognition import Recogniser
from fstrules.learn.stems.recognition_files import recognition_files
from fstrules.learn.stems.stem_rules import Sections, add_stem_examples, rules_text, stage_edits


def learn_dictionary(paths: Sequence[Path], seed: Grammar, options: LearnOptions) -> Grammar:
    """The seed's written files, with rules and shapes learned from the dictionary."""
    written = (SOUNDS_FILE, ENDINGS_FILE, EXCEPTIONS_FILE, COMMON_WORDS_FILE, CELLS_FILE)
    files = {name: seed.files[name] for name in written if name in seed.files}
    sounds, lines = seed.sounds(), checked_lines(seed, ENDINGS_FILE)
    slots = [slot for line in lines if line.header[0] == "stems" for slot in line.fields]
    endings = endings_of(seed, slots)
    words: list[Word] = []
    for path in paths:
        lexicon = read_lexicon(path, options.encoding)
        for message in lexicon.complaints():
            options.warn(message)
        words += words_of((e for e in lexicon.entries if e.exemplary), str(path), endings, slots)
    if not words:
        raise FstrulesError("no entry is a simple word with a whole paradigm", paths[0])

    files |= recognition_files(seed, sounds, [], options.warn)
    recogniser = Recogniser.of(Grammar.create("stems", files))
    tables = {name.text for name in lines_by_table(lines) if isinstance(name, Affix)}
    sections = _examples(words, endings, slots, tables, recogniser)
    files[RULES_FILE] = rules_text(slots, sections, sounds) + _kept(seed, sections, options)
    # By the first tag of the stem slots, which several word classes may share.
    stems = {
        header.split()[1]: {example.lemma for example in examples}
        for header, examples in sections.items()
        if header.startswith(f"{STAGES[0]} ")
    }
    files[SHAPES_FILE] = shapes_text(stems)
    grammar = StemGrammar.of(Grammar.create("stems", files))
    files[LEARNED_EXCEPTIONS_FILE] = exceptions_text(
        grammar, _paradigms(words, {*endings.recipes, *map(stem_parent, slots)})
    )
    return Grammar.create("stems", files)


def _kept(seed: Grammar, sections: Sections, options: LearnOptions) -> str:
    """The seed's rules for the tables of which the dictionary has no example."""
    kept: dict[str, list[str]] = {}
    for line in checked_lines(seed, RULES_FILE):
        header = " ".join(line.header)
        if line.header[0] in (*STAGES, ENDING) and not sections.get(header):
            kept.setdefault(header, []).append(" ".join(line.fields))
    if kept:
        options.warn(f"no entry shows {', '.join(kept)}; those rules stay as they were")
    return "".join("\n".join(["", f"[{header}]", *rules, ""]) for header, rules in kept.items())


def _paradigms(words: Sequence[Word], slots: set[str]) -> list[tuple[str, str, Gold]]:
    """Homonyms and parallel types as one paradigm with several right forms."""
    merged: dict[tuple[str, str], dict[str, list[str]]] = {}
    for word in words:
        gold = merged.setdefault((word.lemma, word.word_class), {})
        for slot, forms in word.forms.items():
            if slot in slots:
                gold[slot] = list(dict.fromkeys([*gold.get(slot, ()), *forms]))
    return [(lemma, word_class, gold) for (lemma, word_class), gold in merged.items()]


def _examples(
    words: Sequence[Word],
    endings: Endings,
    slots: Sequence[str],
    written_tables: set[str],
    recogniser: Recogniser,
) -> Sections:
    sections: Sections = {}
    learned = {
        slot: recipe
        for slot, recipes in endings.recipes.items()
        for recipe in recipes
        if len(recipes) == len(recipe.affixes) == 1 and recipe.affixes[0].is_table
        if recipe.affixes[0].text not in written_tables and not recipe.affixes[0].is_prefix
    }
    for word in words:
        stem = word.lemma.removesuffix(endings.citation(word.family))
        parents = {STEM: {stem: History()}, LEMMA: {word.lemma: History()}}
        parents |= {slot: dict.fromkeys(forms, History()) for slot, forms in word.forms.items()}
        for slot in slots:
            for variant in word.forms.get(stem_parent(slot), ()):
                if rule_set := recogniser.explain(stem, variant):
                    history = add_stem_examples(sections, stem, slot, stage_edits(rule_set))
                    parents[stem_parent(slot)][variant] = history._replace(slot=None)
        for slot, forms in word.forms.items():
            if recipe := learned.get(slot):
                examples = _ending_examples(parents.get(recipe.parent, {}), forms, stem)
                sections.setdefault(f"ending {recipe.affixes[0].text}", []).extend(examples)
    return sections


def ending_edit(parent: str, form: str) -> Edit:
    shared = len(commonprefix([parent, form]))
    return Edit.of(0, parent[shared:], form[shared:])


def _ending_examples(
    parents: dict[str, History], forms: tuple[str, ...], stem: str
) -> Iterator[Example]:
    if not forms:
        yield from (Example(parent, history, BLOCKED, stem) for parent, history in parents.items())
    for form in forms if parents else ():
        parent = max(parents, key=lambda each: (len(commonprefix([each, form])), -len(each)))
        yield Example(parent, parents[parent], ending_edit(parent, form), stem)
