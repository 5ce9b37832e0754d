"""What every kind of lexicon is read into."""

from dataclasses import dataclass

from fstrules.formats.errors import FstrulesError

Forms = dict[str, tuple[str, ...]]
# In a list of words, `kepp like=sepp` puts kepp into the inflection class of sepp.
LIKE = "like"


@dataclass(frozen=True, slots=True)
class Entry:
    """A dictionary word. Homonyms and parallel inflection types are separate entries.

    `lemma` is the citation form, with `#` between the parts of a compound. `forms` maps the slots
    of a grammar's endings to plain text: an empty tuple is "no such form", and an absent slot is
    left to the grammar. `word_class` is None where the lexicon does not tell it.

    `exemplary` marks a word to learn rules from: a simplex common word with a whole paradigm.
    """

    lemma: str
    word_class: str | None
    forms: Forms
    line: int = 0
    starts_compound: bool = True
    ends_compound: bool = True
    exemplary: bool = True
    like: str = ""


@dataclass(frozen=True)
class Lexicon:
    """The entries of a file, and the fault in each line that could not be read."""

    entries: list[Entry]
    skipped: list[FstrulesError]

    def complaints(self) -> list[str]:
        """A message for each line left out, and one that counts them."""
        if not self.skipped:
            return []
        count = f"entries left out: {len(self.skipped):,}; read: {len(self.entries):,}"
        return [*map(str, self.skipped), f"{self.skipped[0].path}: {count}"]
