"""Give a listed word the slots that its line leaves open, from an inflection class.

`kepp like=sepp` names the class. `kepp N;Gen=kepi` takes the likeliest class that gives *kepi*: the
one that is large, and whose forms the rules find likely.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache, cached_property
from math import exp, inf, log
from typing import NamedTuple

from fstrules.formats.entry import Forms
from fstrules.formats.errors import suggestion
from fstrules.formats.notice import warning
from fstrules.grammar.folder import OWN_RULES_FILE
from fstrules.grammar.stems.classes.choices import Choice, Choices, Chooser, Texts, forms_by, texts
from fstrules.grammar.stems.endings import STEM, is_stem_parent, slot_of
from fstrules.grammar.stems.exceptions import Word
from fstrules.grammar.stems.interpreter import Applied, Form, ranked
from fstrules.grammar.stems.lexicon import plain
from fstrules.grammar.stems.model import StemGrammar
from fstrules.grammar.stems.patterns import NO_CHANGE

# Both were chosen on the Estonian stems and on nine languages of the sweep.
# Added to the probability of each form, since a class may have one that the rules do not offer.
UNOFFERED = 0.01
# The rules were learned from the same lemmas as the sizes, so a size counts only to this power.
SIZE_POWER = 0.6


class Candidate(NamedTuple):
    choices: Choices
    size: float


class Evidence(NamedTuple):
    """Forms that a word is known to have, all in one of these slots."""

    slots: Sequence[str]
    forms: Texts


class Trial:
    """One lemma, tried in many classes. Classes share most choices, so each is made only once."""

    def __init__(self, chooser: Chooser, word: Word) -> None:
        self._chooser, self._recipes = chooser, chooser.grammar.endings.recipes
        self._by_rules = chooser.paradigm(replace(word, forms={}), best_only=False)
        self._stem = texts(self._by_rules.forms(STEM))
        self._forms_by = cache(forms_by)
        self._texts = cache(self._find_texts)
        self._offered = cache(self._find_offered)
        self.dictated = cache(self._find_dictated)

    def likeliest(
        self, candidates: Sequence[Candidate], evidence: Sequence[Evidence]
    ) -> tuple[Candidate, Forms] | None:
        """Of the classes that agree with all the evidence. They must come largest first."""
        best, best_score = None, -inf
        for each in candidates:
            if (prior := SIZE_POWER * log(each.size)) <= best_score:
                break
            agrees = all(self.agreeing_slots(each.choices, known) for known in evidence)
            if agrees and (forms := self.forms(each.choices)) is not None:
                score = prior + sum(map(self._log_probability, forms, forms.values()))
                score += log(UNOFFERED) * self._unattested_stems(forms, evidence)
                if score > best_score:
                    best, best_score = (each, forms), score
        return best

    def agreeing_slots(self, choices: Choices, known: Evidence) -> list[str]:
        found = []
        for slot in known.slots:
            forms = self.forms(choices, self._chooser.ancestors(slot))
            made = None if forms is None else self._texts(slot, tuple(forms.items()))
            if made is not None and (set(known.forms) <= set(made) if known.forms else not made):
                found.append(slot)
        return found

    def forms(self, choices: Choices, slots: Sequence[str] | None = None) -> Forms | None:
        """What a class makes of the lemma, in some slots or all. None if a change does not fit."""
        forms: Forms = {}
        for slot, choice in choices.slots:
            if slots is None or slot in slots:
                if (made := self.dictated(slot) or self.chosen(slot, choice, forms)) is None:
                    return None
                forms[slot] = made
        return forms

    def chosen(self, slot: str, choice: Choice, known: Forms) -> Texts | None:
        """`known` has the forms of the open slots before this one."""
        parents: Texts = ()
        for recipe in self._recipes[slot] if self._chooser.has_table(slot) else ():
            above = self._chooser.ancestors(recipe.parent)
            given = tuple((each, known[each]) for each in above if each in known)
            parents += known.get(recipe.parent) or self._texts(recipe.parent, given, False)
        return self._forms_by(choice, parents or self._stem)

    def _unattested_stems(self, forms: Forms, evidence: Sequence[Evidence]) -> int:
        """A class of homonyms has two genitives, and is no class for a word that shows one."""
        shown: dict[str, set[str]] = defaultdict(set)
        for known in evidence:
            for slot in filter(is_stem_parent, self._chooser.ancestors(known.slots[0])):
                shown[slot].update(known.forms)
        return sum(max(len(forms.get(slot, ())) - len(each), 0) for slot, each in shown.items())

    def _find_texts(
        self, slot: str, given: tuple[tuple[str, Texts], ...], is_spelled: bool = True
    ) -> Texts:
        forms = dict(given)
        if slot in forms and not self._chooser.grammar.spelling:
            return forms[slot]
        paradigm = self._by_rules.narrowed(forms)
        if slot in forms:
            return self._chooser.as_given(slot, forms[slot], paradigm)
        if slot not in self._recipes and not is_stem_parent(slot) and is_spelled:
            return ()
        is_word = is_spelled and self._chooser.grammar.is_cell(slot)
        return texts(paradigm.words(slot) if is_word else paradigm.forms(slot))

    def _log_probability(self, slot: str, forms: Texts) -> float:
        if slot not in self._recipes and not is_stem_parent(slot):
            return 0.0
        offered = self._offered(slot)
        # Rules learn which words lack an ending, but not which lack a stem.
        none = 1.0 if is_stem_parent(slot) else max(1 - sum(offered.values()), 0)
        shares = [offered.get(text, 0.0) for text in forms] or [none]
        return sum(log(min(share + UNOFFERED, 1)) for share in shares) / len(shares)

    def _find_offered(self, slot: str) -> dict[str, float]:
        return {form.text: exp(-form.cost) for form in ranked(self._by_rules.forms(slot))}

    def _find_dictated(self, slot: str) -> Texts:
        """The form that a rule of the user's decides, if any. No guessed class overrules it."""
        if not (self._chooser.has_written_rules and self._chooser.is_open(slot)):
            return ()
        return texts(filter(_is_dictated, ranked(self._by_rules.forms(slot))[:1]))


