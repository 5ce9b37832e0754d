"""The decision lists of templates and affixes, learned and written out as lines."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterator, Sequence

from fstrules.grammar.notation import EMPTY
from fstrules.grammar.templates.decision_list import ALWAYS
from fstrules.grammar.templates.model import SIDES, Model, Tags, stem_traits, write_tag
from fstrules.grammar.templates.patterns import (
    cv_template,
    vowel_pattern,
    write_letters,
    write_template,
)
from fstrules.grammar.templates.roots import lemma_trait
from fstrules.learn.templates.affixes import split_positions
from fstrules.learn.templates.cells import Paradigm
from fstrules.learn.templates.clog import Clause, Clog
from fstrules.learn.templates.examples import Parse

# A tag is telling if it has this share of the information that the best one has.
_TELLING = 0.4


def rule_line(rule: str, count: float, comment: str) -> str:
    return f"{rule:<44} {count:>5.10g}" + (f"   ; {comment}" if comment else "")


def template_lines(parses: Sequence[Parse], model: Model) -> list[str]:
    """First the commonest class, then the others by the tags that matter most, then the rest."""

    def comment(parse: Parse) -> str:
        vowels = vowel_pattern(parse.template, model.vowels) or "none"
        return f"{cv_template(parse.template, model.vowels)}, vowels {vowels}: {parse.stem}"

    of_cell = {tags: model.cell_traits(tags) for tags in model.cells}
    of_class = {found: found.traits(model.vowels) for found in model.roots.classes}
    rows = [
        ((*of_cell[p.example.tags], *of_class[p.root_class]), write_template(p.base, p.template))
        for p in parses
    ]
    plain = [index for index, p in enumerate(parses) if p.root_class == model.roots.classes[0]]
    telling = _telling_tags(parses).union(
        *of_class.values(), (traits[-1] for traits in of_cell.values())
    )
    stages = [(plain, telling), (list(range(len(parses))), telling)]
    return list(
        _list_lines(
            parses, rows, Clog(rows).learn(None, stages, set().union(*of_cell.values())), comment
        )
    )


def _telling_tags(parses: Sequence[Parse]) -> set[str]:
    """The tags that say much about the template within a class, by mutual information."""
    cases = {(p.root_class, p.template, p.example.tags) for p in parses}

    def entropy(tag: str | None) -> float:
        joint = Counter((found, tag in tags, template) for found, template, tags in cases)
        given = Counter((found, tag in tags) for found, _, tags in cases)
        return math.fsum(n * math.log(given[key[:2]] / n) for key, n in joint.items())

    unexplained = entropy(None)
    gains = {tag: unexplained - entropy(tag) for tag in {t for *_, tags in cases for t in tags}}
    return {write_tag(tag) for tag, gain in gains.items() if gain >= _TELLING * max(gains.values())}


def affix_lines(parses: Sequence[Parse], vowels: Collection[str]) -> Iterator[str]:
    """First by tags, then by what stands at the stem's edges, then by classes and templates."""
    traits, tags_only, near = [], set[str](), set[str]()
    for parse in parses:
        tags = list(map(write_tag, parse.example.tags))
        *edges, template = stem_traits(parse.template, vowels)
        tags_only.update(tags)
        near.update(tags, edges, parse.root_class.fixed())
        traits.append((*tags, *edges, *parse.root_class.traits(vowels), template))
    stages = [(list(range(len(parses))), allowed) for allowed in (tags_only, near)]
    counts = Counter(parse.example.tags for parse in parses)
    paradigm = Paradigm(list(counts))
    for side in SIDES:
        for number, affixes in enumerate(split_positions(parses, side), 1):
            yield f"[{side} {number}]"
            rows = list(zip(traits, map(write_letters, affixes), strict=True))
            clauses = Clog(rows).learn(EMPTY if "" in affixes else None, stages)
            found = Counter((p.example.tags, row[1]) for p, row in zip(parses, rows, strict=True))
            usual = dict(reversed([pair for pair, _ in found.most_common()]))
            yield from _analogy_lines(paradigm, usual, clauses)
            yield from _list_lines(parses, rows, clauses, lambda parse: parse.example.word)
            yield ""
    yield "[cells]"
    for cell in sorted([*counts, *paradigm.unseen]):
        written = ";".join(map(write_tag, cell))
        yield rule_line(written, counts[cell], "") if counts[cell] else written


def _analogy_lines(
    paradigm: Paradigm, usual: dict[Tags, str], clauses: list[Clause[str]]
) -> Iterator[str]:
    """Rules for the unseen cells where the general rules and the neighbouring cells disagree."""
    for cell in sorted(paradigm.unseen, key=len, reverse=True):
        tags = list(map(write_tag, cell))
        general = next((c.outcome for c in clauses if set(c.conditions) <= set(tags)), EMPTY)
        shares = dict(paradigm.analogies(cell, usual))
        shares[general] = shares.get(general, 0) + 0.5
        # The rule would also catch any seen cell that has these tags and more.
        if len(shares) > 1 and not any(set(cell) <= set(seen) for seen in usual):
            for affix in sorted(shares, key=shares.__getitem__, reverse=True):
                count = round(10 * shares[affix])
                yield rule_line(f"{' '.join(tags)} -> {affix}", count, "by analogy")


def _list_lines(
    parses: Sequence[Parse],
    rows: Sequence[tuple[Sequence[str], str]],
    clauses: list[Clause[str]],
    comment: Callable[[Parse], str],
) -> Iterator[str]:
    """`rows` has each parse's traits, and its outcome as it is to be written.

    What no trait predicts stays as a rule's rarer outcome, for unseen roots. For the lemma that
    shows it, an exception goes right above that rule.
    """

    def lines(clause: Clause[str], *more: str) -> Iterator[str]:
        conditions = " ".join(dict.fromkeys((*more, *clause.conditions))) or ALWAYS
        first = {rows[index][1]: parses[index] for index in reversed(clause.examples)}
        for outcome, count in Counter(rows[index][1] for index in clause.examples).most_common():
            yield rule_line(f"{conditions} -> {outcome}", count, comment(first[outcome]))

    clog = Clog(rows)
    for clause in clauses:
        [(usual, _)] = Counter(rows[index][1] for index in clause.examples).most_common(1)
        by_lemma = defaultdict(list)
        for index in clause.examples:
            by_lemma[parses[index].example.lemma].append(index)
        for lemma, members in by_lemma.items():
            right = [index for index in members if rows[index][1] == usual]
            for exception in clog.exceptions(members, right) if right != members else ():
                yield from lines(exception, lemma_trait(lemma), *clause.conditions)
        yield from lines(clause)
