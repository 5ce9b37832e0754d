"""The sections of the report. A grammar goes in, and the text of one HTML page comes out."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from importlib import import_module
from importlib.resources import files
from itertools import groupby
from xml.etree.ElementTree import Element, tostring

from fstrules.grammar.description import RuleRow, is_rule, rule_count
from fstrules.grammar.folder import OWN_RULES_FILE, Grammar
from fstrules.grammar.notation import Place, unescape
from fstrules.grammar.sounds import ANY, SOUNDS_FILE, Sounds
from fstrules.grammar.stems.classes.choices import Chooser
from fstrules.grammar.stems.classes.listing import inflection_classes
from fstrules.grammar.stems.decision_list import (
    CLASSES,
    DECISION_LIST_FILE,
    STEM_END,
    read_decision_list,
)
from fstrules.grammar.stems.illustrations import illustrations
from fstrules.grammar.stems.model import StemGrammar
from fstrules.grammar.stems.stored_words import all_words
from fstrules.report.chart import bar_chart
from fstrules.report.classes import class_tables
from fstrules.report.listing import by_stage_and_slot, group
from fstrules.report.markup import Content, tag
from fstrules.version import __version__

# The stages under which a method's `rule_rows` gives lines that are no rules.
_CELL = "cell"
_EXCEPTION = "exception"
_LISTED_WORD = "listed word"
# The page's Content Security Policy: its own style and script may run, and nothing is fetched.
_NO_NETWORK = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'"
_CELLS = "How each cell is put together from a stem, or from another cell, and affixes."
_NOTATION = (
    "A rule a -> b / left _ right rewrites a as b between left and right; ε is nothing and # the "
    "edge of the word. In spelling rules, > opens an ending and < closes a prefix. "
    "A cost is the negative logarithm of a share: lower is likelier."
)


def render(grammar: Grammar, name: str) -> str:
    """The whole page, which loads nothing and can be read without its script."""
    describe = import_module(f"fstrules.grammar.{grammar.method}.describe")
    rows: list[RuleRow] = describe.rule_rows(grammar)
    sounds, is_stems = grammar.sounds(), grammar.method == "stems"
    classes, shown = _classes_and_illustrations(grammar) if is_stems else ([], {})
    rows = [_illustrated(row, shown.get(row.place)) for row in rows]
    rules = [row for row in rows if row.stage not in (_CELL, _EXCEPTION, _LISTED_WORD)]
    cells, exceptions, listed = (
        [row for row in rows if row.stage == stage] for stage in (_CELL, _EXCEPTION, _LISTED_WORD)
    )
    combinations = describe.stage_combinations(grammar) if is_stems else {}
    sections: dict[str, Sequence[Content]] = {
        "Inflection classes": classes,
        "Sound classes": _sound_classes(grammar, sounds),
        "Rules": [tag("p", _NOTATION), *by_stage_and_slot(rules)] if rules else [],
        "Cells": [tag("p", _CELLS), *by_stage_and_slot(cells)] if cells else [],
        "Stage combinations" if combinations else "Stages": _stages(combinations, rules),
        "Decision list": _decision_list(grammar, sounds) if is_stems else [],
        "Exceptions": list(by_stage_and_slot(exceptions)),
        "Other listed words": list(by_stage_and_slot(listed)),
    }
    sections = {title: content for title, content in sections.items() if content}
    irregular = _lemmas(exceptions)
    facts = f"Method: {grammar.method}. Rules: {rule_count(grammar):,}."
    if own := sum(map(is_rule, grammar.lines(OWN_RULES_FILE))):
        facts += f" Your own rules: {own:,}."
    facts += f" Exceptions: {len(irregular):,}."
    if others := _lemmas(listed) - irregular:
        facts += f" Other listed words: {len(others):,}."
    body = tag(
        "body",
        tag("header", tag("h1", f"Grammar {name}"), tag("p", facts)),
        _toolbar(sections, rows),
        tag("main", *(tag("section", tag("h2", t), *sections[t], id=_id(t)) for t in sections)),
        tag("footer", f"Written by fstrules {__version__}."),
        tag("script", _asset("filter.js")),
    )
    head = tag(
        "head",
        tag("meta", charset="utf-8"),
        tag("meta", http_equiv="Content-Security-Policy", content=_NO_NETWORK),
        tag("meta", name="viewport", content="width=device-width, initial-scale=1"),
        tag("title", f"Grammar {name}"),
        tag("style", _asset("page.css")),
    )
    page = tostring(tag("html", head, body, lang="en"), encoding="unicode", method="html")
    return f"<!DOCTYPE html>\n{page}\n"


def _classes_and_illustrations(source: Grammar) -> tuple[list[Content], dict[Place, str]]:
    grammar = StemGrammar.of(source)
    chooser = Chooser(grammar)
    classes = inflection_classes(chooser, all_words(source, grammar))
    typical = (each.members[0] for each in classes)
    return class_tables(chooser, classes), illustrations(chooser, typical)


def _illustrated(row: RuleRow, illustration: str | None) -> RuleRow:
    return replace(row, change=illustration) if illustration else row


def _lemmas(rows: Iterable[RuleRow]) -> set[str]:
    """A line starts with its lemma. One lemma may have several lines."""
    return {row.rule.partition(" ")[0] for row in rows}


def _asset(name: str) -> str:
    return files("fstrules.report").joinpath(name).read_text(encoding="utf-8")


def _id(title: str) -> str:
    return title.lower().replace(" ", "-")


def _toolbar(titles: Iterable[str], rows: Sequence[RuleRow]) -> Element:
    def choice(name: str, values: Iterable[str]) -> Element:
        options = [tag("option", value, value=value) for value in dict.fromkeys(values) if value]
        every = tag("option", f"All {name}s", value="")
        return tag("select", every, *options, id=name, aria_label=name)

    hint = "Filter by rule, word or slot"
    return tag(
        "div",
        tag("nav", *(tag("a", title, href=f"#{_id(title)}") for title in titles)),
        tag(
            "div",
            tag("input", type="search", id="filter", placeholder=hint, aria_label=hint),
            choice("stage", (row.stage for row in rows)),
            choice("slot", sorted(row.slot for row in rows)),
            tag("output", id="shown"),
            id="filters",
            hidden="",
        ),
        id="toolbar",
    )


def _sound_classes(grammar: Grammar, sounds: Sounds) -> list[Content]:
    expanded: set[str] = set()
    # `learn` adds with += the letters that the table lacks, which would bury the language's own.
    lines = list(grammar.lines(SOUNDS_FILE))
    added, own = (
        {unescape(sound) for n in lines if n.fields[1:2] == (sign,) for sound in n.fields[2:]}
        for sign in ("+=", "=")
    )

    def item(name: str) -> Element:
        # Classes may overlap, so one that has several parents is opened under the first alone.
        below = () if name in expanded else sounds.subclasses[name]
        expanded.add(name)
        members, apart = sorted(sounds.members(name)), added - own
        letters = " ".join(each for each in members if each not in apart).replace("  ", "␣ ")
        content = tag("i", "any letter") if name == ANY else tag("span", letters)
        if name != ANY and not apart.isdisjoint(members):
            content.append(tag("small", f" and {' '.join(sorted(apart.intersection(members)))}"))
        return tag(
            "li", tag("b", name), " ", content, tag("ul", *map(item, below)) if below else ""
        )

    return [tag("ul", item(ANY), class_="sounds")] if sounds.letters[ANY] else []


def _stages(combinations: dict[tuple[str, ...], float], rules: Sequence[RuleRow]) -> list[Content]:
    counts = {" + ".join(stages) or "no change": n for stages, n in combinations.items() if n > 0}
    description = "The training pairs that each combination of stages links."
    if not counts:
        counts = dict(Counter(row.stage for row in rules))
        description = "The number of rules in each stage."
    return [tag("p", description), bar_chart(counts, description)] if counts else []


def _decision_list(grammar: Grammar, sounds: Sounds) -> list[Content]:
    clauses = read_decision_list(grammar.lines(DECISION_LIST_FILE), sounds).clauses
    tables = []
    # Order decides, so a class that comes up again gets another table.
    for kind, run in groupby(clauses, lambda clause: clause.kind):
        title = f"class {kind}: {CLASSES[kind]}"
        rows = [
            RuleRow("", title, " : ".join(map(str, c.pattern)), c.cover, None, c.examples, c.place)
            for c in run
        ]
        tables.append(group("", title, rows, rule="stem : variant", count="cover"))
    explanation = (
        "The first pattern that covers a pair gives the class of its change; the changing sounds "
        f"are in brackets. Any other pair is of class {STEM_END}: {CLASSES[STEM_END]}."
    )
    return [tag("p", explanation), *tables] if tables else []