def _is_dictated(form: Form) -> bool:
    choices = (step for step in form.steps if isinstance(step, Applied))
    return any(
        rule.line.place.path.endswith(OWN_RULES_FILE)
        or (rule.text.count is None and each.edit != NO_CHANGE)
        for each in choices
        for rule in each.context.rules
    )


class Completer:
    """`lexicon` has further words that `like=` may name."""

    def __init__(self, grammar: StemGrammar, lexicon: Sequence[Word] = ()) -> None:
        self._grammar, self._lexicon, self._chooser = grammar, lexicon, Chooser(grammar)
        self._candidates = cache(self._find_candidates)
        self._is_part_of = cache(self._find_is_part_of)

    def completed(self, word: Word) -> Word:
        """Learned and common words list all that the rules get wrong, and so stay as they are."""
        if word.like:
            return self._like(word, (word.lemma,))
        is_partial = word.forms and word.is_whole and not (word.is_learned or word.is_common)
        if not (is_partial and self._grammar.class_models) or word.is_token_kind:
            return word
        tags = self._chooser.tags(word)
        open_slots = self._chooser.open_slots(tags)
        if all(slot in word.forms for slot in open_slots):
            return word
        evidence = list(self._evidence(word, open_slots))
        trial = Trial(self._chooser, word)
        if not (evidence and (found := trial.likeliest(self._candidates(tags), evidence))):
            return word
        kept = {slot: each for slot, each in found[1].items() if each or not is_stem_parent(slot)}
        # A stem that the class lacks comes from the likeliest class that has it and agrees so far.
        # Left to the rules, `hirm, hirmu` would get the illative stem `hirmi`.
        for slot in (slot for slot in found[1] if slot not in kept):
            having = [c for c in self._candidates(tags) if dict(c.choices.slots).get(slot)]
            stems = [Evidence((s,), each) for s, each in kept.items() if is_stem_parent(s)]
            if other := trial.likeliest(having, [*evidence, *stems]):
                kept[slot] = other[1][slot]
        return self._with_forms(word, kept, trial)

    def models(self, word: Word) -> list[Word]:
        """The entries that `like=` names, the commonest first."""
        if not (named := self._by_lemma.get(plain(word.like))):
            hint = suggestion(word.like, list(self._by_lemma))
            raise word.place.error(f"like={word.like} names no listed word or class{hint}")
        return named

    def is_of_models_class(self, word: Word) -> bool:
        """Whether it has the word class that `like=` means.

        A table may spread one paradigm over several first tags, such as V and V.PTCP, or NOM and
        GEN. These count as one word class, since most lemmas of one are listed under the other too.
        """
        first, *others = (model.family for model in self.models(word))
        return word.family == first or (
            word.family in others and self._is_part_of(word.family, first)
        )

    def _evidence(self, word: Word, open_slots: Sequence[str]) -> Iterator[Evidence]:
        """The given forms that some choice bears on."""
        for slot, forms in word.forms.items():
            is_gap = not forms and slot not in open_slots
            if not is_gap and any(each in open_slots for each in self._chooser.ancestors(slot)):
                yield Evidence((slot,), forms)

    def _like(self, word: Word, chain: tuple[str, ...]) -> Word:
        model = min(self.models(word), key=lambda each: each.family != word.family)
        if model.like and model.lemma in chain:
            raise word.place.error(f"like= goes in a circle: {', '.join([*chain, model.lemma])}")
        model = self._like(model, (*chain, model.lemma)) if model.like else self.completed(model)
        choices, own_tags = self._chooser.choices(model), self._chooser.tags(word)
        if len(own_tags) == 1 and model.family == word.family:
            word, own_tags = self._chooser.with_tags(word, choices.tags), choices.tags
        open_slots = self._chooser.open_slots(own_tags)
        # An adjective may decline like a noun, whose slots have another first tag.
        slots = [
            (slot if is_stem_parent(slot) else word.family + slot[len(model.family) :], choice)
            for slot, choice in choices.slots
        ]
        if set(open_slots).isdisjoint(dict(slots)) and own_tags != choices.tags:
            theirs, ours = ";".join(choices.tags), ";".join(own_tags)
            raise word.place.error(f"{word.like} is of the class {theirs}, and this word of {ours}")
        trial, forms = Trial(self._chooser, word), dict(word.forms)
        for slot, choice in slots:
            if slot in word.forms or (is_stem_parent(slot) and slot not in open_slots):
                continue
            if (made := trial.chosen(slot, choice, forms)) is not None:
                forms[slot] = made
            else:
                changes = " or ".join(str(change) for _, change in choice)
                cause = f"{word.lemma} cannot follow {word.like} in {slot_of(slot)} ({changes})"
                warning(f"{cause}, so the rules choose", word.place.path, word.place.line)
        return self._with_forms(replace(word, like="", is_open=False), forms, trial)

    def _with_forms(self, word: Word, wanted: Forms, trial: Trial) -> Word:
        """A slot is given only where the rules would make something else, so traces name rules."""
        forms, twins = dict(word.forms), self._grammar.endings.twins
        paradigm = self._chooser.paradigm(word)
        for slot, each in wanted.items():
            is_made = slot in self._grammar.endings.recipes or is_stem_parent(slot)
            # The rules would follow a given stem, so all stems are settled together.
            is_same = is_made and not is_stem_parent(slot) and texts(paradigm.forms(slot)) == each
            if slot not in forms and not is_same:
                forms[slot] = self._chooser.as_given(slot, each, paradigm)
                for twin in (twin for twin in twins if twins[twin] == slot):
                    forms[twin] = trial.dictated(twin) or forms[slot]
                paradigm = paradigm.narrowed(dict(forms))
        return replace(word, forms=forms)

    @cached_property
    def _by_lemma(self) -> dict[str, list[Word]]:
        found, families = defaultdict(list), set(self._grammar.endings.families())
        own = sorted(self._grammar.exceptions, key=lambda word: -(word.per_million or 0))
        for word in (*own, *self._lexicon, *self._grammar.class_models):
            if word.family in families:
                found[plain(word.lemma)].append(word)
        return found

    def _find_is_part_of(self, family: str, other: str) -> bool:
        words = (*self._grammar.exceptions, *self._grammar.class_models)
        own, theirs = ({w.lemma for w in words if w.family == each} for each in (family, other))
        return 2 * len(own & theirs) > len(own)

    def _find_candidates(self, tags: tuple[str, ...]) -> list[Candidate]:
        models = (word for word in self._grammar.class_models if word.family == tags[0])
        found = (Candidate(self._chooser.choices(word), word.per_million or 1) for word in models)
        return sorted((c for c in found if c.choices.tags == tags), key=lambda each: -each.size)
