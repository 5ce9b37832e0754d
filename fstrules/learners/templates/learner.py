"""From a table with roots to the files of a templates grammar (Mulugeta and Gasser).

The row `gedele, tgedyalex, V;IPFV;2;SG;FEM, gdl` goes this way:

    segmentation.py   t + 1e23 + alex, with l -> y, in the class 1-2-3 -> 1e2e3e
    allomorphs.py     t + 1e23 + iyalex, with iy -> ε too
    alternations.py   l -> y / _ >i
    lists.py          IPFV -> t, IPFV 2 FEM -> iy, IPFV -> al, 2 FEM -> ex, and * -> 1e23
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import product
from pathlib import Path

from fstrules.formats.table import read_table
from fstrules.formats.transliteration import Transliteration
from fstrules.grammar.folder import Grammar
from fstrules.grammar.script import TRANSLITERATION_FILE
from fstrules.grammar.sounds import SOUNDS_FILE
from fstrules.grammar.templates.alternations import ALTERNATIONS_FILE
from fstrules.grammar.templates.model import (
    AFFIXES_FILE,
    SIDES,
    TEMPLATES_FILE,
    Model,
)
from fstrules.grammar.templates.patterns import (
    slots_of,
    write_letters,
    write_pattern,
    write_root,
)
from fstrules.grammar.templates.roots import POSITIONS, ROOTS_FILE, RootClass
from fstrules.learners.options import LearnOptions
from fstrules.learners.scripts import choose_script
from fstrules.learners.sounds import sounds_text
from fstrules.learners.stems.paradigms.gaps import is_complete
from fstrules.learners.templates import headers, tuning
from fstrules.learners.templates.allomorphs import restore_affixes
from fstrules.learners.templates.alternations import learn_alternations
from fstrules.learners.templates.crossing import cross_classes
from fstrules.learners.templates.examples import (
    GLIDES,
    Example,
    Parse,
    check_root,
    examples_of,
    radicals_of,
    separator_of,
    split_root,
)
from fstrules.learners.templates.lists import affix_lines, rule_line, template_lines
from fstrules.learners.templates.segmentation import parse_examples

# So many lemmas of a class fit on its line as examples.
_SHOWN_LEMMAS = 3


def learn(paths: Sequence[Path], options: LearnOptions) -> Grammar:
    tables = {path: read_table(path, encoding=options.encoding) for path in paths}
    examples = [example for path, rows in tables.items() for example in examples_of(rows, path)]
    return learn_from(examples, options)


def learn_from(given: Sequence[Example], options: LearnOptions) -> Grammar:
    table, script = choose_script(options.seed, [example.word for example in given])
    examples = list(dict.fromkeys(_romanized(example, script) for example in given))
    files = {TRANSLITERATION_FILE: table} if table else {}
    files[SOUNDS_FILE] = _sounds_text(examples, script, options.seed)
    sounds = Grammar(files, options.seed.folder if options.seed else "").sounds()

    options.progress("finding the radicals")
    roots = [check_root(radicals_of(e.root, script, sounds.vowels), e) for e in examples]
    parses = parse_examples(examples, roots, sounds.vowels)
    _check_roots(parses, options)
    files[ROOTS_FILE] = _text(headers.ROOTS, _root_lines(parses, []))

    options.progress("affixes and alternations")
    for side in SIDES:
        parses = restore_affixes(parses, side, sounds.vowels)
    adds_cells = options.analogy and not _is_complete(examples)
    files[AFFIXES_FILE] = _text(headers.AFFIXES, affix_lines(parses, sounds.vowels, adds_cells))
    alternations = learn_alternations(parses, sounds)
    lines = (rule_line(str(rule), rule.count or 1, example) for rule, example in alternations)
    files[ALTERNATIONS_FILE] = _text(headers.ALTERNATIONS, lines)

    def model(templates: list[str]) -> Model:
        """The grammar so far, as its users will get it."""
        return Model(Grammar.create("templates", {**files, TEMPLATES_FILE: "\n".join(templates)}))

    # Templates may depend on the affixes, and analogies on the templates.
    options.progress("templates")
    unconditioned = [f"* -> {write_pattern(t)}" for t in {parse.template for parse in parses}]
    templates = template_lines(parses, model(unconditioned))
    crossed, analogies = cross_classes(model(templates), parses) if options.analogy else ([], [])
    files[ROOTS_FILE] = _text(headers.ROOTS, _root_lines(parses, crossed))
    files[TEMPLATES_FILE] = _text(headers.TEMPLATES, analogies + templates)
    return Grammar.create(
        "templates",
        files,
        root_separator=Counter(separator_of(e.root) for e in given).most_common(1)[0][0],
        roots_in_script=2 * sum(script.covers(example.root) for example in given) > len(given),
    )


def _sounds_text(examples: Sequence[Example], script: Transliteration, seed: Grammar | None) -> str:
    """Whatever starts a radical is a consonant."""
    words = [*(e.word for e in examples), *(e.lemma for e in examples), *script.spellings.values()]
    radicals = {script.romanize(radical)[0] for e in examples for radical in split_root(e.root)}
    return sounds_text(seed, words, radicals | set(GLIDES).intersection("".join(words)))


def _is_complete(examples: Sequence[Example]) -> bool:
    cells = defaultdict(list)
    for example in examples:
        cells[example.tags].append((example.lemma, example.word))
    return is_complete(cells)


def _romanized(example: Example, script: Transliteration) -> Example:
    lemma, word, stem = map(script.romanize, (example.lemma, example.word, example.stem))
    return replace(example, lemma=lemma, word=word, stem=stem)


def _check_roots(parses: Sequence[Parse], options: LearnOptions) -> None:
    strangers = [
        parse.example
        for parse in parses
        if set(parse.example.lemma + parse.example.word).isdisjoint("".join(parse.root))
    ]
    if strangers:
        first = strangers[0]
        cause = f"{first.word} has no letter of its root {first.root}"
        if 2 * len(strangers) > len(parses):
            raise first.place.error(f"{cause}; the fourth column must hold the root")
        options.warn(f"{first.place}: {cause} (rows like it: {len(strangers)}); learned as it is")


def _text(header: str, lines: Iterable[str]) -> str:
    return "\n".join((header, *lines)) + "\n"


def _root_lines(parses: Sequence[Parse], crossed: Sequence[RootClass]) -> Iterator[str]:
    lemmas = {(parse.example.lemma, parse.root): parse.root_class for parse in parses}
    members = defaultdict(list)
    radicals: dict[str, Counter[tuple[str, int]]] = defaultdict(Counter)
    for (lemma, root), found in lemmas.items():
        members[found].append(lemma)
        for slot, kind in product(slots_of(found.root), found.fixed() or [""]):
            radicals[kind][root[found.root.index(slot)], found.position(slot)] += 1
    yield "[classes]"
    for found in sorted(members, key=lambda found: -len(members[found])):
        yield _class_line(found, len(members[found]), ", ".join(members[found][:_SHOWN_LEMMAS]))
    for found in crossed:
        yield _class_line(found, found.count, "by analogy")
    for kind, counts in sorted(radicals.items()):
        yield f"\n[radicals {kind}]" if kind else "\n[radicals]"
        for radical in sorted({radical for radical, _ in counts}):
            columns = (f"{counts[radical, position]:>5}" for position in range(len(POSITIONS)))
            yield f"{write_letters(radical):<3} {' '.join(columns)}"
    yield f"\n[smoothing]\nroots {tuning.RADICAL_SMOOTHING}"
    yield "\n[lemmas]"
    for lemma, root in sorted(lemmas):
        yield f"{write_letters(lemma):<15} {write_root(root)}"


def _class_line(found: RootClass, count: float, comment: str) -> str:
    return rule_line(f"{write_root(found.root)} -> {write_pattern(found.lemma)}", count, comment)
