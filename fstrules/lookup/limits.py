"""What to say when an input meets one of the kernel's limits."""

from fstrules.lookup._kernel import MAX_RESULTS, MAX_SYMBOLS

# In the order of `Outcome` in kernel/search.hpp, whose 0 is a complete answer.
_CAUSES = {
    1: f"is over the limit of {MAX_SYMBOLS:,} letters",
    2: f"has more results than the limit of {MAX_RESULTS:,}",
    3: "is over the limit of search steps",
}
# Enough of the input to recognise it by.
_SHOWN_LETTERS = 30


def limit_message(text: str, outcome: int, results: int) -> str:
    shown = text if len(text) <= _SHOWN_LETTERS else text[:_SHOWN_LETTERS] + "..."
    given = f"only the best {results:,} are given" if results else "it gets no result"
    return f"{shown!r} {_CAUSES[outcome]}; {given}"
