"""Learn from words whose stems are given: the entries of a dictionary, or a table of bare stems.

The entry sepp with `N;Gen=sepa N;Par=seppa Sg;Par=seppa` gives the stages two stems to learn. If
endings.txt says `Sg;Par = N;Par + {Par}`, it also gives that table the choice to add nothing.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from fstrules.grammar.alignment import shared_start
from fstrules.grammar.folder import RULES_FILE, Grammar
from fstrules.grammar.stems.classes.counts import classes_text
from fstrules.grammar.stems.endings import (
    ENDINGS_FILE,
    LEMMA,
    STEM,
    Affix,
    Endings,
    Recipe,
    is_stem_parent,
    slot_of,
    stem_parent,
)
from fstrules.grammar.stems.exceptions import CLASSES_FILE, Word
from fstrules.grammar.stems.model import (
    LEARNED_EXCEPTIONS_FILE,
    StemGrammar,
    checked_lines,
    endings_of,
    lines_by_table,
)
from fstrules.grammar.stems.rules import ENDING, STAGES
from fstrules.learners.options import LearnOptions
from fstrules.learners.stems.mistakes import Gold, exceptions_text
from fstrules.learners.stems.own_rules import OwnRules
from fstrules.learners.stems.recognition_files import recognition_files
from fstrules.learners.stems.sections import Choice, RuleLearner, Variant


def given_stem_files(
    words: Sequence[Word], slots: list[str], written: Grammar, options: LearnOptions
) -> dict[str, str]:
    """The learned files that go with the written ones. Rules that nothing shows are kept."""
    sounds, endings = written.sounds(), endings_of(written, slots)
    variants = [
        Variant(citation_stem(word, endings), slot, stem)
        for word in words
        for slot in slots
        for stem in word.forms.get(stem_parent(slot), ())
    ]
    own = OwnRules(options.own_rules or written, sounds, slots, _own_stems(endings))
    learner = RuleLearner(sounds, options, slots, own)
    # A table of bare stems has no cells but its stems.
    is_bare = ENDINGS_FILE not in written.files
    learner.add_stems(variants, [each.slot for each in variants] if is_bare else ())
    for slot, recipe in _open_tables(written, endings).items():
        choices = (each for word in words for each in _choices(word, slot, recipe, endings))
        if found := list(choices):
            learner.add_table(f"{ENDING} {recipe.affixes[0].text}", found)
    files = {RULES_FILE: learner.text() + _kept_rules(written, learner, options)}

    options.progress("exceptions")
    grammar = StemGrammar.of(Grammar({**written.files, **files, CLASSES_FILE: ""}))
    paradigms = _paradigms(words, {*endings.recipes, *map(stem_parent, slots)})
    files[LEARNED_EXCEPTIONS_FILE] = exceptions_text(grammar, paradigms, names_all=is_bare)
    members = [_without_other_stems(word, slots) for word in words] if is_bare else words
    files[CLASSES_FILE] = classes_text(grammar, _with_frequencies(members, grammar))
    pairs = ((variant.lemma, variant.stem) for variant in variants)
    return files | recognition_files(options.seed, sounds, pairs, options.warn)


def citation_stem(word: Word, endings: Endings) -> str:
    """The lemma without the ending that it is cited with: luge for lugema."""
    return word.lemma.removesuffix(endings.citation(word.family))


def _without_other_stems(word: Word, slots: list[str]) -> Word:
    """The rules would guess the stems that the table does not give, and so make up classes."""
    own = (stem_parent(slot) for slot in slots if slot.split(";")[0] == word.family)
    return replace(word, forms={**dict.fromkeys(own, ()), **word.forms})


def _with_frequencies(words: Sequence[Word], grammar: StemGrammar) -> Iterator[Word]:
    """Those of the written lists, so that a class is named after a word that readers know."""
    known = {(word.lemma, word.family): word.per_million for word in grammar.exceptions}
    return (replace(word, per_million=known.get((word.lemma, word.family))) for word in words)


def _own_stems(endings: Endings) -> dict[str, str]:
    """For each cell, the stem slot that it stands right on; nothing for any other cell."""
    parents = {cell: {each.parent for each in own} for cell, own in endings.recipes.items()}
    return {cell: slot_of(min(each)) if len(each) == 1 else "" for cell, each in parents.items()}


def _open_tables(written: Grammar, endings: Endings) -> dict[str, Recipe]:
    """The slots that are a parent and one table of endings, whose rules endings.txt lacks."""
    tables = lines_by_table(checked_lines(written, ENDINGS_FILE))
    with_rules = {name.text for name in tables if isinstance(name, Affix)}
    return {
        slot: recipe
        for slot, recipes in endings.recipes.items()
        for recipe in recipes
        if len(recipes) == len(recipe.affixes) == 1 and recipe.affixes[0].is_table
        if recipe.affixes[0].text not in with_rules and not recipe.affixes[0].is_prefix
    }


def _choices(word: Word, slot: str, recipe: Recipe, endings: Endings) -> Iterator[Choice]:
    """Each form of the slot, from the parent that is most like it."""
    if slot not in word.forms:
        return
    stem = citation_stem(word, endings)
    known: Mapping[str, Sequence[str]] = {STEM: [stem], LEMMA: [word.lemma], **word.forms}
    parents = known.get(recipe.parent, ())

    def choice(parent: str, form: str | None) -> Choice:
        is_stem = is_stem_parent(recipe.parent)
        made_as = Variant(stem, slot_of(recipe.parent), parent) if is_stem else None
        return Choice(stem, parent, form, made_as)

    if not word.forms[slot]:
        yield from (choice(parent, None) for parent in parents)
    for form in word.forms[slot] if parents else ():
        yield choice(max(parents, key=lambda each: (shared_start(each, form), -len(each))), form)


def _kept_rules(written: Grammar, learner: RuleLearner, options: LearnOptions) -> str:
    """The written rules of the sections for which no word is an example."""
    kept: dict[str, list[str]] = {}
    for line in checked_lines(written, RULES_FILE):
        header = " ".join(line.header)
        if line.header[0] in (*STAGES, ENDING) and not learner.examples.get(header):
            remark = f"  ; {line.comment}" if line.comment else ""
            kept.setdefault(header, []).append(" ".join(line.fields) + remark)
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
