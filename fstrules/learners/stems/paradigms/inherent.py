"""Tags that belong to the lemma and not to the form, such as a noun's gender.

*Zeit* has the cells `N;FEM;PL` and `N;FEM;GEN;SG`, and must not be listed with `N;MASC;PL`.
"""

from collections import Counter, defaultdict

from fstrules.learners.stems.paradigms.frames import Cells

# By chance, at least this share of the lemmas would show two such tags.
LEAST_EXPECTED = 0.3
# Of those, at most this share does: der Leiter, die Leiter.
MOST_MIXED = 0.3
# Fewer lemmas may each have been given a few cells of their own by chance.
LEAST_LEMMAS = 4


def inherent_tags(cells: Cells) -> list[str]:
    """Each word class with each tag after it, if a lemma keeps to one of these tags."""
    by_class: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    for tags, pairs in cells.items():
        for lemma in dict(pairs) if len(tags) > 2 else ():
            by_class[tags[0]][lemma].append(tags[1])
    found = []
    for name, lemmas in by_class.items():
        counts = Counter(tag for tags in lemmas.values() for tag in tags)
        shares = [count / counts.total() for count in counts.values()]
        expected = sum(1 - sum(share ** len(tags) for share in shares) for tags in lemmas.values())
        mixed = sum(len(set(tags)) > 1 for tags in lemmas.values())
        is_telling = len(lemmas) >= LEAST_LEMMAS and expected >= LEAST_EXPECTED * len(lemmas)
        if is_telling and mixed <= MOST_MIXED * expected:
            found += [f"{name};{tag}" for tag in sorted(counts)]
    return found
