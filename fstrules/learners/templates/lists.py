"""The decision lists of templates and affixes, learned by CLOG and written out as lines.

In go the parses; out come the lines of templates.txt and affixes.txt. Rows such as
`gedele, ygdel, V;IMP;3;SG;MASC` give

    IMP -> 12e3   176      in templates.txt
    IMP 3 -> y    180      under [prefix 1] in affixes.txt
"""

import math
from collections import Counter, defaultdict
from collections.abc import Collection, Hashable, Iterator, Sequence
from typing import NamedTuple

from fstrules.grammar.notation import EMPTY
from fstrules.grammar.templates.decision_list import ALWAYS, BEAM
from fstrules.grammar.templates.model import SIDES, Model, Tags, stem_traits, write_tag
from fstrules.grammar.templates.patterns import (
    cv_template,
    vowel_pattern,
    write_letters,
    write_template,
)
from fstrules.grammar.templates.roots import lemma_trait
from fstrules.learners.templates import tuning
from fstrules.learners.templates.cells import Paradigm
from fstrules.learners.templates.clog import Case, Clause, Clog, Stage
from fstrules.learners.templates.examples import Parse
from fstrules.learners.templates.positions import split_positions

# Such weights are written as counts of this size.
_ANALOGY_COUNT = 10


class _Row(NamedTuple):
    """A parse, as one list sees it."""

    case: Case[str]
    lemma: str
    comment: str
    # Rows with the same kind are like words: each might have had the outcome of another.
    kind: Hashable


def rule_line(rule: str, count: float, comment: str) -> str:
    return f"{rule:<44} {count:>5.10g}" + (f"   ; {comment}" if comment else "")


def is_thin(count: int) -> bool:
    """Whether the outcome of like words, beside one with this count, is still within the beam."""
    return math.log(count / tuning.LIKE_WORDS_COUNT) < BEAM


def template_lines(parses: Sequence[Parse], model: Model) -> list[str]:
    """First the commonest class, then the others by the tags that matter most, then the rest."""
    of_cell = {tags: model.cell_traits(tags) for tags in model.cells}
    of_class = {found: found.traits(model.vowels) for found in model.roots.classes}
    telling_tags = _telling_tags(parses)

    def row(parse: Parse) -> _Row:
        cell_traits = of_cell[parse.example.tags]
        traits = (*cell_traits, *of_class[parse.root_class])
        vowels = vowel_pattern(parse.template, model.vowels) or "none"
        return _Row(
            Case(traits, write_template(parse.base, parse.template)),
            parse.example.lemma,
            comment=f"{cv_template(parse.template, model.vowels)}, vowels {vowels}: {parse.stem}",
            kind=(parse.root_class, telling_tags.intersection(cell_traits)),
        )

    rows = list(map(row, parses))
    telling = telling_tags.union(*of_class.values(), *map(model.affix_traits, model.cells))
    commonest = [at for at, p in enumerate(parses) if p.root_class == model.roots.classes[0]]
    clauses = Clog([each.case for each in rows]).learn(
        stages=[Stage(commonest, telling), Stage(range(len(rows)), telling)],
        dispensable=set[str]().union(*of_cell.values()),
    )
    return list(_list_lines(rows, clauses))


def _telling_tags(parses: Sequence[Parse]) -> frozenset[str]:
    """The tags that say much about the template within a class, by mutual information."""
    cases = {(p.root_class, p.template, p.example.tags) for p in parses}

    def entropy(tag: str | None) -> float:
        joint = Counter((found, tag in tags, template) for found, template, tags in cases)
        given = Counter((found, tag in tags) for found, _, tags in cases)
        return math.fsum(
            count * math.log(given[found, has_tag] / count)
            for (found, has_tag, _), count in joint.items()
        )

    unexplained = entropy(None)
    gains = {tag: unexplained - entropy(tag) for tag in {t for *_, tags in cases for t in tags}}
    least = tuning.TELLING * max(gains.values())
    return frozenset(write_tag(tag) for tag, gain in gains.items() if gain >= least)


