"""The stems method: from tables, or from a dictionary, to a grammar.

Whatever the source, its words become stems by slot, and `sections.RuleLearner` learns the rules.
A dictionary and a table of bare stems give their stems (`given_stems`). Any other table is first
cut into stems and affixes (`paradigms`).

docs/architecture.md follows one row through these modules to its rule.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from fstrules.formats.errors import FstrulesError
from fstrules.formats.lexicon import is_fs_lex, read_lexicon
from fstrules.formats.notice import notice
from fstrules.formats.suffixes import MANIFEST
from fstrules.formats.table import Row, read_table_with_gaps
from fstrules.grammar.folder import OWN_RULES_FILE, RULES_FILE, Grammar
from fstrules.grammar.script import TRANSLITERATION_FILE
from fstrules.grammar.sounds import SOUNDS_FILE, read_sounds
from fstrules.grammar.stems.endings import ENDINGS_FILE, stem_parent
from fstrules.grammar.stems.exceptions import Word
from fstrules.grammar.stems.frequencies import CELLS_FILE, SHAPES_FILE
from fstrules.grammar.stems.lexicon import words_of
from fstrules.grammar.stems.model import endings_of
from fstrules.learners.options import LearnOptions
from fstrules.learners.scripts import choose_script
from fstrules.learners.sounds import induce_sounds
from fstrules.learners.stems.bare_stems import are_bare_stems, stem_slots, words_of_cells
from fstrules.learners.stems.classless import in_one_class, lacks_word_class
from fstrules.learners.stems.given_stems import citation_stem, given_stem_files
from fstrules.learners.stems.paradigms.frames import Cells
from fstrules.learners.stems.paradigms.inherent import inherent_tags
from fstrules.learners.stems.paradigms.learner import paradigm_files
from fstrules.learners.stems.paradigms.reduplication import reduplications
from fstrules.learners.stems.priors import cells_text, shapes_text
from fstrules.learners.stems.sound_classes import used_sounds_text, with_long_names

# What the files of a grammar would read as their own notation.
_RESERVED_TAG = re.compile(r"[\s\[\]\\~]|->|→|^(ε|lemma|stem|as|[=*]|\+.*)$")


def learn(paths: Sequence[Path], options: LearnOptions) -> Grammar:
    dictionaries = [path for path in paths if is_fs_lex(path, encoding=options.encoding)]
    if not dictionaries:
        rows = [row for path in paths for row in read_rows(path, options.encoding)]
        return learn_rows(rows, options)
    if len(dictionaries) < len(paths):
        raise FstrulesError("a dictionary cannot be learned together with tables", dictionaries[0])
    if not options.seed or ENDINGS_FILE not in options.seed.files:
        cause = "a dictionary is learned for the endings of a grammar: add --sounds et"
        raise FstrulesError(cause, dictionaries[0])
    return _learn_dictionary(paths, options.seed, options)


def read_rows(path: Path, encoding: str | None) -> list[Row]:
    """The rows of a table whose tags a grammar can hold, if that is most of them."""
    rows = read_table_with_gaps(path, encoding)
    tags = {tag for row in rows for tag in row.tags}
    reserved = {tag: found[0] for tag in tags if (found := _RESERVED_TAG.search(tag))}
    kept = [row for row in rows if reserved.keys().isdisjoint(row.tags)]
    if len(kept) < len(rows):
        line, tag = next((row.line, tag) for row in rows for tag in row.tags if tag in reserved)
        cause = f"rename the tag {tag}: grammars reserve {reserved[tag]!r}"
        if 2 * len(kept) <= len(rows):
            raise FstrulesError(cause, path, line)
        notice(f"{cause}; rows left out for such tags: {len(rows) - len(kept):,}", path, line)
    return kept


def learn_rows(rows: Sequence[Row], options: LearnOptions) -> Grammar:
    """The grammar of a table. `files` gathers the text of each of its files, by name."""
    rows, files, seen = _in_letters(rows, options.seed)
    if own := options.own_rules:
        # With `files`, the own rules get the transliteration and the sound classes of the table.
        options = replace(options, own_rules=Grammar(files | dict(own.files), own.folder))
        files |= own.files
    # A gender is told by its place after the first tag, so that tag must then stay the word class.
    if lacks_word_class(rows) and not inherent_tags(cells_of(rows)):
        rows = in_one_class(rows)
    gaps, rows = [(r.lemma, r.tags) for r in rows if not r.form], [r for r in rows if r.form]
    cells, vowels = cells_of(rows), read_sounds(files[SOUNDS_FILE], SOUNDS_FILE).vowels
    if are_bare_stems(cells, options.seed, vowels) and not (
        reduplications(cells) or inherent_tags(cells)
    ):
        slots, written = sorted(map(";".join, cells)), Grammar.create("stems", files)
        files |= given_stem_files(words_of_cells(cells), slots, written, options)
    else:
        files |= paradigm_files(cells, files[SOUNDS_FILE], options, gaps)
    if not (options.seed and SOUNDS_FILE in options.seed.files):
        rules = "".join(files.get(name, "") for name in (RULES_FILE, OWN_RULES_FILE))
        files[SOUNDS_FILE] = used_sounds_text(read_sounds(files[SOUNDS_FILE], ""), rules, seen)
    counts = {";".join(tags): len(pairs) for tags, pairs in cells.items()}
    files[CELLS_FILE] = cells_text(dict(sorted(counts.items())))
    files[SHAPES_FILE] = shapes_text((row.tags[0], row.lemma) for row in rows)
    return Grammar.create("stems", files)


def cells_of(rows: Iterable[Row]) -> Cells:
    """The distinct pairs of lemma and form that each combination of tags has."""
    cells: dict[tuple[str, ...], dict[tuple[str, str], None]] = defaultdict(dict)
    for row in rows:
        cells[row.tags][row.lemma, row.form] = None
    return {tags: list(pairs) for tags, pairs in cells.items()}


def _in_letters(
    rows: Sequence[Row], seed: Grammar | None
) -> tuple[list[Row], dict[str, str], set[str]]:
    """Romanise a syllabic script, such as Ge'ez or Hangul, and find the sound classes.

    An affix may change only the vowel of a syllable, which no rule over whole signs could say.
    Returns the rows, the text of sounds.txt and of any transliteration, and the letters seen.
    """
    table, script = choose_script(seed, [row.form for row in rows])
    files, syllables = {}, []
    if any(script.covers(row.form) for row in rows):
        files[TRANSLITERATION_FILE], syllables = table, list(script.spellings.values())
        latin = script.romanize
        rows = [row._replace(lemma=latin(row.lemma), form=latin(row.form)) for row in rows]
    words = [word for row in rows for word in (row.lemma, row.form)]
    if seed and SOUNDS_FILE in seed.files:
        files[SOUNDS_FILE] = seed.files[SOUNDS_FILE]
    else:
        consonants = {syllable[0] for syllable in syllables}
        sounds = induce_sounds([*words, *syllables], consonants, for_new_words=not syllables)
        files[SOUNDS_FILE] = with_long_names(sounds).text()
    return list(rows), files, set("".join(words))


def _learn_dictionary(paths: Sequence[Path], seed: Grammar, options: LearnOptions) -> Grammar:
    """The seed, with its rules, shapes and learned exceptions from the dictionary."""
    slots = stem_slots(seed)
    endings = endings_of(seed, slots)
    words: list[Word] = []
    for path in paths:
        lexicon = read_lexicon(path, options.encoding)
        for message in lexicon.complaints():
            options.warn(message)
        words += words_of((e for e in lexicon.entries if e.exemplary), str(path), endings, slots)
    if not words:
        raise FstrulesError("no entry is a simple word with a whole paradigm", paths[0])
    files = {name: text for name, text in seed.files.items() if name != MANIFEST}
    files |= options.own_rules.files if options.own_rules else {}
    files |= given_stem_files(words, slots, Grammar.create("stems", files), options)
    # By the first tag of the stem slots, which several word classes may share.
    files[SHAPES_FILE] = shapes_text(
        (slot.split(";")[0], citation_stem(word, endings))
        for word in words
        for slot in slots
        if word.forms.get(stem_parent(slot))
    )
    return Grammar.create("stems", files)
