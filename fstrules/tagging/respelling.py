"""`tag --relax`: the spelling that each token of a sentence was meant to have.

In *Me soidame koogis*, no listed word is spelled *soidame*, so its writer leaves diacritics out.
Then *koogis* may as well be *köögis*. In a sentence that has diacritics, it is taken as it stands.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from unicodedata import normalize

from fstrules.formats.far import FOREIGN_METHOD
from fstrules.lookup.archive import Archive
from fstrules.lookup.query import Query, ignore

# What a respelled letter costs, by what the sentence shows of its writer. Chosen on EWT.
IF_IT_HAS_DIACRITICS = 10.0
IF_NOTHING_SHOWS = 1.0
IF_IT_LACKS_SOME = 0.05
# A cell's forms among which the meant one is looked for.
MOST_FORMS = 20
# The tagger keeps this many words too.
REMEMBERED_WORDS = 80_000


class Respeller:
    def __init__(self, archive: Archive, times_seen: Callable[[str], int]) -> None:
        """`times_seen` counts a word in the corpus of the context model."""
        self._archive, self._times_seen = archive, times_seen
        self._listed = Query(archive, "analyzer", 1, None, guess="never")
        self._analysers = {
            cost: Query(archive, "analyzer", 1, None, relax=cost)
            for cost in (None, IF_IT_HAS_DIACRITICS, IF_NOTHING_SHOWS, IF_IT_LACKS_SOME)
        }
        self._generator = Query(archive, "generator", MOST_FORMS, None)
        self._meant_by: dict[str, set[str]] = defaultdict(set)
        for typed, meant in archive.variants():
            self._meant_by[typed.lower()].add(meant.lower())
        self._diacritics = {m for each in self._meant_by.values() for m in each if not m.isascii()}
        self._known: dict[tuple[str, float], str] = {}
        self._is_listed: dict[str, bool] = {}

    def respelled(self, tokens: Sequence[str]) -> list[str]:
        if len(self._known) > REMEMBERED_WORDS:
            self._known, self._is_listed = {}, {}
        text = normalize("NFC", " ".join(tokens).lower())
        if any(letter in text for letter in self._diacritics):
            cost = IF_IT_HAS_DIACRITICS
        else:
            cost = (
                IF_IT_LACKS_SOME if any(map(self._lacks_diacritics, tokens)) else IF_NOTHING_SHOWS
            )
        return [self._spelling(token, cost) for token in tokens]

    def _lacks_diacritics(self, token: str) -> bool:
        """A name may be spelled in any way, and so shows nothing."""
        if not token.islower() or self._spelling(token, IF_NOTHING_SHOWS) == token:
            return False
        if (is_listed := self._is_listed.get(token)) is None:
            is_listed = self._is_listed[token] = bool(self._listed.search([token], ignore)[0])
        return not is_listed

    def _spelling(self, token: str, cost: float) -> str:
        if (found := self._known.get((token, cost))) is None:
            found = self._known[token, cost] = self._cheapest_spelling(token, cost)
        return found

    def _cheapest_spelling(self, token: str, cost: float) -> str:
        word = normalize("NFC", token)
        # Most analysers know nothing of the capital that opens a sentence.
        texts = list(dict.fromkeys([word, word.lower()])) if any(map(str.isalpha, word)) else []
        for text in texts:
            plain, relaxed = (
                self._analysers[each].search([text], ignore)[0] for each in (None, cost)
            )
            if relaxed != plain:
                meant = self._form_of(relaxed[0][0], word) or token
                # Weights rank the readings of one word, and say less about two different words.
                return token if self._times_seen(word) > self._times_seen(meant) else meant
            # A guess behind a foreign analyser is no reason to leave the small letters untried.
            is_guess = plain and plain[0][2] and self._archive.method == FOREIGN_METHOD
            if plain and not is_guess:
                break
        return token

    def _form_of(self, analysis: str, typed: str) -> str | None:
        """The form of an analysis that was typed so, in the typed case of letters."""
        for form, *_ in self._generator.search([analysis], ignore)[0]:
            if self._may_mean(typed.lower(), form.lower()):
                if typed.isupper() and len(typed) > 1:
                    return form.upper()
                return form[:1].upper() + form[1:] if typed[:1].isupper() else form
        return None

    def _may_mean(self, typed: str, form: str) -> bool:
        reached = {(0, 0)}
        for start in range(len(form)):
            for done in [done for done, at in reached if at == start]:
                same = (typed[done : done + 1], {typed[done : done + 1]})
                for source, targets in (same, *self._meant_by.items()):
                    if typed.startswith(source, done):
                        fitting = (each for each in targets if form.startswith(each, start))
                        reached |= {(done + len(source), start + len(each)) for each in fitting}
        return (len(typed), len(form)) in reached