def affix_lines(
    parses: Sequence[Parse], vowels: Collection[str], adds_cells: bool
) -> Iterator[str]:
    """A list for each position of each side, and the cells, with those by analogy if wanted."""
    counts = Counter(parse.example.tags for parse in parses)
    paradigm = Paradigm(list(counts) if adds_cells else [])
    for side in SIDES:
        traits, stages = _affix_traits(parses, side, vowels)
        for number, affixes in enumerate(split_positions(parses, side), 1):
            written = list(map(write_letters, affixes))
            rows = [
                _Row(case, p.example.lemma, comment=p.example.word, kind=p.example.tags)
                for p, case in zip(parses, map(Case, traits, written), strict=True)
            ]
            default = EMPTY if "" in affixes else None
            clauses = Clog([row.case for row in rows]).learn(default, stages)
            usual: dict[Tags, str] = {}
            in_cells = Counter(zip((p.example.tags for p in parses), written, strict=True))
            for (cell, affix), _ in in_cells.most_common():
                usual.setdefault(cell, affix)
            yield f"[{side} {number}]"
            yield from _analogy_lines(paradigm, usual, clauses)
            yield from _list_lines(rows, clauses)
            yield ""
    yield "[cells]"
    for cell in sorted([*counts, *paradigm.unseen]):
        name = ";".join(map(write_tag, cell))
        yield rule_line(name, counts[cell], "") if counts[cell] else name


def _affix_traits(
    parses: Sequence[Parse], side: str, vowels: Collection[str]
) -> tuple[list[tuple[str, ...]], list[Stage[str]]]:
    """The traits of each parse, and the stages in which rules may use them.

    Tags come first, then the edge of the stem that the affix touches, and last classes and
    templates. The stem's other edge is too far away to matter.
    """
    near_edge = "begins=" if side == "prefix" else "ends="
    traits, tags_only, near = [], set[str](), set[str]()
    for parse in parses:
        tags = list(map(write_tag, parse.example.tags))
        *edges, template = stem_traits(parse.template, vowels)
        edges = [edge for edge in edges if edge.startswith(near_edge)]
        tags_only.update(tags)
        near.update(tags, edges, parse.root_class.fixed())
        traits.append((*tags, *edges, *parse.root_class.traits(vowels), template))
    return traits, [Stage(range(len(parses)), allowed) for allowed in (tags_only, near)]


def _analogy_lines(
    paradigm: Paradigm, usual: dict[Tags, str], clauses: list[Clause[str]]
) -> Iterator[str]:
    """Rules for the unseen cells where the general rules and the neighbouring cells disagree."""
    for cell in sorted(paradigm.unseen, key=len, reverse=True):
        tags = list(map(write_tag, cell))
        general = next((c.outcome for c in clauses if set(c.conditions) <= set(tags)), EMPTY)
        weights = dict(paradigm.analogies(cell, usual))
        weights[general] = weights.get(general, 0) + tuning.GENERAL_RULE_WEIGHT
        # The rule would also catch any seen cell that has these tags and more.
        if len(weights) > 1 and not any(set(cell) <= set(seen) for seen in usual):
            for affix in sorted(weights, key=weights.__getitem__, reverse=True):
                count = round(_ANALOGY_COUNT * weights[affix])
                yield rule_line(f"{' '.join(tags)} -> {affix}", count, "by analogy")


def _list_lines(rows: Sequence[_Row], clauses: list[Clause[str]]) -> Iterator[str]:
    """What no trait predicts stays as a rule's rarer outcome, for unseen roots.

    For the lemma that shows such an outcome, an exception goes right above that rule.
    """
    clog = Clog([row.case for row in rows])
    of_kind: dict[Hashable, dict[str, _Row]] = defaultdict(dict)
    for row in rows:
        of_kind[row.kind].setdefault(row.case.outcome, row)

    for clause in clauses:
        own = [rows[at] for at in clause.examples]
        [(usual, usual_count)] = Counter(row.case.outcome for row in own).most_common(1)
        by_lemma = defaultdict(list)
        for at in clause.examples:
            by_lemma[rows[at].lemma].append(at)
        for lemma, members in by_lemma.items():
            right = [at for at in members if rows[at].case.outcome == usual]
            for exception in clog.exceptions(members, right) if right != members else ():
                conditions = (lemma_trait(lemma), *clause.conditions, *exception.conditions)
                yield from _rule_lines(conditions, [rows[at] for at in exception.examples])
        like_words = [like for row in own for like in of_kind[row.kind].values()]
        yield from _rule_lines(clause.conditions, own, like_words if is_thin(usual_count) else ())


def _rule_lines(
    conditions: Sequence[str], rows: Sequence[_Row], like_words: Sequence[_Row] = ()
) -> Iterator[str]:
    """A line for each outcome, the commonest first, with its first row as the example."""
    written = " ".join(dict.fromkeys(conditions)) or ALWAYS
    comments = {row.case.outcome: row.comment for row in reversed(rows)}
    for outcome, count in Counter(row.case.outcome for row in rows).most_common():
        yield rule_line(f"{written} -> {outcome}", count, comments[outcome])
    for outcome in dict.fromkeys(row.case.outcome for row in like_words):
        if outcome not in comments:
            yield rule_line(f"{written} -> {outcome}", tuning.LIKE_WORDS_COUNT, "as in like words")
