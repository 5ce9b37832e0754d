"""Cells whose forms repeat the whole lemma: Indonesian *buku*, *buku-buku*.

No transducer can copy any word, so such a cell is not learned as rules. endings.txt gets
`PL = lemma + - + lemma`, by which each listed word has its form.
"""

from collections import Counter

from fstrules.learners.stems.paradigms.frames import Cells, Tags

# One lemma may repeat itself by chance, as a stem of one letter does in its ending.
LEAST_LEMMAS = 2


def reduplications(cells: Cells) -> dict[Tags, tuple[str, ...]]:
    """The cells in which most forms do so, with the letters around the two copies."""
    found = {}
    for tags, pairs in cells.items():
        around = Counter(
            tuple(form.split(lemma)) for lemma, form in pairs if form.count(lemma) == 2
        )
        for letters, count in around.most_common(1):
            if count >= LEAST_LEMMAS and 2 * around.total() > len(pairs):
                found[tags] = letters
    return found
