"""Learn the contexts of the changes that the parses show.

In go the parses; out come the rules of alternations.txt. Each place where a changing letter stands
is an example for CLOG, whether it changed there or not. `gdeyi` and `gdelu` give

    l -> y / _ >i
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

from fstrules.grammar.notation import RuleText, escape
from fstrules.grammar.sounds import CONSONANTS, VOWELS, Sounds
from fstrules.grammar.templates.alternations import Context, show_marks, write_context
from fstrules.grammar.templates.patterns import MARKS, STEM_END, STEM_START
from fstrules.learners.templates import tuning
from fstrules.learners.templates.clog import Case, Clause, Clog
from fstrules.learners.templates.examples import Parse
from fstrules.learners.templates.lists import is_thin

# A learned context has so many letters on each side, and it may hold a mark such as > as well.
_CONTEXT_LETTERS = 2
_WIDTH = _CONTEXT_LETTERS + 1
# Outcomes that mean the same for every letter, so that letters can share a rule.
_KEEP = "\0keep"
_USUAL = "\0usual"


class Trait(NamedTuple):
    """A condition: on the `source` letters, or on the context to the `left` or `right` of them."""

    about: str
    value: str | Context  # a context is read from the source outwards


class _Group(NamedTuple):
    """Sites that are learned as one list. Those of affixes sort first, and so stand on top."""

    is_in_stem: bool
    source: str  # empty for the consonants that shift, which share their rules
    edge: Trait | None  # the edge of the stem at which an affix's sites stand


@dataclass(frozen=True)
class Site:
    """A place where a source stands, its surroundings read outwards, and what became of it."""

    source: str
    left: str
    right: str
    target: str


def learn_alternations(parses: Sequence[Parse], sounds: Sounds) -> Iterator[tuple[RuleText, str]]:
    """Rules from the top down, each with an example."""
    examples, at_edge = _sites(parses)
    targets: dict[str, Counter[str]] = defaultdict(Counter)
    for site in examples:
        if site.target != site.source and site not in at_edge:
            targets[site.source][site.target] += 1
    usual = {source: counts.most_common(1)[0][0] for source, counts in targets.items()}
    # Consonants that turn into others, as in palatalisation, mostly do so in the same contexts.
    shifting = {s for s, target in usual.items() if len(target) == 1 and s not in sounds.vowels}
    classes = [sounds.letters.get(name, frozenset()) for name in (VOWELS, CONSONANTS)]
    classes.append(frozenset("".join(source + usual[source] for source in shifting)))

    groups: dict[_Group, list[Site]] = defaultdict(list)
    for site in examples:
        if site in at_edge:
            groups[_Group(False, site.source, at_edge[site])].append(site)
        elif site.source in usual:
            groups[_Group(True, "" if site.source in shifting else site.source, None)].append(site)
    for group in sorted(groups, key=lambda group: (group.is_in_stem, group.source)):
        sites, edge = groups[group], group.edge
        own: dict[str, str] = usual if edge is None else {}
        rows = [Case(_traits(site, classes), _outcome(site, own)) for site in sites]
        sources = sorted({site.source for site in sites})
        for clause in Clog(rows).learn(_KEEP):
            for rule, shown in _rules(clause, sites, sources, own, edge, sounds):
                yield rule, examples[shown] if shown else ""


def _sites(parses: Sequence[Parse]) -> tuple[dict[Site, str], dict[Site, Trait]]:
    """The distinct sites with an example each, and for those of affixes, the edge they are at."""
    # The sources of the changes, each with whether it stands before the stem.
    in_stem, in_affix = set[tuple[str, bool]](), set[tuple[str, bool]]()
    for parse in parses:
        for change in parse.changes:
            sources = in_stem if 0 <= change.at < len(parse.stem) else in_affix
            sources.add((change.source, change.at < 0))
    examples: dict[Site, str] = {}
    at_edge: dict[Site, Trait] = {}
    for parse in parses:
        text = parse.underlying
        start, end = text.index(STEM_START), text.index(STEM_END)
        made = {(start + 1 + change.at, change.source): change.target for change in parse.changes}
        for source, before in sorted(in_stem | in_affix):
            edge = start - len(source) if before else end + 1
            for at in (at for at in range(len(text)) if text.startswith(source, at)):
                after = text[at + len(source) :]
                target = made.get((at, source), source)
                site = Site(source, text[:at][::-1][:_WIDTH], after[:_WIDTH], target)
                if (source, before) in in_affix and at == edge:
                    mark = STEM_START if before else STEM_END
                    at_edge[site] = Trait("right" if before else "left", (frozenset(mark),))
                elif (source, before) not in in_stem:
                    continue
                examples.setdefault(site, f"{show_marks(text)} {parse.example.word}")
    return examples, at_edge


def _outcome(site: Site, usual: dict[str, str]) -> str:
    if site.target == site.source:
        return _KEEP
    return _USUAL if site.target == usual.get(site.source) else site.target


def _traits(site: Site, classes: list[frozenset[str]]) -> list[Trait]:
    """The contexts of a site, the short ones first, and its source."""
    traits: list[Trait] = []
    for width in range(1, _WIDTH + 1):
        for side, text in (("right", site.right), ("left", site.left)):
            letter_count = sum(symbol not in MARKS for symbol in text[:width])
            if len(text) >= width and letter_count <= _CONTEXT_LETTERS:
                elements = (
                    [frozenset(symbol), *(letters for letters in classes if symbol in letters)]
                    for symbol in text[:width]
                )
                traits += (Trait(side, context) for context in product(*elements))
    return [*dict.fromkeys(traits), Trait("source", site.source)]


def _rules(
    clause: Clause[Trait],
    sites: list[Site],
    sources: list[str],
    usual: dict[str, str],
    edge: Trait | None,
    sounds: Sounds,
) -> Iterator[tuple[RuleText, Site | None]]:
    """A clause's lines for each source. They pool their counts, except in the closing clause."""
    contexts: dict[str, Context] = {"left": (), "right": ()}
    for side, value in (*clause.conditions, *([edge] if edge else [])):
        if isinstance(value, str):
            sources = [value]
        else:
            short, long = sorted((contexts[side], value), key=len)
            contexts[side] = (*map(frozenset.intersection, short, long), *long[len(short) :])
    left, right = (
        write_context(contexts["left"][::-1], sounds),
        write_context(contexts["right"], sounds),
    )
    reached = [sites[index] for index in clause.examples]
    # A context that changes one letter of the group is taken to change them all.
    is_change = any(site.target != site.source for site in reached)
    for source in sources if is_change else sorted({site.source for site in reached}):
        own = {site.target: site for site in reached if site.source == source}
        named = {_KEEP: source, _USUAL: usual.get(source, source)}
        counts = Counter(
            named.get(outcome, outcome)
            for site in reached
            if (outcome := _outcome(site, usual)) in named or site.source == source
            if clause.conditions or site.source == source
        )
        lines: dict[str, float] = dict(counts.most_common())
        # An affix that changes beside some letters may do so beside one that the table lacks.
        if edge and not clause.conditions and is_thin(max(counts.values())):
            for site in sites:
                lines.setdefault(site.target, tuning.LIKE_WORDS_COUNT)
        if clause.conditions or set(lines) - {source}:
            for target, count in lines.items():
                rule = RuleText(escape(source), escape(target), left, right, (), count)
                yield rule, own.get(target)
