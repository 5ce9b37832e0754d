"""From a supported lemma to a suggestion: its spelling, its class, and the cells of its forms."""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from math import exp
from typing import Any, NamedTuple

from fstrules.grammar.notation import Place
from fstrules.grammar.stems.classes.choices import Chooser
from fstrules.grammar.stems.classes.completion import Candidate, Evidence, Trial
from fstrules.grammar.stems.classes.listing import inflection_classes
from fstrules.grammar.stems.endings import tags_of
from fstrules.grammar.stems.exceptions import Word
from fstrules.grammar.stems.model import StemGrammar
from fstrules.lookup.query import Query, ignore
from fstrules.lookup.result import Result
from fstrules.suggesting.readings import lemma_key
from fstrules.suggesting.support import Supported


class Suggestion(NamedTuple):
    lemma: str
    tags: tuple[str, ...]
    like: str | None
    forms: dict[str, int]  # as the corpus spells them, the commonest first
    weight: float
    rows: list[tuple[str, str]]  # each form in the lemma's case of letters, and a cell

    def as_dict(self) -> dict[str, Any]:
        fields = {"lemma": self.lemma, "tags": list(self.tags), "like": self.like}
        return fields | {"forms": self.forms, "weight": self.weight}


class ClassFitter:
    """Finds the class of listed words that fits some forms."""

    def __init__(self, grammar: StemGrammar, words: Sequence[Word]) -> None:
        self.grammar, self._chooser = grammar, Chooser(grammar)
        classes = inflection_classes(self._chooser, words)
        self._names = {each.choices: grammar.script.restore(each.name) for each in classes}
        self._candidates: dict[str, list[Candidate]] = defaultdict(list)
        for choices, members in classes:
            self._candidates[choices.tags[0]].append(Candidate(choices, len(members)))

    def fit(
        self, lemma: str, family: str, cells: dict[str, list[str]]
    ) -> tuple[str, tuple[str, ...], dict[str, list[str]]] | None:
        """The class's name and tags, and where it has each form. `cells` are the forms' readings.

        A form that no class has beside the forms before it is left out.
        """
        latin = self.grammar.script.romanize
        trial = Trial(self._chooser, Word(latin(lemma), family, {}, Place()))
        known = {form: Evidence(each, (latin(form),)) for form, each in cells.items()}
        best = trial.likeliest(self._candidates[family], list(known.values()))
        if not best:
            agreeing: list[Evidence] = []
            for each in known.values():
                if found := trial.likeliest(self._candidates[family], [*agreeing, each]):
                    best, agreeing = found, [*agreeing, each]
        if not best or not known:
            return None
        choices = best[0].choices
        placed = {form: trial.agreeing_slots(choices, each) for form, each in known.items()}
        return self._names[choices], choices.tags, placed


def suggestion(supported: Supported, guesser: Query, fitter: ClassFitter | None) -> Suggestion:
    counts = Counter({text: n for word in supported.words for text, n in word.spellings.items()})
    forms = dict(sorted(counts.items(), key=lambda pair: (-pair[1], pair[0])))
    readings = {
        form: [result for result in results if lemma_key(result.lemma) == supported.lemma]
        for form, results in zip(forms, guesser.analyses(list(forms), ignore), strict=True)
    }
    named = fitter.grammar.endings.named if fitter else str
    lemma, family = _likeliest_lemma(readings, named)
    # Where a lemma has any, the readings of its own word class say in which cells its forms are.
    cells: dict[str, list[str]] = {}
    for form, results in readings.items():
        found = (named(";".join(result.tags)) for result in results)
        own = [cell for cell in found if cell.split(";")[0] == family]
        cells.setdefault(_in_case_of(lemma, form), []).extend(own)
    if fitter:
        # A form with a clitic attests the lemma, but is no cell of a table.
        recipes = fitter.grammar.endings.recipes
        cells = {form: [cell for cell in each if cell in recipes] for form, each in cells.items()}
    cells = {form: list(dict.fromkeys(each)) for form, each in cells.items() if each}
    fitted = fitter.fit(lemma, family, cells) if fitter and family else None
    like, tags, placed = fitted or (None, (family,), {f: each[:1] for f, each in cells.items()})
    rows = [(form, ";".join(tags_of(cell))) for form, each in placed.items() for cell in each]
    shown = tuple(filter(None, tags_of(";".join(tags))))
    return Suggestion(lemma, shown, like, forms, -supported.log_odds, rows)


def _likeliest_lemma(
    readings: dict[str, list[Result]], named: Callable[[str], str]
) -> tuple[str, str]:
    """Its spelling and word class. One form in small letters shows that it is no name."""
    results = [result for each in readings.values() for result in each]
    is_name = not any(form[:1].islower() for form in readings)
    cased = [result for result in results if is_name or not result.lemma[:1].isupper()] or results
    shares: dict[tuple[str, str], float] = defaultdict(float)
    for each in readings.values():
        for result in (result for result in each if result in cased):
            family = named(";".join(result.tags)).split(";")[0]
            shares[result.lemma, family] += exp(each[0].weight - result.weight)
    return max(shares, key=shares.__getitem__)


def _in_case_of(lemma: str, form: str) -> str:
    if lemma.islower():
        return form.lower()
    return form.capitalize() if lemma.istitle() and form.isupper() else form
