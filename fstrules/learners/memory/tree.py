"""The instance base as a pruned decision tree over contexts, whose nodes are the rules.

In go segmented words; out come the rules of each letter. The tree of `e` starts with no context,
and each level adds one letter on the side that tells more: `_ n`, then `_ n#`. That node gives

    e -> +e / _ n#   310

As in IGTree, the compressed form of an instance base, a node has a branch for each letter, and
decides for the words that none of its branches takes. The stems method learns a list of
contexts with sound classes, and no tree, so the two share no code.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from fstrules.formats.segmentation import Segmentation
from fstrules.grammar.memory.rules import BOUNDARY, EDGE, Context, Rule
from fstrules.grammar.smoothing import witten_bell
from fstrules.learners.memory.spelling import KEEP, letter_pieces

# No search is on record for these. They are only measured by the benchmark `segmentation`.
# Contexts times morphemes, to which the size of the analyser as one transducer is proportional.
_SIZE_BUDGET = 25_000_000
# With fewer contexts than this, accuracy drops however large the lexicon is.
_FEWEST_CONTEXTS = 1000
# For each so many morphemes, a spelling change needs one more instance.
_MORPHEMES_PER_INSTANCE = 5000
# But it never needs more than these.
_MOST_INSTANCES_NEEDED = 3
# While there are too many contexts, their price rises by this factor.
_PRICE_FACTOR = 1.05
# It rises by this step too, since no factor would lift it from zero.
_PRICE_STEP = 0.01


@dataclass(frozen=True)
class Pruning:
    # What a context must add to the log-likelihood of the instances, with those below it.
    least_gain: float = 4.0
    # The gain asked for rises until no more contexts than this are left.
    most_contexts: int = 4000
    # A transducer must remember each choice until it has seen the right context.
    most_right: int = 2
    # The instances that a spelling change needs in its context.
    least_changes: int = 1

    @classmethod
    def for_lexicon(cls, morphemes: int) -> "Pruning":
        """The public keys hold each morpheme in every context that the rules tell apart.

        So a larger lexicon, which needs the rules less, gets fewer of them.
        """
        return cls(
            most_contexts=min(max(_SIZE_BUDGET // morphemes, _FEWEST_CONTEXTS), cls.most_contexts),
            least_changes=min(1 + morphemes // _MORPHEMES_PER_INSTANCE, _MOST_INSTANCES_NEEDED),
        )


class _Instance(NamedTuple):
    padded: str  # the word, between two edges
    place: int
    outcome: str  # what the letter there stands for


@dataclass
class _Node:
    context: Context
    instances: list[_Instance]
    gain: float  # in log-likelihood, over the wider context
    children: list["_Node"]

    def rules(self, least_changes: int) -> list[Rule]:
        """Count the instances that this context decides: those that no narrower one takes."""
        taken = {instance for child in self.children for instance in child.instances}
        own = [instance for instance in self.instances if instance not in taken]
        examples = {i.outcome: i.padded.strip(EDGE) for i in reversed(own)}
        counts = Counter(instance.outcome for instance in own)
        return [
            Rule(self.context, outcome, count, examples[outcome])
            for outcome, count in counts.most_common()
            if count >= least_changes or outcome.lstrip(BOUNDARY) == self.context.focus
        ]

    def prune(self, price: float) -> float:
        """Drop the branches that do not pay for their contexts, and return what this one earns."""
        earnings = [(child, child.prune(price)) for child in self.children]
        self.children = [child for child, earned in earnings if earned >= 0]
        return self.gain - price + sum(earned for _, earned in earnings if earned >= 0)

    def walk(self) -> Iterator["_Node"]:
        yield self
        for child in self.children:
            yield from child.walk()


def learn_rules(words: Iterable[Segmentation], window: int, pruning: Pruning) -> list[Rule]:
    """The rules of each letter, a wider context before those that refine it."""
    by_letter = defaultdict(list)
    for word, analysis, _ in words:
        padded = EDGE + word + EDGE
        for place, (letter, piece) in enumerate(
            zip(word, letter_pieces(word, analysis), strict=True), 1
        ):
            by_letter[letter].append(_Instance(padded, place, piece.replace(KEEP, letter)))

    def grow(instances: list[_Instance], context: Context, wider: dict[str, float]) -> _Node:
        counts: dict[str, float] = dict(Counter(i.outcome for i in instances))
        shares = witten_bell(counts, wider)
        gain = sum(n * math.log(shares[o] / wider.get(o, shares[o])) for o, n in counts.items())
        children = []
        if _disorder(instances) > pruning.least_gain:
            splits = _splits(instances, context, window, min(window, pruning.most_right))
            # One nat for each branch keeps a split from winning by its many branches alone.
            best = min(splits, key=lambda s: sum(_disorder(p) + 1 for p in s.values()), default={})
            children = [grow(best[narrower], narrower, shares) for narrower in sorted(best)]
        return _Node(context, instances, gain, children)

    roots = [
        grow(by_letter[letter], Context("", letter, ""), {letter: 1.0})
        for letter in sorted(by_letter)
    ]
    price = pruning.least_gain
    while True:
        for root in roots:
            root.prune(price)
        nodes = [node for root in roots for node in root.walk()]
        if len(nodes) - len(roots) <= pruning.most_contexts:
            return [rule for node in nodes for rule in node.rules(pruning.least_changes)]
        price = price * _PRICE_FACTOR + _PRICE_STEP


def _disorder(instances: list[_Instance]) -> float:
    """The entropy of the outcomes, times their number."""
    counts = Counter(instance.outcome for instance in instances)
    return sum(n * math.log(len(instances) / n) for n in counts.values())


def _splits(
    instances: list[_Instance], context: Context, most_left: int, most_right: int
) -> Iterator[dict[Context, list[_Instance]]]:
    """The instances by one more letter to the left, and by one more to the right."""

    def by_letter(offset: int) -> Iterable[tuple[str, list[_Instance]]]:
        parts = defaultdict(list)
        for instance in instances:
            parts[instance.padded[instance.place + offset]].append(instance)
        return parts.items()

    left, focus, right = context
    if len(left) < most_left and EDGE not in left:
        yield {Context(c + left, focus, right): part for c, part in by_letter(-len(left) - 1)}
    if len(right) < most_right and EDGE not in right:
        yield {Context(left, focus, right + c): part for c, part in by_letter(len(right) + 1)}
