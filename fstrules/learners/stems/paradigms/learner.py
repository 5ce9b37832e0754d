"""Learn a grammar whose cells share stems, prefixes and endings.

In go pairs of lemma and form by cell; out comes the text of the grammar's files. For *city: cities*
and its like, endings.txt gets `PL = N;PL + s`, and rules.txt gets `y -> ie / C _ #` for that stem.
"""

from collections.abc import Iterable

from fstrules.grammar.folder import OWN_RULES_FILE, RULES_FILE, Grammar
from fstrules.grammar.notation import escape
from fstrules.grammar.sounds import NEUTRAL, SOUNDS_FILE, read_sounds
from fstrules.grammar.stems.classes.counts import classes_text
from fstrules.grammar.stems.endings import ENDINGS_FILE
from fstrules.grammar.stems.exceptions import CLASSES_FILE
from fstrules.grammar.stems.lexicon import plain
from fstrules.grammar.stems.model import LEARNED_EXCEPTIONS_FILE, StemGrammar
from fstrules.grammar.stems.problems import problems
from fstrules.learners.options import LearnOptions
from fstrules.learners.stems.paradigms.analogy import add_analogies
from fstrules.learners.stems.paradigms.design import design_for
from fstrules.learners.stems.paradigms.frames import Cells, Tags
from fstrules.learners.stems.paradigms.lemmas import lemmas_text
from fstrules.learners.stems.paradigms.rules import rules_for
from fstrules.learners.stems.paradigms.underlying import ACCENTED, underlying_forms
from fstrules.learners.stems.paradigms.writing import endings_text
from fstrules.learners.stems.recognition_files import recognition_files
from fstrules.learners.stems.sound_classes import with_harmony


def paradigm_files(
    cells: Cells, written_sounds: str, options: LearnOptions, gaps: Iterable[tuple[str, Tags]] = ()
) -> dict[str, str]:
    """`written_sounds` is sounds.txt so far. Unless the user gave it, it may gain classes.

    `gaps` are the cells that lemmas are said to lack.
    """
    sounds = read_sounds(written_sounds, SOUNDS_FILE)
    has_given_sounds = options.seed is not None and SOUNDS_FILE in options.seed.files
    neutral = sounds.neutral if has_given_sounds else None
    plain_cells = {
        tags: [(plain(lemma), form) for lemma, form in each] for tags, each in cells.items()
    }
    options.progress("spelling")
    underlying = underlying_forms(plain_cells, sounds, may_add_class=not has_given_sounds)
    design = design_for(underlying.cells, sounds.vowels, neutral, options)
    if not has_given_sounds and len(design.harmony.classes) > 1:
        harmony = design.harmony
        classes = dict(zip(harmony.names, harmony.classes, strict=True))
        written_sounds = with_harmony(sounds, classes | {NEUTRAL: harmony.neutral}).text()
        sounds = read_sounds(written_sounds, SOUNDS_FILE)

    if underlying.accented and not has_given_sounds:
        written_sounds += f"{ACCENTED} = {' '.join(map(escape, underlying.accented))}\n"

    if design.reduplications:
        named = ", ".join(map(";".join, design.reduplications))
        options.warn(
            f"the forms of {named} repeat the whole word, which no transducer can do for new "
            "words; only the table's lemmas have them, and those of exceptions.txt or --lexicon"
        )
    options.progress("cells by analogy")
    add_analogies(design, {tags: len(each) for tags, each in cells.items()})
    rules, tables = rules_for(design, underlying.rules, sounds, options)
    files = {
        SOUNDS_FILE: written_sounds,
        RULES_FILE: rules,
        ENDINGS_FILE: endings_text(design, tables, cells),
    }
    options.progress("exceptions")
    own = options.own_rules or Grammar({})
    source = Grammar(dict(own.files) | files, own.folder)
    grammar = StemGrammar.of(source)
    for problem in problems(source, grammar) if own.files else ():
        if problem.place.path == source.path_of(OWN_RULES_FILE):
            options.warn(f"{problem.place}: {problem.cause}")
    files[LEARNED_EXCEPTIONS_FILE] = lemmas_text(grammar, design, tables, cells, gaps)
    options.progress("classes")
    listed = StemGrammar.of(Grammar(dict(own.files) | files, own.folder))
    files[CLASSES_FILE] = classes_text(listed, listed.exceptions)
    # These files are for `explain`; the rules above do not depend on them.
    pairs = [(parts.lemma, parts.stem) for parts in design.parts]
    return files | recognition_files(options.seed, sounds, pairs, options.warn)
